#include "python/bindings/rendering.h"
#include "python/bindings/simulation.h"

namespace spokecity::python {
namespace {

/// A row is the time, the values and the truth. A GNSS's each end in a latitude and a longitude.
nb::object reading_rows(Held& held, std::size_t index, std::size_t place, bool all) {
  CitySimulation& simulation = held.get();
  const Reading* latest = simulation.latest(index, place);
  const auto readings =
      all ? simulation.fresh(index, place) : std::span(latest, latest == nullptr ? 0 : 1);
  const bool gnss = simulation.physics().sensor(index, place).settings.kind() == SensorKind::gnss;
  constexpr std::size_t width = 1 + 2 * (Reading::Values{}.size() + 2);
  std::vector<double> rows;
  rows.reserve(width * readings.size());
  for (const Reading& reading : readings) {
    rows.push_back(reading.time);
    for (const Reading::Values* values : {&reading.value, &reading.truth}) {
      const LatLon where = gnss ? simulation.geographic(Vec2(values->data())) : LatLon();
      rows.insert(rows.end(), values->begin(), values->end());
      rows.insert(rows.end(), {where.latitude, where.longitude});
    }
  }
  return array_of<double>(std::move(rows), {readings.size(), width});
}

/// Each is the time, any camera matrix, and the parts of a frame or a scan.
nb::list view_readings(Call& call, Held& held, std::size_t index, std::size_t place, bool all,
                       bool truth) {
  const Sensor sensor = held.get().physics().sensor(index, place);
  const Reading* latest = held.get().latest(index, place);
  const auto due =
      all ? held.get().fresh(index, place) : std::span(latest, latest == nullptr ? 0 : 1);
  nb::list views;
  for (const Reading& reading : std::vector(due.begin(), due.end())) {
    if (sensor.settings.kind() == SensorKind::lidar) {
      LidarScan scanned =
          run_held(call, held, [&](CitySimulation& simulation, const Progress& progress) {
            return simulation.scan_of(sensor, reading, truth, progress);
          });
      views.append(nb::make_tuple(reading.time, nb::none(), scan_parts(std::move(scanned))));
      continue;
    }
    SensorFrame frame =
        run_held(call, held, [&](CitySimulation& simulation, const Progress& progress) {
          return simulation.picture_of(sensor, reading, truth, progress);
        });
    views.append(nb::make_tuple(reading.time,
                                camera_matrix_of(held.get().rig_of(sensor).lens.intrinsics()),
                                frame_parts(std::move(frame))));
  }
  return views;
}

/// The keywords that would add it again, as text. Of a lens and beams, only those that were given.
nb::dict sensor_keywords(Held& held, std::size_t index, std::size_t place) {
  SensorSettings sensor = held.get().physics().sensor(index, place).settings;
  Settings settings = settings_of(options_of(sensor));
  if (const auto* view = std::get_if<ViewModel>(&sensor.model)) {
    settings.insert(settings.end(), view->optics.begin(), view->optics.end());
  }
  nb::dict keywords;
  for (const auto& [name, text] : settings) keywords[python_text(name)] = python_text(text);
  return keywords;
}

/// A gimbal's changes as the aircraft moves.
nb::object body_from_sensor(Held& held, std::size_t index, std::size_t place) {
  const Mount& mount = held.get().physics().sensor(index, place).settings.mount;
  const BodyState body = mount.gimbal ? aircraft_in(held, index).mechanics.body : BodyState();
  return matrix_of(body.transform().inverse() * mount.world_from_sensor(body));
}

void bind_sensor_methods(nb::class_<Held>& type) {
  type.def("sensor_kinds",
           [](Held& held, std::size_t index) {
             std::vector<std::string_view> kinds;
             for (const Sensor& sensor : aircraft_in(held, index).sensors) {
               kinds.push_back(name_of(sensor.settings.kind(), sensor_kind_names));
             }
             return python_texts(kinds);
           })
      .def("sensor_kind",
           [](Held& held, std::size_t index, std::size_t place) {
             return static_cast<int>(held.get().physics().sensor(index, place).settings.kind());
           })
      .def("last_sensor",
           [](Held& held, std::size_t index, int kind) {
             return held.get().last_sensor(index, static_cast<SensorKind>(kind));
           })
      .def("sensor_keywords", sensor_keywords)
      .def("body_from_sensor", body_from_sensor)
      .def("readings", reading_rows)
      .def("aim",
           [](Held& held, std::size_t index, std::size_t place, double pitch, double yaw) {
             held.get().physics().aim(index, place, Vec2(radians(pitch), radians(yaw)));
           })
      .def("look_at", [](Held& held, std::size_t index, std::size_t place, const Triple& point) {
        held.get().physics().aim(index, place, Vec3(point.data()));
      });
}

void bind_sensor_jobs(nb::module_& module) {
  for (std::size_t kind = 0; kind < sensor_kind_names.size(); ++kind) {
    const auto request = std::make_shared<SensorRequest>(static_cast<SensorKind>(kind));
    describe_job(fmt::format("{}_sensor", sensor_kind_names[kind]),
                 [request] { return options_of(*request); });
  }
  describe_job<Mount>("mount");
  describe_job<SnapshotOptions>("snapshot");
  module.def("sensor_kinds", [] { return python_texts(sensor_kind_names); })
      .def("add_sensor",
           [](Call& call, Held& held, std::size_t index, int kind) {
             SensorRequest request(static_cast<SensorKind>(kind));
             call.set(options_of(request));
             return held.get().physics().add_sensor(index, request.settings(call.typed));
           })
      .def("view_readings", view_readings)
      .def("aircraft_picture",
           [](Call& call, Held& held, std::size_t index, const CameraRig& rig) {
             const auto request = call.options<SnapshotOptions>();
             return frame_parts(
                 run_held(call, held, [&](CitySimulation& simulation, const Progress& progress) {
                   return simulation.picture(index, request.mount, rig, request.frame, progress);
                 }));
           })
      .def("aircraft_depth",
           [](Call& call, Held& held, std::size_t index, const CameraRig& rig) {
             const auto mount = call.options<Mount>();
             const Intrinsics& image = rig.lens.intrinsics();
             return array_of<float>(
                 run_held(call, held,
                          [&](CitySimulation& simulation, const Progress& progress) {
                            return simulation.depth(index, mount, rig.lens, progress);
                          }),
                 {static_cast<std::size_t>(image.height), static_cast<std::size_t>(image.width)});
           })
      .def("aircraft_scan",
           [](Call& call, Held& held, std::size_t index, const LidarOptions& lidar) {
             const auto mount = call.options<Mount>();
             return scan_parts(
                 run_held(call, held, [&](CitySimulation& simulation, const Progress& progress) {
                   return simulation.scan(index, mount, lidar, progress);
                 }));
           });
}

}  // namespace

void bind_sensors(nb::module_& module, nb::class_<Held>& type) {
  bind_sensor_methods(type);
  bind_sensor_jobs(module);
}

}  // namespace spokecity::python
