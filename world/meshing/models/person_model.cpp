#include "world/meshing/models/figure.h"
#include "world/meshing/models/street_models.h"

// Measures are for a person 1.75 m tall.
namespace spokecity {
namespace {

constexpr std::array skin_colors{rgb(0xf0c8a8), rgb(0xe0ac88), rgb(0xc68e62), rgb(0x96603c),
                                 rgb(0x64402a)};
constexpr std::array hair_colors{rgb(0x17130f), rgb(0x2c1e14), rgb(0x54381f), rgb(0xa9834a),
                                 rgb(0x9a9895)};
constexpr std::array trouser_colors{rgb(0x2c3e5e), rgb(0x222327), rgb(0x4a6484), rgb(0x9a8a68),
                                    rgb(0x4d4f53)};
constexpr std::array shoe_colors{rgb(0x1a1a1a), rgb(0x45301f), rgb(0xdededa)};

/// A level slice of the body: an ellipse.
struct BodySlice {
  double height;
  double forward;
  double half_depth;
  double half_width;
};

std::vector<ModelBuilder::Section> body_sections(std::initializer_list<BodySlice> slices,
                                                 int sides = 10) {
  std::vector<ModelBuilder::Section> sections;
  for (const BodySlice& slice : slices) {
    auto& ring = sections.emplace_back();
    for (int side = 0; side < sides; ++side) {
      const Vec2 out = rotation_vector(2 * pi * (side + 0.5) / sides);
      ring.emplace_back(slice.forward + slice.half_depth * out.x(), slice.half_width * out.y(),
                        slice.height);
    }
  }
  return sections;
}

void add_person_head(ModelBuilder& model, Color skin, Color hair, bool long_hair) {
  model.add_limb({0.005, 0, 1.45}, 0.052, {0.02, 0, 1.56}, 0.046, skin);
  // Faces 0 to 9 go round from the left cheek; 9 looks straight ahead.
  model.add_loft(body_sections({{1.515, 0.06, 0.04, 0.035},
                                {1.555, 0.036, 0.08, 0.062},
                                {1.62, 0.022, 0.1, 0.077},
                                {1.685, 0.018, 0.104, 0.081},
                                {1.73, 0.014, 0.078, 0.062},
                                {1.75, 0.012, 0.035, 0.028}}),
                 [&](std::size_t level, std::size_t face) {
                   const bool back = face >= 3 && face <= 5;
                   const bool temple = face == 2 || face == 6;
                   return level >= 3 || (level == 2 && temple) || (level >= 1 && back) ? hair
                                                                                       : skin;
                 });
  model.add_ellipsoid({0.116, 0, 1.61}, {0.018, 0.014, 0.026}, shaded(skin, 0.93), 4);
  for (const double side : {-1.0, 1.0}) {
    model.add_box({0.113, side * 0.031, 1.645}, {0.012, 0.022, 0.012}, rgb(0x2a201c));
  }
  if (long_hair) model.add_ellipsoid({-0.03, 0, 1.585}, {0.085, 0.098, 0.155}, hair);
}

void add_person_legs(ModelBuilder& model, Color trousers, Color shoes) {
  const auto add_leg = [&](double y, const Vec2& knee, const Vec2& ankle, const Vec2& toe) {
    const auto place = [y](const Vec2& side_on) { return Vec3(side_on.x(), y, side_on.y()); };
    model.add_limb({0, y, 0.9}, 0.088, place(knee), 0.06, trousers);
    model.add_limb(place(knee), 0.06, place(ankle), 0.043, trousers);
    model.add_limb(place(ankle + Vec2(-0.01, -0.05)), 0.046, place(toe), 0.036, shoes);
  };
  add_leg(0.085, {0.15, 0.51}, {0.21, 0.1}, {0.35, 0.06});
  add_leg(-0.085, {-0.07, 0.49}, {-0.31, 0.17}, {-0.2, 0.04});
}

void add_figure_limb(ModelBuilder& model, const Vec3& from, double from_radius, const Vec3& to,
                     double to_radius, Color color, Fineness fineness) {
  if (fineness == Fineness::fine) return model.add_limb(from, from_radius, to, to_radius, color);
  model.add_tube(from, to, (from_radius + to_radius) / 2, color,
                 fineness == Fineness::medium ? 5 : 3);
}

}  // namespace

Figure figure_of(std::uint32_t variant, Color top) {
  constexpr std::array heights{1.76, 1.63, 1.82, 1.68, 1.58, 1.79, 1.72, 1.65, 1.87, 1.61,
                               1.74, 1.7,  1.55, 1.84, 1.67, 1.78, 1.64, 1.73, 1.42, 1.24};
  constexpr std::array hat_colors{rgb(0x1e1f24), rgb(0xd8d4c8), rgb(0x2b3a58), rgb(0x7a2a28)};
  const double height = heights[(variant - 1) % heights.size()];
  Random random(0, "figure", (variant - 1) % heights.size());
  Figure figure{.scale = height / 1.75, .build = random.uniform(0.88, 1.2), .top = top};
  figure.skin = random.pick(skin_colors);
  figure.hair = random.chance(0.15) ? random.pick(hat_colors) : random.pick(hair_colors);
  figure.trousers = random.chance(0.3) ? trouser_colors[1] : random.pick(trouser_colors);
  figure.shoes = random.pick(shoe_colors);
  if (random.chance(0.3)) figure.bag = random.pick(trouser_colors);
  figure.long_hair = random.chance(height < 1.7 ? 0.7 : 0.1);
  figure.bare_arms = random.chance(0.3);
  figure.bare_shins = figure.bare_arms && random.chance(0.5);
  figure.long_coat = !figure.bare_arms && random.chance(0.35);
  return figure;
}

void add_figure_trunk(ModelBuilder& model, const Figure& figure, Fineness fineness) {
  const double build = figure.build;
  const double span = figure.half_span();
  const BodySlice hem = figure.long_coat ? BodySlice{0.72, 0, 0.15 * build, 0.195 * build}
                                         : BodySlice{0.83, 0, 0.08 * build, 0.13 * build};
  const BodySlice hips{0.93, -0.005, 0.118 * build, 0.178 * build};
  const BodySlice collar{1.485, 0.005, 0.052, 0.07};
  const auto dress = [&](std::size_t level, std::size_t) {
    return level == 0 && !figure.long_coat ? figure.trousers : figure.top;
  };
  if (fineness == Fineness::fine) {
    add_person_head(model, figure.skin, figure.hair, figure.long_hair);
    model.add_loft(body_sections({hem,
                                  hips,
                                  {1.08, 0.005, 0.108 * build * build, 0.155 * build},
                                  {1.3, 0.015, 0.125 * build, 0.9 * span},
                                  {1.42, 0.005, 0.092 * build, span},
                                  collar}),
                   dress);
  } else {
    const int sides = fineness == Fineness::medium ? 6 : 4;
    model.add_loft(
        body_sections({hem, hips, {1.42, 0.005, 0.12 * build, 1.15 * span}, collar}, sides), dress);
    model.add_loft(
        body_sections(
            {{1.48, 0.03, 0.06, 0.05}, {1.65, 0.02, 0.11, 0.09}, {1.745, 0.01, 0.07, 0.06}}, sides),
        [&](std::size_t level, std::size_t) { return level == 0 ? figure.skin : figure.hair; });
  }
  if (!figure.bag || fineness == Fineness::coarse) return;
  model.add_ellipsoid({-0.15 * build, 0, 1.22}, {0.1, 0.15, 0.22}, *figure.bag,
                      fineness == Fineness::fine ? 8 : 4);
}

void add_figure_arm(ModelBuilder& model, const Figure& figure, const std::array<Vec3, 3>& joints,
                    Fineness fineness) {
  const auto& [shoulder, elbow, wrist] = joints;
  const Color forearm = figure.bare_arms ? figure.skin : figure.top;
  add_figure_limb(model, shoulder, 0.05, elbow, 0.043, figure.top, fineness);
  add_figure_limb(model, elbow, 0.041, wrist, 0.031, forearm, fineness);
  if (fineness != Fineness::fine) return;
  model.add_ellipsoid(wrist + (wrist - elbow) * 0.24, {0.04, 0.025, 0.056}, figure.skin, 6);
}

void add_figure_thigh(ModelBuilder& model, const Figure& figure, const Vec3& hip, const Vec3& knee,
                      Fineness fineness) {
  add_figure_limb(model, hip, 0.086 * figure.build, knee, 0.06, figure.trousers, fineness);
}

void add_figure_shin(ModelBuilder& model, const Figure& figure, const Vec3& knee, const Vec3& ankle,
                     Fineness fineness) {
  add_figure_limb(model, knee, 0.06, ankle, 0.042,
                  figure.bare_shins ? figure.skin : figure.trousers, fineness);
  if (fineness == Fineness::coarse) return;
  const auto across = [&](double x, double half, double top) -> ModelBuilder::Section {
    const Vec3 sole = ankle + Vec3(x, 0, -figure_ankle);
    return {sole + Vec3(0, -half, 0), sole + Vec3(0, half, 0), sole + Vec3(0, 0.7 * half, top),
            sole + Vec3(0, -0.7 * half, top)};
  };
  model.add_loft({across(figure_heel, 0.04, 0.09), across(figure_toe, 0.042, 0.035)}, figure.shoes);
}

ModelBuilder person_model(Color shirt, Random variety) {
  const Color skin = variety.pick(skin_colors);
  const Color hair = variety.pick(hair_colors);
  const Color trousers = variety.pick(trouser_colors);
  const bool long_hair = variety.chance(0.4);
  const Color forearms = variety.chance(0.4) ? skin : shirt;

  ModelBuilder model;
  add_person_head(model, skin, hair, long_hair);
  add_person_legs(model, trousers, variety.pick(shoe_colors));
  model.add_loft(body_sections({{0.83, 0, 0.08, 0.13},
                                {0.93, -0.005, 0.118, 0.178},
                                {1.08, 0.005, 0.108, 0.155},
                                {1.3, 0.015, 0.125, 0.178},
                                {1.42, 0.005, 0.092, 0.19},
                                {1.485, 0.005, 0.052, 0.07}}),
                 [&](std::size_t level, std::size_t) { return level == 0 ? trousers : shirt; });
  // Each arm swings against the leg on its side.
  const auto add_arm = [&](double side, const Vec3& elbow, const Vec3& wrist) {
    model.add_limb({0.005, side * 0.19, 1.395}, 0.053, elbow, 0.043, shirt);
    model.add_limb(elbow, 0.041, wrist, 0.031, forearms);
    model.add_ellipsoid(wrist + (wrist - elbow) * 0.24, {0.04, 0.025, 0.056}, skin, 6);
  };
  add_arm(1, {-0.1, 0.228, 1.13}, {-0.14, 0.235, 0.89});
  add_arm(-1, {0.06, -0.228, 1.12}, {0.22, -0.21, 0.94});
  if (variety.chance(0.25)) {
    model.add_ellipsoid({-0.15, 0, 1.22}, {0.1, 0.15, 0.22}, variety.pick(trouser_colors));
  }
  model.scale(variety.uniform(0.92, 1.06));
  return model;
}

}  // namespace spokecity
