#include "formats/city/city_file.h"
#include "formats/files/file_io.h"
#include "formats/targets/target_file.h"
#include "formats/terrain/grid_file.h"
#include "pipeline/cities/scenery.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/document_files.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

/// The city itself can be read, but not the ground under it.
struct GroundUnreadable : InputError {
  explicit GroundUnreadable(const Message& trouble) : InputError("{}", trouble) {}
};

World read_world_or_blame_ground(ViewSettings settings, Warnings& warnings) {
  try {
    return read_view_world(settings, warnings);
  } catch (const InputError& error) {
    // Ground that the command line chose or changed is its own affair.
    if (!settings_of(options_of(settings.ground)).empty()) throw;
    const std::filesystem::path terrain = read_city(settings.city_file).terrain;
    if (terrain.empty()) throw;
    std::error_code missing;
    if (exists(terrain, missing)) throw GroundUnreadable(error.message());
    throw GroundUnreadable(Message("The terrain file of {} is missing: {}",
                                   settings.city_file.filename().string(), terrain.string()));
  }
}

World with_located_terrain(CityDocument read, const std::filesystem::path& file) {
  Terrain terrain = read_city_terrain(file, read.city);
  return {std::move(read.city), std::move(terrain)};
}

/// For the files that a recovery copy leans on.
std::filesystem::path if_still_there(const std::filesystem::path& file) {
  std::error_code missing;
  return exists(file, missing) ? file : std::filesystem::path();
}

bool is_copy_of(const RecoveryCopy& copy, const std::filesystem::path& city_file) {
  if (copy.city_file.empty() || city_file.empty()) return copy.city_file == city_file;
  return is_same_place(copy.city_file, city_file);
}

QString recovery_question(const RecoveryCopy& copy) {
  const auto name = [](const std::filesystem::path& file, const char* otherwise) {
    return file.empty() ? QString(otherwise) : qt_path(file);
  };
  QString text = "An editor ended with unsaved changes, last kept at " +
                 copy.time.toString("HH:mm 'on' d MMMM yyyy") + ", to:\n";
  if (!copy.city_copy.empty()) text += "\n" + name(copy.city_file, "an untitled city");
  if (!copy.targets_copy.empty()) text += "\n" + name(copy.target_file, "untitled targets");
  return text;
}

}  // namespace

struct DocumentFiles::Opened {
  FileStamps stamps;
  ViewRequest request;  ///< Less its world and its targets, which are in the next two.
  std::shared_ptr<CityStage> stage;
  std::optional<ReadyTargets> targets;
  Warnings warnings;

  /// The slow part of opening, for any thread.
  Opened(const Opening& opening, const SceneOptions& look, std::uint64_t seed,
         const Progress& progress) {
    ViewSettings settings = opening.settings;
    stamps.note_city(settings.city_file);
    stamps.note(settings.target_file);
    if (opening.recovers_targets()) settings.target_file = opening.recovered->targets_copy;
    request = read_all_but_world(settings);
    World world = opening.make_world ? opening.make_world(warnings)
                                     : read_world_or_blame_ground(settings, warnings);
    progress(1.0 / 3);
    stage = std::make_shared<CityStage>(std::move(world), settings.city_file, look);
    progress(2.0 / 3);
    if (settings.target_file.empty()) return;
    // Recovered traffic may have lost its roads, and the document can still take it.
    targets = opening.recovered
                  ? ReadyTargets{request.targets, opening.settings.target_file}
                  : ready_targets(request.targets, settings.target_file, stage->city->world, seed);
  }
};

DocumentFiles::DocumentFiles(Workbench& bench) : bench_(bench) {
  stamps_.note_city(bench.document.city_file());
  stamps_.note(bench.document.target_file());
}

void DocumentFiles::open_at_start(const ViewSettings& settings, const Terminal& terminal) {
  start_opening({.settings = settings, .terminal = terminal});
}

void DocumentFiles::open_city(const std::filesystem::path& file) {
  settle_city([this, file] { start_opening({{.city_file = file}}); });
}

void DocumentFiles::start_opening(const Opening& opening) {
  const auto work = [this, opening, look = bench_.look, seed = bench_.document.motion_seed()](
                        const Progress& progress) -> JobBar::Finish {
    try {
      const auto opened = std::make_shared<Opened>(opening, look, seed, progress);
      return [this, opening, opened] { finish_opening(opening, *opened); };
    } catch (const GroundUnreadable& error) {
      return [this, opening, trouble = error.message()] { ask_for_ground(opening, trouble); };
    } catch (const InputError&) {
      if (!opening.terminal) throw;
      return [fail = opening.terminal->fail, error = std::current_exception()] { fail(error); };
    }
  };
  bench_.start_job(("Opening " + qt_path(opening.settings.city_file.filename())).trimmed(), work,
                   {"reading", "preparing the views", "starting the targets"});
}

