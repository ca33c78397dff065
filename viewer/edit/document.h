#pragma once

#include <deque>
#include <mutex>
#include <utility>

#include "figures/map/city_map.h"
#include "viewer/edit/city_change.h"
#include "viewer/edit/playback.h"
#include "world/base/progress.h"

namespace spokecity {

/// A world with its textures, and the file that it is saved in.
struct OpenCity {
  World world;
  TextureCatalogue catalogue;
  std::filesystem::path file;  ///< Empty until it has one.
  Box2 editable;               ///< Where there is ground to build on.
  Id next_id = 1;
};

/// An open city and the two drawings of it. Making one is the slow part of opening a city, and may
/// be done on any thread.
struct CityStage {
  /// Throws InputError if the city's textures cannot be had.
  CityStage(World world, std::filesystem::path file, const SceneOptions& options);
  CityStage(std::shared_ptr<OpenCity> open, const SceneOptions& options);

  std::shared_ptr<OpenCity> city;
  CityScene scene;
  CityMap map;
  std::mutex map_mutex;  ///< Held to draw the map on another thread.
};

/// A flight being planned. None of it is part of the city's file.
struct EditorRoute {
  std::optional<Vec2> start;
  std::optional<Vec2> goal;
  Path path;
  std::optional<FlightReplay> flight;
  std::string outcome;             ///< Of planning and flying, in words.
  std::uint64_t city_version = 0;  ///< Of the city that it was made for; the Document sets it.
  std::shared_ptr<const FlightLog> log;  ///< The whole of `flight`, if it was flown here.
};

/// Targets set in motion. That is the slow part of loading them, and may be done on any thread.
struct ReadyTargets {
  std::vector<Target> list;
  std::filesystem::path file;

  /// In the world that they will join. Without it the Document starts them, and traffic that has no
  /// roads stands still.
  std::shared_ptr<const TargetMotion> motion;
};

/// Throws InputError if they cannot move in this world.
ReadyTargets ready_targets(std::vector<Target> list, std::filesystem::path file, const World& world,
                           std::uint64_t seed);

/// What the editor has open. Every change to it can be undone, and none can make it something that
/// the file readers would refuse: one that would throws InputError and changes nothing.
class Document {
 public:
  /// `targets` are as read from `target_file`. Throws InputError if they cannot move in this world.
  explicit Document(std::shared_ptr<CityStage> stage, std::vector<Target> targets = {},
                    std::filesystem::path target_file = {}, EditorRoute route = {},
                    std::uint64_t motion_seed = default_motion_seed);

  const std::shared_ptr<CityStage>& stage() const { return stage_; }
  const World& world() const { return stage_->city->world; }
  const City& city() const { return world().city; }
  const TextureCatalogue& catalogue() const { return stage_->city->catalogue; }
  const std::filesystem::path& city_file() const { return stage_->city->file; }
  const std::vector<Target>& targets() const { return targets_.list; }
  const std::filesystem::path& target_file() const { return targets_.file; }
  const EditorRoute& route() const { return route_; }
  std::uint64_t motion_seed() const { return motion_seed_; }

  /// No object has had it.
  Id unused_id() const { return stage_->city->next_id; }

  /// `label` names the step for Undo, as in "move building". Only the tiles touched are rebuilt.
  void change_city(std::string label, CityChange change);
  void change_targets(std::string label, const std::vector<Target>& targets);
  void change_route(std::string label, EditorRoute route);

  /// Another city or other ground, as one step. Any route is dropped with it.
  void replace_world(std::string label, std::shared_ptr<CityStage> stage, bool keeps_route = false);

  /// These two leave nothing unsaved; a city from a file starts the history afresh.
  void open_city(std::shared_ptr<CityStage> stage);
  void load_targets(ReadyTargets targets);

  /// For what has just been opened but is not what its file holds, such as a recovery copy.
  void mark_city_unsaved() { saved_city_version_ = ++last_version_; }
  void mark_targets_unsaved() { saved_targets_version_ = ++last_version_; }
  void forget_history() { done_.clear(); }

