#include "formats/targets/target_file.h"

#include <gmock/gmock.h>

#include <set>

#include "formats/files/file_io.h"
#include "tests/support/data_files.h"
#include "tests/support/refusal.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

std::vector<Target> targets_in(const std::string& elements) {
  return parse_targets("<targets>\n" + elements + "\n</targets>", "t.tgt");
}

std::string bus_moving(const std::string& attributes) {
  return "<bus east='0' north='0'><move-mode " + attributes + " /></bus>";
}

int schema_status_of(const std::string& text) {
  const ScratchFolder folder;
  folder.write("t.tgt", text);
  const std::string schema = shell_word(source_path("data/targets.xsd").string());
  return run_in(folder, "xmllint --noout --schema " + schema + " t.tgt").status;
}

TEST(TargetFile, ReadsEachAttributeIntoItsPlace) {
  const auto targets = targets_in(R"(
    <target center-east="1" center-north="2" height="3" radius="4" color="#0a0B0c">
      <move-mode type="circle" velocity="5" center-east="6" center-north="7" radius="8" />
    </target>
    <car east="-1" north="-2" heading="90" altitude="0.5">
      <move-mode type="square" velocity="1" center-east="10" center-north="20" width="4" />
    </car>
    <bus east="0" north="0">
      <move-mode type="square" velocity="1" east-min="1" east-max="2" north-min="3" north-max="5" />
    </bus>
    <pedestrian east="0" north="0">
      <move-mode type="waypoints" velocity="2" points="1,2 3,4" loop="true" />
    </pedestrian>)");
  ASSERT_EQ(targets.size(), 4);
  EXPECT_EQ(at_height(targets[0].position, targets[0].height), Vec3(1, 2, 3));
  EXPECT_EQ(targets[0].radius, 4);
  EXPECT_EQ(targets[0].color, rgb(0x0a0b0c));
  const auto& circle = std::get<CircleMove>(targets[0].move);
  EXPECT_EQ(at_height(circle.center, circle.radius), Vec3(6, 7, 8));
  EXPECT_EQ(circle.speed, 5);
  EXPECT_EQ(targets[1].kind, TargetKind::car);
  EXPECT_EQ(targets[1].heading, pi / 2);
  EXPECT_EQ(targets[1].height, 0.5);
  EXPECT_EQ(std::get<RectangleMove>(targets[1].move).box.min(), Vec2(8, 18));
  EXPECT_EQ(std::get<RectangleMove>(targets[2].move).box.min(), Vec2(1, 3));
  EXPECT_EQ(std::get<RectangleMove>(targets[2].move).box.max(), Vec2(2, 5));
  EXPECT_EQ(std::get<WaypointsMove>(targets[3].move).points, (Polyline{{1, 2}, {3, 4}}));
  EXPECT_TRUE(std::get<WaypointsMove>(targets[3].move).loop);
}

TEST(TargetFile, TheExampleHasEveryModeAndSurvivesARoundTrip) {
  const std::vector<Target> targets = read_targets(source_path("data/example.tgt"));
  std::set<std::size_t> modes;
  for (const Target& target : targets) modes.insert(target.move.index());
  EXPECT_EQ(modes.size(), std::variant_size_v<MoveMode>);
  const std::string text = targets_text(targets);
  EXPECT_EQ(targets_text(parse_targets(text, "again.tgt")), text);
  for (const char* kept : {R"(<targets version="1">)", R"(velocity-east="-2" velocity-north="3")",
                           R"(velocity="9" max-turn-radius="45" heading-hold-time="4")",
                           R"(east-min="-400" east-max="-200" north-min="200" north-max="400")",
                           R"(<car east="-60" north="80" heading="180" color="e0b020">)"}) {
    EXPECT_THAT(text, HasSubstr(kept));
  }
  EXPECT_EQ(schema_status_of(text), 0);
  EXPECT_EQ(schema_status_of(read_file(source_path("data/example.tgt"), 1 << 20)), 0);
}

