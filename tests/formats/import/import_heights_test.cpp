#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "formats/import/city_model.h"
#include "formats/text/units.h"
#include "tests/formats/import/import_fixture.h"
#include "tests/formats/terrain/made_rasters.h"
#include "world/base/random.h"
#include "world/solids.h"

namespace spokecity {
namespace {

using testing::Contains;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

using Face = std::vector<Vec3>;

/// The floor, the roof and the walls.
std::vector<Face> prism_faces(const Ring& plan, double low, double high) {
  std::vector<Face> faces(2);
  for_each_edge(plan, [&](const Vec2& a, const Vec2& b) {
    faces[0].push_back(at_height(a, low));
    faces[1].push_back(at_height(a, high));
    faces.push_back({at_height(a, low), at_height(b, low), at_height(b, high), at_height(a, high)});
  });
  return faces;
}

class ImportHeights : public Import {
 protected:
  ImportedWorld run_one(const std::string& properties, const Settings& settings = {}) {
    warnings.clear();
    return run(geojson({feature(properties, {square_at(0, 0, 20)})}), settings);
  }

  static double first_height(const ImportedWorld& imported) {
    return imported.world.city.buildings.at(0).body.height;
  }

  /// From the world frame, with z as it is.
  std::vector<Face> in_crs(std::vector<Face> faces, const std::string& crs) const {
    const auto transform = transform_between(crs_from_text(osm_frame.wkt()), crs_from_text(crs));
    for (Face& face : faces) {
      for (Vec3& point : face) point.head<2>() = transform_point(transform, point.head<2>());
    }
    return faces;
  }

  std::string solid_feature(const std::string& properties, const std::vector<Face>& faces) const {
    nlohmann::json polygons;
    for (Face face : in_crs(faces, "WGS84")) {
      face.push_back(face[0]);
      nlohmann::json ring;
      for (const Vec3& point : face) ring.push_back({point.x(), point.y(), point.z()});
      polygons.push_back(nlohmann::json::array({ring}));
    }
    return fmt::format(
        R"({{"type":"Feature","properties":{{{}}},"geometry":{{"type":"MultiPolygon","coordinates":{}}}}})",
        properties, polygons.dump());
  }

  std::string gml_faces(const std::vector<Face>& faces, const std::string& crs,
                        bool north_first = false) const {
    std::string text;
    for (const Face& face : in_crs(faces, crs)) {
      text += "<gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>";
      for (const Vec3& point : face) {
        text += fmt::format("{} {} {} ", point[north_first], point[!north_first], point.z());
      }
      text += "</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>\n";
    }
    return text;
  }

  static std::string city_gml(const std::string& crs, const std::vector<std::string>& members) {
    return fmt::format(R"(<CityModel><gml:boundedBy><gml:Envelope srsName="{}"/></gml:boundedBy>)"
                       "<cityObjectMember>{}</cityObjectMember></CityModel>",
                       crs, fmt::join(members, "</cityObjectMember><cityObjectMember>"));
  }

  /// A square block in Lambert-93, at a level of detail.
  std::string gml_block(int detail, double east, double side, double low, double high) const {
    return fmt::format("<lod{0}Solid>{1}</lod{0}Solid>", detail,
                       gml_faces(prism_faces(square_at(east, 0, side), low, high), "EPSG:2154"));
  }

  static double top_over(const World& world, const Vec2& point) {
    double highest = 0;
    for (const Solid& solid : solids_of(world)) {
      if (distance_to(solid.footprint, point) == 0)
        highest = std::max(highest, solid.top.at(point));
    }
    return highest;
  }

  std::ptrdiff_t files_in_folder() const {
    return std::distance(std::filesystem::directory_iterator(folder.path()), {});
  }