  void save_city(const std::filesystem::path& file);
  void save_targets(const std::filesystem::path& file);
  bool city_modified() const { return city_version_ != saved_city_version_; }
  bool targets_modified() const { return targets_.version != saved_targets_version_; }

  /// Equal for two moments only if the city and its ground were the same at both.
  std::uint64_t city_version() const { return city_version_; }
  std::uint64_t targets_version() const { return targets_.version; }

  /// Grows with every step, forward or back.
  std::uint64_t revision() const { return revision_; }

  /// The labels are empty where there is no such step, and then the two do nothing.
  std::string undo_label() const { return done_.empty() ? "" : done_.back().label; }
  std::string redo_label() const { return undone_.empty() ? "" : undone_.back().label; }
  void undo() { move_step(done_, undone_); }
  void redo() { move_step(undone_, done_); }

  /// An object's id, a `target_instance`, or 0.
  Id selection() const { return selection_; }
  void select(Id id) { selection_ = id; }
  std::optional<std::size_t> selected_target() const;

  /// Moves the targets and the aircraft, in the scene too. Traffic takes in edits to the city here,
  /// not as they are made. Where it no longer can drive it stands still, with a warning.
  void set_time(double time);
  double time() const { return time_; }
  bool moves() const { return !targets().empty() || route_.flight; }
  const std::vector<Pose>& poses() const { return poses_; }
  const std::optional<Subject>& subject() const { return subject_; }
  Warnings take_warnings() { return std::exchange(warnings_, {}); }

  /// As Playback::followed.
  void follow(std::optional<std::size_t> target);
  const Playback& playback() const { return playback_; }

  /// Where a target goes in the first `duration` seconds; empty until traffic takes in an edit.
  Path course_of(std::size_t target, double duration) const;

 private:
  struct TargetSet {
    std::vector<Target> list;
    std::filesystem::path file;
    std::uint64_t version = 0;
  };

  /// What to put in place. Taking a step leaves in it what takes it back.
  struct Step {
    std::string label;
    Id selection = 0;
    std::optional<std::uint64_t> city_version;
    std::optional<CityChange> change;
    std::shared_ptr<OpenCity> city;
    std::optional<TargetSet> targets;
    std::optional<EditorRoute> route;
    bool keeps_file = false;  ///< The new city or targets take over the name last saved under.
  };

  /// What becomes of traffic that has no roads to drive on.
  enum class Stranded { refuse, park };

  std::shared_ptr<const TargetMotion> start_motion(
      std::vector<Target> targets, Stranded stranded,
      std::shared_ptr<const TargetMotion> motion = nullptr);
  void renew_stale_motion();
  void set_targets(std::string label, TargetSet targets, Stranded stranded,
                   std::shared_ptr<const TargetMotion> motion = nullptr);
  void take(Step& step, std::shared_ptr<CityStage> stage);
  void record(Step step, std::shared_ptr<CityStage> stage = nullptr);
  void move_step(std::deque<Step>& from, std::deque<Step>& to);
  void refurnish();

  std::shared_ptr<CityStage> stage_;
  TargetSet targets_;
  EditorRoute route_;
  std::uint64_t motion_seed_;
  Id selection_ = 0;

  std::deque<Step> done_;
  std::deque<Step> undone_;
  std::uint64_t revision_ = 0;
  std::uint64_t last_version_ = 0;
  std::uint64_t city_version_ = 0;
  std::uint64_t saved_city_version_ = 0;
  std::uint64_t saved_targets_version_ = 0;

  Playback playback_;
  bool motion_stale_ = false;
  bool traffic_parked_ = false;
  std::shared_ptr<const TargetMotion> ready_motion_;  ///< For the step about to be taken.
  double time_ = 0;
  std::vector<Pose> poses_;
  std::optional<Subject> subject_;
  Warnings motion_warnings_;  ///< Of the motion last started.
  Warnings warnings_;         ///< Not yet taken.
};

}  // namespace spokecity
