#include "pipeline/cities/import.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "formats/import/lengths.h"
#include "formats/import/polygon_repair.h"
#include "formats/text/units.h"
#include "tests/formats/import/import_fixture.h"
#include "tests/support/data_files.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/geometry/polygon_ops.h"
#include "world/solids.h"

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

double footprint_area(const Volume& volume) {
  return area_of(outline_of(volume.footprint));
}

TEST(MapLengths, AreReadWithTheirUnitsOrNotAtAll) {
  EXPECT_EQ(parse_length("12.13 m"), 12.13);
  EXPECT_EQ(parse_length(" 12,5M "), 12.5);
  EXPECT_DOUBLE_EQ(*parse_length("40 ft"), 12.192);
  EXPECT_DOUBLE_EQ(*parse_length("6'6\""), 1.9812);
  EXPECT_DOUBLE_EQ(*parse_length("10", metres_per_foot), 3.048);
  EXPECT_EQ(parse_length("10 m", metres_per_foot), 10);
  for (const char* text : {"", "tall", "10-12", "1,200", "3;4", "nan", "5 storeys", "m"}) {
    EXPECT_EQ(parse_length(text), std::nullopt) << text;
  }
}

TEST(PolygonRepair, AnyScribbleBecomesValidInWholeMillimetres) {
  Random random(1, "scribbles");
  for (int trial = 0; trial < 200; ++trial) {
    Polygon scribble{Ring(random.integer(1, 12)), {Ring(random.integer(1, 5))}};
    for (Ring* ring : {&scribble.outer, &scribble.holes[0]}) {
      for (Vec2& point : *ring) {
        for (double& value : point) value = random.uniform(0, 20);
      }
    }
    for (const Polygon& piece : sound_polygons({scribble}).polygons) {
      ASSERT_EQ(polygon_fault(piece), std::nullopt);
      for (const Vec2& point : piece.outer) ASSERT_EQ(point, to_millimetre(point));
    }
  }
}

TEST_F(Import, HeightsComeFromValuesThenLevelsThenTheDefault) {
  std::vector<std::string> features;
  for (const char* properties : {R"("Height":"12.13 m")", R"("Height":"40 ft","LEVELS":9)",
                                 R"("LEVELS":2.5)", R"("Height":"tall")", R"("Height":"-1")", ""}) {
    features.push_back(feature(properties, {square_at(30.0 * features.size(), 0, 20)}));
  }
  const ImportedWorld imported = run(geojson(features), {{"default-height", "7"}});
  std::vector<double> heights;
  heights.reserve(features.size());
  for (const Building& each : imported.world.city.buildings) heights.push_back(each.body.height);
  EXPECT_THAT(heights, ElementsAre(12.13, 12.192, 7.5, 7, 7, 7));
  EXPECT_EQ(imported.summary.buildings.height_given, 2U);
  EXPECT_EQ(imported.summary.buildings.height_from_levels, 1U);
  EXPECT_THAT(
      imported.summary.buildings.height_default,
      ElementsAre(Pair(HasSubstr("cannot be used"), 2), Pair(Message("no height or levels"), 1)));
}

TEST_F(Import, KeepsCourtyardsRepairsBowTiesAndCountsTheRest) {
  const ImportedWorld imported =
      run(geojson({feature("", {square_at(0, 0, 30), square_at(10, 10, 10)}),
                   feature("", {{{50, 0}, {70, 20}, {70, 0}, {50, 20}}}),
                   feature("", {{{0, 50}, {9, 50}, {0, 50}}}),
                   R"({"type":"Feature","properties":{},"geometry":null})"}));
  const auto& buildings = imported.world.city.buildings;
  ASSERT_EQ(buildings.size(), 3U);
  EXPECT_NEAR(footprint_area(buildings[0].body), 800, 0.1);
  EXPECT_NEAR(footprint_area(buildings[1].body) + footprint_area(buildings[2].body), 200, 0.1);
  EXPECT_EQ(imported.summary.buildings.read, 4U);
  EXPECT_EQ(imported.summary.buildings.repaired, 1U);
  EXPECT_THAT(imported.summary.buildings.skipped,
              ElementsAre(Pair(HasSubstr("no area"), 1), Pair(Message("no shape"), 1)));
}

