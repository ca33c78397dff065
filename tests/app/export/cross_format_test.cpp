#include <gtest/gtest.h>

#include "tests/app/export/readers.h"

namespace spokecity {
namespace {

/// The height of the highest thing over a place.
using HeightReader = std::function<double(const Vec2& place)>;

HeightReader surface_heights(Surface3 surface) {
  return [surface = std::move(surface)](const Vec2& place) { return top_of(surface, place); };
}

/// A flat roof's `top`, or else the ground. Parts stand in for their building.
HeightReader gis_heights(std::vector<OgrFeature> features, Terrain terrain) {
  return [features = std::move(features), terrain = std::move(terrain)](const Vec2& place) {
    std::map<std::string, double> tops;
    for (const auto& [fields, rings] : features) {
      if (!fields.at("layer").starts_with("building")) continue;
      if (!contains(Polygon{rings[0], {rings.begin() + 1, rings.end()}}, place)) continue;
      // The pitched roofs are probed half way up.
      const double top = std::stod(fields.at("top")) - std::stod(fields.at("roof_height")) / 2;
      tops[fields.at("layer")] = std::max(tops[fields.at("layer")], top);
    }
    if (tops.contains("building_parts")) return tops["building_parts"];
    return tops.contains("buildings") ? tops["buildings"] : terrain.height_at(place);
  };
}

void expect_surveyed_heights(const Survey& survey, const std::string& format,
                             const HeightReader& height_at) {
  for (const std::vector<Probe>* probes : {&survey.probes, &survey.edge_probes}) {
    for (const Probe& probe : *probes) {
      EXPECT_NEAR(height_at(probe.place), probe.up, 0.05) << format << ": " << probe.what;
    }
  }
}

TEST(Sdf, HasTheSameRoofsAndGroundAsTheOtherExports) {
  if (!has_gazebo()) GTEST_SKIP() << gazebo_is_missing;
  const Survey survey;
  const GazeboWorld gazebo = read_gazebo_world(survey.exported("sdf", "town") / "world.sdf");
  expect_surveyed_heights(survey, "visuals", surface_heights(surface_of(gazebo.visuals)));
  expect_surveyed_heights(survey, "collisions", surface_heights(surface_of(gazebo.collisions)));
}

TEST(EveryExport, HasTheSameRoofsAndGround) {
  const Survey survey;
  const LatLon& origin = survey.world.city.origin;
  const MujocoWorld mujoco(survey.exported("mjcf", "town") / "world.xml");
  const std::filesystem::path package = survey.exported("gpkg", "town.gpkg");
  const Terrain terrain = read_terrain_with_gdal(package);

  const std::map<std::string, HeightReader> readers{
      {"gltf",
       surface_heights(read_with_assimp(survey.exported("gltf", "town.glb"), true).surface)},
      {"obj", surface_heights(read_with_assimp(survey.exported("obj", "town.obj"), false).surface)},
      {"mjcf", [&](const Vec2& place) { return mujoco.top_at(place); }},
      {"gpkg", gis_heights(read_with_ogr(package, origin), terrain)},
      {"geojson",
       gis_heights(read_with_ogr(survey.exported("geojson", "town.geojson"), origin), terrain)}};
  for (const auto& [format, height_at] : readers)
    expect_surveyed_heights(survey, format, height_at);

  // A grid rounds up to a whole cell from the highest point within a cell of the probe.
  constexpr double cell = 1;
  for (const auto& [format, cells] :
       {std::pair("octomap", read_octomap(survey.exported("octomap", "town.bt", "--resolution 1"))),
        {"voxel", read_voxel_map(survey.exported("voxel", "town.3dmap", "--resolution 1"))}}) {
    for (const Probe& probe : survey.probes) {
      const double top = top_of(cells, probe.place, cell);
      EXPECT_GE(top, probe.up) << format << ": " << probe.what;
      EXPECT_LE(top, probe.up + cell * (1 + std::sqrt(2) * probe.slope))
          << format << ": " << probe.what;
    }
  }
}

}  // namespace
}  // namespace spokecity
