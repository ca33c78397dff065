#include "citygen/region/town_sites.h"

#include <algorithm>

#include "citygen/geometry/grid_cells.h"
#include "world/base/noise.h"

namespace spokecity {
namespace {

struct SiteCandidate {
  Vec2 point;
  double score = 0;
  double nearest = INFINITY;  ///< The distance to the nearest town so far.
};

/// How a search weighs a site against its distance from the towns so far.
struct SitePolicy {
  double spread = 0;          ///< Positive to push towns apart, negative to pack them.
  std::optional<Vec2> sweep;  ///< If given, towns are packed from one side along it.
};

double site_appeal(const SiteCandidate& site, const SitePolicy& policy,
                   const SettlementOptions& options) {
  if (policy.sweep) return -site.point.dot(*policy.sweep);
  const double roomy =
      std::max(options.min_spacing, 0.9 * std::sqrt(options.size.prod() / options.towns));
  return site.score + policy.spread * std::min(site.nearest / roomy, 1.0);
}

/// Adds one town after another, each between the minimum and maximum spacing from the existing
/// ones. When no such site is left, a new group starts further away; a town with no neighbour is
/// dropped.
std::vector<Vec2> grow_towns(std::vector<SiteCandidate> sites, const SitePolicy& policy,
                             const SettlementOptions& options, std::size_t wanted) {
  std::vector<Vec2> towns;
  const auto rank = [&](const SiteCandidate& site) {
    return std::pair(site.nearest <= options.max_spacing, site_appeal(site, policy, options));
  };
  const auto has_partner = [&](const Vec2& point) {
    return std::ranges::any_of(sites, [&](const SiteCandidate& other) {
      const double apart = (other.point - point).norm();
      return apart >= options.min_spacing && apart <= options.max_spacing;
    });
  };
  constexpr int most_given_up = 100;
  for (int given_up = 0; towns.size() < wanted && !sites.empty() && given_up < most_given_up;) {
    const SiteCandidate best = std::ranges::max(sites, {}, rank);
    if (best.nearest > options.max_spacing && !has_partner(best.point)) {
      ++given_up;
      std::erase_if(sites, [&](const SiteCandidate& site) {
        return (site.point - best.point).norm() < options.min_spacing / 8;
      });
      continue;
    }
    towns.push_back(best.point);
    for (SiteCandidate& site : sites)
      site.nearest = std::min(site.nearest, (site.point - best.point).norm());
    std::erase_if(sites,
                  [&](const SiteCandidate& site) { return site.nearest < options.min_spacing; });
  }
  return towns;
}

bool all_have_neighbours(const std::vector<Vec2>& towns, double max_spacing) {
  return std::ranges::all_of(towns, [&](const Vec2& town) {
    const auto near = [&](const Vec2& other) { return (other - town).norm() <= max_spacing; };
    return std::ranges::count_if(towns, near) > 1;
  });
}

/// The first `wanted` towns, or all if there are fewer. Where that would split a group's first
/// pair, an earlier town is dropped instead, or failing that the whole pair.
std::vector<Vec2> first_towns(std::vector<Vec2> towns, std::size_t wanted, double max_spacing) {
  if (towns.size() <= wanted) return towns;
  for (std::size_t spare = wanted + 1; spare-- > 0;) {
    std::vector<Vec2> kept = towns;
    kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(spare));
    if (all_have_neighbours(kept, max_spacing)) return kept;
  }
  towns.resize(wanted - 1);
  return towns;
}

std::vector<Vec2> search_for_sites(const std::vector<SiteCandidate>& sites,
                                   const SettlementOptions& options) {
  const auto wanted = static_cast<std::size_t>(options.towns);
  std::vector<Vec2> most{std::ranges::max(sites, {}, &SiteCandidate::score).point};
  std::vector<SitePolicy> policies{{2.5}, {0}, {-2}};
  constexpr int sweeps = 8;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    policies.push_back({0, rotation_vector(0.05 + 2 * pi * sweep / sweeps)});
  }
  for (const SitePolicy& policy : policies) {
    if (most.size() == wanted) break;
    std::vector<Vec2> towns =
        first_towns(grow_towns(sites, policy, options, wanted + 1), wanted, options.max_spacing);
    if (towns.size() > most.size()) most = std::move(towns);
  }
  return most;
}

