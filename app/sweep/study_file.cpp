#include "app/sweep/study_file.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "app/sweep/checksum.h"
#include "app/sweep/json_file.h"
#include "app/sweep/steps.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr int study_format_version = 1;

/// A value in the study file, and where it is.
struct StudyNode {
  const OrderedJson& json;
  const std::filesystem::path& file;
  std::string place;

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}: {} {}", file.string(), place.empty() ? "the study" : place, problem);
  }
  [[noreturn]] void reject(std::string_view remedy) const {
    fail(fmt::format("is {:.60}; give {}", json.dump(-1, ' ', true), remedy));
  }

  StudyNode member(const std::string& key) const {
    if (!json.contains(key)) fail(fmt::format("needs \"{}\"; add it", key));
    return {json.at(key), file, place.empty() ? key : place + "." + key};
  }

  std::vector<StudyNode> items() const {
    if (!json.is_array() || json.empty()) reject("a list with something in it");
    std::vector<StudyNode> nodes;
    nodes.reserve(json.size());
    for (std::size_t i = 0; i < json.size(); ++i) {
      nodes.push_back({json[i], file, fmt::format("{}[{}]", place, i)});
    }
    return nodes;
  }

  std::vector<std::string> keys() const {
    if (!json.is_object()) reject("an object in braces");
    std::vector<std::string> names;
    names.reserve(json.size());
    for (const auto& item : json.items()) names.push_back(item.key());
    return names;
  }

  void allow(const std::vector<std::string_view>& names) const {
    for (const std::string& key : keys()) {
      if (std::ranges::find(names, key) != names.end()) continue;
      fail(fmt::format(R"(has no key "{}"; did you mean "{}"?)", key, nearest_name(key, names)));
    }
  }

  double number() const {
    if (!json.is_number()) reject("a number");
    return json.get<double>();
  }

  std::string text() const {
    if (json.is_number_float()) return number_text(number());
    if (json.is_number() || json.is_boolean()) return json.dump();
    if (!json.is_string() || json.get<std::string>().empty()) reject("a number, a text or true");
    return json.get<std::string>();
  }
};

/// Names of steps and splits become names of files and columns.
std::string plain_name(const StudyNode& node, const std::string& name) {
  if (name.empty() || name.size() > 40 || name[0] == '-' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
    node.fail(fmt::format("has the name \"{}\"; use up to 40 of a to z, 0 to 9, - and _", name));
  }
  return name;
}

std::vector<std::vector<std::string>> range_values(const StudyNode& node) {
  node.allow({"from", "to", "step"});
  const double from = node.member("from").number();
  const double to = node.member("to").number();
  const double step = node.json.contains("step") ? node.member("step").number() : 1;
  const double count = std::floor((to - from) / step + 1e-9) + 1;
  if (!(step > 0 && count >= 1 && count <= most_cases)) {
    node.reject(fmt::format("\"from\" at most \"to\" and a \"step\" above 0, for up to {} values",
                            most_cases));
  }
  std::vector<std::vector<std::string>> values;
  values.reserve(count);
  for (int i = 0; i < count; ++i) values.push_back({number_text(from + i * step, step * 1e-9)});
  return values;
}

std::vector<std::vector<std::string>> values_of(const StudyNode& node) {
  if (node.json.is_object()) return range_values(node);
  if (!node.json.is_array()) return {{node.text()}};
  std::vector<std::vector<std::string>> values;
  std::set<std::vector<std::string>> seen;
  for (const StudyNode& item : node.items()) {
    auto& texts = values.emplace_back();
    for (const StudyNode& part : item.json.is_array() ? item.items() : std::vector{item}) {
      texts.push_back(part.text());
    }
    if (!seen.insert(texts).second) item.fail("repeats an earlier value; keep one");
  }
  return values;
}

void read_seeds(const StudyNode& node, const std::string& split, std::set<std::uint64_t>& seen,
                Study& study) {
  for (const auto& texts : values_of(node)) {
    const auto seed = texts.size() == 1 ? parse_whole_number(texts[0]) : std::nullopt;
    if (!seed) node.reject("whole numbers of 0 or more");
    if (!seen.insert(*seed).second) {
      node.fail(
          fmt::format("has the seed {}, as another split does; a city belongs to one", *seed));
    }
    study.seeds.push_back({*seed, split});
  }
}

