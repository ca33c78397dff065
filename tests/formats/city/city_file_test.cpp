#include "formats/city/city_file.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/files/file_io.h"
#include "tests/support/data_files.h"
#include "tests/support/refusal.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// The sampler, with every attribute and element that the format has.
World complete_world() {
  World world = sampler_world();
  City& city = world.city;
  city.generator = {{"seed", "7"}, {"field", "a"}, {"field", "b & c"}, {"Odd name", ""}};
  city.neighborhoods = {{.name = "Old <Town>",
                         .type = "market",
                         .outline = std::get<Polygon>(city.buildings[1].body.footprint),
                         .elevation = 0.25,
                         .affluence = 1,
                         .desirability = 0,
                         .walled = true}};
  city.places = {{.name = "]]> 'x'", .position = {1.0 / 3, 1e-7}}};
  assign_missing_ids(city);
  city.buildings[1].neighborhood = city.trees[0].neighborhood = city.neighborhoods[0].id;
  city.buildings[0].use = "office";
  city.buildings[0].body.color = rgb(0xffe0c0);
  city.buildings[2].parts[0].texture = "brick-1";
  city.buildings[2].parts[0].roof_texture = "roof-tile";
  return world;
}

std::string city_refusal(const std::string& contents) {
  return refusal_of([&] {
    parse_city("<city size-east='100' size-north='100'>\n" + contents + "</city>", "a.cit");
  });
}

/// 0 for a valid file, and 3 for one that is not.
int city_schema_status(const std::filesystem::path& file) {
  return run_in(ScratchFolder(),
                fmt::format("xmllint --nonet --noout --schema {} {}",
                            shell_word(source_path("data/city.xsd")), shell_word(file)))
      .status;
}

TEST(CityFile, TheSchemaKnowsEveryPropModel) {
  const ScratchFolder folder;
  City city = read_city(source_path("tests/compatibility/version-2/props.cit")).city;
  for (const PropModel& model : prop_models()) {
    city.props.push_back({next_free_id(city), 0, std::string(model.name), {{0, 0}}});
  }
  EXPECT_EQ(city_schema_status(folder.write("props.cit", city_text(city, "", "props.cit"))), 0);
}

TEST(CityFile, RoundTripLosesNothing) {
  const ScratchFolder folder;
  World world = complete_world();
  world.city.textures = folder / "photos/list.txt";
  write_world(world, folder / "town.cit");
  const World read = read_world(folder / "town.cit");
  EXPECT_TRUE(read.city == world.city);
  EXPECT_TRUE(read.terrain.posts() == world.terrain.posts());
  EXPECT_THAT(folder.read("town.cit"),
              HasSubstr(R"(terrain="town.terrain.tif" textures="photos/list.txt")"));
}

TEST(CityFile, TypedNumbersSurviveAnyOffsetAndRotation) {
  Random random(1, "typed");
  for (int trial = 0; trial < 200; ++trial) {
    const auto typed = [&](double most) { return to_millimetre(random.uniform(-most, most)); };
    const std::array values{typed(1e5), typed(1e4), typed(360)};
    const std::string building =
        fmt::format(R"(center-east="{}" center-north="0" width="4" depth="3" rotation="{}")",
                    values[1], values[2]);
    const City city =
        parse_city(fmt::format(R"(<city size-east="9" size-north="9" east="{}"><building {} )"
                               R"(height="5"/></city>)",
                               values[0], building),
                   "a.cit")
            .city;
    EXPECT_EQ(std::get<Rectangle>(city.buildings.at(0).body.footprint).center.x(),
              values[0] + values[1]);
    ASSERT_THAT(city_text(city, {}, "a.cit"), HasSubstr(building));
  }
}

TEST(CityFile, WhatWeWriteAndShipMeetsTheSchema) {
  const ScratchFolder folder;
  write_world(complete_world(), folder / "town.cit");
  EXPECT_EQ(city_schema_status(folder / "town.cit"), 0);
  EXPECT_EQ(city_schema_status(source_path("data/crossroads.cit")), 0);
}

TEST(CityFile, ReaderAndSchemaRefuseTheSameValues) {
  const ScratchFolder folder;
  for (const std::string contents :
       {"<tree east='0' nort='0'/>", "<tree east='0' north='0' height='5001'/>",
        "<tree east='0' north='0' radius='201'/>", "<road points='0,0 9,9' pavement='201'/>",
        "<wall points='0,0 9,9' width='201'/>",
        "<flat-building center-east='0' center-north='0' width='9' depth='9' rotation='3601'/>"}) {
    const auto file =
        folder.write("a.cit", "<city size-east='9' size-north='9'>" + contents + "</city>");
    EXPECT_NE(city_refusal(contents), "accepted") << contents;
    EXPECT_EQ(city_schema_status(file), 3) << contents;
  }
}