  const Settings at_origin{{"origin", "47.75,-3.36"}};
};

TEST_F(ImportHeights, AFieldIsKnownGuessedAloudOrAskedFor) {
  struct Case {
    const char* properties;
    double height;
    const char* note;  ///< Empty for none.
  };
  for (const auto& [properties, height, note] : std::initializer_list<Case>{
           {R"("HeightFt":100)", 30.48, ""},
           {R"x("Building Height (m)":12)x", 12, ""},
           {R"("building":"yes","building:levels":20,"maxheight":2.1)", 60, ""},
           {R"("b3_h_maaiveld":-2,"b3_h_dak_70p":9,"b3_h_dak_max":11)", 13, ""},
           {R"("hgt_maxcm":850,"hgt_mincm":20,"hgt_meancm":500)", 8.5, R"("hgt_maxcm", in cm)"},
           {R"("BaseHeight":150,"TopHeight":210)", 60, R"("TopHeight" less "BaseHeight")"},
           {R"("HEIGHT_MSL":240)", 10, "if HEIGHT_MSL is, give --height-field"},
           {R"("roof_height":4)", 10, "if roof_height is"},
           {R"("heightroof":"1238.8","groundelev":"50")", 377.586, R"("heightroof" for feet)"},
           {R"("HEIGHT_ROOF":100,"BIN":1)", 30.48, "for feet"},
           {R"("height":110,"floors":10)", 110, "a level is then 11.0 m"},
           {R"("height":1238.8)", 10, "it reaches 1239"}}) {
    const ImportedWorld imported = run_one(properties);
    EXPECT_EQ(first_height(imported), height) << properties;
    if (*note == 0) {
      EXPECT_THAT(shown(warnings), IsEmpty()) << properties;
    } else {
      EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr(note))) << properties;
    }
  }
  EXPECT_EQ(run_one(R"("approx_hgt":9)").summary.buildings.height_guessed, 1U);
  EXPECT_EQ(
      first_height(run_one(R"("a":250,"b":150)",
                           {{"height-field", "A"}, {"ground-field", "b"}, {"height-unit", "ft"}})),
      30.48);
  EXPECT_THAT(warnings, IsEmpty());
  origin = {34, -118};
  run_one(R"("HEIGHT":40)");
  EXPECT_THAT(shown(warnings), ElementsAre(HasSubstr("often in feet")));
}

TEST_F(ImportHeights, OverturesFieldsAreKnown) {
  std::vector<std::string> features;
  for (const char* properties :
       {R"("height":50,"names":{"primary":"Tower"},"subtype":"commercial","class":"office")",
        R"("is_underground":true)", R"("is_underground":false,"num_floors":10,"roof_height":8)",
        R"("num_floors":6,"min_floor":4)"}) {
    features.push_back(feature(properties, {square_at(30.0 * features.size(), 0, 20)}));
  }
  features.push_back(feature(R"("building_id":"a","height":70)", {square_at(5, 5, 10)}));
  const auto buildings = run(geojson(features)).world.city.buildings;
  ASSERT_EQ(buildings.size(), 3U);
  EXPECT_EQ(buildings[0].name, "Tower");
  EXPECT_EQ(buildings[0].use, "office");
  EXPECT_EQ(buildings[0].body.height, 70);
  EXPECT_EQ(buildings[1].body.height, 38);
  EXPECT_EQ(buildings[2].body.min_height, 12);
}