void DocumentFiles::finish_opening(const Opening& opening, Opened& opened) {
  Document& document = bench_.document;
  ViewRequest& request = opened.request;
  document.open_city(opened.stage);
  if (opened.targets) document.load_targets(std::move(*opened.targets));
  document.change_route("", {.path = std::move(request.path), .flight = std::move(request.flight)});
  document.forget_history();
  if (opening.make_world) document.mark_city_unsaved();
  if (opening.recovers_targets()) document.mark_targets_unsaved();
  stamps_.take(opened.stamps);
  remember_city_file(opening.settings.city_file);
  if (opening.terminal) {
    bench_.view_as_asked(opening.settings, request.followed);
    opening.terminal->show_notes(opened.warnings);
  } else {
    bench_.show_warnings(opened.warnings);
  }
  if (!opening.recovered) return offer_recovery(opening);

  // The recovered work started from the files as they were then.
  const RecoveryCopy& copy = *opening.recovered;
  for (const auto& [file, hash] : copy.stamps.hashes) {
    const bool is_targets = file == copy.target_file;
    if (!(is_targets ? copy.targets_copy : copy.city_copy).empty()) stamps_.hashes[file] = hash;
  }
  autosave_.adopt(copy);
}

void DocumentFiles::ask_for_ground(Opening opening, const Message& trouble) {
  if (opening.terminal) opening.terminal->fail = std::rethrow_exception;
  using GiveGround = std::function<World(CityDocument, Warnings&)>;
  const auto open_on = [this, opening](const GiveGround& give) {
    Opening again = opening;
    again.make_world = [give, file = opening.settings.city_file](Warnings& warnings) {
      CityDocument read = read_city(file);
      try {
        return give(std::move(read), warnings);
      } catch (const InputError& error) {
        throw GroundUnreadable(error.message());
      }
    };
    start_opening(again);
  };
  const auto locate = [this, open_on] {
    ask_file_to_open(bench_.window, "Locate the Terrain File", "GeoTIFFs (*.tif *.tiff)",
                     [open_on](const std::filesystem::path& file) {
                       open_on([file](CityDocument read, Warnings& /*warnings*/) {
                         return with_located_terrain(std::move(read), file);
                       });
                     });
  };
  const auto choose_other = [this, open_on] {
    ask_ground_options([open_on](const Settings& ground) {
      open_on([ground](CityDocument read, Warnings& warnings) {
        return drape_city(std::move(read.city), options_from(ground, SceneryOptions{}.ground),
                          warnings);
      });
    });
  };
  ask_what_to_do(bench_.window, "No terrain", qt_text(editor_text(trouble)),
                 {{"Locate…", locate}, {"Other Ground…", choose_other}});
}

void DocumentFiles::ask_ground_options(std::function<void(const Settings&)> then) {
  ask_options(bench_.window, "Load Terrain", form_source(SceneryOptions{}.ground), typed_ground_,
              std::move(then));
}

void DocumentFiles::offer_recovery(const Opening& opening) {
  const std::filesystem::path& file = opening.settings.city_file;
  if (file.empty() && !opening.terminal) return;
  const std::vector<RecoveryCopy> copies = abandoned_copies();
  auto copy =
      std::ranges::find_if(copies, [&](const auto& each) { return is_copy_of(each, file); });
  const bool same_city = copy != copies.end();
  if (!same_city && opening.terminal) copy = copies.begin();
  if (copy == copies.end()) return;
  const auto accept = [this, copy = *copy, shown = same_city ? opening.settings : ViewSettings{}] {
    settle_targets([this, copy, shown] { recover(copy, shown); });
  };
  ask_what_to_do(bench_.window, "Unsaved work", recovery_question(*copy),
                 {{"Recover", accept}, {"Discard", [copy = *copy] { remove_recovery_copy(copy); }}},
                 "Later");
}

void DocumentFiles::recover(const RecoveryCopy& copy, ViewSettings settings) {
  settings.camera.reset();
  settings.follow.reset();
  Opening opening{.settings = std::move(settings), .recovered = copy};
  opening.settings.city_file = copy.city_file;
  if (copy.city_copy.empty()) {
    opening.settings.city_file = if_still_there(copy.city_file);
  } else {
    opening.make_world = [copy](Warnings& /*warnings*/) { return read_recovered_world(copy); };
  }
  if (opening.recovers_targets() || !if_still_there(copy.target_file).empty()) {
    opening.settings.target_file = copy.target_file;
  }
  start_opening(opening);
}

void DocumentFiles::load_targets(const std::filesystem::path& file) {
  settle_targets([this, file] { start_loading_targets(file); });
}

void DocumentFiles::start_loading_targets(const std::filesystem::path& file) {
  const auto work = [this, &document = bench_.document, file](const Progress& progress) {
    FileStamps stamps;
    stamps.note(file);
    std::vector<Target> list = read_targets(file);
    progress(0.5);
    const ReadyTargets targets =
        ready_targets(std::move(list), file, document.world(), document.motion_seed());
    return [this, targets, stamps] {
      bench_.document.load_targets(targets);
      stamps_.take(stamps);
    };
  };
  bench_.start_job("Loading " + qt_path(file.filename()), work,
                   {"reading", "starting the targets"});
}

void DocumentFiles::load_terrain() {
  ask_ground_options([&bench = bench_](const Settings& ground) {
    const auto work = [&bench, ground, look = bench.look](const Progress& progress) {
      Warnings warnings;
      World world = drape_city(bench.document.city(), options_from(ground, SceneryOptions{}.ground),
                               warnings);
      progress(0.5);
      const auto stage =
          std::make_shared<CityStage>(std::move(world), bench.document.city_file(), look);
      return [&bench, stage, warnings] {
        bench.document.replace_world("load terrain", stage);
        bench.show_warnings(warnings);
      };
    };
    bench.start_job("Loading terrain", work, {"reading", "preparing the views"});
  });
}

}  // namespace spokecity
