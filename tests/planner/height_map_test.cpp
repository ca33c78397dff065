#include "planner/height_map.h"

#include <gdal.h>
#include <gdal_alg.h>
#include <gmock/gmock.h>
#include <ogr_api.h>

#include "tests/planner/test_towns.h"
#include "tests/support/refusal.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// The cells that GDAL's all-touched rasterizer burns for a polygon, in the map's order.
std::vector<std::uint8_t> burnt_by_gdal(const Polygon& polygon, const Grid& map) {
  GDALAllRegister();
  GDALDatasetH raster =
      GDALCreate(GDALGetDriverByName("MEM"), "", map.columns, map.rows, 1, GDT_Byte, nullptr);
  std::array<double, 6> placement{map.corner.x(), map.spacing, 0, map.corner.y(), 0, map.spacing};
  GDALSetGeoTransform(raster, placement.data());
  OGRGeometryH shape = OGR_G_CreateGeometry(wkbPolygon);
  std::vector<Ring> rings = polygon.holes;
  rings.insert(rings.begin(), polygon.outer);
  for (const Ring& ring : rings) {
    OGRGeometryH line = OGR_G_CreateGeometry(wkbLinearRing);
    for (const Vec2& point : ring) OGR_G_AddPoint_2D(line, point.x(), point.y());
    OGR_G_AddPoint_2D(line, ring[0].x(), ring[0].y());
    OGR_G_AddGeometryDirectly(shape, line);
  }
  int band = 1;
  double burn = 1;
  std::string option = "ALL_TOUCHED=TRUE";
  std::array<char*, 2> options{option.data(), nullptr};
  EXPECT_EQ(GDALRasterizeGeometries(raster, 1, &band, 1, &shape, nullptr, nullptr, &burn,
                                    options.data(), nullptr, nullptr),
            CE_None);
  std::vector<std::uint8_t> burnt(map.values.size());
  EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(raster, 1), GF_Read, 0, 0, map.columns, map.rows,
                         burnt.data(), map.columns, map.rows, GDT_Byte, 0, 0),
            CE_None);
  OGR_G_DestroyGeometry(shape);
  GDALClose(raster);
  return burnt;
}

/// The highest point over a box, by clipping each solid to it with GEOS.
double highest_over(const Box2& box, const Terrain& terrain, const std::vector<Solid>& solids) {
  const Polygon cell{corners_of(box)};
  double highest = terrain.range_under(cell).high;
  for (const Solid& solid : solids) {
    if (!box.intersects(bounds_of(solid.footprint))) continue;
    for (const Polygon& part : intersection_of({cell}, {solid.footprint})) {
      for (const Vec2& corner : part.outer) highest = std::max(highest, solid.top.at(corner));
    }
  }
  return highest;
}

TEST(HeightMap, RaisesJustTheCellsThatGdalBurns) {
  // No edge lies on a cell's border, where GDAL takes only one side.
  const Box2 area(Vec2(-160, -90), Vec2(160, 160));
  const Terrain deep = flat_terrain(area, -100);
  for (const Solid& original : solids_of(sampler_world())) {
    Solid solid = original;
    const auto shift = [](Ring& ring) {
      for (Vec2& corner : ring) corner += Vec2(0.137, 0.291);
    };
    shift(solid.footprint.outer);
    std::ranges::for_each(solid.footprint.holes, shift);
    const Grid map = height_map_of(deep, {&solid, 1}, grown(bounds_of(solid.footprint), 3), 0.7);
    const std::vector<std::uint8_t> burnt = burnt_by_gdal(solid.footprint, map);
    ASSERT_GT(std::ranges::count(burnt, 1), 0);
    for (std::size_t i = 0; i < burnt.size(); ++i) {
      ASSERT_EQ(map.values[i] > -100, burnt[i] == 1) << "solid " << solid.id << ", cell " << i;
    }
  }
}

TEST(HeightMap, EachCellIsTheHighestPointThatTouchesIt) {
  // The terrain ends within the city. Its posts are on the cells' corners at 2.5 m alone.
  const World world{sampler_world().city, rough_terrain(3, 120, 6)};
  const std::vector<Solid> solids = solids_of(world);
  for (const double resolution : {2.5, 3.3, 23.0}) {
    const Grid map = height_map_of(world, resolution);
    EXPECT_TRUE(map.bounds().contains(world.city.bounds()));
    for (int i = 0; i < map.columns * map.rows; ++i) {
      const Vec2 center = map.center(i % map.columns, i / map.columns);
      const bool by_the_houses = (center - Vec2(45, -30)).norm() < 26;
      if (!by_the_houses && resolution < 10 && i % 11 != 0) continue;
      const Box2 cell = grown(Box2(center), resolution / 2);
      ASSERT_GE(map.values[i], highest_over(cell, world.terrain, solids) - 1e-9) << center;
      ASSERT_LE(map.values[i], highest_over(grown(cell, 1e-6), world.terrain, solids) + 1e-4)
          << center;
    }
  }
}

TEST(HeightMap, RefusesTooManyCellsWithAResolutionThatFits) {
  EXPECT_THAT(refusal_of([] { height_map_of(World{}, 0.01); }),
              testing::HasSubstr("give 0.1 or more"));
  EXPECT_THAT(refusal_of([] { height_map_of(World{}, 0); }),
              testing::HasSubstr("--resolution is 0"));
}

}  // namespace
}  // namespace spokecity
