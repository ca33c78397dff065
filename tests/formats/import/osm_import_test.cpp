#include <bzlib.h>
#include <nlohmann/json.hpp>
#include <protozero/pbf_writer.hpp>
#include <zlib.h>

#include <numeric>

#include "tests/formats/import/import_fixture.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;
using testing::UnorderedElementsAre;

/// A map as plain elements, to be written in any encoding and any order.
class OsmImport : public Import {
 protected:
  struct Element {
    std::string type;
    std::int64_t id;
    std::string tags;
    std::vector<std::int64_t> refs;
    std::vector<std::string> roles;
    LatLon place;
  };

  std::vector<std::int64_t> add_nodes(const Polyline& points) {
    std::vector<std::int64_t> ids;
    for (const Vec2& point : points) {
      const LatLon place = osm_frame.to_geographic(point);
      const auto id = add({"node"});
      // On the formats' own grid, so that all give the same city.
      elements.back().place = {std::round(place.latitude * 1e7) / 1e7,
                               std::round(place.longitude * 1e7) / 1e7};
      ids.push_back(id);
    }
    return ids;
  }

  std::int64_t add(Element element) {
    element.id = ++next_id;
    elements.push_back(std::move(element));
    return next_id;
  }

  std::int64_t add_ring(const Ring& ring, const std::string& tags = "") {
    auto ids = add_nodes(ring);
    ids.push_back(ids[0]);
    return add({"way", 0, tags, ids});
  }

  void add_multipolygon(const std::string& tags, const std::vector<std::int64_t>& ways,
                        const std::vector<std::string>& roles) {
    add({"relation", 0, "type=multipolygon|" + tags, ways, roles});
  }

  const Element& element(std::int64_t id) const {
    return *std::ranges::find(elements, id, &Element::id);
  }

