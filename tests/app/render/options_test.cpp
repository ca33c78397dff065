#include <gmock/gmock.h>

#include <set>

#include "formats/flight/camera_file.h"
#include "formats/flight/path_file.h"
#include "pipeline/render/render_plan.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class RenderChoices : public testing::Test {
 protected:
  RenderPlan plan(const Settings& given) const {
    Warnings warnings;
    return plan_render(world, options_from<RenderOptions>(given), warnings);
  }
  std::string refusal(const Settings& given) const {
    return refusal_of([&] { return plan(given); });
  }
  Settings with_file(const std::string& table, Settings more = {}) const {
    more.emplace_back("camera", folder.write("camera.csv", table));
    return more;
  }

  World world = sampler_world();
  ScratchFolder folder;
};

TEST_F(RenderChoices, BadOrIdleValuesAreRefusedByName) {
  const std::vector<std::pair<Settings, std::string>> cases{
      {{{"camera", "pedestrain"}}, "give pedestrian, overhead, orbit, stills or a CSV file"},
      {{{"camera", "lost.csv"}}, "lost.csv: no such file"},
      {{{"frames", "0"}}, "--frames is 0; give a value from 1 to 999999"},
      {{{"frames", "all"}}, "this camera has no end"},
      {{{"size", "640"}}, "--size is \"640\""},
      {{{"size", "16000x16000"}}, "33177600 in all"},
      {{{"fov", "180"}}, "--fov is 180"},
      {{{"fov", "60"}, {"intrinsics", "500,500,320,240"}}, "--fov has no effect with --intrinsics"},
      {{{"intrinsics", "500,500"}}, "give the numbers FX,FY,CX,CY"},
      {{{"overlap", "0.5"}}, "--overlap has no effect with --camera orbit"},
      {{{"camera", "overhead"}, {"overlap", "70"}}, "--overlap is 70; give a value from 0 to 0.95"},
      {{{"camera", "overhead"}, {"rate", "5"}}, "--rate has no effect"},
      {{{"camera", "overhead"}, {"frames", "all"}, {"altitude", "1"}}, "the limit is 999999"},
      {{{"track", "1"}}, "give --targets"},
      {{{"lidar-beams", "64"}}, "no effect without --lidar"},
      {{{"lidar", "on"}, {"lidar-elevation", "10,-10"}}, "HIGH of --lidar-elevation is -10"},
      {{{"time-of-day", "14:75"}}, "as in 15.5 or 15:30"},
      {{{"formats", "yolo,voc"}}, "--formats has \"voc\""},
      {{{"boxes", "road"}}, "--boxes has \"road\""},
      {{{"samples", "65"}}, "--samples is 65"},
      {{{"flow", "on"}, {"frames", "1"}}, "there is only one"}};
  for (const auto& [given, message] : cases) {
    EXPECT_THAT(refusal(given), HasSubstr(message));
    const bool needs_inputs = message.starts_with("lost.csv") || message.starts_with("the limit");
    EXPECT_THAT(
        refusal_of([&settings = given] { require_valid(options_from<RenderOptions>(settings)); }),
        HasSubstr(needs_inputs ? "accepted" : message));
  }
  world.city.roads.clear();
  EXPECT_THAT(refusal({{"camera", "pedestrian"}}), HasSubstr("the city has no roads"));
}

TEST_F(RenderChoices, TheOptionsThatADatasetListsGiveTheSameFrames) {
  for (const std::string camera : {"pedestrian", "overhead", "orbit"}) {
    const RenderPlan first = plan({{"camera", camera}, {"time-of-day", "9:45"}});
    require_valid(options_from<RenderOptions>(first.spec.options));
    const RenderPlan second = plan(first.spec.options);
    EXPECT_EQ(second.spec.options, first.spec.options);
    EXPECT_EQ(second.shot(99).world_from_camera.matrix(),
              first.shot(99).world_from_camera.matrix());
    EXPECT_EQ(second.daylight.hour, 9.75);
  }
}

TEST_F(RenderChoices, RandomLightIsSeededAndSparesWhatWasGiven) {
  const RenderPlan each = plan({{"randomize", "each-frame"}, {"cloud", "0.1"}});
  std::set<double> hours;
  for (std::size_t i = 0; i < 100; ++i) {
    const Daylight daylight = each.daylight_of(i);
    hours.insert(daylight.hour);
    EXPECT_EQ(daylight.cloud, 0.1);
    EXPECT_GT(sun_direction(daylight).z(), 0.08);
  }
  EXPECT_EQ(hours.size(), 100U);
  EXPECT_TRUE(*hours.begin() < 7 && *hours.rbegin() > 17);
  const RenderPlan once = plan({{"randomize", "once"}});
  EXPECT_EQ(once.daylight_of(0).visibility, once.daylight_of(50).visibility);
  EXPECT_NE(once.daylight_of(0).cloud,
            plan({{"randomize", "once"}, {"seed", "2"}}).daylight_of(0).cloud);
}

