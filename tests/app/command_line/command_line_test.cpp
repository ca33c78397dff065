#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/data_files.h"
#include "tests/support/shell.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

std::vector<std::string> command_names(const ScratchFolder& folder) {
  const ChildOutcome names = run_in(
      folder, R"(spokecity --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]*\) .*/\1/p' | xargs)");
  const auto words = split(names.out, ' ');
  return {words.begin(), words.end()};
}

TEST(CommandLine, EveryCommandsHelpHasAnExample) {
  const ScratchFolder folder;
  const auto names = command_names(folder);
  EXPECT_THAT(names, testing::Contains("info"));
  for (const std::string& name : names) {
    const ChildOutcome help = run_in(folder, "spokecity " + name + " --help");
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out, HasSubstr("Examples:\n  spokecity " + name));
  }
}

TEST(CommandLine, MistakesGetExitTwoAndOneLine) {
  const ScratchFolder folder;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"inof a.cit", R"(did you mean "info"?)"},
      {"info a.cit --jsno", R"(did you mean "--json"?)"},
      {"info", "file is required"},
      {"info a.cit b.cit", R"("b.cit" was not expected)"},
      {"info a.cit", "a.cit: no such file"},
      {"info .", "this is a folder"}};
  for (const auto& [arguments, message] : cases) {
    const ChildOutcome outcome = run_in(folder, "spokecity " + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
}

TEST(CommandLine, NoCommandWritesOverWhatItReads) {
  const ScratchFolder folder;
  ASSERT_EQ(run_in(folder, R"(spokecity generate --size 300 -o a.cit && spokecity traffic a.cit \
      --cars 1 --buses 0 --pedestrians 0 -o a.tgt && sha256sum a.* > sums)")
                .status,
            0);
  folder.write("path.csv", "east,north,up\n0,0,900\n9,9,900\n");
  for (const std::string line :
       {"traffic a.cit -o ./a.cit", "heightmap a.cit -o a.terrain.tif",
        "fly a.cit path.csv -o path.csv", "fly a.cit path.csv -o f.csv --tum a.cit",
        "targets a.tgt --city a.cit -o a.tgt",
        "generate --size 200 --terrain a.terrain.tif -o a.cit"}) {
    const ChildOutcome outcome = run_in(folder, "spokecity " + line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, HasSubstr("which is being read"));
  }
  EXPECT_EQ(run_in(folder, "sha256sum --check sums").status, 0);
}

TEST(CommandLine, TheTerrainOfACityWithAnyEndingIsNotWrittenOver) {
  const ScratchFolder folder;
  ASSERT_EQ(
      run_in(folder, "spokecity generate --size 200 -o run-0.1 && sha256sum r* > sums").status, 0);
  for (const std::string line : {"heightmap run-0.1 -o run-0.1.terrain.tif",
                                 "plan run-0.1 --start 0,0,9 --goal 9,9,9 -o run-0.1.terrain.tif",
                                 "generate --size 200 --terrain run-0.1.terrain.tif -o run-0.1"}) {
    const ChildOutcome outcome = run_in(folder, "spokecity " + line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, HasSubstr("which is being read"));
  }
  EXPECT_EQ(run_in(folder, "sha256sum --check sums").status, 0);
  // A folder that shares a city's stem has no terrain of its own.
  folder.write("town.cit", "");
  folder.write("town.terrain.tif", "");
  EXPECT_EQ(run_in(folder, "spokecity render town.cit -o town --dry-run").err, "");
}

TEST(CommandLine, ADryRunOfEachCommandThatReadsACityChecksItsGround) {
  const ScratchFolder folder;
  folder.write("a.cit", "");
  for (const std::string line :
       {"info a.cit", "heightmap a.cit -o b.tif", "plan a.cit --start 0,0,9 --goal 9,9,9 -o b.csv",
        "check a.cit p.csv", "bench a.cit -o b", "fly a.cit p.csv -o b.csv",
        "mission a.cit p.csv -o b.plan", "targets a.tgt --city a.cit -o b.csv",
        "traffic a.cit -o b.tgt", "render a.cit -o b", "export a.cit -o b.glb",
        "map a.cit -o b.png", "view a.cit"}) {
    EXPECT_EQ(run_in(folder, "spokecity " + line + " --dry-run").err, "") << line;
    EXPECT_THAT(run_in(folder, "spokecity " + line + " --dry-run --origin 91,200").err,
                HasSubstr("the latitude of --origin is 91"))
        << line;
  }
}

TEST(CommandLine, LoadsNeitherQtNorOpenSceneGraph) {
  const ChildOutcome libraries = run_in(ScratchFolder(), "ldd \"$(command -v spokecity)\"");
  EXPECT_THAT(libraries.out, HasSubstr("libgdal"));
  EXPECT_THAT(libraries.out, testing::Not(testing::ContainsRegex("libQt|libosg")));
}

TEST(ChildProcess, AShellLineGivesItsWordsBack) {
  const std::string awkward = "a b'c\"$(d);\n*";
  EXPECT_EQ(run_child({"sh", "-c", shell_line({"printf", "%s|", awkward, ""})}).out,
            awkward + "||");
}

TEST(Completion, OffersCommandsFlagsAndChoices) {
  const ScratchFolder folder;
  folder.write("offer.sh", R"(source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                              _spokecity; echo -n "${COMPREPLY[*]}")");
  const auto offered = [&](const std::string& line) {
    return run_in(folder, "bash offer.sh " + shell_word(source_path("scripts/completion.bash")) +
                              " " + line)
        .out;
  };
  EXPECT_EQ(offered("spokecity ge"), "generate");
  EXPECT_EQ(offered("spokecity generate --ou"), "--output");
  EXPECT_EQ(offered("spokecity generate --layout ''"), "spoke tensor voronoi");
}

TEST(Demo, LeavesOtherPeoplesFilesAlone) {
  for (const std::string name : {"town.cit", "town.terrain.tif", "commands.sh"}) {
    const ScratchFolder folder;
    folder.write(name, "mine");
    EXPECT_EQ(run_in(folder, "spokecity demo -o . --dry-run").status, 2) << name;
    EXPECT_THAT(run_in(folder, "spokecity demo -o . --no-view").err,
                HasSubstr("not an earlier demo's"));
    EXPECT_THAT(run_in(folder, "spokecity demo -o " + name).err, HasSubstr("not a folder"));
    EXPECT_EQ(folder.read(name), "mine");
  }
}

TEST(Info, SummarisesACity) {
  const auto summary = nlohmann::json::parse(
      run_in(ScratchFolder(),
             "spokecity info --json " + shell_word(source_path("data/crossroads.cit")))
          .out);
  EXPECT_EQ(summary["buildings"], 3);
  EXPECT_EQ(summary["tallest_building"], 70);
  EXPECT_EQ(summary["median_building_height"], 18);
  EXPECT_EQ(summary["road_length"], 560);
  EXPECT_EQ(summary["road_networks"], 1);
  EXPECT_NEAR(summary["built_fraction"].get<double>(), (50 * 38 + 61 * 58 - 31 * 28 + 14 * 9) / 9e4,
              1e-12);
}

TEST(Info, KnowsTargetsWhateverTheFileIsCalled) {
  const ScratchFolder folder;
  folder.write("a.xml", R"(<targets><bus east="0" north="0" heading="0" altitude="0">
    <move-mode type="straight" velocity-east="1" velocity-north="0"/></bus></targets>)");
  const auto summary = nlohmann::json::parse(run_in(folder, "spokecity info a.xml --json").out);
  EXPECT_EQ(summary["kinds"]["bus"], 1);
  EXPECT_EQ(summary["move_modes"]["straight"], 1);
  EXPECT_EQ(summary["move_modes"]["still"], 0);
}

}  // namespace
}  // namespace spokecity