  static std::vector<std::pair<std::string, std::string>> pairs_of(std::string_view tags) {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const std::string_view tag : split(tags, '|')) {
      if (const auto pair = split(tag, '='); pair.size() == 2) pairs.emplace_back(pair[0], pair[1]);
    }
    return pairs;
  }

  /// With `inline_places` it is as Overpass's `out geom` gives it: only what has tags.
  std::string xml(bool inline_places = false) const {
    const auto place = [&](std::int64_t id) {
      return fmt::format(R"(lat="{}" lon="{}")", element(id).place.latitude,
                         element(id).place.longitude);
    };
    std::string text = "<osm>\n";
    for (const Element& each : elements) {
      if (inline_places && each.tags.empty()) continue;
      text += fmt::format(R"(<{} id="{}" {}>)", each.type, each.id,
                          each.type == "node" ? place(each.id) : "");
      for (std::size_t i = 0; i < each.refs.size(); ++i) {
        const std::int64_t ref = each.refs[i];
        if (each.type == "way") {
          text += fmt::format(R"(<nd ref="{}" {}/>)", ref, inline_places ? place(ref) : "");
          continue;
        }
        text += fmt::format(R"(<member type="way" ref="{}" role="{}">)", ref, each.roles[i]);
        for (const auto id : inline_places ? element(ref).refs : std::vector<std::int64_t>()) {
          text += fmt::format("<nd {}/>", place(id));
        }
        text += "</member>";
      }
      text += fmt::format("{}</{}>\n", tag_elements(each.tags), each.type);
    }
    return text + "</osm>";
  }

  std::string json(bool inline_places) const {
    const auto place = [&](std::int64_t id) {
      return nlohmann::json{{"lat", element(id).place.latitude},
                            {"lon", element(id).place.longitude}};
    };
    const auto add_places = [&](nlohmann::json& way, std::int64_t id) {
      if (!inline_places) return;
      for (const auto ref : element(id).refs) way["geometry"].push_back(place(ref));
    };
    nlohmann::json list;
    for (const Element& each : elements) {
      if (inline_places && each.tags.empty()) continue;
      nlohmann::json object = each.type == "node" ? place(each.id) : nlohmann::json();
      object["type"] = each.type;
      object["id"] = each.id;
      for (const auto& [key, value] : pairs_of(each.tags)) object["tags"][key] = value;
      if (each.type == "way") {
        object["nodes"] = each.refs;
        add_places(object, each.id);
      }
      for (std::size_t i = 0; i < each.roles.size(); ++i) {
        nlohmann::json member{{"type", "way"}, {"ref", each.refs[i]}, {"role", each.roles[i]}};
        add_places(member, each.refs[i]);
        object["members"].push_back(member);
      }
      list.push_back(object);
    }
    return nlohmann::json{{"version", 0.6}, {"elements", list}}.dump();
  }

  static std::string pbf_block(const std::string& type, const std::string& data) {
    std::string packed(compressBound(data.size()), '\0');
    uLongf size = packed.size();
    compress(reinterpret_cast<Bytef*>(packed.data()), &size,
             reinterpret_cast<const Bytef*>(data.data()), data.size());
    std::string blob;
    protozero::pbf_writer(blob).add_uint64(2, data.size());
    protozero::pbf_writer(blob).add_bytes(3, packed.data(), size);
    std::string header;
    protozero::pbf_writer(header).add_string(1, type);
    protozero::pbf_writer(header).add_uint64(3, blob.size());
    return std::string(3, '\0') + static_cast<char>(header.size()) + header + blob;
  }

  static std::string pbf_element(const Element& each) {
    std::string table;
    std::uint32_t strings = 0;
    const auto intern = [&](const std::string& text) {
      protozero::pbf_writer(table).add_string(1, text);
      return strings++;
    };
    intern("");
    std::vector<std::uint32_t> keys;
    std::vector<std::uint32_t> values;
    for (const auto& [key, value] : pairs_of(each.tags)) {
      keys.push_back(intern(key));
      values.push_back(intern(value));
    }
    std::vector<std::uint32_t> roles(each.roles.size());
    std::ranges::transform(each.roles, roles.begin(), intern);
    std::vector<std::int64_t> steps(each.refs.size());
    std::adjacent_difference(each.refs.begin(), each.refs.end(), steps.begin());
    std::string message;
    protozero::pbf_writer out(message);
    const int field = each.type == "node" ? 1 : (each.type == "way" ? 3 : 4);
    field == 1 ? out.add_sint64(1, each.id) : out.add_int64(1, each.id);
    out.add_packed_uint32(2, keys.begin(), keys.end());
    out.add_packed_uint32(3, values.begin(), values.end());
    if (field == 1) {
      out.add_sint64(8, std::lround(each.place.latitude * 1e7));
      out.add_sint64(9, std::lround(each.place.longitude * 1e7));
    }
    const std::vector<std::uint32_t> types(roles.size(), 1);
    out.add_packed_uint32(8, roles.begin(), roles.end());
    out.add_packed_sint64(field == 3 ? 8 : 9, steps.begin(), steps.end());
    out.add_packed_uint32(10, types.begin(), types.end());
    std::string group;
    protozero::pbf_writer(group).add_message(field, message);
    std::string block;
    protozero::pbf_writer(block).add_message(1, table);
    protozero::pbf_writer(block).add_message(2, group);
    return pbf_block("OSMData", block);
  }

  std::string pbf() const {
    std::string header;
    protozero::pbf_writer(header).add_string(4, "OsmSchema-V0.6");
    std::string bytes = pbf_block("OSMHeader", header);
    for (const Element& each : elements) bytes += pbf_element(each);
    return bytes;
  }

  ImportedWorld run_xml(const Settings& settings = {}) {
    return run(folder.write("map.osm", xml()), settings);
  }

  /// A house, and a hall whose outer ring is two ways that run against each other.
  void add_house_and_hall() {
    add_ring(square_at(0, 0, 20), "building=yes|name=house|height=8");
    const auto ids = add_nodes(square_at(50, 0, 40));
    const auto south = add({"way", 0, "", {ids[0], ids[1], ids[2]}});
    const auto north = add({"way", 0, "", {ids[0], ids[3], ids[2]}});
    add_multipolygon("building=yes|name=hall|height=40",
                     {south, add_ring(square_at(60, 10, 10)), north}, {"outer", "inner", "outer"});
  }

  void expect_house_and_hall(const std::filesystem::path& file) {
    const ImportedWorld imported = run(file);
    EXPECT_EQ(imported.summary.buildings.read, 2U) << file;
    EXPECT_THAT(heights_by_name(imported), ElementsAre(Pair("hall", 40), Pair("house", 8))) << file;
    EXPECT_THAT(areas_by_name(imported),
                ElementsAre(Pair("hall", DoubleNear(1500, 2)), Pair("house", DoubleNear(400, 1))));
  }

  std::vector<Element> elements;
  std::int64_t next_id = 0;
};

