#include "viewer/scene/tile_pager.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <utility>

#include "viewer/scene/mesh_nodes.h"

namespace spokecity {
namespace {

/// Room round a tile for its hills, its towers and the shadows that they cast into the picture.
constexpr double tile_headroom = 300;

/// Tiles out of the picture are still wanted this near, for long shadows.
constexpr double longest_shadow = 4000;

/// A batch is cut short after this long, so that the picture fills in and follows the camera.
constexpr std::chrono::milliseconds batch_time(300);

Detail detail_at(double distance, const SceneOptions& options) {
  if (distance < options.full_range) return Detail::full;
  return distance < options.reduced_range ? Detail::reduced : Detail::far;
}

}  // namespace

TilePager::TilePager(const World& world, const TextureCatalogue& catalogue,
                     const SceneOptions& options)
    : world_(world), catalogue_(catalogue), options_(options), mesher_(world, catalogue) {
  root_->addChild(instances_);
  for (const Tile& tile : mesher_.tiles()) slot_of(tile);
}

TilePager::~TilePager() {
  stop_ = true;
  if (running_.valid()) running_.wait();
}

TilePager::Slot& TilePager::slot_of(const Tile& tile) {
  Slot& slot = slots_[tile];
  if (!slot.holder) {
    const Box2 square = mesher_.bounds_of(tile);
    const double ground = world_.terrain.height_at(square.center());
    slot.bounds = Box3(at_height(square.min(), ground), at_height(square.max(), ground));
    slot.holder = new osg::Group;
    root_->addChild(slot.holder);
  }
  return slot;
}

std::vector<TilePager::Job> TilePager::jobs_for(const Viewpoint& view, bool only_seen) const {
  std::vector<Job> jobs;
  for (const auto& [tile, slot] : slots_) {
    const double distance = slot.bounds.exteriorDistance(view.eye());
    const bool seen =
        view.may_see(slot.bounds.center(), slot.bounds.diagonal().norm() / 2 + tile_headroom);
    Detail wanted = detail_at(distance, options_);
    if (only_seen && !seen) {
      if (slot.shown || distance > longest_shadow) continue;
      wanted = Detail::far;
    }
    // A window keeps detail a little beyond its range, or a wavering camera would rebuild it.
    const Detail kept = only_seen ? wanted : detail_at(distance / 1.25, options_);
    if (slot.shown && *slot.shown >= kept && *slot.shown <= wanted) continue;
    const bool too_fine = slot.shown && *slot.shown < wanted;
    jobs.push_back({tile, wanted, seen && !too_fine ? distance : distance + 1e7});
  }
  std::ranges::sort(jobs, {}, &Job::urgency);
  return jobs;
}

TilePager::Batch TilePager::build(std::vector<Job> jobs, bool surroundings,
                                  const std::set<std::string>& known) const {
  Batch batch{std::move(jobs)};
  std::atomic<std::size_t> next = 0;
  tbb::parallel_for(0, tbb::this_task_arena::max_concurrency(), [&](int /*worker*/) {
    for (std::size_t i = next++; i < batch.jobs.size() && (i == 0 || !stop_); i = next++) {
      Job& job = batch.jobs[i];
      job.result = new osg::Group;
      try {
        job.result = group_of(mesher_.build(job.tile, job.detail));
        if (job.detail != Detail::far)
          job.instances = instances_->place(mesher_.instances(job.tile));
      } catch (const std::runtime_error&) {
        job.failure = std::current_exception();
      }
    }
  });
  std::erase_if(batch.jobs, [](const Job& job) { return !job.result; });
  if (surroundings) batch.surroundings = group_of(mesher_.build_surroundings());

  std::set<std::string> missing;
  const auto note_materials = [&](const osg::Group& group) {
    for (unsigned i = 0; i < group.getNumChildren(); ++i) {
      const std::string& material = group.getChild(i)->getName();
      if (!material.empty() && !known.contains(material)) missing.insert(material);
    }
  };
  for (const Job& job : batch.jobs) {
    note_materials(*job.result);
    if (job.failure) batch.failure = job.failure;
  }
  if (surroundings) note_materials(*batch.surroundings);
  const auto loaded = [&](const std::vector<std::string>& names) {
    try {
      batch.images.merge(load_textures(names, world_, catalogue_));
      return true;
    } catch (const std::runtime_error&) {
      batch.failure = std::current_exception();
      return false;
    }
  };
  if (!loaded({missing.begin(), missing.end()})) {
    // One bad image must not take the others with it.
    for (const std::string& name : missing) loaded({name});
  }
  return batch;
}

void TilePager::start(std::vector<Job> jobs) {
  stop_ = false;
  started_ = std::chrono::steady_clock::now();
  running_ = std::async(std::launch::async, &TilePager::build, this, std::move(jobs),
                        !std::exchange(has_surroundings_, true), materials_.names());
}

void TilePager::collect() {
  Batch batch = running_.get();
  materials_.add(batch.images, catalogue_);
  if (batch.surroundings) {
    materials_.dress(*batch.surroundings);
    batch.surroundings->setNodeMask(seen_mask);
    root_->addChild(batch.surroundings);
  }
  for (Job& job : batch.jobs) {
    instances_->show(job.tile, std::move(job.instances));
    Slot& slot = slots_.at(job.tile);
    materials_.dress(*job.result);
    slot.holder->removeChildren(0, slot.holder->getNumChildren());
    slot.holder->addChild(job.result);
    slot.shown = job.detail;
  }
  tiles_built_ += batch.jobs.size();
  if (batch.failure) failure_ = batch.failure;
}

bool TilePager::advance(const Viewpoint& view) {
  if (running_.valid()) {
    if (std::chrono::steady_clock::now() - started_ > batch_time) stop_ = true;
    if (running_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return true;
    collect();
  }
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  std::vector<Job> jobs = jobs_for(view, false);
  if (jobs.empty()) return false;
  start(std::move(jobs));
  return true;
}

void TilePager::load(const Viewpoint& view) {
  pause();
  if (std::vector<Job> jobs = jobs_for(view, true); !jobs.empty() || !has_surroundings_) {
    start(std::move(jobs));
    collect();
  }
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void TilePager::pause() {
  stop_ = true;
  if (running_.valid()) collect();
}

void TilePager::take_edit(const City& before, const City& after) {
  for (const Tile& tile : mesher_.update(before, after)) slot_of(tile).shown.reset();
}

}  // namespace spokecity
