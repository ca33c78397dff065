#include "app/sweep/json_file.h"

#include <set>
#include <tuple>

#include "formats/files/text_file.h"
#include "world/base/input_error.h"

namespace spokecity {

OrderedJson read_json(const std::filesystem::path& path) {
  constexpr std::size_t deepest = 32;
  const std::string text = read_text(path, std::uintmax_t{1} << 30);
  std::vector<std::set<std::string>> open_keys;
  const auto watch = [&](std::size_t depth, OrderedJson::parse_event_t event, OrderedJson& parsed) {
    if (depth > deepest) throw InputError("{}: it is nested over {} deep", path.string(), deepest);
    if (event == OrderedJson::parse_event_t::object_start) open_keys.emplace_back();
    if (event == OrderedJson::parse_event_t::object_end) open_keys.pop_back();
    if (event == OrderedJson::parse_event_t::key &&
        !open_keys.back().insert(parsed.get<std::string>()).second) {
      throw InputError("{}: {} is given twice in one object; keep one", path.string(),
                       parsed.dump());
    }
    return event != OrderedJson::parse_event_t::object_end;
  };
  try {
    // A watched parse goes through a list anew after each object that it keeps there, which takes
    // quadratic time. So that one keeps no objects, and a plain one follows.
    std::ignore = OrderedJson::parse(text, watch, true, true);
    return OrderedJson::parse(text, nullptr, true, true);
  } catch (const OrderedJson::exception& error) {
    const std::string_view message = error.what();
    throw InputError("{}: not valid JSON: {}", path.string(),
                     message.substr(message.find(' ') + 1));
  }
}

std::string json_file_text(const OrderedJson& value) {
  return value.dump(1, ' ', false, OrderedJson::error_handler_t::replace) + "\n";
}

}  // namespace spokecity