TEST_F(Import, EveryFormatAndCrsPutsABuildingInTheSamePlace) {
  const auto source = geojson({feature(R"("HEIGHT":21)", {square_at(100, -50, 20)})});
  for (const auto& file :
       {source, converted(source, "a.shp", {"-t_srs", "EPSG:2154"}),
        converted(source, "b.gpkg", {"-t_srs", "EPSG:3857", "-dim", "XYZ"}),
        converted(source, "c.gpkg", {"-t_srs", "EPSG:3035", "-nlt", "MULTISURFACE"})}) {
    const Volume body = run(file, {{"origin", "47.75,-3.36"}}).world.city.buildings.at(0).body;
    EXPECT_LT((centroid_of(outline_of(body.footprint).outer) - Vec2(110, -40)).norm(), 0.005)
        << file;
    EXPECT_EQ(body.height, 21);
  }
  std::filesystem::remove(folder / "a.prj");
  EXPECT_THAT(refusal(folder / "a.shp"), HasSubstr("--source-crs"));
  EXPECT_NEAR(run(folder / "a.shp", {{"crs", "EPSG:2154"}}).world.city.origin.latitude, 47.75,
              0.001);
  EXPECT_THAT(refusal(folder / "a.shp", {{"source-crs", "EPSG:4326"}}), HasSubstr("not on Earth"));
  EXPECT_THAT(refusal(source, {{"origin", "-3.36,47.75"}}), HasSubstr("latitude first"));
}

TEST_F(Import, ASourceInFeetMustSayWhatItsHeightsAreIn) {
  origin = {40.7, -74};
  const auto file = converted(geojson({feature(R"("height":100)", {square_at(0, 0, 20)})}),
                              "a.gpkg", {"-t_srs", "EPSG:2263"});
  EXPECT_THAT(refusal(file), HasSubstr("--height-unit"));
  EXPECT_EQ(run(file, {{"height-unit", "ft"}}).world.city.buildings.at(0).body.height, 30.48);
}

TEST_F(Import, ACityMayStraddleTheAntimeridian) {
  origin = {-16.8, 180};
  const City city =
      run(geojson({feature("", {square_at(-100, 0, 20)}), feature("", {square_at(80, 0, 20)})}))
          .world.city;
  EXPECT_NEAR(city.size.x(), 220, 3);
}

TEST_F(Import, FindsTheLayerAndFieldsOrListsThem) {
  const auto source = geojson({feature(R"("Z_Top":33)", {square_at(0, 0, 20)})});
  converted(source, "two.gpkg", {"-nln", "Parcels"});
  const auto file = converted(source, "two.gpkg", {"-nln", "Things", "-update"});
  EXPECT_THAT(refusal(file), HasSubstr("give --layer Parcels or Things"));
  EXPECT_THAT(refusal(file, {{"layer", "things"}, {"height-field", "top"}}),
              HasSubstr("give --height-field Z_Top"));
  converted(source, "two.gpkg", {"-nln", "BUILDINGS", "-update"});
  converted(source, "two.gpkg", {"-nln", "Water", "-update"});
  const ImportedWorld imported = run(file, {{"height-field", "z_top"}});
  EXPECT_EQ(imported.summary.layer, "BUILDINGS");
  EXPECT_EQ(imported.world.city.buildings.at(0).body.height, 33);
  EXPECT_EQ(imported.world.city.waters.size(), 1U);
  EXPECT_THAT(warnings, testing::Contains(HasSubstr("not used: Parcels, Things")));
}

TEST_F(Import, ALayerOfApartmentsIsNotOneOfParts) {
  const auto source = geojson({feature("", {square_at(0, 0, 20)})});
  converted(source, "two.gpkg", {"-nln", "parcels"});
  const auto file = converted(source, "two.gpkg", {"-nln", "apartment_buildings", "-update"});
  EXPECT_EQ(run(file).summary.layer, "apartment_buildings");
  converted(source, "two.gpkg", {"-nln", "apartment_building_parts", "-update"});
  EXPECT_EQ(run(file).summary.parts.read, 1U);
}

TEST_F(Import, TheHeightUnitAppliesToRoofsToo) {
  const auto source = geojson({feature(R"("levels":2,"roof:height":10)", {square_at(0, 0, 20)})});
  EXPECT_EQ(run(source, {{"height-unit", "ft"}}).world.city.buildings.at(0).body.height, 9.048);
}

TEST_F(Import, PartsLeaveNothingOfTheirBuildingOut) {
  way(square_at(0, 0, 40), true, "building=church|building:levels=4|name=St &quot;A&quot; &amp; B");
  way(square_at(0, 0, 10), true, "building:part=yes|height=60");
  way(square_at(20, 20, 10), true, "building:part=yes|min_height=12|height=25");
  way(square_at(100, 0, 10), true, "building:part=yes|min_height=5|height=8");
  const City city = run(osm()).world.city;
  ASSERT_EQ(city.buildings.size(), 2U);
  const Building& church = city.buildings[0];
  EXPECT_EQ(church.name, "St \"A\" & B");
  EXPECT_EQ(church.use, "church");
  EXPECT_EQ(church.body.height, 60);
  double volume = 0;
  for (const Volume& part : church.parts)
    volume += footprint_area(part) * (part.height - part.min_height);
  EXPECT_NEAR(volume, 100 * 60 + 100 * 25 + 1400 * 12, 30);
  EXPECT_EQ(city.buildings[1].body.min_height, 5);
}