TEST_F(ImportHeights, MicrosoftsAndGooglesFilesAreReadAsTheyCome) {
  const std::string lines =
      feature(R"("height":-1,"confidence":-1)", {square_at(0, 0, 20)}) + "\n" +
      feature(R"("height":22.1,"confidence":1)", {square_at(30, 0, 20)}) + "\n";
  folder.write("microsoft.csv", lines);
  write_packed("/vsigzip/", "microsoft.csv.gz", lines);
  const std::string row = R"x(1,2,400,0.8,"POLYGON((2 1,2.0002 1,2 1.0002,2 1))",6FH4+22)x"
                          "\n";
  folder.write("headless.csv", row + row);
  write_packed(
      "/vsigzip/", "google.csv.gz",
      "latitude,longitude,area_in_meters,confidence,geometry,full_plus_code\n" + row + row);
  for (const auto& [name, height] : {std::pair{"microsoft.csv", 22.1},
                                     {"microsoft.csv.gz", 22.1},
                                     {"headless.csv", 10},
                                     {"google.csv.gz", 10}}) {
    const auto buildings = run(folder / name).world.city.buildings;
    ASSERT_EQ(buildings.size(), 2U) << name;
    EXPECT_EQ(buildings[1].body.height, height) << name;
  }
  EXPECT_EQ(files_in_folder(), 4);
  for (const std::string& damage : {lines.substr(0, 90), "{\"type\":\n" + lines}) {
    EXPECT_THAT(refusal(folder.write("cut.csv", lines + damage)), HasSubstr("cut.csv: "));
  }
}

TEST_F(ImportHeights, GeofabriksShapefilesAreReadFromTheirZip) {
  const auto add_layer = [&](const std::string& name, const std::vector<std::string>& features) {
    converted(geojson(features), "layer.shp", {"-overwrite"});
    for (const std::string ending : {".shp", ".shx", ".dbf", ".prj"}) {
      write_packed("/vsizip/", fmt::format("a-free.shp.zip/gis_osm_{}_free_1{}", name, ending),
                   folder.read("layer" + ending));
    }
  };
  const auto road = [](const char* tunnel, const char* oneway) {
    return fmt::format(
        R"({{"type":"Feature","properties":{{"fclass":"primary","bridge":"F","tunnel":"{}","oneway":"{}"}},)"
        R"("geometry":{{"type":"LineString","coordinates":[[-3.36,47.75],[-3.3599,47.75]]}}}})",
        tunnel, oneway);
  };
  add_layer("buildings_a",
            {feature(R"("fclass":"building","type":"house")", {square_at(0, 0, 20)})});
  add_layer("landuse_a", {feature(R"("fclass":"park")", {square_at(0, 0, 20)}),
                          feature(R"("fclass":"residential")", {square_at(0, 0, 20)})});
  add_layer("roads", {road("F", "B"), road("F", "F"), road("F", "T"), road("T", "B")});
  const ImportedWorld imported = run(folder / "a-free.shp.zip", {{"detail", "full"}});
  const City& city = imported.world.city;
  EXPECT_EQ(city.buildings.at(0).use, "house");
  EXPECT_EQ(imported.summary.parks.read, 1U);
  std::vector<int> directions;
  directions.reserve(city.roads.size());
  for (const Road& each : city.roads) {
    directions.push_back(each.one_way ? (each.points[1].x() > each.points[0].x() ? 1 : -1) : 0);
  }
  EXPECT_THAT(directions, ElementsAre(0, 1, -1));
  EXPECT_THAT(imported.summary.credit, HasSubstr("OpenStreetMap"));
}

TEST_F(ImportHeights, ASolidIsAsHighAsItsFacesAndAFootprintOnASlopeIsNot) {
  const auto slope = [](double east) {
    return Face{{east, 0, 400}, {east + 20, 0, 403}, {east + 20, 20, 403}, {east, 20, 400}};
  };
  const auto source =
      geojson({solid_feature(R"("name":"tall")", prism_faces(square_at(0, 0, 20), 400, 480)),
               solid_feature(R"("name":"low")", prism_faces(square_at(40, 0, 20), 400, 404))});
  for (const auto& file :
       {source, converted(source, "a.shp", {"-t_srs", "EPSG:2154", "-lco", "SHPT=MULTIPATCH"})}) {
    const ImportedWorld imported = run(file);
    EXPECT_THAT(heights_by_name(imported), ElementsAre(Pair("low", 4), Pair("tall", 80))) << file;
    EXPECT_NEAR(areas_by_name(imported)["tall"], 400, 0.2);
    EXPECT_EQ(imported.summary.buildings.height_from_shape, 2U);
    EXPECT_EQ(imported.summary.buildings.repaired, 0U);
  }
  EXPECT_EQ(first_height(run(geojson({solid_feature("", {slope(0), slope(30)})}))), 10);
  origin = {40.7, -74};
  const auto in_feet = folder.write(
      "feet.gml",
      city_gml("EPSG:2263",
               {"<Building><lod1Solid><LinearRing><posList>1e6 2e5 0 1000060 2e5 0 1e6 "
                "200060 0</posList></LinearRing><LinearRing><posList>1e6 2e5 100 1000060 "
                "2e5 100 1e6 200060 100</posList></LinearRing></lod1Solid></Building>"}));
  EXPECT_EQ(first_height(run(in_feet)), 30.48);
  EXPECT_THAT(shown(warnings), Contains(HasSubstr("took z to be in ft")));
}

