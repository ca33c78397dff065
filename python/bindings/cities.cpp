#include "formats/city/city_file.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/generate.h"
#include "pipeline/cities/import.h"
#include "pipeline/cities/land.h"
#include "pipeline/cities/region.h"
#include "pipeline/reports/city_reports.h"
#include "python/bindings/call.h"
#include "world/props/prop_models.h"
#include "world/solids.h"

namespace spokecity::python {
namespace {

/// A pickle's city names its files from here, wherever the working folder is.
constexpr const char* pickled_city = "/pickled.cit";

OptionTable surface_table(GroundOptions& ground) {
  return without(options_of(ground), {"terrain", "sea_level"});
}

FlightSite generate(Call& call) {
  const auto options = call.options<GenerateOptions>();
  return call.run([&](const Progress& progress) {
    World world = generate_world(options, call.warnings, progress);
    world.city.generator = respelled(world.city.generator, call.typed);
    return FlightSite::holding(std::move(world));
  });
}

nb::tuple load_city(Call& call, const nb::bytes& name) {
  auto ground = call.options<GroundOptions>();
  const auto file = file_of(name);
  FlightSite site = call.run([&](const Progress& /*progress*/) {
    return FlightSite::holding(load_world(file, ground, call.warnings));
  });
  nb::list used;
  for (const auto& [key, text] : respelled(settings_of(options_of(ground)), call.typed)) {
    used.append(nb::make_tuple(key, python_bytes(text)));
  }
  return nb::make_tuple(std::move(site), used);
}

nb::tuple import_footprints(Call& call, const nb::bytes& name) {
  const auto options = call.options<ImportOptions>();
  const auto file = file_of(name);
  Report report;
  FlightSite site = call.run([&](const Progress& progress) {
    ImportedWorld imported = import_world(file, options, call.warnings, progress);
    imported.world.city.generator = respelled(imported.world.city.generator, call.typed);
    add_import(report, imported, options, true, spell_as_keyword);
    return FlightSite::holding(std::move(imported.world));
  });
  return nb::make_tuple(std::move(site), dictionary_of(report));
}

nb::tuple settle_region(Call& call) {
  const auto options = call.options<RegionOptions>();
  Report report;
  FlightSite site = call.run([&](const Progress& progress) {
    MadeRegion made = make_region(options, call.warnings, progress);
    if (!made.failure.empty()) throw InputError("{}", made.failure);
    World& world = made.region.world;
    world.city.generator = respelled(world.city.generator, call.typed);
    add_region(report, made);
    return FlightSite::holding(std::move(world));
  });
  return nb::make_tuple(std::move(site), dictionary_of(report));
}

nb::tuple erode_land(Call& call, const nb::bytes& name, const nb::bytes& flow_name) {
  const auto options = call.options<TerrainOptions>();
  const auto file = file_of(name);
  const auto flow = file_of(flow_name);
  if (file.empty() && !flow.empty()) throw InputError("@flow needs @file too");
  MadeLand land = call.run([&](const Progress& progress) {
    if (!file.empty()) require_land_files(file, flow, "@file");
    MadeLand made = make_land(options, progress);
    if (!file.empty()) write_land(made, options, file, flow);
    return made;
  });
  return nb::make_tuple(python_grid(std::move(land.heights)),
                        std::pair(options.origin.latitude, options.origin.longitude));
}

FlightSite open_surface(Call& call, const nb::bytes& name) {
  GroundOptions ground;
  call.set(surface_table(ground));
  const auto file = file_of(name);
  FlightSite site = call.run(
      [&](const Progress& /*progress*/) { return FlightSite(file, ground, call.warnings); });
  if (!site.is_surface_model()) throw InputError("{} is a city; use `load`", file.string());
  return site;
}

void save_site(Call& call, const FlightSite& site, const nb::bytes& name) {
  const auto file = file_of(name);
  call.run([&](const Progress& /*progress*/) { save_world(world_of(site), file); });
}

nb::tuple pack_city(Call& call, const FlightSite& site) {
  const World& world = world_of(site);
  const std::string text = call.run(
      [&](const Progress& /*progress*/) { return city_text(world.city, {}, pickled_city); });
  const auto& [rings, known, water_levels] = world.terrain.far_ground();
  nb::list grids;
  grids.append(python_grid(world.terrain.posts()));
  for (const Grid& ring : rings) grids.append(python_grid(ring));
  const std::array bounds{known.min().x(), known.min().y(), known.max().x(), known.max().y()};
  return nb::make_tuple(python_bytes(text), nb::make_tuple(grids, bounds, water_levels));
}

/// The posts and then the rings, the known bounds, and the water levels.
using TerrainParts = std::tuple<std::vector<GridParts>, std::array<double, 4>, std::vector<float>>;

FlightSite unpack_city(Call& call, const nb::bytes& text, const TerrainParts& ground) {
  const std::string_view document(text.c_str(), text.size());
  const auto& [grids, known, water_levels] = ground;
  require_argument(!grids.empty(), "a terrain needs a grid");
  Grid posts = grid_of(grids[0]);
  FarGround far_ground{{}, Box2(Vec2(known[0], known[1]), Vec2(known[2], known[3])), water_levels};
  far_ground.rings.reserve(grids.size());
  for (std::size_t i = 1; i < grids.size(); ++i) far_ground.rings.push_back(grid_of(grids[i]));
  return call.run([&](const Progress& /*progress*/) {
    return FlightSite::holding({parse_city(document, pickled_city).city,
                                Terrain(std::move(posts), std::move(far_ground))});
  });
}

nb::list volume_fields(const Volume& volume) {
  Polygon outline = outline_of(volume.footprint);
  nb::list holes;
  for (Ring& hole : outline.holes) holes.append(rows_of(std::move(hole)));
  return nb::list(
      nb::make_tuple(rows_of(std::move(outline.outer)), holes, volume.height, volume.min_height,
                     python_text(name_of(volume.roof, roof_shape_names)), volume.roof_height));
}

nb::list building_rows(const FlightSite& site) {
  const World& world = world_of(site);
  nb::list rows;
  for (const Building& building : world.city.buildings) {
    nb::list parts;
    for (const Volume& part : building.parts) parts.append(volume_fields(part));
    nb::list row = volume_fields(building.body);
    row.extend(nb::make_tuple(building.id, python_text(building.name), python_text(building.use),
                              base_of(building, world.terrain), parts));
    rows.append(row);
  }
  return rows;
}

nb::list road_rows(const FlightSite& site) {
  nb::list rows;
  for (const Road& road : world_of(site).city.roads) {
    std::vector<double> rise = road.rise;
    rise.resize(road.points.size());
    rows.append(nb::make_tuple(
        road.id, python_text(road.name), python_text(name_of(road.type, road_type_names)),
        road.width, road.pavement, rows_of(road.points), road.one_way, column_of(std::move(rise))));
  }
  return rows;
}

nb::list tree_rows(const FlightSite& site) {
  nb::list rows;
  for (const Tree& tree : world_of(site).city.trees) {
    rows.append(nb::make_tuple(tree.id, python_text(name_of(tree.kind, tree_kind_names)),
                               tree.position.x(), tree.position.y(), tree.height, tree.radius,
                               python_text(name_of(tree.species, tree_species_names))));
  }
  return rows;
}

nb::list prop_rows(const FlightSite& site) {
  nb::list rows;
  for (const Prop& prop : world_of(site).city.props) {
    const PropModel& model = model_of(prop);
    nb::object color = nb::none();
    if (prop.color) color = python_text(color_text(*prop.color));
    nb::object timing = nb::none();
    if (prop.timing)
      timing = nb::make_tuple(prop.timing->cycle, prop.timing->start, prop.timing->green);
    rows.append(nb::make_tuple(prop.id, python_text(model.name),
                               python_text(name_of(model.semantic, semantic_class_names)),
                               rows_of(prop.points), typed_degrees(prop.rotation), height_of(prop),
                               prop.lift, color, prop.variant, timing));
  }
  return rows;
}

nb::tuple city_look(const FlightSite& site) {
  const City& city = world_of(site).city;
  return nb::make_tuple(python_text(name_of(city.detail, city_detail_names)),
                        python_text(name_of(city.driving_side, driving_side_names)),
                        python_text(name_of(city.season, season_names)));
}

}  // namespace

void bind_cities(nb::module_& module) {
  describe_job<GenerateOptions>("generate");
  describe_job<GroundOptions>("ground");
  describe_job<ImportOptions>("import");
  describe_job<RegionOptions>("region");
  describe_job<TerrainOptions>("terrain");
  describe_job("surface", surface_table);

  nb::class_<FlightSite>(module, "Site")
      .def("name", [](const FlightSite& site) { return python_text(world_of(site).city.name); })
      .def("origin",
           [](const FlightSite& site) {
             return std::pair(site.origin().latitude, site.origin().longitude);
           })
      .def("bounds",
           [](const FlightSite& site) {
             const Box2 box = site.world() ? site.world()->city.bounds() : site.extent();
             return std::array{box.min().x(), box.min().y(), box.max().x(), box.max().y()};
           })
      .def("buildings", building_rows)
      .def("roads", road_rows)
      .def("trees", tree_rows)
      .def("props", prop_rows)
      .def("look", city_look);

  module.def("generate", generate)
      .def("load_city", load_city)
      .def("import_city", import_footprints)
      .def("region", settle_region)
      .def("terrain", erode_land)
      .def("open_surface", open_surface)
      .def("save_city", save_site)
      .def("pack_city", pack_city)
      .def("unpack_city", unpack_city)
      .def("city_info", [](Call& call, const FlightSite& site) {
        return dictionary_of(
            call.run([&](const Progress& /*progress*/) { return summary_of(world_of(site)); }));
      });
}

}  // namespace spokecity::python
