#include "formats/flight/flight_file.h"

#include <fmt/format.h>

#include "formats/files/file_io.h"
#include "formats/files/staged_set.h"
#include "formats/flight/pose_table.h"
#include "formats/text/table_numbers.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

void write_flight_table(const FlightLog& log, StagedFile& file) {
  file.write(
      "time,east,north,up,velocity_east,velocity_north,velocity_up,roll,pitch,heading,"
      "tracking_error,airspeed,wind_east,wind_north,wind_up,vehicle\n");
  for (const FlightSample& sample : log.samples) {
    const Pose& pose = sample.pose;
    std::array values{pose.position.x(),
                      pose.position.y(),
                      pose.position.z(),
                      sample.velocity.x(),
                      sample.velocity.y(),
                      sample.velocity.z(),
                      degrees(pose.roll),
                      degrees(pose.pitch),
                      compass_degrees(pose.heading),
                      sample.tracking_error,
                      (sample.velocity - sample.wind).norm(),
                      sample.wind.x(),
                      sample.wind.y(),
                      sample.wind.z()};
    for (double& value : values) value = to_thousandth(value);
    file.write(fmt::format("{:.6f},{:.3f},{}\n", sample.time, fmt::join(values, ","),
                           name_of(log.airframe, airframe_names)));
  }
}

void write_tum_trajectory(const FlightLog& log, StagedFile& file) {
  file.write("# timestamp tx ty tz qx qy qz qw\n");
  Eigen::Quaterniond previous = Eigen::Quaterniond::Identity();
  for (const FlightSample& sample : log.samples) {
    Eigen::Quaterniond attitude(world_from_body(sample.pose).linear());
    // Of the two quaternions for an attitude, the one that keeps the series continuous.
    if (attitude.dot(previous) < 0) attitude.coeffs() *= -1;
    previous = attitude;
    const Vec3& place = sample.pose.position;
    file.write(fmt::format("{:.6f} {:.4f} {:.4f} {:.4f} {:.8f} {:.8f} {:.8f} {:.8f}\n", sample.time,
                           place.x(), place.y(), place.z(), attitude.x(), attitude.y(),
                           attitude.z(), attitude.w()));
  }
}

}  // namespace

FlightReplay read_flight_replay(const std::filesystem::path& path) {
  const CsvTable table = read_csv(path);
  PoseTableRules rules;
  rules.greatest.fill(1e7);
  FlightReplay replay{.track = poses_in(table, rules)};
  if (table.rows() == 0) {
    throw InputError("{}: there are no rows; give a log that `spokecity fly` wrote", path.string());
  }
  if (const auto column = table.find_column("vehicle")) {
    const auto found = find_name(table.text(0, *column), airframe_names);
    if (!found) {
      table.fail(0, fmt::format("vehicle is \"{}\"; give {}", table.text(0, *column),
                                list_of_choices(airframe_names)));
    }
    replay.airframe = static_cast<Airframe>(*found);
  }
  return replay;
}

void write_flight(const FlightLog& log, const std::filesystem::path& table,
                  const std::optional<std::filesystem::path>& tum) {
  StagedSet files;
  StagedFile table_file(table);
  write_flight_table(log, table_file);
  table_file.commit();
  if (tum) {
    StagedFile tum_file(*tum);
    write_tum_trajectory(log, tum_file);
    tum_file.commit();
  }
  files.commit();
}

}  // namespace spokecity
