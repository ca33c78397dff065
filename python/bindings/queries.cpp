#include "pipeline/planning/queries.h"

#include "formats/gdal/world_frame.h"
#include "pipeline/cities/height_map.h"
#include "python/bindings/call.h"

namespace spokecity::python {
namespace {

OptionTable airspace_table(AirspaceOptions& options) {
  return only(options_of(options),
              {"clearance", "pass_under", "ceiling", "max_altitude", "no_fly", "area"});
}

template <auto Query>
nb::object heights(Call& call, const FlightSite& site, const Rows& rows) {
  const std::vector<Vec2> places = places_of(rows);
  return column_of(
      call.run([&](const Progress& progress) { return Query(site, places, progress); }));
}

nb::object keep_clearance(Call& call, const FlightSite& site, const Points& starts,
                          const Points& ends, double clearance, bool pass_under) {
  return booleans_of(call.run([&](const Progress& progress) {
    return are_clear(*site.obstacles(), {span_of(starts), span_of(ends)}, clearance, pass_under,
                     progress);
  }));
}

nb::object keep_rules(const Airspace& airspace, const Points& starts, const Points& ends) {
  Call call({}, nb::none());
  return booleans_of(call.run([&](const Progress& progress) {
    return are_clear(airspace, {span_of(starts), span_of(ends)}, progress);
  }));
}

nb::tuple hits(Call& call, const FlightSite& site, const Points& starts, const Points& ends) {
  const auto met = call.run([&](const Progress& progress) {
    return first_hits(*site.obstacles(), {span_of(starts), span_of(ends)}, progress);
  });
  std::vector<Vec3> points(met.size(), Vec3::Constant(NAN));
  std::vector<std::uint8_t> kinds(met.size());
  std::vector<Id> ids(met.size());
  for (std::size_t i = 0; i < met.size(); ++i) {
    if (!met[i]) continue;
    points[i] = met[i]->point;
    kinds[i] = 1 + static_cast<int>(met[i]->obstacle.kind);
    ids[i] = met[i]->obstacle.id;
  }
  return nb::make_tuple(rows_of(std::move(points)), column_of(std::move(kinds)),
                        column_of(std::move(ids)));
}

template <bool ToGeographic>
nb::object converted_places(Call& call, const FlightSite& site, const Rows& rows) {
  std::vector<Vec2> places = places_of(rows);
  call.run([&](const Progress& progress) {
    const WorldFrame frame(site.origin());
    for (Vec2& place : places) {
      require_argument(place.allFinite(), "a coordinate is not a finite number");
      if constexpr (ToGeographic) {
        const LatLon geographic = frame.to_geographic(place);
        place = {geographic.latitude, geographic.longitude};
      } else {
        place = frame.from_geographic({place.x(), place.y()});
      }
      report_progress(progress, 1.0 * (&place - places.data()) / places.size());
    }
  });
  return rows_of(std::move(places));
}

std::shared_ptr<const Airspace> prepare_airspace(Call& call, const FlightSite& site) {
  AirspaceOptions options;
  call.set(airspace_table(options));
  return call.run(
      [&](const Progress& /*progress*/) { return airspace_of(site, options, call.warnings); });
}

nb::tuple height_map(Call& call, const FlightSite& site) {
  const auto options = call.options<HeightMapOptions>();
  return python_grid(call.run(
      [&](const Progress& /*progress*/) { return make_height_map(world_of(site), options); }));
}

void save_grid(Call& call, const GridParts& parts, std::pair<double, double> origin,
               const nb::bytes& name) {
  const Grid grid = grid_of(parts);
  const auto file = file_of(name);
  call.run([&](const Progress& /*progress*/) {
    write_height_map(grid, {origin.first, origin.second}, file);
  });
}

}  // namespace

void bind_queries(nb::module_& module) {
  describe_job("airspace", airspace_table);
  describe_job<HeightMapOptions>("height_map");
  module.attr("usual_clearance") = FlightRules{}.clearance;

  nb::class_<Airspace>(module, "Airspace")
      .def("is_clear", keep_rules)
      .def("bounds", [](const Airspace& airspace) {
        const auto corner = [](const Vec3& v) { return std::array{v.x(), v.y(), v.z()}; };
        return std::pair(corner(airspace.bounds().min()), corner(airspace.bounds().max()));
      });

  module.def("obstacle_kinds", [] { return python_texts(obstacle_kind_names); })
      .def("ground_heights", heights<ground_heights>)
      .def("surface_heights", heights<surface_heights>)
      .def("are_clear", keep_clearance)
      .def("first_hits", hits)
      .def("to_geographic", converted_places<true>)
      .def("from_geographic", converted_places<false>)
      .def("airspace", prepare_airspace)
      .def("height_map", height_map)
      .def("save_grid", save_grid);
}

}  // namespace spokecity::python
