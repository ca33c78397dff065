#include <gmock/gmock.h>

#include <numeric>
#include <ranges>

#include "formats/city/city_file.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/generate.h"
#include "tests/support/furnished_world.h"
#include "tests/support/refusal.h"
#include "viewer/edit/city_look.h"
#include "viewer/edit/gestures.h"
#include "viewer/edit/operations.h"
#include "viewer/edit/picking.h"
#include "viewer/edit/target_defaults.h"
#include "viewer/scene/offscreen_view.h"
#include "world/props/prop_models.h"
#include "world/solids.h"

namespace spokecity {
namespace {

Document document_of(World world) {
  return Document(std::make_shared<CityStage>(std::move(world), "", SceneOptions{}));
}

template <typename Object>
Object selected_as(const Document& document) {
  return std::get<Object>(selected_object(document).value());
}

Viewpoint close_view(const Vec3& eye, const Vec3& subject, double degrees_wide) {
  return {pinhole_intrinsics(161, 121, radians(degrees_wide)),
          world_from_camera(looking_at(eye, subject))};
}

/// The pixels in which one channel is far brighter than another.
int count_tinted(const Image& image, int brighter, int darker) {
  int count = 0;
  for (std::size_t i = 0; i < image.bytes.size(); i += 3) {
    count += image.bytes[i + brighter] > image.bytes[i + darker] + 90 ? 1 : 0;
  }
  return count;
}

TEST(FullScene, InstancesStandTintedInTheirPlacesAndCastShadows) {
  const World world = furnished_world();
  const TextureCatalogue catalogue = load_catalogue();
  SceneOptions options{.shadows = false, .shadow_size = 512, .samples = 1, .anisotropy = 1};
  OffscreenView drawing(world, catalogue, options);
  for (const auto& [east, channel] : {std::pair(40.0, 0), {50.0, 2}}) {
    drawing.draw(close_view({east, -30.2, 130}, {east, -30.2, 100}, 16));
    EXPECT_NEAR(drawing.depth()[60 * 161 + 80], 130 - (101.5 + east / 20), 0.1);
    EXPECT_GT(count_tinted(drawing.color(), channel, 1), 500);
  }

  const Vec3 sun = sun_direction(options.daylight);
  const Vec3 shadow = world.terrain.point_at(Vec2(60, 60) - 9 * plan_of(sun) / sun.z());
  const auto brightness = [&] {
    drawing.draw(close_view(shadow + Vec3(0, 0, 3), shadow, 60));
    const Image image = drawing.color();
    return std::accumulate(image.bytes.begin(), image.bytes.end(), 0.0);
  };
  const double sunlit = brightness();
  options.shadows = true;
  drawing.scene().set_options(options);
  EXPECT_LT(brightness(), 0.9 * sunlit);
}

TEST(FullScene, ASignalShowsItsAspectAndAWalkersLimbsMove) {
  const World world = furnished_world();
  const TextureCatalogue catalogue = load_catalogue();
  OffscreenView drawing(world, catalogue, {.shadows = false, .samples = 1, .anisotropy = 1});
  const Viewpoint view = close_view({26, 10, 103.9}, {20, 10, 103.9}, 20);
  const auto red_pixels_at = [&](double time) {
    drawing.scene().set_time(time);
    drawing.draw(view);
    return count_tinted(drawing.color(), 0, 1);
  };
  EXPECT_EQ(red_pixels_at(10), 0);
  EXPECT_GT(red_pixels_at(40), 20);
  EXPECT_EQ(red_pixels_at(70), 0);

  drawing.scene().set_targets({{.kind = TargetKind::pedestrian, .variant = 1}});
  const auto depth_after = [&](double travelled) {
    drawing.scene().move_targets(std::array{Pose{{40, 40, 102}, 0, 0, 0, travelled, 1.4}});
    drawing.draw(close_view({45, 40, 103}, {40, 40, 103}, 35));
    return drawing.depth();
  };
  EXPECT_TRUE(depth_after(0) == depth_after(0));
  EXPECT_FALSE(depth_after(0) == depth_after(0.35));
}

TEST(FullEditing, WiresAndDecksArePickedFromAboveAndFromBelow) {
  const World world = furnished_world();
  const auto from_above = [&](const Vec2& place, double slack) {
    return pick_from_above(world.city, {}, place, slack);
  };
  EXPECT_EQ(from_above({-60, 40.9}, 1), furnished_wire);
  EXPECT_EQ(from_above({-60, 43}, 1), 0);
  EXPECT_EQ(from_above({40, -29}, 1), furnished_red_car);
  EXPECT_EQ(from_above({0, 0}, 1), furnished_bridge);
  EXPECT_EQ(from_above({70, -55}, 20), furnished_mast);

  const auto along = [&](const Vec3& eye, const Vec3& subject) {
    return pick_along(world, {}, eye, (subject - eye).normalized()).value_or(Pick{}).id;
  };
  EXPECT_EQ(along({-60, 10, 99}, {-60, 40.3, 105.6}), furnished_wire);
  EXPECT_EQ(along({-60, 10, 99}, {-60, 40.3, 104}), 0);
  EXPECT_EQ(along({2, 1, 102}, {1, 0, 108}), furnished_bridge);
  EXPECT_EQ(along({20, 0, 103}, {0, 0, 100}), furnished_street);
}

TEST(FullEditing, WhatHangsOnABuildingGoesWithIt) {
  Warnings ignored;
  Document document = document_of(generate_world(
      options_from<GenerateOptions>({{"size", "300"}, {"detail", "full"}}), ignored));
  const City first = document.city();
  const auto fittings = [](const City& city) {
    std::vector<Prop> found;
    std::ranges::copy_if(city.props, std::back_inserter(found), [](const Prop& prop) {
      return prop.model == "awning" || prop.model == "balconies" || prop.model == "dormer" ||
             prop.model == "roof-unit";
    });
    return found;
  };
  const auto elevation_of = [&](const Prop& prop) {
    return document.world().terrain.height_at(prop.points[0]) + prop.lift;
  };

  std::size_t carried = 0;
  for (const Building& building : first.buildings | std::views::take(25)) {
    document.select(building.id);
    shift_selection(document, {{3, -2}, pi});
    const Vec2 middle = frame_of(building).center;
    const double rise = base_of(selected_as<Building>(document), document.world().terrain) -
                        base_of(building, document.world().terrain);
    for (const Prop& prop : fittings(first)) {
      const Prop moved = std::get<Prop>(find_object(document.city(), prop.id).value());
      if (moved == prop) continue;
      ++carried;
      EXPECT_LT((moved.points[0] - (2 * middle - prop.points[0] + Vec2(3, -2))).norm(), 0.002);
      EXPECT_NEAR(elevation_of(moved) - elevation_of(prop), rise, 0.002);
      EXPECT_NEAR(std::cos(moved.rotation - prop.rotation), -1, 1e-6);
    }
    document.undo();
  }
  EXPECT_GT(carried, 10U);
  EXPECT_EQ(document.city(), first);

  for (const Building& building : first.buildings) {
    document.select(building.id);
    delete_selection(document);
  }
  EXPECT_THAT(fittings(document.city()), testing::SizeIs(0));
  EXPECT_EQ(document.city().props.size(), first.props.size() - fittings(first).size());
}

TEST(FullEditing, EveryModelIsPlacedAndEditedAndAllIsUndone) {
  Document document = document_of(furnished_world());
  const City first = document.city();
  Gestures gestures(document);
  gestures.set_tool(Tool::prop);
  for (const PropModel& model : prop_models()) {
    SCOPED_TRACE(model.name);
    gestures.prop_model = model.name;
    gestures.click({{30, 30}});
    if (model.form != PropForm::standing) gestures.click({{50, 30}});
    gestures.finish();
    ASSERT_EQ(selected_as<Prop>(document).model, model.name);
    EXPECT_FALSE(gestures.strokes().empty());
    shift_selection(document, {{5, 1}, radians(90)});
    const Rectangle frame = frame_of(selected_as<Prop>(document));
    EXPECT_LT((frame.center - Vec2(model.form == PropForm::standing ? 35 : 45, 31)).norm(), 0.002);
    EXPECT_NEAR(frame.rotation, radians(90), 1e-6);
    set_selection_property(document, "Height", model.least_height);
    set_selection_property(document, "Lift", 2.0);
    set_selection_property(document, "Colour", "102030");
    if (model.variants > 2) set_selection_property(document, "Variant", "2");
    const Prop edited = selected_as<Prop>(document);
    EXPECT_EQ(std::tuple(edited.height, edited.lift, edited.color, edited.variant),
              std::tuple(model.least_height, 2.0, rgb(0x102030), model.variants > 2 ? 2U : 0U));
    set_selection_property(document, "Model", model.form == PropForm::standing ? "bin" : "hedge");
    duplicate_selection(document);
    EXPECT_NE(document.selection(), edited.id);
    delete_selection(document);
  }
  EXPECT_EQ(document.city().props.size(), first.props.size() + prop_models().size());

  document.select(furnished_signal);
  set_selection_property(document, "Cycle", 20.0);
  EXPECT_EQ(selected_as<Prop>(document).timing, (SignalTiming{20, 0, 17}));
  EXPECT_THAT(refusal_of([&] { set_selection_property(document, "Model", "wire"); }),
              testing::HasSubstr("Model is"));
  while (!document.undo_label().empty()) document.undo();
  EXPECT_EQ(document.city(), first);
}

TEST(FullEditing, ARoadKeepsItsRiseAndItsWay) {
  Document document = document_of(furnished_world());
  document.select(furnished_bridge);
  set_selection_property(document, "Rise", "0 6, 8 0");
  set_selection_property(document, "One way", "the other way");
  EXPECT_EQ(selected_as<Road>(document).points[0], Vec2(0, 90));
  set_selection_property(document, "Points", "0,90 0,20 3,0 0,-20 0,-90");
  shift_selection(document, {{4, 0}, radians(10)});
  EXPECT_TRUE(selected_as<Road>(document).one_way);
  EXPECT_THAT(selected_as<Road>(document).rise, testing::ElementsAre(0, 8, 7, 6, 0));
  EXPECT_THAT(refusal_of([&] { set_selection_property(document, "Rise", "0 5"); }),
              testing::HasSubstr("5 points"));
  set_selection_property(document, "Rise", "");
  EXPECT_TRUE(selected_as<Road>(document).rise.empty());
}

TEST(FullEditing, SpeciesSeasonSideAndEveryKindOfTarget) {
  Document document = document_of(furnished_world());
  document.select(furnished_oak);
  set_selection_property(document, "Species", "pine");
  EXPECT_EQ(selected_as<Tree>(document).kind, TreeKind::conifer);

  restyle_city(document, "restyle", {CityDetail::full, DrivingSide::left, Season::winter})()();
  const City saved = parse_city(city_text(document.city(), {}, "a.cit"), "a.cit").city;
  EXPECT_EQ(std::pair(saved.driving_side, saved.season),
            std::pair(DrivingSide::left, Season::winter));
  // West of a road, traffic that keeps left goes north.
  EXPECT_EQ(default_target(TargetKind::van, {-2, 70}, saved).heading, 0);
  document.undo();
  EXPECT_EQ(document.city().season, Season::summer);

  for (std::size_t kind = 1; kind < target_kind_names.size(); ++kind) {
    add_target(document, default_target(static_cast<TargetKind>(kind), {-70, 80}, document.city()));
    set_selection_property(document, "Variant", "2");
    set_selection_property(document, "Move mode", "circle");
    EXPECT_EQ(document.targets().back().variant, 2);
  }
}

TEST(FullEditing, RebuiltDistrictsHaveFreshPropsAndNoStaleOnes) {
  Warnings warnings;
  const auto options = options_from<GenerateOptions>(
      {{"size", "600x600"}, {"layout", "voronoi"}, {"terrain", "flat"}, {"detail", "full"}});
  Document document = document_of(generate_world(options, warnings));
  const City first = document.city();
  const Neighborhood district = *district_at(first, {150, 150});
  add_object(document, Prop{.model = "bin", .points = {{-280, -280}}});
  const Id far_away = document.selection();
  retype_district(document, district.id,
                  district.type == "poor" ? DistrictType::rich : DistrictType::poor)()();

  const City& city = document.city();
  EXPECT_TRUE(find_object(city, far_away));
  EXPECT_NE(city.buildings, first.buildings);
  int inside = 0;
  for (const Prop& prop : city.props) {
    if (!contains(district.outline, prop.points[0]) || prop.lift > 0) continue;
    ++inside;
    EXPECT_FALSE(is_indoors(city, prop.points[0], 0)) << prop.model << " " << prop.id;
    const auto near = nearest_road(city, prop.points[0], 30);
    if (!near || near->road->type == RoadType::path || model_of(prop).vehicle) continue;
    EXPECT_GT((near->station.point - prop.points[0]).norm(), near->road->width / 2)
        << prop.model << " " << prop.id;
  }
  EXPECT_GT(inside, 10);
  // Balconies and awnings hang on walls that are still there.
  for (const Prop& prop : city.props) {
    if (prop.model != "balconies" && prop.model != "awning") continue;
    EXPECT_TRUE(std::ranges::any_of(city.buildings, [&](const Building& building) {
      return distance_to(outline_of(building.body.footprint), prop.points[0]) < 0.5;
    })) << prop.id;
  }
  for (const Tree& tree : city.trees) EXPECT_FALSE(is_indoors(city, tree.position, 0)) << tree.id;
  while (!document.undo_label().empty()) document.undo();
  EXPECT_EQ(document.city(), first);
}

}  // namespace
}  // namespace spokecity
