#include "figures/map/label_placement.h"

#include <algorithm>

#include "world/base/random.h"
#include "world/geometry/box_index.h"

namespace spokecity {
namespace {

/// Names keep this many pixels apart, so that two never read as one.
constexpr double label_gap = 5;

/// More than any page has room for.
constexpr std::size_t most_label_requests = 1500;

Box2 label_bounds(const MapText& text) {
  Box2 box;
  for (const Vec2& corner : text.corners()) box.extend(corner);
  return box;
}

/// Whether one of `a`'s two axes separates the boxes by the gap.
bool apart_along_axes_of(const MapText& a, const MapText& b) {
  const Eigen::Rotation2Dd into_a(-a.angle);
  Box2 own;
  Box2 other;
  for (const Vec2& corner : a.corners()) own.extend(into_a * corner);
  for (const Vec2& corner : b.corners()) other.extend(into_a * corner);
  return !grown(own, label_gap).intersects(other);
}

/// Every candidate in one list, with those of other names that it would overlap.
struct LabelChoice {
  std::size_t request = 0;
  const LabelCandidate* candidate = nullptr;
  std::vector<int> rivals;
};

constexpr int left_out = -1;

/// A move puts one name in one place and leaves out whatever it would overlap, so every state is
/// free of overlaps and none has to be repaired at the end.
class LabelAnnealer {
 public:
  explicit LabelAnnealer(const std::vector<LabelRequest>& requests)
      : requests_(requests), chosen_(requests.size(), left_out) {
    BoxIndex near;
    for (std::size_t request = 0; request < requests.size(); ++request) {
      for (const LabelCandidate& candidate : requests[request].candidates) {
        const Box2 box = label_bounds(candidate.text);
        LabelChoice choice{request, &candidate, {}};
        for (const std::size_t other : near.find(grown(box, label_gap))) {
          const MapText& text = choices_[other].candidate->text;
          if (choices_[other].request == request || apart_along_axes_of(candidate.text, text) ||
              apart_along_axes_of(text, candidate.text)) {
            continue;
          }
          choice.rivals.push_back(static_cast<int>(other));
          choices_[other].rivals.push_back(static_cast<int>(choices_.size()));
        }
        near.add(box);
        choices_.push_back(std::move(choice));
      }
    }
  }

  /// The schedule is Christensen, Marks and Shieber's: from where a loss of 1 is taken one time in
  /// three, a tenth cooler at each of 50 stages. Last come all the moves that only gain.
  void anneal() {
    Random random(0, "labels");
    const int count = static_cast<int>(choices_.size());
    double temperature = 1 / std::log(3.0);
    for (int stage = 0; stage < 50; ++stage, temperature *= 0.9) {
      for (std::size_t attempt = 0; attempt < 20 * requests_.size(); ++attempt) {
        const int choice = random.integer(0, count - 1);
        if (loss_from(choice) < -temperature * std::log(1 - random.uniform())) take(choice);
      }
    }
    for (bool gained = true; gained;) {
      gained = false;
      for (int choice = 0; choice < count; ++choice) {
        if (loss_from(choice) > -1e-9) continue;
        take(choice);
        gained = true;
      }
    }
  }

  std::vector<MapLabel> labels() const {
    std::vector<MapLabel> placed;
    for (std::size_t request = 0; request < requests_.size(); ++request) {
      if (chosen_[request] == left_out) continue;
      placed.push_back({requests_[request].kind, choices_[chosen_[request]].candidate->text});
    }
    return placed;
  }

 private:
  double cost_of(std::size_t request) const {
    const int choice = chosen_[request];
    return choice == left_out ? requests_[request].worth : choices_[choice].candidate->cost;
  }

  double loss_from(int choice) const {
    double loss = choices_[choice].candidate->cost - cost_of(choices_[choice].request);
    for (const int rival : choices_[choice].rivals) {
      const std::size_t request = choices_[rival].request;
      if (chosen_[request] == rival) loss += requests_[request].worth - cost_of(request);
    }
    return loss;
  }

  void take(int choice) {
    for (const int rival : choices_[choice].rivals) {
      int& chosen = chosen_[choices_[rival].request];
      if (chosen == rival) chosen = left_out;
    }
    chosen_[choices_[choice].request] = choice;
  }

  const std::vector<LabelRequest>& requests_;
  std::vector<LabelChoice> choices_;
  std::vector<int> chosen_;  ///< For each request.
};

}  // namespace

std::vector<MapLabel> place_labels(std::vector<LabelRequest> requests, const Box2& frame,
                                   const std::vector<Box2>& reserved) {
  BoxIndex taken;
  for (const Box2& box : reserved) taken.add(box);
  constexpr std::size_t most_candidates = 16;
  for (LabelRequest& request : requests) {
    std::erase_if(request.candidates, [&](const LabelCandidate& candidate) {
      const Box2 box = label_bounds(candidate.text);
      return !grown(frame, -2).contains(box) || !taken.find(box).empty();
    });
    std::ranges::stable_sort(request.candidates, {}, &LabelCandidate::cost);
    request.candidates.resize(std::min(request.candidates.size(), most_candidates));
  }
  std::erase_if(requests, [](const LabelRequest& request) { return request.candidates.empty(); });
  std::ranges::stable_sort(requests, std::greater<>(), &LabelRequest::worth);
  requests.resize(std::min(requests.size(), most_label_requests));
  LabelAnnealer annealer(requests);
  annealer.anneal();
  return annealer.labels();
}

}  // namespace spokecity