TEST_F(OsmImport, EveryEncodingGivesTheSameBuildingsInAnyOrder) {
  add_house_and_hall();
  Random random(1, "orders");
  for (int trial = 0; trial < 3; ++trial) {
    for (const std::string& bytes : {xml(), xml(true), json(false), json(true), pbf()}) {
      expect_house_and_hall(folder.write("interpreter", bytes));
    }
    for (int i = static_cast<int>(elements.size()) - 1; i > 0; --i) {
      std::swap(elements[i], elements[random.integer(0, i)]);
    }
  }
}

TEST_F(OsmImport, WhatOverpassPrintsTwiceCountsOnce) {
  add_house_and_hall();
  const std::vector<Element> whole = elements;
  for (Element& each : elements) each.tags.clear();
  elements.insert(elements.end(), whole.begin(), whole.end());
  elements.insert(elements.end(), whole.begin(), whole.end());
  expect_house_and_hall(folder.write("map.osm", xml()));
}

TEST_F(OsmImport, PackedFilesAreReadAndDamagedOnesRefused) {
  add_house_and_hall();
  const auto bzip2 = [](std::string text) {
    std::string packed(text.size() + 600, '\0');
    unsigned size = packed.size();
    BZ2_bzBuffToBuffCompress(packed.data(), &size, text.data(), text.size(), 1, 0, 0);
    return packed.substr(0, size);
  };
  const std::string text = xml();
  // Parallel packers write one stream after another.
  folder.write("map.osm.bz2", bzip2(text.substr(0, 99)) + bzip2(text.substr(99)));
  write_packed("/vsigzip/", "map.osm.gz", text);
  write_packed("/vsizip/", "map.zip/Readme.xml", "<about/>");
  write_packed("/vsizip/", "map.zip/data/map.osm.pbf", pbf());
  for (const char* name : {"map.osm.bz2", "map.osm.gz", "map.zip"}) {
    expect_house_and_hall(folder / name);
    const std::string bytes = folder.read(name);
    EXPECT_THAT(
        refusal(folder.write(std::string("cut-") + name, bytes.substr(0, bytes.size() - 30))),
        HasSubstr("cut short"));
  }
  std::string wrong_sum = folder.read("map.osm.gz");
  wrong_sum[wrong_sum.size() - 6] ^= 1;
  EXPECT_THAT(refusal(folder.write("wrong.osm.gz", wrong_sum)), HasSubstr("damaged"));
  write_packed("/vsizip/", "map.zip/other.osm", text);
  EXPECT_THAT(refusal(folder / "map.zip"), HasSubstr("give data/map.osm.pbf or other.osm"));
}