TEST_F(RenderChoices, ACameraFileIsKnownByItsColumns) {
  const std::string path = "east,north,up\n0,0,200\n0,100,200\n";
  EXPECT_EQ(plan(with_file(path)).spec.frames, 101U);
  const RenderPlan spread = plan(with_file(path, {{"frames", "3"}}));
  EXPECT_LT((spread.shot(2).world_from_camera.translation() - Vec3(0, 100, 200)).norm(), 1e-9);
  EXPECT_NEAR(spread.shot(0).world_from_camera(2, 2), -std::sin(radians(20)), 1e-12);

  const std::string poses = "time,east,north,up,heading\n2,0,0,200,90\n4,10,0,200,90\n";
  EXPECT_EQ(plan(with_file(poses)).spec.frames, 2U);
  EXPECT_EQ(plan(with_file(poses)).shot(1).time, 4);
  EXPECT_EQ(plan(with_file(poses, {{"rate", "2"}})).shot(1).world_from_camera(0, 3), 2.5);

  const std::string flight =
      "time,east,north,up,roll,pitch,heading,vehicle\n0,0,0,200,30,0,0,fixed-wing\n"
      "1,0,20,200,30,0,0,fixed-wing\n";
  EXPECT_EQ(plan(with_file(flight)).spec.frames, 11U);
  EXPECT_NEAR(plan(with_file(flight)).shot(5).world_from_camera(2, 0), -0.5, 1e-12);
  EXPECT_NEAR(plan(with_file(flight, {{"mount", "level"}})).shot(5).world_from_camera(2, 0), 0,
              1e-12);
}

TEST_F(RenderChoices, APathWithLatitudesAndLongitudesIsFollowed) {
  write_path({{0, 0, 200}, {0, 100, 200}}, folder / "path.csv", LatLon{47, 8});
  EXPECT_EQ(plan({{"camera", folder / "path.csv"}}).shot(100).world_from_camera(1, 3), 100);
  EXPECT_THAT(refusal(with_file("latitude,longitude,up\n47,8,200\n47.1,8,200\n")),
              HasSubstr("east"));
}

TEST_F(RenderChoices, WhatALensOrAFormatCannotDoIsRefused) {
  EXPECT_THAT(refusal({{"fov", "200"}}), HasSubstr("from 0.5 to 170"));
  EXPECT_THAT(refusal({{"lens", "fisheye"}, {"fov", "300"}}), HasSubstr("from 0.5 to 286"));
  EXPECT_THAT(refusal({{"lens", "equirectangular"}, {"fov", "90"}}), HasSubstr("no effect"));
  EXPECT_THAT(refusal({{"lens", "equirectangular"}, {"formats", "colmap"}}),
              HasSubstr("no model of a panorama"));
  EXPECT_THAT(refusal({{"formats", "euroc"}}), HasSubstr("needs an IMU"));
  EXPECT_THAT(refusal({{"model", "x500"}}), HasSubstr("needs a path"));
  EXPECT_THAT(refusal(with_file("east,north,up,heading\n0,0,200,0\n", {{"model", "x500"}})),
              HasSubstr("holds poses"));
  EXPECT_THAT(refusal(with_file("east,north,up\n0,0,200\n0,9,200\n",
                                {{"model", "x500"}, {"mount", "level"}})),
              HasSubstr("fixed to the aircraft"));
  EXPECT_THAT(refusal({{"occlusion", "on"}}), HasSubstr("no effect"));
  EXPECT_THAT(refusal({{"camera", "stills"}, {"pitch-range", "-20,-40"}}), HasSubstr("HIGH of"));
}

TEST_F(RenderChoices, AColumnOfRemarksIsPassedOverAndAMisspeltOneIsNot) {
  Warnings notes;
  const CameraFile file = read_camera_file(
      folder.write("poses.csv", ",east,north,up,Remarks,heading\n0,1,2,3,checked,90\n"), notes);
  EXPECT_EQ(file.track.at(0).pose.position, Vec3(1, 2, 3));
  EXPECT_DOUBLE_EQ(file.track[0].pose.heading, pi / 2);
  EXPECT_THAT(notes, testing::ElementsAre(HasSubstr("\"Remarks\"")));
  for (const std::string name : {"ptich", "Pitch (deg)", "gimbal_pitch"}) {
    EXPECT_THAT(refusal(with_file("east,north,up,heading," + name + "\n0,0,9,0,0\n")),
                HasSubstr("rename it \"pitch\""));
  }
}

TEST_F(RenderChoices, AFaultyCameraFileIsRefusedWithItsLine) {
  EXPECT_THAT(refusal(with_file("east,north,up,yaw\n0,0,9,0\n")), HasSubstr("no column \"yaw\""));
  EXPECT_THAT(refusal(with_file("east,north,up,pitch\n0,0,9,0\n")), HasSubstr("heading"));
  EXPECT_THAT(refusal(with_file("east,north,up,heading\n")), HasSubstr("there are no rows"));
  EXPECT_THAT(refusal(with_file("east,north,up,heading\n0,0,9,0\n1e9,0,9,0\n")),
              HasSubstr("camera.csv:3: east is 1000000000"));
  EXPECT_THAT(refusal(with_file("time,east,north,up,heading\n1,0,0,9,0\n0,0,0,9,0\n")),
              HasSubstr("camera.csv:3: time is 0"));
  EXPECT_THAT(refusal(with_file("east,north,up,heading\n0,0,9,0\n", {{"frames", "2"}})),
              HasSubstr("gives only 1"));
}

}  // namespace
}  // namespace spokecity
