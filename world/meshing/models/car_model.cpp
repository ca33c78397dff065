#include "world/meshing/models/street_models.h"
#include "world/meshing/models/vehicle_parts.h"

namespace spokecity {
namespace {

/// Metres. Places are along x from the middle.
struct CarShape {
  double half_length;
  double half_width;
  double waist;  ///< The height of the windows' lower edge.
  double roof;
  double wheel;       ///< Radius.
  double scuttle;     ///< Where the windscreen starts,
  double brow;        ///< and ends.
  double roof_end;    ///< Where the rear window starts,
  double deck;        ///< and ends.
  double last_glass;  ///< The rear end of the side windows.
};

constexpr std::array<CarShape, 4> car_shapes{{
    {2.28, 0.90, 0.93, 1.44, 0.325, 1.05, 0.28, -0.95, -1.62, -1.25},
    {2.02, 0.88, 0.94, 1.48, 0.31, 1.05, 0.32, -1.40, -1.90, -1.28},
    {2.30, 0.90, 0.94, 1.49, 0.325, 1.08, 0.33, -1.78, -2.18, -1.72},
    {2.24, 0.92, 1.08, 1.70, 0.37, 1.02, 0.40, -1.82, -2.12, -1.70},
}};

enum CarBand : std::size_t { underside, sill, door, shoulder, window, pillar };

ModelBuilder::Section car_section(const CarShape& car, const WheelArches& arches, double x) {
  const double end = car.half_length;
  const double half = car.half_width * body_profile({{0, 0.76}, {0.1, 0.9}, {0.4, 0.98}, {0.9, 1}},
                                                    end - std::abs(x));
  const double waist = car.waist + body_profile({{-end, -0.06},
                                                 {0.1 - end, 0.03},
                                                 {car.scuttle, 0},
                                                 {end - 0.4, -0.1},
                                                 {end - 0.1, -0.17},
                                                 {end, -0.24}},
                                                x);
  const double cabin = body_profile({{car.deck, 0},
                                     {car.roof_end, 0.92},
                                     {car.roof_end + 0.35, 1},
                                     {car.brow - 0.35, 1},
                                     {car.brow, 0.92},
                                     {car.scuttle, 0}},
                                    x);
  const double top = std::lerp(waist + 0.06, car.roof, cabin);
  const double top_half = half - std::lerp(0.08, 0.23, cabin);
  const double floor = car.wheel - body_profile({{0, 0.03}, {0.4, 0.13}}, end - std::abs(x));
  const double edge = arches.lower_edge(x, floor);
  const double skirt = std::max(floor + 0.08, edge + 0.02);
  return {{x, 0, edge},
          {x, half - 0.03, edge},
          {x, half - 0.01, skirt},
          {x, half, std::max(waist - 0.14, skirt + 0.01)},
          {x, half - 0.05, waist},
          {x, top_half, top - std::lerp(0.045, 0.08, cabin)},
          {x, top_half - 0.08, top - 0.025},
          {x, 0, top}};
}

void add_car_fittings(ModelBuilder& model, const CarShape& car, Color paint) {
  const double end = car.half_length;
  const double nose = car.waist - 0.31;
  model.add_box({0, 0, car.wheel + 0.13}, {2 * end - 0.7, 2 * car.half_width - 0.5, 0.5},
                vehicle_trim);
  model.add_box({end, 0, nose}, {0.03, 0.66, 0.13}, vehicle_trim);
  model.add_box({end, 0, car.wheel + 0.07}, {0.02, 1.1, 0.11}, vehicle_trim);
  model.add_box({end, 0, car.wheel + 0.14}, {0.05, 0.5, 0.11}, number_plate);
  model.add_box({-end, 0, car.waist - 0.28}, {0.05, 0.5, 0.11}, number_plate);
  for (const double side : {-1.0, 1.0}) {
    model.add_box({end, side * 0.52, nose + 0.01}, {0.03, 0.3, 0.11}, head_lamp);
    model.add_box({-end, side * 0.52, car.waist - 0.13}, {0.03, 0.32, 0.13}, tail_lamp);
    model.add_ellipsoid({car.scuttle - 0.27, side * (car.half_width + 0.01), car.waist + 0.07},
                        {0.055, 0.1, 0.06}, glossy(paint), 6);
    for (const double x : {-0.1, -0.95}) {
      model.add_box({x, side * (car.half_width - 0.01), car.waist - 0.12}, {0.17, 0.05, 0.03},
                    mixed(paint, rgb(0x909090), 0.6));
    }
  }
}

}  // namespace

ModelBuilder car_model(Color paint, Random variety) {
  const CarShape& car = variety.pick(car_shapes);
  const double end = car.half_length;
  const WheelArches arches{{0.86 - end, end - 0.86}, car.wheel, car.wheel + 0.055};
  constexpr double post = -0.27;
  const std::array seams{post, car.scuttle - 0.15};
  std::vector<double> stations{
      -end,           0.1 - end,  0.4 - end,       end - 0.4,    end - 0.1,           end,
      car.scuttle,    car.brow,   car.brow - 0.35, car.roof_end, car.roof_end + 0.35, car.deck,
      car.last_glass, post - 0.09};
  for (const double seam : seams) stations.insert(stations.end(), {seam, seam + 0.015});
  arches.add_stations(stations);
  std::ranges::sort(stations);
  std::vector<ModelBuilder::Section> halves;
  halves.reserve(stations.size());
  for (const double x : stations) halves.push_back(car_section(car, arches, x));

  ModelBuilder model;
  model.add_hull(halves, [&](const Vec3& middle, std::size_t band) -> Coat {
    const double x = middle.x();
    const auto within = [x](double from, double to) { return x > from && x < to; };
    if (band <= sill) return vehicle_trim;
    if (band == shoulder && within(end - 0.4, end - 1e-6)) return head_lamp;
    if (band == shoulder && within(1e-6 - end, 0.4 - end)) return tail_lamp;
    if (band == window && within(post - 0.09, post + 0.015)) return vehicle_trim;
    if (band == window && within(car.last_glass, seams[1])) return side_glass;
    if (band > pillar && (within(car.brow, car.scuttle) || within(car.deck, car.roof_end))) {
      return sloping_glass;
    }
    const bool seam = std::ranges::any_of(seams, [&](double at) { return within(at, at + 0.015); });
    return seam && band <= shoulder ? shaded(paint, 0.45) : glossy(paint);
  });
  add_car_fittings(model, car, paint);
  for (const double axle : arches.axles) {
    for (const double side : {-1.0, 1.0})
      model.add_wheel(axle, side * car.half_width, car.wheel, 0.22);
  }
  return model;
}

}  // namespace spokecity
