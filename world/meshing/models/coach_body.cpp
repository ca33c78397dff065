#include "world/meshing/models/coach_body.h"

namespace spokecity {
namespace {

using CoachRing = ModelBuilder::Section;

constexpr Coat coach_window{rgb(0x161c21), Finish::glass};
constexpr double coach_mirror_reach = 0.11;
constexpr double coach_bumper = 0.02;

/// Some are tinted darkly, and through others the dashboard shows.
Coat coach_windscreen(const CoachShape& shape) {
  constexpr std::array tints{rgb(0x222c33), rgb(0x3b4b52), rgb(0x2d383c), rgb(0x4a5b60)};
  return {tints[static_cast<std::size_t>(std::lround(100 * shape.scuttle)) / 2 % tints.size()],
          Finish::glass};
}

double coach_half_width(const CoachShape& shape, double x) {
  const double from_end = shape.half_length - std::abs(x);
  const double taper =
      x > 0 ? body_profile({{0, 0.44}, {0.09, 0.23}, {0.32, 0.07}, {0.85, 0}}, from_end)
            : body_profile({{0, 0.32}, {0.09, 0.15}, {0.32, 0.05}, {0.85, 0}}, from_end);
  return shape.half_width * (1 - shape.roundness * taper);
}

/// The height of the shell's upper edge, which falls along the bonnet.
double coach_waist(const CoachShape& shape, double x) {
  const double bonnet = shape.half_length - shape.scuttle;
  const double drop = std::min(0.28, 0.3 * bonnet) * shape.roundness;
  const double boot = std::min(shape.half_length + shape.deck, 0.1);
  const double ahead = std::max((x - shape.scuttle) / bonnet, 0.0);
  return shape.waist - drop * ahead * (0.4 + 0.6 * ahead * ahead) -
         0.7 * std::max(boot - shape.half_length - x, 0.0);
}

double coach_floor(const CoachShape& shape) {
  return 0.62 * shape.wheel;
}

void add_coach_shell(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  const double end = shape.half_length;
  const WheelArches arches{{shape.rear_axle, shape.front_axle}, shape.wheel, shape.wheel + 0.05};
  std::vector<double> stations{-end, 0.32 - end, end - 0.85, end - 0.32, end - 0.09, end};
  stations.push_back(style.is_fine() ? 0.85 - end : 0.09 - end);
  if (style.is_fine()) {
    stations.insert(stations.end(), {0.09 - end, shape.scuttle});
    arches.add_stations(stations);
  }
  std::ranges::sort(stations);
  std::vector<CoachRing> halves;
  halves.reserve(stations.size());
  for (const double x : stations) {
    const double half = coach_half_width(shape, x);
    const double waist = coach_waist(shape, x);
    const double floor =
        coach_floor(shape) + body_profile({{0, 0.08}, {0.32, 0}}, end - std::abs(x));
    const double edge = style.is_fine() ? arches.lower_edge(x, floor) : floor;
    const double skirt = std::max(floor + 0.08, edge + 0.015);
    const double bulge = std::max(waist - 0.15, skirt + 0.01);
    if (style.is_fine()) {
      halves.push_back({{x, 0, edge},
                        {x, half - 0.03, edge},
                        {x, half, bulge},
                        {x, half - 0.06, waist},
                        {x, 0.6 * half, waist + 0.03},
                        {x, 0, waist + 0.04}});
    } else {
      halves.push_back({{x, 0, edge},
                        {x, half - 0.04, edge},
                        {x, half - 0.01, bulge},
                        {x, half - 0.07, waist},
                        {x, 0, waist + 0.04}});
    }
  }
  constexpr std::size_t shoulder_band = 2;
  model.add_hull(halves, [&](const Vec3& middle, std::size_t band) {
    if (band == 0) return vehicle_trim;
    const double from_end = end - std::abs(middle.x());
    if (band != shoulder_band || from_end > 0.32 || shape.waist > 1.2 || shape.roundness < 0.5) {
      return glossy(style.paint);
    }
    if (from_end < 1e-6) return middle.x() > 0 ? vehicle_trim : glossy(style.paint);
    return middle.x() > 0 ? style.head() : style.tail();
  });
}

/// The faces between a cabin ring's points, from the middle of the windscreen round the left side.
enum CabinFace : std::size_t {
  screen_edge = 1,
  front_pillar,
  front_window,
  middle_pillar,
  rear_window,
  rear_pillar
};

/// The left half of the cabin's outline, `rise` of the way from the waist to the eaves.
CoachRing cabin_ring(const CoachShape& shape, double rise) {
  const double round = shape.roundness;
  const double swell = 0.14 * round * rise * (1 - rise);
  const double front = std::lerp(shape.scuttle, shape.brow, rise) + swell;
  const double rear = std::lerp(shape.deck, shape.roof_end, rise) - swell;
  const double front_bow = round * std::lerp(0.3, 0.13, rise);
  const double rear_bow = round * std::lerp(0.2, 0.09, rise);
  const double slope = shape.roof_end - shape.deck;
  const double quarter = rear + rear_bow + std::lerp(0.2 + 0.25 * slope, 0.2, rise);
  const double inset = 0.065 + (0.02 + 0.17 * round * round) * rise - 0.6 * swell;
  const auto point = [&](double x, double share) {
    const double half = std::lerp(coach_half_width(shape, x), shape.half_width, 0.6 * rise) - inset;
    const double crown = (1 - share * share) * std::lerp(0.03, 0.035, rise);
    return Vec3(x, share * half, std::lerp(shape.waist - 0.01, shape.eaves, rise) + crown);
  };
  return {point(front, 0),
          point(front - 0.25 * front_bow, 0.52),
          point(front - front_bow, 0.93),
          point(front - front_bow - 0.1, 1),
          point(shape.post + 0.05, 1),
          point(shape.post - 0.05, 1),
          point(std::min(quarter, shape.post - 0.06), 0.99),
          point(rear + rear_bow, 0.86),
          point(rear + 0.28 * rear_bow, 0.5),
          point(rear, 0)};
}

Coat cabin_coat(const CoachShape& shape, std::size_t face, Coat paint) {
  if (face <= screen_edge) return coach_windscreen(shape);
  if (face == front_window) return coach_window;
  if (face == front_pillar || face == rear_pillar || (shape.trim & blind_sides) != 0) return paint;
  return face == middle_pillar ? vehicle_trim : coach_window;
}

Coat coach_roof_coat(const CoachShape& shape, const BodyStyle& style) {
  return glossy((shape.trim & dark_roof) != 0 ? rgb(0x18191b) : style.paint);
}

/// How far behind the brow the roof reaches its full height.
double coach_forehead(const CoachShape& shape) {
  return 0.18 + (shape.roof - shape.eaves) * shape.roundness;
}

void add_coach_cabin(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  std::vector<CoachRing> rings{cabin_ring(shape, 0)};
  if (style.is_fine()) rings.push_back(cabin_ring(shape, 0.5));
  const CoachRing eaves = cabin_ring(shape, 1);
  rings.push_back(eaves);
  const std::size_t glazed = rings.size() - 1;
  const auto add_roof_ring = [&](double inward, double upward) {
    const double front = shape.brow - inward * coach_forehead(shape);
    const double rear = shape.roof_end + inward * 0.16;
    for (Vec3& point : rings.emplace_back(eaves)) {
      const double along = (point.x() - shape.roof_end) / (shape.brow - shape.roof_end);
      point = {std::lerp(rear, front, along), point.y() * (1 - 0.2 * inward),
               std::lerp(point.z(), shape.roof, upward)};
    }
  };
  if (style.is_fine()) add_roof_ring(0.4, 0.72);
  add_roof_ring(1, 1);

  const Coat roof = coach_roof_coat(shape, style);
  const CoachRing& top = rings.back();
  const auto across = [](const Vec3& point) { return Vec3(point.x(), -point.y(), point.z()); };
  for (std::size_t j = 0; j + 1 < top.size(); ++j) {
    for (std::size_t i = 0; i + 1 < rings.size(); ++i) {
      model.add_face_pair({rings[i][j], rings[i][j + 1], rings[i + 1][j + 1], rings[i + 1][j]},
                          i < glazed ? cabin_coat(shape, j, roof) : roof);
    }
    model.add_face({top[j], top[j + 1], across(top[j + 1]), across(top[j])}, roof);
  }
}

void add_coach_roof_trim(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  const auto has = [&](CoachTrim trim) { return (shape.trim & trim) != 0; };
  const double front = shape.brow - coach_forehead(shape) - 0.1;
  const double rear = shape.roof_end + 0.3;
  const double half = 0.8 * cabin_ring(shape, 1)[middle_pillar].y();
  const auto add_panel = [&](double from, double to, double y0, double y1, Coat coat) {
    const double z = shape.roof + 0.008;
    model.add_face({{from, y0, z}, {to, y0, z}, {to, y1, z}, {from, y1, z}}, coat);
  };
  if (has(sunroof)) add_panel(front - 0.42, front, -0.38, 0.38, coach_window);
  if (has(glass_roof)) add_panel(front - 1.25, front, -0.44, 0.44, coach_window);
  if (style.is_coarse()) return;
  if (has(taxi_sign)) {
    model.add_box({front - 0.3, 0, shape.roof + 0.05}, {0.14, 0.45, 0.1},
                  {rgb(0xe8b62a), style.lit ? Finish::lamp : Finish::matt});
  }
  for (const double side : {-1.0, 1.0}) {
    if (has(roof_rails) || has(ladder_rack)) {
      const double y = side * (has(roof_rails) ? half : 0.2);
      const double z = shape.roof + (has(roof_rails) ? 0.015 : 0.07);
      model.add_tube({rear, y, z}, {front, y, z}, 0.027,
                     has(roof_rails) ? vehicle_trim : bright_metal, 4);
    }
    if (!has(roof_ribs)) continue;
    for (const double y : {side * 0.2 * half, side * 0.65 * half}) {
      add_panel(rear, front - 0.4, y - 0.025, y + 0.025, glossy(shaded(style.paint, 0.82)));
    }
  }
  for (int bar = 0; bar < 3 && has(ladder_rack); ++bar) {
    const double x = std::lerp(rear + 0.2, front - 0.2, bar / 2.0);
    model.add_tube({x, -half, shape.roof + 0.025}, {x, half, shape.roof + 0.025}, 0.03,
                   vehicle_trim, 4);
  }
}

/// Lamps, grille and plates, as panels just clear of the two ends.
void add_coach_ends(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  for (const double way : {-1.0, 1.0}) {
    const double x = way * shape.half_length;
    const double half = coach_half_width(shape, x) - 0.06;
    const double floor = coach_floor(shape) + 0.08;
    const double top = std::min(coach_waist(shape, x), 1.05);
    const auto add_panel = [&](double from, double to, double low, double high, double proud,
                               Coat coat) {
      const double at = x + way * proud;
      CoachRing corners{{at, from, low}, {at, to, low}, {at, to, high}, {at, from, high}};
      if (way < 0) std::ranges::reverse(corners);
      model.add_face_pair(std::move(corners), coat);
    };
    add_panel(0.6 * half, half, top - 0.15, top - 0.02, 0.012,
              way > 0 ? style.head() : style.tail());
    if (!style.is_fine()) continue;
    add_panel(0, half, floor, floor + 0.11, 0.006, vehicle_trim);
    add_panel(0, 0.25, floor + 0.12, floor + 0.23, 0.012, number_plate);
    if (way > 0 && top > 1)
      add_panel(0, 0.55 * half, top - 0.2, shape.waist - 0.2, 0.006, vehicle_trim);
  }
}

double coach_mirror_height(const CoachShape& shape) {
  return shape.waist > 1.1 ? 0.28 : 0.12;
}

void add_coach_mirrors(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  const Vec3 size(0.11, coach_mirror_reach + 0.09, coach_mirror_height(shape));
  for (const double side : {-1.0, 1.0}) {
    const Vec3 middle(shape.scuttle - 0.3 * shape.roundness - 0.2,
                      side * (shape.half_width + coach_mirror_reach - size.y() / 2),
                      shape.waist + size.z() / 2);
    if (style.is_fine() && shape.waist <= 1.1) {
      model.add_ellipsoid(middle, size / 2, coach_roof_coat(shape, style), 8);
    } else {
      model.add_box(middle, size, shape.waist > 1.1 ? vehicle_trim : coach_roof_coat(shape, style));
    }
  }
}

/// An eight-sided shell, a cabin of four windows, and darkness where the wheels are.
void add_coarse_coach(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  const double end = shape.half_length;
  const double half = shape.half_width - 0.01;
  const double corner = 0.05 + 0.27 * shape.roundness;
  const auto outline = [&](double low, double front_low) -> CoachRing {
    return {{end, corner - half, front_low}, {end, half - corner, front_low},
            {end - 1.5 * corner, half, low}, {corner - end, half, low},
            {-end, half - corner, low},      {-end, corner - half, low},
            {corner - end, -half, low},      {end - 1.5 * corner, -half, low}};
  };
  const double waist = shape.waist - 0.02;
  model.add_loft(
      {outline(coach_floor(shape), coach_floor(shape)), outline(waist, coach_waist(shape, end))},
      glossy(style.paint));
  const double round = shape.roundness;
  const double top_half = half - 0.06 - 0.19 * round * round;
  const Vec3 low_front(shape.scuttle - 0.12 * round, half - 0.07, waist);
  const Vec3 low_rear(shape.deck + 0.1 * round, half - 0.07, waist);
  const Vec3 high_front(shape.brow - 0.05 * round, top_half, shape.roof);
  const Vec3 high_rear(shape.roof_end + 0.04 * round, top_half, shape.roof);
  const auto add_across = [&](const Vec3& a, const Vec3& b, Coat coat) {
    model.add_face({a, b, {b.x(), -b.y(), b.z()}, {a.x(), -a.y(), a.z()}}, coat);
  };
  const Coat glazing = (shape.trim & blind_sides) != 0 ? glossy(style.paint) : coach_window;
  add_across(low_front, high_front, coach_windscreen(shape));
  add_across(high_front, high_rear, coach_roof_coat(shape, style));
  add_across(high_rear, low_rear, glazing);
  model.add_face_pair({low_front, low_rear, high_rear, high_front}, glazing);
  const double front = shape.front_axle + 0.8 * shape.wheel;
  const double rear = shape.rear_axle - 0.8 * shape.wheel;
  const double y = half - 0.25;
  model.add_face_pair(
      {{front, y, 0}, {rear, y, 0}, {rear, y, shape.wheel}, {front, y, shape.wheel}}, vehicle_trim);
}

}  // namespace

void add_coach_body(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style) {
  add_coach_roof_trim(model, shape, style);
  if ((shape.trim & load_bed) != 0) {
    const double rear = 0.14 - shape.half_length;
    const double front = shape.deck - 0.05;
    model.add_box({(rear + front) / 2, 0, shape.waist},
                  {front - rear, 2 * shape.half_width - 0.34, 0.1}, rgb(0x2b2c2e));
  }
  if (style.is_coarse()) return add_coarse_coach(model, shape, style);
  add_coach_shell(model, shape, style);
  add_coach_cabin(model, shape, style);
  add_coach_ends(model, shape, style);
  add_coach_mirrors(model, shape, style);
  if (!style.is_fine()) return;
  // So that nobody sees through the wheel arches.
  const double span = shape.front_axle - shape.rear_axle + 2 * shape.wheel + 0.1;
  model.add_box({(shape.front_axle + shape.rear_axle) / 2, 0, 1.4 * shape.wheel},
                {span, 2 * shape.half_width - 0.55, 1.5 * shape.wheel}, vehicle_trim);
}

VehicleDesign coach_design(const CoachShape& shape) {
  const double end = shape.half_length + coach_bumper;
  const double fittings = (shape.trim & (taxi_sign | ladder_rack)) != 0 ? 0.1
                          : (shape.trim & roof_rails) != 0              ? 0.045
                                                                        : 0.01;
  const auto axle = [&](double x) {
    return Axle{x, shape.wheel, 0.66 * shape.wheel, shape.half_width - 0.005};
  };
  return {{vehicle_hull(-end, end, shape.half_width + coach_mirror_reach,
                        shape.waist + coach_mirror_height(shape)),
           vehicle_hull(shape.deck, shape.scuttle, shape.half_width, shape.roof + fittings)},
          {axle(shape.front_axle), axle(shape.rear_axle)},
          {end, 0.6 * shape.half_width, std::min(shape.waist - 0.25, 0.95)},
          std::nullopt,
          [shape](ModelBuilder& model, const BodyStyle& style) {
            add_coach_body(model, shape, style);
          }};
}

}  // namespace spokecity
