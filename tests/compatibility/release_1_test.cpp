// What release 1's program offered and made, as it printed and wrote them.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <regex>
#include <set>

#include "tests/support/data_files.h"
#include "tests/support/shell.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson release_1_record(const std::string& name) {
  return OrderedJson::parse(std::ifstream(source_path("tests/compatibility/release-1/" + name)));
}

void add_report_keys(const OrderedJson& value, const std::string& prefix,
                     std::set<std::string>& keys) {
  if (!value.is_structured()) return;
  for (const auto& item : value.items()) {
    if (value.is_object()) keys.insert(prefix + item.key());
    add_report_keys(item.value(), value.is_object() ? prefix + item.key() + "." : prefix, keys);
  }
}

TEST(Release1, EveryFlagIsStillThereWithItsDefault) {
  const ScratchFolder folder;
  const OrderedJson commands = release_1_record("flags.json");
  for (const auto& [command, flags] : commands.items()) {
    const std::string help = run_in(folder, "spokecity " + command + " --help").out;
    for (const auto& [flag, value] : flags.items()) {
      // CLI11 shows a default after an equals sign or in brackets, by its version.
      std::smatch found;
      ASSERT_TRUE(std::regex_search(
          help, found,
          std::regex("\n +(?:-.,)?" + flag + R"((?: [^ =\n]+(?:=| \[)([^ \]\n]+))?(?![a-z-]))")))
          << command << " " << flag;
      // The best planner is the default.
      if (value.get<std::string>().empty() || flag.starts_with("--planner")) continue;
      EXPECT_EQ(found[1].str(), value.get<std::string>()) << command << " " << flag;
    }
  }
}

TEST(Release1, EveryJsonKeyIsStillPrinted) {
  const ScratchFolder folder;
  folder.write("low.csv", "east,north,up\n0,0,500\n9,9,-500\n");
  folder.write("study.json", R"({"seeds": [1], "city": {"size": 200}})");
  const OrderedJson reports = release_1_record("report_keys.json");
  for (const auto& [line, promised] : reports.items()) {
    const ChildOutcome outcome = run_in(folder, "spokecity " + line + " --json");
    ASSERT_LE(outcome.status, 1) << line << ": " << outcome.err;
    std::set<std::string> keys;
    add_report_keys(OrderedJson::parse(outcome.out), "", keys);
    for (const std::string_view key : split(promised.get_ref<const std::string&>(), ' ')) {
      EXPECT_TRUE(keys.contains(std::string(key))) << line << ": " << key;
    }
  }
}

TEST(Release1, APublishedSeedIsTheSameCityAndTraffic) {
  const ScratchFolder folder;
  const OrderedJson sums = release_1_record("sha256.json");
  for (const auto& [line, sum] : sums.items()) {
    const std::string file(split(line, ' ').back());
    // A comment after the city is all that has been added since.
    const ChildOutcome outcome = run_in(
        folder,
        fmt::format("spokecity {} >/dev/null && grep -v '^<!-- terrain checksum' {} | sha256sum",
                    line, file));
    EXPECT_EQ(outcome.out.substr(0, 64), sum.get<std::string>()) << line;
  }
}

}  // namespace
}  // namespace spokecity
