#include "viewer/edit/document.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/city/city_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/city_imagery.h"
#include "viewer/edit/reader_verdict.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// History is dropped, oldest first, to keep it within this many steps, and the worlds that it
/// holds within about this many bytes. The latest step is always kept.
constexpr std::size_t most_undo_steps = 1000;
constexpr std::size_t most_undo_bytes = std::size_t{1} << 30;

std::shared_ptr<OpenCity> opened(World world, std::filesystem::path file) {
  sort_by_ids(world.city);
  auto city = std::make_shared<OpenCity>(OpenCity{std::move(world), {}, std::move(file)});
  city->catalogue = load_catalogue(city->world.city.textures);
  const Box2 extent = extent_of(city->world.city);
  const Box2 ground = extent.merged(city->world.terrain.bounds());
  city->editable = ground.sizes().maxCoeff() <= widest_extent ? ground : extent;
  city->next_id = next_free_id(city->world.city);
  return city;
}

/// Roughly; a building with its parts and outlines takes about three times its own size.
std::size_t bytes_of(const World& world) {
  std::size_t bytes = world.terrain.posts().values.size() * sizeof(float);
  for_each_object_list(world.city,
                       [&](const auto& list) { bytes += 3 * list.size() * sizeof(list[0]); });
  return bytes;
}

void require_on_ground(City objects, const Box2& ground) {
  objects.center = ground.center();
  objects.size = Vec2(0, 0);
  if (grown(ground, 0.01).contains(extent_of(objects))) return;
  throw InputError(
      "that reaches beyond the ground, which spans east {:.0f} to {:.0f} and north {:.0f} to "
      "{:.0f}; keep within it",
      ground.min().x(), ground.max().x(), ground.min().y(), ground.max().y());
}

}  // namespace

CityStage::CityStage(World world, std::filesystem::path file, const SceneOptions& options)
    : CityStage(opened(std::move(world), std::move(file)), options) {}

CityStage::CityStage(std::shared_ptr<OpenCity> open, const SceneOptions& options)
    : city(std::move(open)), scene(city->world, city->catalogue, options), map(city->world) {}

ReadyTargets ready_targets(std::vector<Target> list, std::filesystem::path file, const World& world,
                           std::uint64_t seed) {
  auto motion = list.empty() ? nullptr : std::make_shared<TargetMotion>(list, &world, seed);
  return {std::move(list), std::move(file), std::move(motion)};
}

Document::Document(std::shared_ptr<CityStage> stage, std::vector<Target> targets,
                   std::filesystem::path target_file, EditorRoute route, std::uint64_t motion_seed)
    : stage_(std::move(stage)),
      targets_{std::move(targets), std::move(target_file)},
      route_(std::move(route)),
      motion_seed_(motion_seed) {
  playback_.motion = start_motion(targets_.list, Stranded::refuse);
  refurnish();
}

void Document::change_city(std::string label, CityChange change) {
  sort_by_ids(change.before);
  change.after = as_read_back(change.after, city());
  if (change.empty()) return;
  require_on_ground(change.after, stage_->city->editable);
  record({.label = std::move(label), .city_version = ++last_version_, .change = std::move(change)});
}

void Document::change_targets(std::string label, const std::vector<Target>& targets) {
  const std::string text = targets_text(targets);
  if (text == targets_text(targets_.list)) return;
  // Traffic that has lost its roads must not stand in the way of other edits.
  renew_stale_motion();
  const bool adds_traffic = std::ranges::count_if(targets, goes_by_road) >
                            std::ranges::count_if(targets_.list, goes_by_road);
  set_targets(std::move(label),
              {reader_verdict([&] { return parse_targets(text, "edit"); }), targets_.file},
              traffic_parked_ && !adds_traffic ? Stranded::park : Stranded::refuse);
}

void Document::load_targets(ReadyTargets targets) {
  set_targets("load targets", {std::move(targets.list), std::move(targets.file)}, Stranded::park,
              std::move(targets.motion));
  saved_targets_version_ = targets_.version;
}

void Document::set_targets(std::string label, TargetSet targets, Stranded stranded,
                           std::shared_ptr<const TargetMotion> motion) {
  ready_motion_ = start_motion(targets.list, stranded, std::move(motion));
  targets.version = ++last_version_;
  const bool keeps_file = targets.file == targets_.file;
  record({.label = std::move(label), .targets = std::move(targets), .keeps_file = keeps_file});
}

void Document::change_route(std::string label, EditorRoute route) {
  route.city_version = city_version_;
  record({.label = std::move(label), .route = std::move(route)});
}

void Document::replace_world(std::string label, std::shared_ptr<CityStage> stage,
                             bool keeps_route) {
  Step step{.label = std::move(label), .city_version = ++last_version_, .city = stage->city};
  step.keeps_file = stage->city->file == city_file();
  if (!keeps_route) step.route = EditorRoute{};
  record(std::move(step), std::move(stage));
  selection_ = 0;
}

void Document::open_city(std::shared_ptr<CityStage> stage) {
  replace_world("", std::move(stage));
  done_.clear();
  saved_city_version_ = city_version_;
}