/// The scores on the one piece of land that has the most sites, and 0 elsewhere.
std::vector<float> mainland_scores(const LandSurvey& survey, const std::vector<float>& scores) {
  std::vector<bool> seen = survey.sea;
  std::vector<int> most;
  for (int start = 0; start < std::ssize(scores); ++start) {
    if (seen[start]) continue;
    seen[start] = true;
    std::vector<int> land{start};
    spread_by_sides(survey.heights, land, [&](int /*from*/, int cell) {
      if (seen[cell]) return false;
      seen[cell] = true;
      return true;
    });
    std::erase_if(land, [&](int cell) { return scores[cell] == 0; });
    if (land.size() > most.size()) most = std::move(land);
  }
  std::vector<float> kept(scores.size());
  for (const int cell : most) kept[cell] = scores[cell];
  return kept;
}

}  // namespace

std::vector<float> site_scores(const LandSurvey& survey, const SettlementOptions& options) {
  const Grid& grid = survey.heights;
  const double radius = std::min(options.town_size / 2, 0.36 * options.min_spacing);
  const int reach = std::clamp(static_cast<int>(0.6 * radius / grid.spacing), 2, 8);
  const double clearance = std::max(std::min(0.3 * radius, 120.0), 1.5 * grid.spacing);
  std::vector<float> scores(grid.values.size());
  for (int row = reach; row < grid.rows - reach; ++row) {
    for (int column = reach; column < grid.columns - reach; ++column) {
      const std::size_t cell = grid.index(column, row);
      const Vec2 point = grid.center(column, row);
      const double to_edge = (options.size / 2 - point.cwiseAbs()).minCoeff();
      const double to_water = std::min(survey.sea_distances[cell], survey.river_distances[cell]);
      if (to_water < clearance || to_edge < std::max(0.7 * radius, 150.0) ||
          survey.slopes[cell] > 0.15)
        continue;
      double fit = 0;
      for (int y = row - reach; y <= row + reach; ++y) {
        for (int x = column - reach; x <= column + reach; ++x) {
          const std::size_t near = grid.index(x, y);
          fit += survey.sea[near] ? 0 : std::clamp(1.1 - survey.slopes[near] / 0.25, 0.0, 1.0);
        }
      }
      fit /= std::pow(2 * reach + 1, 2);
      if (fit < 0.5) continue;
      const double water = 0.5 * std::exp(-survey.river_distances[cell] / 500) +
                           0.25 * std::exp(-survey.sea_distances[cell] / 900);
      const double inland = std::min(to_edge / (0.1 * options.size.minCoeff()), 1.0);
      const double luck = gradient_noise(options.seed, point.x() / 1700, point.y() / 1700);
      scores[cell] = static_cast<float>(1.5 * fit + water + 0.6 * inland + 0.15 * luck);
    }
  }
  return scores;
}

std::vector<Vec2> choose_town_sites(const Grid& cells, const std::vector<float>& scores,
                                    const SettlementOptions& options) {
  std::vector<SiteCandidate> sites;
  for (int cell = 0; cell < std::ssize(scores); ++cell) {
    if (scores[cell] > 0) sites.push_back({center_of_cell(cells, cell), scores[cell]});
  }
  if (sites.empty()) return {};
  // The search depends on how many are asked for, so a lower count is verified by searching again
  // before it is reported.
  for (SettlementOptions fewer = options;;) {
    std::vector<Vec2> towns = search_for_sites(sites, fewer);
    if (std::ssize(towns) == fewer.towns) return towns;
    fewer.towns = static_cast<int>(towns.size());
  }
}

std::vector<Vec2> site_towns(const LandSurvey& survey, const SettlementOptions& options) {
  const std::vector<float> scores = site_scores(survey, options);
  const std::vector<float> mainland = mainland_scores(survey, scores);
  std::vector<Vec2> towns = choose_town_sites(survey.heights, mainland, options);
  if (std::ssize(towns) == options.towns || mainland == scores) return towns;
  std::vector<Vec2> anywhere = choose_town_sites(survey.heights, scores, options);
  if (anywhere.size() > towns.size()) return anywhere;
  return towns;
}

}  // namespace spokecity
