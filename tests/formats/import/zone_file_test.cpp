#include "formats/flight/zone_file.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/formats/import/import_fixture.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

TEST(ZoneFile, LongitudesMayRunPastTheAntimeridian) {
  const ScratchFolder folder;
  for (const double turns : {0, 1}) {
    const auto file = folder.write(
        "zone.geojson",
        fmt::format(R"({{"type":"Polygon","coordinates":[[[{0},40],[{1},40],[{1},41],[{0},40]]]}})",
                    360 * turns - 114.5, 360 * turns - 113.5));
    const NoFlyZones zones = read_no_fly_zones(file, {40.2, -114}, grown(Box2(Vec2(0, 0)), 500));
    ASSERT_EQ(zones.size(), 1U) << turns;
    EXPECT_TRUE(contains(zones[0].outline, Vec2(0, 0))) << turns;
  }
}

class ZoneLayers : public Import {
 protected:
  std::string outcome(const std::filesystem::path& file) const {
    return refusal_of([&] { read_no_fly_zones(file, origin, grown(Box2(Vec2(0, 0)), 500)); });
  }
};

TEST_F(ZoneLayers, NoneIsPassedOver) {
  const std::string ring = "[[8,47],[8.1,47],[8.1,47.1],[8,47]]";
  const auto multipolygon = [&](const std::string& second) {
    return folder.write("a.geojson",
                        R"({"type":"MultiPolygon","coordinates":[[)" + ring + "]," + second + "]}");
  };
  EXPECT_EQ(outcome(multipolygon("[" + ring + "]")), "accepted");
  EXPECT_THAT(outcome(multipolygon(ring)), testing::HasSubstr("not a whole multipolygon"));

  const auto zone = geojson({feature("", {square_at(0, 0, 20)})});
  create_directory(folder / "zones");
  converted(zone, "zones/a.shp", {});
  EXPECT_EQ(outcome(folder / "zones"), "accepted");
  converted(zone, "zones/b.gpkg", {});
  EXPECT_THAT(outcome(folder / "zones"), testing::HasSubstr("b.gpkg would not be read"));

  converted(zone, "zones/b.gpkg", {"-update", "-nln", "layer_styles", "-nlt", "NONE"});
  EXPECT_EQ(outcome(folder / "zones/b.gpkg"), "accepted");
}

class ZoneTable : public testing::Test {
 protected:
  /// Each zone's name and area. `$A` and `$B` stand for squares of 100 and 400 square metres.
  std::string zones_in(std::string text, const std::string& file = "zones.csv") const {
    for (const auto& [mark, shape] : {std::pair("$A", "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))"),
                                      {"$B", "POLYGON((30 0, 50 0, 50 20, 30 20, 30 0))"}}) {
      for (std::size_t at = 0; (at = text.find(mark)) != std::string::npos;) {
        text.replace(at, 2, shape);
      }
    }
    std::string found;
    const std::string refusal = refusal_of([&] {
      for (const NoFlyZone& zone :
           read_no_fly_zones(folder.write(file, text), origin, grown(Box2(Vec2(0, 0)), 500))) {
        found += fmt::format("{} {:.0f};", zone.name, area_of(zone.outline));
      }
    });
    return refusal == "accepted" ? found : refusal;
  }

  ScratchFolder folder;
  LatLon origin{46.872, -113.994};
};

TEST_F(ZoneTable, EveryWayOfSavingItGivesTheSameZones) {
  for (const char* text : {
           "WKT,name\n\"$A\",a\n\"$B\",b\n",
           "\xEF\xBB\xBFName;wkt\r\na;$A\r\nb;$B",
           "sep=,\nWKT,name\n\"$A\",a\n   \n\"$B\",b\n,\n,\n",
           "Zones of May,\n,\nWKT,name\n\"$A\",a\n\"$B\",b\n",
           "name\tgeometry\tremarks\na\t$A\tK\xF6ln\nb\t$B\t\n",
           "name,outline\na,\"$A\"\nb,\"$B\"\n",
           "# In metres.\nWKT,name\n\"$A\",a\n#\"$A\",old\n\"$B\",b\n",
           "#,name,WKT\n#1,a,\"$A\"\n#2,b,\"$B\"\n",
       }) {
    EXPECT_EQ(zones_in(text), "a 100;b 400;") << text;
  }
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string("WKT\tname\r\nPOLYGON((0 0, 4 0, 4 5, 0 0))\ta\r\n")) {
    wide += {letter, '\0'};
  }
  EXPECT_EQ(zones_in(wide, "zones.txt"), "a 10;");
}