TEST(CityFile, TypedFileGetsFreshIdsAndFlatGround) {
  const ScratchFolder folder;
  const World world = read_world(folder.write("a.cit", R"(<city size-east="200" size-north="200">
      <building points="0,0 9,0 9,9 0,0" height="5"/>
      <neighborhood><tree id="7" east="1" north="2"/><road points="0, 0  5 ,5"/></neighborhood>
    </city>)"));
  EXPECT_EQ(world.city.buildings.at(0).id, 8U);
  EXPECT_EQ(world.city.roads.at(0).neighborhood, 9U);
  EXPECT_EQ(world.city.roads.at(0).points, (Polyline{{0, 0}, {5, 5}}));
  EXPECT_EQ(outline_of(world.city.buildings[0].body.footprint).outer.size(), 3U);
  EXPECT_EQ(world.terrain.height_at({40, 40}), 0);
}

TEST(CityFile, RefusalsNameTheLineTheValueAndTheRemedy) {
  const std::string box = "<building center-east='0' center-north='0' width='9' depth='9' ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {box + "height='-3'/>", R"(height="-3"; give a value from 0.001)"},
      {box + "height='10ft'/>", "without a unit"},
      {box + "hieght='3'/>", R"(did you mean "height"?)"},
      {box + "/>", R"(needs the attribute "height")"},
      {box + "height='3' points='0,0 1,0 1,1'/>", "keep one"},
      {box + "height='3' roof='gable' roof-height='3'/>", "leaves no walls"},
      {box + "height='3'><hole points='0,0 1,0 1,1'/></building>", "needs an outline"},
      {box + "height='8'><part points='0,0 1,0 1,1' height='5'/></building>", "tallest part has 5"},
      {box + "height='5'><part points='0,0 9,0 1,1' height='5'/></building>", "4.50 m outside"},
      {"<building points='0,0 9,9 9,0 0,9' height='5'/>", "Self-intersection"},
      {"<building points='0,0 9,0 9,9' height='5' roof='hip'/>", "pitched roof on a polygon"},
      {"<road points='0,0 5,5,5'/>", R"("5,5,5" is not a point)"},
      {"<road points='3,3 3,3'/>", "in one place"},
      {"<biulding/>", "did you mean <building>?"},
      {"<tree id='4' east='0' north='0'/><place id='4' east='0' north='0'/>", "as line 2 does"}};
  for (const auto& [contents, message] : cases) {
    EXPECT_THAT(city_refusal(contents),
                AllOf(testing::StartsWith("a.cit:2: "), HasSubstr(message)));
  }
}

TEST(CityFile, EveryTruncationIsRefused) {
  const std::string text = city_text(complete_world().city, {}, "a.cit");
  for (std::size_t length = 0; length < text.size() - 1; ++length) {
    ASSERT_THAT(refusal_of([&] { parse_city(text.substr(0, length), "a.cit"); }),
                testing::StartsWith("a.cit"))
        << length;
  }
}

TEST(CityFile, MissingTerrainIsNamed) {
  const ScratchFolder folder;
  write_world(sampler_world(), folder / "town.cit");
  remove(folder / "town.terrain.tif");
  EXPECT_THAT(refusal_of([&] { read_world(folder / "town.cit"); }),
              HasSubstr("town.terrain.tif is missing"));
}

TEST(CityFile, NamesThatDifferOnlyInTheirEndingShareNoTerrain) {
  const ScratchFolder folder;
  const City city{.size = {100, 100}};
  write_world({city, flat_terrain(city.bounds(), 1)}, folder / "run-0.1");
  write_world({city, flat_terrain(city.bounds(), 2)}, folder / "run-0.2");
  EXPECT_EQ(read_world(folder / "run-0.1").terrain.height_at({0, 0}), 1);
  EXPECT_EQ(terrain_path_for("a.b.CIT"), "a.b.terrain.tif");
  EXPECT_EQ(terrain_path_for("town"), "town.terrain.tif");
}

TEST(CityFile, NoneIsWrittenThatCouldNotBeRead) {
  const ScratchFolder folder;
  World world{{.name = "K\xF6ln", .generator = {{"source", "K\xF6ln.shp"}}}};
  write_world(world, folder / "a.cit");
  EXPECT_EQ(read_world(folder / "a.cit").city.name, "K?ln");
  for (const char* name : {"K\xF6ln.cit", " a.cit"}) {
    EXPECT_THAT(refusal_of([&] { write_world(world, folder / name); }), HasSubstr("cannot name"));
  }

  Ring round(10'001);
  for (std::size_t i = 0; i < round.size(); ++i) {
    round[i] = 500 * rotation_vector(2 * pi * i / round.size());
  }
  world.city.buildings = {{.body = {Polygon{round}, 10}}};
  const auto too_many = HasSubstr("has 10001 corners, and the limit is 10000");
  EXPECT_THAT(refusal_of([&] { write_world(world, folder / "b.cit"); }), too_many);
  EXPECT_THAT(refusal_of([&] { parse_city(city_text(world.city, {}, "b.cit"), "b.cit"); }),
              too_many);
  EXPECT_EQ(run_in(folder, "ls -A").out, "a.cit\na.terrain.tif\n");
}

}  // namespace
}  // namespace spokecity