void Document::save_city(const std::filesystem::path& file) {
  OpenCity& open = *stage_->city;
  stage_->scene.begin_edit();
  const std::string name = open.world.city.name;
  try {
    if (name.empty()) open.world.city.name = file.stem().string();
    keep_imagery_with(file, open.world);
    write_world(open.world, file);
  } catch (...) {
    open.world.city.name = name;
    throw;
  }
  open.file = file;
  saved_city_version_ = city_version_;
}

void Document::save_targets(const std::filesystem::path& file) {
  write_targets(targets_.list, file);
  targets_.file = file;
  saved_targets_version_ = targets_.version;
}

std::optional<std::size_t> Document::selected_target() const {
  const auto index = target_index_of(selection_);
  return index && *index < targets().size() ? index : std::nullopt;
}

void Document::take(Step& step, std::shared_ptr<CityStage> stage) {
  if (step.change) {
    CityChange& change = *step.change;
    // The scene goes first, as it alone can refuse: for a texture that is not in the catalogue.
    stage_->scene.begin_edit();
    stage_->scene.end_edit(change.before, change.after);
    const std::scoped_lock no_drawing(stage_->map_mutex);
    OpenCity& open = *stage_->city;
    apply_change(open.world.city, change);
    stage_->map.update(change.before, change.after);
    open.next_id = std::max(open.next_id, next_free_id(change.after));
    std::swap(change.before, change.after);
  }
  if (step.city) {
    if (!stage) stage = std::make_shared<CityStage>(step.city, stage_->scene.options());
    if (step.keeps_file) stage->city->file = city_file();
    step.city = std::exchange(stage_, std::move(stage))->city;
  }
  ++revision_;
  if (step.city_version) std::swap(*step.city_version, city_version_);
  if (step.targets && step.keeps_file) step.targets->file = targets_.file;
  if (step.targets) std::swap(*step.targets, targets_);
  if (step.route) std::swap(*step.route, route_);

  if (step.city_version || step.targets) {
    motion_stale_ = !ready_motion_;
    playback_.motion = std::exchange(ready_motion_, nullptr);
  }
  if (!step.change) {
    refurnish();
  } else if (std::ranges::none_of(targets(), goes_by_road)) {
    set_time(time_);
  }
}

void Document::record(Step step, std::shared_ptr<CityStage> stage) {
  step.selection = selection_;
  take(step, std::move(stage));
  done_.push_back(std::move(step));
  undone_.clear();

  std::size_t bytes = 0;
  std::size_t kept = 0;
  for (auto each = done_.rbegin(); each != done_.rend() && kept < most_undo_steps; ++each, ++kept) {
    if (each->city) bytes += bytes_of(each->city->world);
    if (each->targets) bytes += each->targets->list.size() * sizeof(Target);
    if (kept > 0 && bytes > most_undo_bytes) break;
  }
  done_.erase(done_.begin(), done_.end() - static_cast<std::ptrdiff_t>(kept));
}

void Document::move_step(std::deque<Step>& from, std::deque<Step>& to) {
  if (from.empty()) return;
  take(from.back(), nullptr);
  std::swap(from.back().selection, selection_);
  to.push_back(std::move(from.back()));
  from.pop_back();
}

std::shared_ptr<const TargetMotion> Document::start_motion(
    std::vector<Target> targets, Stranded stranded, std::shared_ptr<const TargetMotion> motion) {
  Warnings warnings;
  try {
    if (!motion) motion = ready_targets(targets, {}, world(), motion_seed_).motion;
    if (motion) warnings = motion->warnings();
    traffic_parked_ = false;
  } catch (const InputError& error) {
    if (stranded == Stranded::refuse) throw;
    traffic_parked_ = true;
    warnings = {Message("the traffic stands still: {}", error.message())};
    for (Target& target : targets) {
      if (goes_by_road(target)) target.move = Still{};
    }
    motion = std::make_shared<TargetMotion>(std::move(targets), &world(), motion_seed_);
  }
  // The same warnings are not given again with every edit.
  if (std::exchange(motion_warnings_, warnings) != warnings) warnings_ = std::move(warnings);
  return motion;
}

void Document::renew_stale_motion() {
  if (!std::exchange(motion_stale_, false)) return;
  playback_.motion = start_motion(targets(), Stranded::park);
}

void Document::refurnish() {
  renew_stale_motion();
  playback_.flight = route_.flight;
  if (playback_.followed >= targets().size()) playback_.followed.reset();
  playback_.furnish(stage_->scene);
  set_time(time_);
}

void Document::set_time(double time) {
  time_ = std::clamp(time, 0.0, latest_target_time);
  renew_stale_motion();
  poses_ = playback_.pose(stage_->scene, time_);
  subject_ = playback_.subject_at(time_);
}

void Document::follow(std::optional<std::size_t> target) {
  playback_.followed = target;
  set_time(time_);
}

Path Document::course_of(std::size_t target, double duration) const {
  Path course;
  for (int step = 0; playback_.motion && step <= 4 * duration; ++step) {
    course.push_back(playback_.motion->pose_at(target, step / 4.0).position);
  }
  return course;
}

}  // namespace spokecity