TEST_F(ZoneTable, NoZoneIsLostToAQuoteOrAComment) {
  using testing::HasSubstr;
  EXPECT_EQ(zones_in("WKT,name\n\"$A\",12\" dish\n\"$B\",b\n"), "12\" dish 100;b 400;");
  EXPECT_EQ(zones_in("name,WKT\n#1 mast,\"$A\"\nb,\"$B\"\n"), "#1 mast 100;b 400;");
  for (const auto& [text, message] : {
           std::pair("WKT,name\n\"$A\",\"a\n\"$B\",b\n", "zones.csv:2: "),
           {"WKT;name\n$A;\"a\n$B;b\"\n", "zones.csv:2: a quote here takes in"},
           {"WKT,name\n\"$A $B\",a\n", "zones.csv:2: \"POLYGON"},
           {"WKT,name\n\"$A\",a\n,b\n", "zones.csv:3: \"\" is not a shape"},
           {"\"$A\",a\n\"$B\",b\n", "zones.csv:1: a polygon stands where the header should"},
           {"WKT\n\"$A\",a\n\"$B\",b\n", "a polygon stands where the header should"},
           {"WKT,name\n\"$A\",K\xF6ln\n", "zones.csv:2: "},
       }) {
    EXPECT_THAT(zones_in(text), HasSubstr(message)) << text;
  }
}

TEST_F(ZoneTable, ADamagedTableKeepsEveryZoneOrIsRefused) {
  Random random(5, "damage");
  const std::string whole = "name,WKT,remarks\na,\"$A\",one\nb,\"$B\",two\nc,\"$A\",three\n";
  constexpr std::string_view signs = "\",;#\n\t ()";
  int accepted = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string text = whole;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const auto at = static_cast<std::size_t>(random.uniform(1, text.size()));
      if (text[at - 1] != '$') text.insert(at, 1, signs[random.next() % signs.size()]);
    }
    const std::string found = zones_in(text);
    if (found.starts_with(folder.path().string())) continue;
    ++accepted;
    EXPECT_THAT(found, testing::ContainsRegex(" 100;.* 400;.* 100;")) << text;
  }
  EXPECT_GT(accepted, 30);
}

TEST_F(ZoneTable, AZoneThatCannotBeMeantIsRefused) {
  using testing::HasSubstr;
  const auto zone = [&](const Vec2& corner, const Vec2& size) {
    return zones_in(fmt::format("WKT\n\"POLYGON(({0} {1},{2} {1},{2} {3},{0} {3},{0} {1}))\"\n",
                                corner.x(), corner.y(), corner.x() + size.x(),
                                corner.y() + size.y()));
  };
  EXPECT_THAT(zone({-113.995, 46.871}, {0.002, 0.002}), HasSubstr("look like degrees"));
  EXPECT_THAT(zone({46.5, -114.5}, {1, 1}), HasSubstr("look like degrees"));
  EXPECT_THAT(zone({729'000, 5'195'000}, {90, 90}), HasSubstr("a map's coordinates"));
  EXPECT_THAT(zone({0, 0}, {100, 0.002}), HasSubstr("only 0.002 m wide"));
  EXPECT_EQ(zone({20, 20}, {1, 1}), " 1;");
  EXPECT_THAT(zones_in(R"({"type":"Polygon","coordinates":[[[8,47],[8.1,47],[8.1,47.1],[8,47]]]})",
                       "far.json"),
              testing::IsEmpty());
  origin = {8.05, 47.05};
  EXPECT_THAT(zones_in(R"({"type":"Polygon","coordinates":[[[8,47],[8.1,47],[8.1,47.1],[8,47]]]})",
                       "a.json"),
              HasSubstr("coordinates swapped"));

  // At the equator 0.001 degrees are 111.319 m east and 110.574 m north.
  origin = {0, 30};
  folder.write("zones.prj",
               R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,)"
               R"(298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]])");
  EXPECT_EQ(zone({30, 0}, {0.001, 0.001}), " 12309;");
}

}  // namespace
}  // namespace spokecity
