#include "sim/traffic/deck_footways.h"

#include <algorithm>

#include "world/street_network.h"

namespace spokecity {

std::vector<Polyline> parts_off_ramps(const Polyline& line, const Decks& decks) {
  if (decks.pieces().empty()) return {line};
  std::vector<Polyline> parts;
  bool continues = false;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec2 middle = (line[i - 1] + line[i]) / 2;
    const bool kept = !decks.deck_under(middle, decks.terrain().height_at(middle));
    if (kept && !continues) parts.push_back({line[i - 1]});
    if (kept) parts.back().push_back(line[i]);
    continues = kept;
  }
  return parts;
}

void add_deck_pavements(const Road& road, const Decks& decks,
                        const std::function<std::optional<Vec2>(const Vec2&)>& pavement_near,
                        std::vector<Road>& lines) {
  // The pieces are in the order of their roads, which are all in one list.
  const auto pieces = std::ranges::equal_range(decks.pieces(), &road, {}, &DeckPiece::road);
  const std::size_t first = lines.size();
  for (const double offset : {-walking_offset(road), walking_offset(road)}) {
    const auto extend = [&](const DeckSection& section) {
      const Vec3 place = section.at(offset);
      const bool foot =
          section.center.z() - decks.terrain().height_at(plan_of(section.center)) < 1e-6;
      lines.back().points.push_back(plan_of(place));
      lines.back().rise.push_back(
          foot ? 0 : std::max(place.z() - decks.terrain().height_at(plan_of(place)), 1e-3));
    };
    for (const DeckPiece& piece : pieces) {
      if (!piece.follows) {
        lines.push_back({.type = RoadType::path});
        extend(piece.from);
      }
      extend(piece.to);
    }
  }
  for (Road& line : std::span(lines).subspan(first)) {
    for (const std::size_t end : {std::size_t{0}, line.points.size() - 1}) {
      if (line.rise[end] > 0) continue;
      line.points[end] = pavement_near(line.points[end]).value_or(line.points[end]);
    }
  }
}

}  // namespace spokecity