TEST(TargetFile, IsVersion2OnlyForNewKindsAndVariants) {
  EXPECT_THAT(targets_text({{.kind = TargetKind::car}}), HasSubstr(R"(<targets version="1">)"));
  for (const Target& target : {Target{.kind = TargetKind::car, .variant = 16},
                               {.kind = TargetKind::van},
                               {.kind = TargetKind::truck},
                               {.kind = TargetKind::motorcycle, .variant = 2},
                               {.kind = TargetKind::bicycle}}) {
    const std::string text = targets_text({target});
    EXPECT_THAT(text, HasSubstr(R"(<targets version="2">)"));
    EXPECT_EQ(schema_status_of(text), 0);
    EXPECT_EQ(parse_targets(text, "t.tgt").at(0).kind, target.kind);
    EXPECT_EQ(parse_targets(text, "t.tgt").at(0).variant, target.variant);
  }
  EXPECT_THAT(refusal_of([] {
                parse_targets("<targets><van east='0' north='0' variant='7' /></targets>", "t.tgt");
              }),
              testing::AllOf(HasSubstr("variant=\"7\""), HasSubstr("0 to 6")));
}

TEST(TargetFile, TheReportsAppendixLoadsUnchanged) {
  const auto path = shared_data("targets/report_appendix_a.tgt");
  if (!path) GTEST_SKIP() << no_shared_data;
  const std::vector<Target> targets = read_targets(*path);
  ASSERT_EQ(targets.size(), 10);
  EXPECT_EQ(std::ranges::count(targets, TargetKind::bus, &Target::kind), 4);
  EXPECT_EQ(std::get<RectangleMove>(targets[4].move).box.sizes(), Vec2(130, 100));
  EXPECT_EQ(schema_status_of(read_file(*path, 1 << 20)), 0);
}

TEST(TargetFile, ReaderAndSchemaRefuseTheSameValues) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<lorry east='0' north='0' />", "<lorry> is not known"},
      {"<bus east='0' />", "needs the attribute \"north\""},
      {"<bus east='0' north='0' altitud='3' />", "did you mean \"altitude\""},
      {"<bus east='1,5' north='0' />", "east=\"1,5\""},
      {"<bus east='2e6' north='0' />", "east=\"2e6\""},
      {"<car east='0' north='0' color='red' />", "six hexadecimal digits"},
      {"<target center-east='0' center-north='0' height='1' radius='0' />", "radius=\"0\""},
      {"<bus east='0' north='0'><move-mode type='still'/><move-mode type='still'/></bus>",
       "second"},
      {bus_moving("type='spiral'"), "give still, straight, circle"},
      {bus_moving("type='road' velocity='-1'"), "velocity=\"-1\""},
      {bus_moving("type='waypoints' velocity='1' points='1,2 3'"), "is not a point"},
      {bus_moving("type='waypoints' velocity='1' points='1,2' loop='maybe'"), "false or true"},
      {bus_moving("type='random' velocity='1' max-turn-radius='9' heading-hold-time='0'"), "0.05"}};
  for (const auto& each : cases) {
    const std::string refusal = refusal_of([&] { targets_in(each.first); });
    EXPECT_THAT(refusal, testing::AllOf(HasSubstr("t.tgt:2:"), HasSubstr(each.second)));
    EXPECT_EQ(schema_status_of("<targets>" + each.first + "</targets>"), 3) << each.first;
  }
}

TEST(TargetFile, RefusesWhatCouldBeReadTwoWays) {
  const auto refusal = [](const std::string& text) {
    return refusal_of([&] { targets_in(text); });
  };
  const std::string edges = " velocity='1' east-min='5' north-min='0' north-max='1'";
  EXPECT_THAT(refusal(bus_moving("type='square' east-max='9' width='3'" + edges)),
              HasSubstr("mixes"));
  EXPECT_THAT(refusal(bus_moving("type='rectangle' east-max='2'" + edges)), HasSubstr("smaller"));
  EXPECT_THAT(refusal(bus_moving("type='road' velocity='5' radius='9'")), HasSubstr("\"radius\""));
  EXPECT_THAT(refusal("<target center-east='0' center-north='0' height='1' radius='1'>"
                      "<move-mode type='road' velocity='1' /></target>"),
              HasSubstr("in a sphere"));
  EXPECT_THAT(refusal_of([] { parse_targets("<targets version='3' />", "t.tgt"); }),
              HasSubstr("upgrade"));
  std::string crowd;
  for (std::size_t i = 0; i <= most_targets; ++i) crowd += "<car/>";
  EXPECT_THAT(refusal(crowd), HasSubstr("holds 100001 targets"));
}

}  // namespace
}  // namespace spokecity
