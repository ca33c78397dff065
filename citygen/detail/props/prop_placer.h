#pragma once

#include <functional>

#include "citygen/detail/props/prop_site.h"
#include "world/target.h"

namespace spokecity {

struct PropFit {
  double margin = 0.15;        ///< From other solids, in metres.
  bool at_kerb = false;        ///< A parked vehicle, which may stand beside the lanes.
  const Road* deck = nullptr;  ///< The road on whose deck it stands.
};

/// Adds props to a site where there is room for them. They stay its own until `hand_over`, so that
/// several placers can work at once on places that are far apart.
class PropPlacer {
 public:
  explicit PropPlacer(const PropSite& site) : site(site) {}

  const PropSite& site;

  /// Whether it is clear of solids, water, lanes, walking lines and all that is reserved.
  bool fits(const Prop& prop, const PropFit& fit = {}) const;

  /// The same for a piece of ground, up to `height` above it.
  bool is_free(const GroundQuad& shape, double height, double margin) const;

  /// Whether no solid stands on a piece of ground, which may be part of a street.
  bool has_no_solid(const GroundQuad& shape, double height) const;

  void add(Prop prop);

  /// Adds it if it fits.
  bool place(Prop prop, const PropFit& fit = {});

  /// Keeps later props off some ground.
  void reserve(const GroundQuad& shape) { claims_.add({shape, 0, ClaimKind::clear}); }

  void pave(FlatBuilding flat) { flat_buildings_.push_back(std::move(flat)); }

  void hand_over(PropSite& to) &&;

 private:
  GroundClaim standing_on(const GroundQuad& shape, double height) const;
  bool has_room(const GroundClaim& wanted, const PropFit& fit, bool solids_alone = false) const;

  GroundClaims claims_;
  std::vector<Prop> props_;
  std::vector<FlatBuilding> flat_buildings_;
};

/// Calls `furnish(placer, i)` for each place, on all cores. What it adds must lie within 250 m of
/// the place. The result does not depend on the number of threads.
void furnish_places(PropSite& site, const std::vector<Vec2>& places,
                    const std::function<void(PropPlacer&, std::size_t)>& furnish);

/// In whole millimetres and tenths of a degree.
Prop standing_prop(std::string_view model, const Vec2& place, const Vec2& facing,
                   std::uint32_t variant = 0);

/// With a shape and a colour as common as in real streets.
Prop parked_vehicle(TargetKind kind, const Vec2& place, const Vec2& facing, Random& random);

inline Vec2 turned_by(const Vec2& direction, double angle) {
  return std::cos(angle) * direction + std::sin(angle) * left_of(direction);
}

}  // namespace spokecity