TEST_F(ImportHeights, ABuildingHoldsEveryBlockOfItsSolid) {
  Random random(1, "blocks");
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<std::pair<Polygon, double>> blocks;
    std::vector<Face> faces;
    for (int i = 0; i < 6; ++i) {
      const Ring plan = corners_of(Rectangle{{random.uniform(0, 60), random.uniform(0, 60)},
                                             random.uniform(5, 40),
                                             random.uniform(5, 40),
                                             random.uniform(0, pi)});
      blocks.emplace_back(Polygon{plan}, random.uniform(3, 90));
      std::ranges::move(prism_faces(plan, 50, 50 + blocks.back().second),
                        std::back_inserter(faces));
    }
    const World world = run(geojson({solid_feature("", faces)}), at_origin).world;
    for (int i = 0; i < 40; ++i) {
      const Vec2 point(random.uniform(0, 60), random.uniform(0, 60));
      double inside = 0;
      double near = 0;
      for (const auto& [plan, height] : blocks) {
        if (contains(plan, point)) inside = std::max(inside, height);
        if (distance_to(plan, point) < 0.1) near = std::max(near, height);
      }
      const double top = top_over(world, point);
      EXPECT_GE(top, inside - 0.001) << trial;
      EXPECT_LE(top, near + std::max(2.0, near / 19)) << trial;
    }
  }
}

TEST_F(ImportHeights, CityGmlKeepsPartsAndLinkedSurfacesInEitherOrderOfAxes) {
  for (const auto& [name, crs, north_first] :
       {std::tuple{"urn:ogc:def:crs,crs:EPSG::2154,crs:EPSG::5720", "EPSG:2154", false},
        {"http://www.opengis.net/def/crs/EPSG/0/4258", "EPSG:4258", true},
        {"urn:ogc:def:crs:EPSG::4258", "EPSG:4258", false}}) {
    const auto box = [&, system = crs, turned = north_first](double east, double low, double high) {
      return gml_faces(prism_faces(square_at(east, 0, 20), low, high), system, turned);
    };
    const auto part = [](const std::string& inside) {
      return "<consistsOfBuildingPart><BuildingPart>" + inside +
             "</BuildingPart></consistsOfBuildingPart>";
    };
    const std::string flat =
        gml_faces({prism_faces(square_at(150, 0, 20), 400, 400)[0]}, crs, north_first);
    const auto file = folder.write(
        "town.gml",
        city_gml(name,
                 {"<Building>" + part("<lod1Solid>" + box(0, 400, 430) + "</lod1Solid>") +
                      part("<lod1Solid>" + box(20, 403, 415) + "</lod1Solid>") + "</Building>",
                  "<Building><lod1Solid>" + box(100, 400, 417) +
                      R"(</lod1Solid><lod2Solid><surfaceMember xlink:href="#a"/></lod2Solid>)"
                      "<boundedBy><lod2MultiSurface>" +
                      box(100, 400, 420) + "</lod2MultiSurface></boundedBy></Building>",
                  "<Building>" +
                      part(R"(<measuredHeight uom="ft">100</measuredHeight><lod0FootPrint>)" +
                           flat + "</lod0FootPrint>") +
                      "</Building>",
                  "<Building/>", "<Bridge/>"}));
    const ImportedWorld imported = run(file, at_origin);
    EXPECT_EQ(imported.summary.buildings.read, 4U);
    EXPECT_EQ(imported.world.city.buildings.size(), 3U);
    for (const auto& [east, height] : {std::pair{10, 30.0}, {30, 15}, {110, 20}, {160, 30.48}}) {
      EXPECT_NEAR(top_over(imported.world, {east, 10}), height, 0.001) << name << east;
    }
    EXPECT_THAT(shown(warnings), Contains(HasSubstr("(Bridge: 1)")));
    EXPECT_EQ(files_in_folder(), 1);
  }
}

