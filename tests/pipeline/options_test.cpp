#include <gmock/gmock.h>

#include "pipeline/benchmark/bench.h"
#include "pipeline/cities/generate.h"
#include "pipeline/cities/import.h"
#include "pipeline/cities/land.h"
#include "pipeline/cities/region.h"
#include "pipeline/export/export_world.h"
#include "pipeline/map/map_figure.h"
#include "pipeline/motion/fly.h"
#include "pipeline/motion/targets.h"
#include "pipeline/planning/check.h"
#include "pipeline/planning/mission.h"
#include "pipeline/planning/plan.h"
#include "pipeline/render/render_plan.h"
#include "pipeline/view/view_settings.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Calls `test` with a struct of each kind, at its defaults.
template <typename Test>
void for_all_options(Test test) {
  std::apply([&](auto... options) { (test(options), ...); },
             std::tuple<GenerateOptions, ImportOptions, RegionOptions, TerrainOptions,
                        PlanningOptions, CheckOptions, BenchOptions, MissionOptions, FlightOptions,
                        FollowOptions, TrafficOptions, TrackOptions, RenderOptions, ExportOptions,
                        MapOptions, ViewSettings>());
}

void expect_bounds_kept(Option option) {
  const auto check_at = [&](double value) {
    Option fresh = option;
    return refusal_of([&] {
      fresh.set(number_text(value));
      fresh.check();
    });
  };
  const Range range = *option.kind.range;
  EXPECT_EQ(check_at(range.least), "accepted") << option.name;
  EXPECT_EQ(check_at(range.most), "accepted") << option.name;
  for (const double beyond : {range.least - 1, range.most + 1}) {
    EXPECT_THAT(check_at(beyond), HasSubstr(spell_as_flag(option.name) + " is "));
  }
}

TEST(Options, EachRangeIsTheOneThatIsEnforced) {
  int ranges = 0;
  for_all_options([&](auto& options) {
    for (const Option& option : options_of(options)) {
      if (!option.kind.range) continue;
      expect_bounds_kept(option);
      ++ranges;
    }
  });
  EXPECT_GT(ranges, 100);
}

TEST(Options, DefaultsAreAllowedAndReadBackFromTheirText) {
  for_all_options([]<typename Options>(Options& options) {
    const Settings usual = settings_of(options_of(options));
    Options again = options_from<Options>(usual);
    EXPECT_EQ(settings_of(options_of(again)), usual);
  });
}

TEST(Options, AnErrorCarriesTheOptionForEachFrontEndToSpell) {
  try {
    require_valid(GenerateOptions{{.block_size = 5}});
    FAIL();
  } catch (const InputError& error) {
    EXPECT_THAT(error.message().options(), ElementsAre("block_size"));
    EXPECT_STREQ(error.what(), "`block_size` is 5; give a value from 20 to 500 m");
    EXPECT_EQ(error.message().text(spell_as_flag),
              "--block-size is 5; give a value from 20 to 500 m");
  }
  EXPECT_EQ(refusal_of([] { options_from<GenerateOptions>({{"layout", "@seed"}}); }),
            "--layout is \"@seed\"; give spoke, tensor or voronoi");
}

TEST(Options, OnlyDeclaredFilesAreGuarded) {
  const ScratchFolder folder;
  const std::string file = folder.write("hills", "");
  std::filesystem::path output = file;
  const auto verdict = [&](auto options, const Settings& given) {
    OptionTable table = options_of(options);
    set_options(table, given);
    table.emplace_back("output", output, file_form(FileUse::written), "");
    return refusal_of([&] { refuse_to_replace_inputs(table); });
  };
  EXPECT_THAT(verdict(GenerateOptions(), {{"terrain", file}}), HasSubstr("would replace"));
  EXPECT_THAT(verdict(BenchOptions(), {{"queries", file}}), HasSubstr("would replace"));
  EXPECT_THAT(verdict(RenderOptions(), {{"camera", file}}), HasSubstr("would replace"));
  EXPECT_EQ(verdict(MapOptions(), {{"title", file}}), "accepted");
  EXPECT_EQ(verdict(ImportOptions(), {{"layer", file}}), "accepted");

  output = folder.write("town.imagery.tif", "");
  EXPECT_THAT(verdict(ViewSettings(), {{"city", folder / "town.cit"}}), HasSubstr("would replace"));
}

TEST(Options, ARecordKeepsTheSpellingThatWasTyped) {
  GenerateOptions options;
  OptionTable table = options_of(options);
  set_options(
      table,
      {{"size", "3e2"}, {"layout", "TENSOR"}, {"field", "contour"}, {"field", "radial:0,0.0,99"}});
  const Settings record = settings_of(table);
  using Setting = Settings::value_type;
  EXPECT_THAT(record, testing::IsSupersetOf(
                          {Setting("size", "300x300"), Setting("field", "radial:0,0,99")}));
  EXPECT_THAT(
      respelled(record, typed_settings(table)),
      testing::IsSupersetOf({Setting("size", "3e2"), Setting("layout", "tensor"),
                             Setting("field", "contour"), Setting("field", "radial:0,0.0,99")}));
}

}  // namespace
}  // namespace spokecity
