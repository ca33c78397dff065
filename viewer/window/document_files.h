#pragma once

#include "viewer/window/autosave.h"
#include "viewer/window/run_editor.h"

namespace spokecity {

inline constexpr const char* city_filter = "Cities (*.cit)";
inline constexpr const char* target_filter = "Targets (*.tgt)";

/// The latest first.
QStringList recent_city_files();
void remember_city_file(const std::filesystem::path& file);

/// Opens and saves the city and the targets, asking whatever it must so that no work is lost. Files
/// are read in the background. Each `then` is called unless the user cancels or saving fails.
class DocumentFiles {
 public:
  using Then = std::function<void()>;

  /// What the command line hears of the files that it named.
  struct Terminal {
    ShowNotes show_notes;
    std::function<void(std::exception_ptr)> fail;
  };

  explicit DocumentFiles(Workbench& bench);

  /// Opens what the command line named, and then offers any work that an editor left unsaved.
  void open_at_start(const ViewSettings& settings, const Terminal& terminal);

  /// An empty name is an empty city.
  void open_city(const std::filesystem::path& file);
  void load_targets(const std::filesystem::path& file);

  /// Asks for ground, and drapes the open city over it.
  void load_terrain();

  /// The city, and the targets if they are unsaved. A city is not rewritten for its targets' sake.
  void save_all(bool choose_name);
  void save_targets(bool choose_name, const Then& then);

  /// Asks about whatever is unsaved.
  void settle_all(const Then& then);

  /// For when the window closes, with everything settled.
  void close() { autosave_.stop(); }

 private:
  struct Opening {
    ViewSettings settings;

    /// Stands in for reading the city's file, and the city is then unsaved.
    std::function<World(Warnings&)> make_world;
    std::optional<RecoveryCopy> recovered;
    std::optional<Terminal> terminal;  ///< At the start.

    bool recovers_targets() const { return recovered && !recovered->targets_copy.empty(); }
  };
  struct Opened;

  void start_opening(const Opening& opening);
  void finish_opening(const Opening& opening, Opened& opened);
  void start_loading_targets(const std::filesystem::path& file);
  void ask_for_ground(Opening opening, const Message& trouble);
  void ask_ground_options(std::function<void(const Settings&)> then);
  void offer_recovery(const Opening& opening);
  void recover(const RecoveryCopy& copy, ViewSettings settings);

  void settle_city(const Then& then);
  void settle_targets(const Then& then);
  void save_city(bool choose_name, const Then& then);

  /// Calls `save` at once unless one of the files has changed on disk.
  void guard_outside_changes(const Paths& files, const Then& save, const Then& save_as,
                             const Then& reload);

  Workbench& bench_;
  FileStamps stamps_;
  Autosave autosave_{bench_, stamps_};
  Settings typed_ground_;
};

}  // namespace spokecity