TEST_F(ImportHeights, CityJsonIsReadWholeOrAsASequence) {
  nlohmann::json body;
  const auto solid = [&](const char* lod, double top) {
    nlohmann::json shell;
    for (const Face& face : in_crs(prism_faces(square_at(0, 0, 20), 5, top), "EPSG:2154")) {
      nlohmann::json ring;
      for (const Vec3& point : face) {
        ring.push_back(body["vertices"].size());
        body["vertices"].push_back({std::lround(1000 * (point.x() - 2e5)),
                                    std::lround(1000 * (point.y() - 6e6)),
                                    std::lround(100 * point.z())});
      }
      shell.push_back(nlohmann::json::array({ring}));
    }
    return nlohmann::json{
        {"type", "Solid"}, {"lod", lod}, {"boundaries", nlohmann::json::array({shell})}};
  };
  const nlohmann::json geometry = nlohmann::json::array({solid("2.2", 30), solid("1.2", 25)});
  body["CityObjects"] = {{"a", {{"type", "Building"}, {"children", nlohmann::json::array({"b"})}}},
                         {"b", {{"type", "BuildingPart"}, {"geometry", geometry}}}};
  const auto header = nlohmann::json::parse(
      R"({"type":"CityJSON","transform":{"scale":[0.001,0.001,0.01],"translate":[2e5,6e6,0]},
          "metadata":{"referenceSystem":"https://www.opengis.net/def/crs/EPSG/0/5698"}})");
  nlohmann::json whole = body;
  whole.update(header);
  body["type"] = "CityJSONFeature";
  for (const std::string& text : {whole.dump(1), header.dump() + "\n" + body.dump() + "\n"}) {
    const ImportedWorld imported = run(folder.write("a.json", text), at_origin);
    EXPECT_EQ(imported.world.city.buildings.size(), 1U);
    EXPECT_EQ(top_over(imported.world, {10, 10}), 25);
  }
  EXPECT_THAT(refusal(folder.write("a.json", body.dump())), HasSubstr("first line"));
  write_packed("/vsizip/", "tiles.zip/a.city.json", whole.dump());
  write_packed("/vsizip/", "tiles.zip/b.city.json", whole.dump());
  EXPECT_EQ(run(folder / "tiles.zip").summary.buildings.read, 2U);
  whole["vertices"].erase(0);
  EXPECT_THAT(refusal(folder.write("a.json", whole.dump())), HasSubstr("not valid CityJSON"));
  whole = body;
  whole["type"] = "CityJSON";
  EXPECT_THAT(refusal(folder.write("a.json", whole.dump())), HasSubstr("--source-crs"));
}