void resolve_input(const StudyNode& node, std::string& text, Study& study) {
  text = absolute(node.file.parent_path() / text).lexically_normal().string();
  try {
    if (!study.inputs.contains(text)) study.inputs[text] = sha256_of_file(text);
  } catch (const InputError& error) {
    node.fail(fmt::format("names {}", error.what()));
  }
}

void read_options(const StudyNode& node, StudyStep& step, Study& study) {
  for (const std::string& name : node.keys()) {
    if (step.command != "generate" && (name == "run" || name == "name")) continue;
    const StudyNode given = node.member(plain_name(node, name));
    if (is_set_by_sweep(step.command, name)) given.fail("is set by the sweep itself; remove it");
    StudyOption& option = step.options.emplace_back(StudyOption{name, values_of(given)});
    for (auto& texts : option.values) {
      for (std::string& text : texts) {
        if (names_input_file(study, step.command, name, text)) resolve_input(given, text, study);
      }
    }
  }
}

void read_step(const StudyNode& node, Study& study) {
  if (!node.json.is_object()) node.reject(R"(an object such as {"run": "bench"})");
  const StudyNode run = node.member("run");
  const auto command = find_name(run.text(), step_commands);
  if (!command) run.reject(list_of_choices(step_commands));
  StudyStep step{.command = std::string(step_commands[*command])};
  step.name =
      node.json.contains("name") ? plain_name(node, node.member("name").text()) : step.command;
  if (step.name == "option" ||
      std::ranges::find(study.steps, step.name, &StudyStep::name) != study.steps.end()) {
    node.fail(
        fmt::format(R"(is called "{}", which is taken; give it a "name" of its own)", step.name));
  }
  read_options(node, step, study);
  study.steps.push_back(std::move(step));
}

}  // namespace

Study study_from_json(const OrderedJson& json, const std::filesystem::path& path) {
  const StudyNode top{json, path, ""};
  if (json.contains("version") && top.member("version").number() > study_format_version) {
    top.fail("is of a newer format version than this release reads; upgrade Spokecity");
  }
  top.allow({"version", "name", "seeds", "splits", "city", "steps", "plots"});
  Study study{.name = json.contains("name") ? top.member("name").text() : path.stem().string()};

  std::set<std::uint64_t> seen;
  if (json.contains("splits")) {
    if (json.contains("seeds")) top.fail(R"(has both "seeds" and "splits"; keep one)");
    const StudyNode splits = top.member("splits");
    for (const std::string& split : splits.keys()) {
      read_seeds(splits.member(split), plain_name(splits, split), seen, study);
    }
    if (seen.empty()) splits.reject(R"(seeds by name, as in {"train": [1, 2], "test": [3]})");
  } else {
    read_seeds(top.member("seeds"), "", seen, study);
  }

  StudyStep city{"city", "generate"};
  if (json.contains("city")) read_options(top.member("city"), city, study);
  study.steps.push_back(std::move(city));
  if (json.contains("steps") && json["steps"] != OrderedJson::array()) {
    for (const StudyNode& step : top.member("steps").items()) read_step(step, study);
  }
  if (json.contains("plots")) {
    for (const StudyNode& plot : top.member("plots").items()) study.plots.push_back(plot.text());
  }
  if (count_cases(study) > most_cases) {
    top.fail(fmt::format("has {} cases, and the limit is {}; use fewer seeds or values",
                         count_cases(study), most_cases));
  }
  return study;
}

OrderedJson study_as_json(const Study& study) {
  OrderedJson json{{"version", study_format_version}, {"name", study.name}};
  for (const auto& [seed, split] : study.seeds) {
    (split.empty() ? json["seeds"] : json["splits"][split]).push_back(seed);
  }
  for (const StudyStep& step : study.steps) {
    const bool is_city = &step == &study.steps.front();
    OrderedJson entry = OrderedJson::object();
    if (!is_city) entry = {{"run", step.command}, {"name", step.name}};
    for (const StudyOption& option : step.options) {
      for (const auto& texts : option.values) {
        entry[option.name].push_back(texts.size() == 1 ? OrderedJson(texts[0])
                                                       : OrderedJson(texts));
      }
    }
    if (is_city) {
      json["city"] = entry;
    } else {
      json["steps"].push_back(entry);
    }
  }
  if (!study.plots.empty()) json["plots"] = study.plots;
  return json;
}

}  // namespace spokecity
