#include "pipeline/motion/targets.h"

#include "formats/targets/target_file.h"
#include "formats/targets/track_file.h"

namespace spokecity {

OptionTable options_of(TrafficOptions& options) {
  const auto how_many = [](std::string_view kind, double share) {
    return fmt::format(
        "How many {} (default: none, or {:.0f}% of the cars in a city of full detail)", kind,
        100 * share);
  };
  return {
      {"cars", options.cars, unsigned_form(), "How many cars"},
      {"buses", options.buses, unsigned_form(), "How many buses"},
      {"pedestrians", options.pedestrians, unsigned_form(), "How many pedestrians"},
      {"vans", options.vans, unsigned_form(), how_many("vans", vans_for_each_car)},
      {"trucks", options.trucks, unsigned_form(), how_many("trucks", trucks_for_each_car)},
      {"motorcycles", options.motorcycles, unsigned_form(),
       how_many("motorcycles", motorcycles_for_each_car)},
      {"bicycles", options.bicycles, unsigned_form(), how_many("bicycles", bicycles_for_each_car)},
      {"seed", options.seed, unsigned_form(), "Chooses places, colours and speeds"}};
}

void require_valid(const TrafficOptions& options) {
  const double total = static_cast<double>(options.cars) + static_cast<double>(options.buses) +
                       static_cast<double>(options.pedestrians);
  double others = 0;
  for (const auto& count : {options.vans, options.trucks, options.motorcycles, options.bicycles}) {
    others += static_cast<double>(count.value_or(0));
  }
  require_within(others == 0 ? Message("the sum of @cars, @buses and @pedestrians")
                             : Message("the sum of @cars, @buses, @pedestrians, @vans, @trucks, "
                                       "@motorcycles and @bicycles"),
                 total + others, 1, most_targets);
}

OptionTable options_of(TrackOptions& options) {
  return {{"duration", options.duration, seconds_form(Range{0, latest_target_time, "seconds"}),
           "The time of the last sample"},
          {"rate", options.rate, number_form("HZ", sample_rate_range), "Samples a second"},
          {"seed", options.seed, unsigned_form(), "Chooses random turns and routes"}};
}

std::size_t write_tracks(std::vector<Target> targets, const World* world,
                         const std::filesystem::path& file, const TrackOptions& options,
                         Warnings& warnings, const Progress& progress) {
  check_values_of(options);
  const std::size_t samples = sample_count(options.duration, options.rate);
  const std::size_t rows = samples * targets.size();
  if (static_cast<double>(rows) > most_track_rows) {
    throw InputError(
        "{} targets at {} times make {} rows, and the limit is {:.0f}; lower @duration or @rate",
        targets.size(), samples, rows, most_track_rows);
  }
  const auto motion = start_targets(std::move(targets), world, options.seed, warnings);
  TrackWriter writer(motion->targets(), file);
  for (std::size_t sample = 0; sample < samples && rows > 0; ++sample) {
    const double time = static_cast<double>(sample) / options.rate;
    writer.add(time, motion->poses_at(time));
    report_progress(progress, static_cast<double>(sample + 1) / static_cast<double>(samples));
  }
  writer.commit();
  return samples;
}

std::vector<Pose> poses_at(const TargetMotion& motion, double time, const Progress& progress) {
  require_within("@time", time, 0, latest_target_time, "seconds");
  constexpr double stride = 60;
  while (progress && motion.simulated_until() + stride < time) {
    motion.poses_at(motion.simulated_until() + stride);
    progress(std::min(1.0, motion.simulated_until() / time));
  }
  return motion.poses_at(time);
}

std::unique_ptr<TargetMotion> start_targets(std::vector<Target> targets, const World* world,
                                            std::uint64_t seed, Warnings& warnings) {
  // They may never have been in a file, and the reader has the rules.
  parse_targets(targets_text(targets), "the targets");
  auto motion = std::make_unique<TargetMotion>(std::move(targets), world, seed);
  std::ranges::copy(motion->warnings(), std::back_inserter(warnings));
  return motion;
}

}  // namespace spokecity