TEST_F(ImportHeights, CityGmlNeverLowersABuilding) {
  const auto part = [](const std::string& inside) {
    return "<BuildingPart>" + inside + "</BuildingPart>";
  };
  const auto face = [&](int detail, double east, double z) {
    return fmt::format("<lod{0}MultiSurface>{1}</lod{0}MultiSurface>", detail,
                       gml_faces({prism_faces(square_at(east, 0, 20), z, z)[0]}, "EPSG:2154"));
  };
  const auto height = [](int metres) {
    return fmt::format(R"(<height><Height><value uom="m">{}</value></Height></height>)", metres);
  };
  for (const auto& [inside, top] : std::initializer_list<std::pair<std::string, double>>{
           {gml_block(1, 0, 20, 30, 50) + face(2, 0, 53), 23},
           {gml_block(3, 0, 20, 30, 50) + face(2, 0, 30), 20},
           {face(0, 0, 30) + height(40) + height(25), 40},
           {part(height(35) + gml_block(1, 0, 20, 30, 55)) + part(gml_block(1, 20, 20, 30, 90)),
            35},
           {part(gml_block(2, 0, 20, 30, 50)) + part(gml_block(2, 0, 10, 50, 110)) +
                part(face(0, 20, 30)),
            80},
           {height(30) + part(gml_block(2, 20, 20, 30, 50)) + part(face(0, 0, 30)), 30}}) {
    const auto file =
        folder.write("a.gml", city_gml("EPSG:2154", {"<Building>" + inside + "</Building>"}));
    EXPECT_NEAR(top_over(run(file, at_origin).world, {5, 5}), top, 0.001);
  }
  // That vertical system is in survey feet.
  const auto feet =
      folder.write("a.gml", city_gml("urn:ogc:def:crs,crs:EPSG::2154,crs:EPSG::6360",
                                     {"<Building>" + gml_block(1, 0, 20, 0, 100) + "</Building>"}));
  EXPECT_NEAR(first_height(run(feet)), 30.48, 0.001);
}