TEST_F(OsmImport, APbfFileCutWithinABlockIsRefused) {
  add_house_and_hall();
  const std::string whole = pbf();
  for (std::size_t cut = 1; cut < pbf_element(elements.back()).size(); ++cut) {
    EXPECT_THAT(refusal(folder.write("a.pbf", whole.substr(0, whole.size() - cut))),
                HasSubstr("cut short"))
        << cut;
  }
}

TEST_F(OsmImport, AnUnfinishedOrShapelessAnswerIsRefused) {
  add_house_and_hall();
  const std::string remark = "runtime error: Query timed out";
  std::string text = xml();
  text.insert(text.size() - 6, "<remark>" + remark + "</remark>");
  EXPECT_THAT(refusal(folder.write("a.osm", text)), HasSubstr("Overpass did not finish"));
  text = json(false);
  text.insert(text.size() - 1, R"(,"remark":")" + remark + '"');
  EXPECT_THAT(refusal(folder.write("a.json", text)), HasSubstr("Overpass did not finish"));
  std::erase_if(elements, [](const Element& each) { return each.type == "node"; });
  EXPECT_THAT(refusal(folder.write("a.osm", xml())), HasSubstr("out geom"));
}

TEST_F(OsmImport, RelationsLoseNoBuilding) {
  constexpr std::int64_t absent = 9999;
  add_multipolygon("building=yes|name=no inner", {add_ring(square_at(0, 0, 20)), absent},
                   {"outer", "inner"});
  const auto three_sides = add({"way", 0, "", add_nodes(square_at(50, 0, 20))});
  add_multipolygon("building=stadium|name=open", {three_sides, absent}, {"outer", "outer"});
  add_multipolygon("natural=water", {three_sides, absent}, {"outer", "outer"});
  add_multipolygon("building=yes", {absent}, {"outer"});
  add_multipolygon("landuse=commercial",
                   {add_ring(square_at(100, 0, 20), "building=yes|name=block")}, {"outer"});
  for (const auto& [east, tags] : {std::pair{150, ""}, {200, "building=yes"}}) {
    const auto outer = add_ring(square_at(east, 0, 20), fmt::format("building=yes|name={}", east));
    add_multipolygon(tags, {add_ring(square_at(east + 5, 5, 10)), outer}, {"", ""});
  }
  const ImportedWorld imported = run_xml();
  const auto area = [](double wanted) { return DoubleNear(wanted, 1); };
  EXPECT_THAT(areas_by_name(imported),
              UnorderedElementsAre(Pair("no inner", area(400)), Pair("open", area(400)),
                                   Pair("block", area(400)), Pair("150", area(300)),
                                   Pair("200", area(300))));
  EXPECT_EQ(imported.summary.buildings.read, 7U);
  EXPECT_EQ(imported.summary.buildings.cut_off, 2U);
  EXPECT_THAT(imported.summary.buildings.skipped,
              ElementsAre(Pair(HasSubstr("cut off"), 1), Pair(HasSubstr("twice"), 1)));
  EXPECT_THAT(imported.world.city.waters, IsEmpty());
  EXPECT_THAT(imported.summary.water.skipped, ElementsAre(Pair(HasSubstr("cut off"), 1)));
}

TEST_F(OsmImport, WhateverAnExtractLacksEveryBuildingIsCounted) {
  constexpr std::size_t count = 12;
  for (std::size_t i = 0; i < count; ++i) {
    const double east = 100.0 * static_cast<double>(i);
    if (i % 2 == 0) {
      add_ring(square_at(east, 0, 20), "building=yes");
    } else {
      add_multipolygon("building=yes",
                       {add_ring(square_at(east, 0, 20)), add_ring(square_at(east + 5, 5, 5)),
                        add_ring(square_at(east + 40, 0, 20))},
                       {"outer", "inner", "outer"});
    }
  }
  const std::vector<Element> whole = elements;
  Random random(1, "extracts");
  for (int trial = 0; trial < 10; ++trial) {
    elements = whole;
    std::erase_if(elements,
                  [&](const Element& each) { return each.tags.empty() && random.chance(0.25); });
    EXPECT_EQ(run_xml().summary.buildings.read, count);
    EXPECT_EQ(run_xml({{"origin", "47.75,-3.36"}, {"size", "1500"}}).summary.buildings.read, count);
  }
}

