#include <algorithm>
#include <utility>

#include "formats/gdal/gdal_process.h"
#include "pipeline/process/child_process.h"
#include "pipeline/process/thread_limit.h"
#include "viewer/edit/screenshot.h"
#include "viewer/window/run_editor.h"

namespace spokecity {
namespace {

/// At the terminal, this program's options are the flags of `spokecity view`.
void tell_terminal(std::string_view prefix, const Message& message) {
  const auto as_flag = [](std::string_view name) { return "--" + key_of(name); };
  fmt::print(stderr, "spokecity: {}{}\n", prefix, message.text(as_flag));
}

int run_viewer(std::vector<std::string> words) {
  if (words.empty() || words.front() != viewer_handover) {
    words.insert(words.begin(), {own_program().replace_filename("spokecity"), "view"});
    become_program(words);
  }
  Settings given;
  for (std::size_t i = 1; i + 1 < words.size(); i += 2) given.emplace_back(words[i], words[i + 1]);
  const auto settings = options_from<ViewSettings>(given);
  const auto limit = thread_limit();

  const auto show_notes = [](const Warnings& notes) {
    for (const Message& note : notes) tell_terminal("note: ", note);
  };
  if (settings.screenshot.empty() && has_display()) return run_editor(settings, show_notes);
  Warnings warnings;
  ViewRequest request = read_view_request(settings, warnings);
  show_notes(std::exchange(warnings, {}));
  if (settings.screenshot.empty()) {
    throw InputError("there is no display for a window; use @screenshot out.png, which needs none");
  }
  take_screenshot(request, warnings);
  show_notes(warnings);
  return 0;
}

}  // namespace
}  // namespace spokecity

/// `spokecity view` parses the flags and hands over. Given flags itself, this program passes them
/// to that.
int main(int argc, char** argv) {
  using namespace spokecity;
  take_over_gdal();
  try {
    return run_viewer({argv + 1, argv + argc});
  } catch (const std::bad_alloc&) {
    tell_terminal("", "out of memory; try a smaller city");
  } catch (const InputError& error) {
    tell_terminal("", error.message());
  } catch (const std::exception& error) {
    tell_terminal("", std::string(error.what()));
  }
  return viewer_failure_status;
}