TEST_F(ImportHeights, TemplatesArePlacedOrCounted) {
  const std::vector<Face> mast = prism_faces(square_at(-2, -2, 4), 0, 10);
  const std::vector<double> stretch{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 2, 5, 0, 0, 0, 1};
  const auto anchor = [&](double east) { return in_crs({{{east, 10, 50}}}, "EPSG:2154")[0][0]; };
  const auto building = [&](double east, const std::string& shape) {
    const Vec3 place = anchor(east + 10);
    return fmt::format(
        "<Building>{}<BuildingInstallation><lod2ImplicitRepresentation><ImplicitGeometry>"
        "<transformationMatrix>{}</transformationMatrix>{}<referencePoint><Point><pos>{} {} {}"
        "</pos></Point></referencePoint></ImplicitGeometry></lod2ImplicitRepresentation>"
        "</BuildingInstallation></Building>",
        gml_block(2, east, 20, 30, 50), fmt::join(stretch, " "), shape, place.x(), place.y(),
        place.z());
  };
  const std::string held = R"(<relativeGMLGeometry><MultiSurface gml:id="m">)" +
                           gml_faces(mast, osm_frame.wkt()) +
                           "</MultiSurface></relativeGMLGeometry>";
  const auto file = folder.write(
      "a.gml", city_gml("EPSG:2154", {building(0, held),
                                      building(50, R"(<relativeGMLGeometry xlink:href="#m"/>)"),
                                      building(100, R"(<relativeGMLGeometry xlink:href="#x"/>)")}));
  const ImportedWorld imported = run(file, at_origin);
  for (const auto& [east, top] : {std::pair{10, 45}, {3, 20}, {60, 45}, {110, 20}}) {
    EXPECT_NEAR(top_over(imported.world, {east, 10}), top, 0.001) << east;
  }
  EXPECT_THAT(shown(warnings), Contains(HasSubstr("from templates: 1")));

  auto model = nlohmann::json::parse(
      R"({"type":"CityJSON","metadata":{"referenceSystem":"EPSG:2154"},
          "CityObjects":{"a":{"type":"Building","geometry":[
            {"type":"GeometryInstance","template":0,"boundaries":[0]}]}},
          "geometry-templates":{"templates":[{"type":"MultiSurface","lod":"2"}]}})");
  model["CityObjects"]["a"]["geometry"][0]["transformationMatrix"] = stretch;
  model["vertices"].push_back({anchor(10).x(), anchor(10).y(), 50});
  nlohmann::json& library = model["geometry-templates"];
  for (const Face& face : mast) {
    nlohmann::json ring;
    for (const Vec3& point : face) {
      ring.push_back(library["vertices-templates"].size());
      library["vertices-templates"].push_back({point.x(), point.y(), point.z()});
    }
    library["templates"][0]["boundaries"].push_back(nlohmann::json::array({ring}));
  }
  EXPECT_EQ(top_over(run(folder.write("a.json", model.dump()), at_origin).world, {10, 10}), 20);
}

TEST_F(ImportHeights, NoTileIsPassedOver) {
  const auto tile = [&](double east) {
    return city_gml("EPSG:2154", {"<Building>" + gml_block(1, east, 20, 0, 9) + "</Building>"});
  };
  create_directories(folder / "tiles/more");
  folder.write("tiles/a.xml", tile(0));
  folder.write("tiles/more/b.gml", tile(30));
  write_packed("/vsizip/", "tiles/c.zip/c.gml", tile(60));
  write_packed("/vsizip/", "tiles/a.zip/a.xml", tile(0));
  EXPECT_EQ(run(folder / "tiles").summary.buildings.read, 3U);
  write_packed("/vsizip/", "all.zip/a.gml", tile(0));
  write_packed("/vsizip/", "all.zip/c.zip", folder.read("tiles/c.zip"));
  EXPECT_EQ(run(folder / "all.zip").summary.buildings.read, 2U);
  folder.write("tiles/d.xml", "<html><body>Try later</body></html>");
  EXPECT_THAT(refusal(folder / "tiles"), HasSubstr("d.xml: it is a web page"));
  folder.write("tiles/d.xml", "");
  EXPECT_THAT(refusal(folder / "tiles"), HasSubstr("d.xml: it is empty"));
}

TEST(CityModelCrs, IsFoundInEverySpelling) {
  for (const char* name :
       {"EPSG:25832", "urn:ogc:def:crs:EPSG:6.12:25832", "urn:adv:crs:ETRS89_UTM32*DE_DHHN92_NH",
        "urn:ogc:def:crs,crs:EPSG:6.12:25832,crs:EPSG:6.12:5783", "EPSG:25832+7837",
        "http://www.opengis.net/gml/srs/epsg.xml#25832"}) {
    EXPECT_EQ(epsg_name_of(name), "EPSG:25832") << name;
  }
  EXPECT_EQ(epsg_name_of("local"), "");
}

TEST_F(ImportHeights, TheDutchRegisterAddsWhatItsModelsLack) {
  const auto pand = [&](int id) {
    return feature(fmt::format(R"("identificatie":"{}","b3_h_maaiveld":1,"b3_bouwlagen":2)", id),
                   {square_at(50 * id, 0, 20)});
  };
  converted(geojson({pand(0), pand(1)}), "tile.gpkg", {"-nln", "pand"});
  for (const auto& [layer, top] : {std::pair{"lod12_3d", 9}, {"lod22_3d", 12}}) {
    converted(geojson({solid_feature(R"("identificatie":"0")",
                                     prism_faces(square_at(0, 0, 20), 1, top))}),
              "tile.gpkg", {"-nln", layer, "-update"});
  }
  write_packed("/vsigzip/", "tile.gpkg.gz", folder.read("tile.gpkg"));
  const ImportedWorld imported = run(folder / "tile.gpkg.gz", at_origin);
  EXPECT_EQ(imported.summary.buildings.read, 2U);
  EXPECT_EQ(top_over(imported.world, {10, 10}), 11);
  EXPECT_EQ(top_over(imported.world, {60, 10}), 6);
}

TEST_F(ImportHeights, PlainGmlLeavesNothingBesideIt) {
  const auto file = converted(geojson({feature(R"("height":7)", {square_at(0, 0, 20)})}), "a.gml",
                              {"-dsco", "XSISCHEMA=OFF"});
  EXPECT_EQ(first_height(run(file)), 7);
  EXPECT_EQ(files_in_folder(), 2);
}

TEST_F(ImportHeights, ASurfaceModelMeasuresWhatHasNoHeight) {
  const auto source = geojson({feature(R"("name":"low")", {square_at(0, 0, 20)}),
                               feature(R"("name":"tall")", {square_at(20, 0, 20)}),
                               feature(R"("name":"given","height":7)", {square_at(-40, 0, 20)}),
                               feature(R"("name":"new")", {square_at(0, 40, 20)}),
                               feature(R"("name":"off")", {square_at(300, 0, 20)})});
  const auto built = [](const Vec2& point) {
    if (point.y() < 0 || point.y() > 20 || std::abs(point.x()) > 40) return 0.0;
    return point.x() > 20 ? 80.0 : (point.x() > 0 || point.x() < -20 ? 12.0 : 0);
  };
  const auto raster = [&](const char* name, double pixel,
                          std::function<double(const Vec2&)> stored) {
    return write_raster(folder / name, {.origin = origin,
                                        .crs = "EPSG:2154",
                                        .steps = Vec2(pixel, -pixel).asDiagonal(),
                                        .side = 200,
                                        .origin_pixel = {100, 100},
                                        .stored = std::move(stored)});
  };
  const auto expect_measured = [&](const Settings& settings, double within) {
    const ImportedWorld imported = run(source, settings);
    EXPECT_THAT(heights_by_name(imported),
                ElementsAre(Pair("given", 7), Pair("low", DoubleNear(12, within)), Pair("new", 10),
                            Pair("off", 10), Pair("tall", DoubleNear(80, within))));
    EXPECT_EQ(imported.summary.buildings.height_from_surface, 2U);
  };
  expect_measured({{"surface", raster("above.tif", 1, built)}}, 0.01);
  const auto in_feet = [&](const Vec2& point) { return (300 + built(point)) / metres_per_foot; };
  expect_measured({{"surface", raster("feet.tif", 1, in_feet)}, {"z-unit", "ft"}}, 0.01);

  // Level roofs on a slope, in a datum 47 m from the terrain's.
  const auto slope = [](const Vec2& point) { return 300 + 0.1 * point.y(); };
  const auto on_slope = [&](const Vec2& point) {
    return 47 + (built(point) > 0 ? 300 + built(point) : slope(point));
  };
  expect_measured(
      {{"surface", raster("slope.tif", 1, on_slope)}, {"terrain", raster("ground.tif", 30, slope)}},
      0.2);

  EXPECT_THAT(refusal(source, {{"surface", folder / "ground.tif"}}), HasSubstr("too coarse"));
  const auto roofs_alone = [&](const Vec2& point) { return built(point) > 0 ? built(point) : NAN; };
  EXPECT_THAT(refusal(source, {{"surface", raster("roofs.tif", 1, roofs_alone)}}),
              HasSubstr("no data round most"));
  origin.latitude += 1;
  EXPECT_THAT(refusal(source, {{"surface", raster("far.tif", 1, built)}}),
              HasSubstr("covers none"));
}

TEST_F(ImportHeights, AnOrthophotoMustShowTheCity) {
  const auto source = geojson({feature("", {square_at(0, 0, 20)})});
  const auto photo = [&](const char* name) {
    return write_raster(folder / name, {.origin = origin,
                                        .crs = "EPSG:2154",
                                        .stored = [](const Vec2&) { return 90; },
                                        .type = GDT_Byte});
  };
  EXPECT_EQ(run(source, {{"imagery", photo("here.tif")}}).world.city.imagery, folder / "here.tif");
  origin.latitude += 1;
  EXPECT_THAT(refusal(source, {{"imagery", photo("far.tif")}}), HasSubstr("does not cover"));
}

}  // namespace
}  // namespace spokecity
