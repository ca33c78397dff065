#include "pipeline/learning/task_pool.h"

#include <tbb/parallel_for.h>
#include <tbb/task_group.h>

#include "pipeline/motion/targets.h"
#include "pipeline/simulation/models.h"

namespace spokecity {
namespace {

TaskOptions valid_task(const TaskOptions& options) {
  require_valid(options);
  return options;
}

/// In a task, any touch is a crash.
std::shared_ptr<const AircraftModel> fragile_model(const std::string& name) {
  AircraftSpec spec = load_model(name)->spec;
  spec.landing_speed = spec.bump_speed = 0;
  return std::make_shared<AircraftModel>(std::move(spec), name);
}

PoolCity prepared_city(const std::shared_ptr<const World>& world, const TaskOptions& options,
                       const AircraftModel& model) {
  std::vector<Target> targets;
  if (options.cars + options.buses > 0) {
    targets = populate_streets(*world, {.cars = options.cars,
                                        .buses = options.buses,
                                        .pedestrians = 0,
                                        .vans = 0,
                                        .trucks = 0,
                                        .motorcycles = 0,
                                        .bicycles = 0});
  }
  PoolCity city{std::make_shared<SimulationSite>(world, std::move(targets))};
  Warnings unheard;
  city.world = city.site->simulated(default_motion_seed, unheard,
                                    latest_episode_start + options.time_limit + 2);
  if (options.task == Task::navigate) city.queries = street_queries(*world, options, model.radius);
  if (options.observation == Observation::depth) city.scene = city.site->scene(false);
  return city;
}

}  // namespace

TaskPool::TaskPool(const TaskOptions& given,
                   const std::vector<std::shared_ptr<const World>>& worlds,
                   const Progress& progress)
    : options(valid_task(given)),
      model(fragile_model(options.model)),
      depth_lens(pinhole_intrinsics(options.depth_size, options.depth_size, pi / 2)),
      cities(worlds.size()) {
  if (worlds.empty()) throw InputError("@cities is empty; give one or more");
  std::mutex reporting;
  double done = 0;
  tbb::parallel_for(std::size_t{0}, worlds.size(), [&](std::size_t i) {
    // If another city fails, TBB would cancel the loops within this one and leave it half made.
    tbb::task_group_context whole(tbb::task_group_context::isolated);
    tbb::task_group(whole).run_and_wait(
        [&] { cities[i] = prepared_city(worlds[i], options, *model); });
    const std::scoped_lock lock(reporting);
    report_progress(progress, ++done / static_cast<double>(worlds.size()));
  });
}

}  // namespace spokecity