TEST_F(OsmImport, AWindowKeepsWholeWhatReachesFarBeyondIt) {
  add_ring(square_at(0, 0, 20), "building=yes");
  add_ring(square_at(30'000, 0, 20), "building=yes");
  add({"way", 0, "highway=primary", add_nodes({{-30'000, -20}, {0, -20}, {30'000, -20}})});
  add_multipolygon("natural=water", {add_ring(square_at(-50'000, 100, 50'000))}, {"outer"});
  const ImportedWorld imported = run_xml({{"origin", "47.75,-3.36"}, {"size", "400"}});
  EXPECT_THAT(imported.summary.buildings.skipped, ElementsAre(Pair(HasSubstr("outside"), 1)));
  EXPECT_NEAR(length_of(imported.world.city.roads.at(0).points), 400, 0.1);
  EXPECT_NEAR(area_of(imported.world.city.waters.at(0).outline), 200 * 100, 20);
}

TEST_F(OsmImport, TagsTellWhatIsABuilding) {
  int east = 0;
  for (const char* tags :
       {"landuse=residential|building:levels=5", "amenity=school|height=15",
        "name=gate|building=yes|height=30|tunnel=building_passage",
        "name=old|building=yes|building:height=60", "name=chimney|man_made=chimney|height=120",
        "name=tank|man_made=storage_tank|height=25", "building=yes|tunnel=yes|layer=-1",
        "building=no|height=9"}) {
    way(square_at(east += 30, 0, 20), true, tags);
  }
  node({0, 0}, "building=yes");
  way(square_at(0, 50, 20), true, "building=yes|height=80");
  ways.insert(ways.rfind("<way") + 4, R"( action="delete")");
  const ImportedWorld imported = run(osm());
  EXPECT_THAT(heights_by_name(imported), ElementsAre(Pair("chimney", 120), Pair("gate", 30),
                                                     Pair("old", 60), Pair("tank", 25)));
  EXPECT_THAT(imported.summary.buildings.skipped,
              ElementsAre(Pair(HasSubstr("point"), 1), Pair(HasSubstr("deleted"), 1),
                          Pair(HasSubstr("underground"), 1)));
  EXPECT_THAT(shown(warnings), Contains(HasSubstr("no building tag are not obstacles: 2")));
}

TEST_F(OsmImport, PartsNeverMakeABuildingLower) {
  way(square_at(0, 0, 40), true, "building=yes|name=tower|height=120");
  way(square_at(0, 0, 40), true, "building:part=yes|building:colour=red");
  way(square_at(50, 0, 40), true, "building=yes|name=slab|building:levels=30");
  way({{50, 0}, {70, 0}, {70, 40}, {50, 40}}, true, "building:part=yes");
  way({{70, 0}, {90, 0}, {90, 40}, {70, 40}}, true, "building:part=yes|height=15");
  way(square_at(100, 0, 40), true, "building=yes|name=hall|height=50");
  way(square_at(100, 0, 40), true, "building:part=yes|building:levels=2");
  way(square_at(150, 0, 40), true, "building:part=yes|name=aloft|min_height=40");
  const ImportedWorld imported = run(osm());
  EXPECT_THAT(heights_by_name(imported), ElementsAre(Pair("aloft", 43), Pair("hall", 50),
                                                     Pair("slab", 90), Pair("tower", 120)));
  EXPECT_EQ(imported.world.city.buildings.at(1).parts.at(1).height, 15);
  EXPECT_EQ(imported.summary.parts.height_from_building, 2U);
  EXPECT_EQ(imported.summary.parts_raised, 1U);
}

}  // namespace
}  // namespace spokecity