TEST_F(Import, OpenStreetMapGivesRoadsParksWaterAndTrees) {
  way(square_at(0, 0, 20), true, "building=yes");
  way(square_at(30, 0, 20), true, "building=yes|location=underground");
  way(square_at(900, 0, 20), true, "building=yes");
  way({{-900, -10}, {900, -10}}, false, "highway=primary|lanes=4|name=Rue Haute");
  way({{0, 30}, {50, 30}}, false, "highway=footway");
  way({{0, 40}, {50, 40}}, false, "highway=residential|tunnel=yes");
  way(square_at(-80, 0, 60), true, "leisure=park");
  way(square_at(-60, 20, 10), true, "natural=water");
  way({{-150, -100}, {150, -100}}, false, "natural=coastline");
  node({-30, 10}, "natural=tree|height=14|leaf_type=needleleaved");
  node({10, 10}, "natural=tree");
  const ImportedWorld imported = run(osm(), {{"origin", "47.75,-3.36"}, {"size", "400x400"}});
  const City& city = imported.world.city;
  EXPECT_EQ(city.buildings.size(), 1U);
  EXPECT_THAT(imported.summary.buildings.skipped,
              ElementsAre(Pair(Message("outside the city"), 1), Pair(Message("underground"), 1)));
  ASSERT_EQ(city.roads.size(), 2U);
  EXPECT_EQ(city.roads[0].name, "Rue Haute");
  EXPECT_EQ(city.roads[0].width, 13);
  EXPECT_NEAR(length_of(city.roads[0].points), 400, 0.01);
  EXPECT_EQ(city.roads[1].type, RoadType::path);
  EXPECT_EQ(city.flat_buildings.at(0).texture, "park");
  ASSERT_EQ(city.waters.size(), 2U);
  EXPECT_NEAR(area_of(city.waters[1].outline), 400 * 100, 10)
      << "the sea is right of its coastline";
  ASSERT_EQ(city.trees.size(), 1U);
  EXPECT_EQ(city.trees[0].kind, TreeKind::conifer);
  EXPECT_THAT(city.generator,
              testing::Contains(Pair(Message("credit"), HasSubstr("OpenStreetMap"))));
}

TEST_F(Import, OnlyATownCentreIsPaved) {
  way(square_at(-300, 0, 40), true, "building=yes");
  for (int east = 0; east < 200; east += 60) {
    for (int north = 0; north < 200; north += 60)
      way(square_at(east, north, 40), true, "building=yes");
  }
  const City city = run(osm()).world.city;
  ASSERT_EQ(city.flat_buildings.size(), 1U);
  EXPECT_NEAR(area_of(outline_of(city.flat_buildings[0].footprint)), 234 * 234, 20);
}

TEST_F(Import, DamagedAndEmptySourcesAreRefused) {
  way({{0, 30}, {50, 30}}, false, "highway=footway");
  EXPECT_THAT(refusal(osm()), HasSubstr("no buildings"));
  for (int i = 0; i < 5; ++i) way(square_at(30 * i, 0, 20), true, "building=yes");
  const std::string square = feature("", {square_at(0, 0, 20)});
  const auto json = geojson({square, square, square});
  for (const auto& file : {osm(), converted(json, "a.shp", {}), json}) {
    resize_file(file, file_size(file) - 60);
    EXPECT_THAT(refusal(file), testing::StartsWith(file.string()));
  }
}

TEST(ImportOnSlopes, NoRoofIsBuried) {
  const Terrain slope = sloping_terrain({0.3, 0}, 100);
  City city{
      .buildings = {box_building(1, {0, 0}, 40, 10, 5), box_building(2, {0, 50}, 40, 10, 20)}};
  EXPECT_EQ(raise_buried_roofs(city, slope), 1U);
  EXPECT_NEAR(city.buildings[0].body.height, 40 * 0.3 + 2.5, 0.002);
  EXPECT_EQ(city.buildings[1].body.height, 20);
}

TEST_F(Import, RealCitiesAreWhole) {
  const auto real = shared_data("footprints");
  if (!real) GTEST_SKIP() << no_shared_data;
  const ImportedWorld lorient = run(*real / "lorient_buildings.shp");
  EXPECT_EQ(lorient.summary.buildings.read, 1701U);
  EXPECT_EQ(lorient.summary.fields.height, "HEIGHT");
  const ImportedWorld helsinki = run(*real / "helsinki.osm.pbf");
  // The nodes, ways and relations that `osmium tags-filter nwr/building` finds.
  EXPECT_EQ(helsinki.summary.buildings.read, 36U + 433U + 67U);
  EXPECT_GT(helsinki.summary.parts.read, 100U);
  EXPECT_GT(helsinki.world.city.roads.size(), 1000U);
}

}  // namespace
}  // namespace spokecity
