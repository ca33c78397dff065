#include "sim/traffic/movers.h"

#include "world/meshing/target_models.h"

namespace spokecity {

Mover mover_of(const Target& target) {
  constexpr std::array<Mover, target_kind_names.size()> movers{
      Mover::car, Mover::bus,   Mover::car,   Mover::walker,
      Mover::van, Mover::truck, Mover::cycle, Mover::cycle};
  if (target.kind == TargetKind::car && target.variant != 0) {
    const MoverSize& car = mover_sizes[Mover::car];
    const Vec3 room(car.half_length, car.half_width, car.height);
    if ((target_box(target).max() - room).maxCoeff() > 1e-9) return Mover::van;
  }
  return movers[static_cast<std::size_t>(target.kind)];
}

}  // namespace spokecity
