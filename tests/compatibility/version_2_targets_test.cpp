// The files in version-2/ stand for those that users keep. Never change or regenerate them.

#include <gmock/gmock.h>

#include "formats/targets/target_file.h"
#include "tests/support/data_files.h"
#include "world/meshing/target_models.h"

namespace spokecity {
namespace {

TEST(Version2, TargetsKeepTheirKindsAndShapes) {
  const std::vector<Target> targets =
      read_targets(source_path("tests/compatibility/version-2/typed.tgt"));
  const std::vector<std::tuple<TargetKind, std::uint32_t, double>> lengths{
      {TargetKind::car, 14, 5.32},        {TargetKind::bus, 5, 12},
      {TargetKind::pedestrian, 20, 0.58}, {TargetKind::van, 3, 5.94},
      {TargetKind::truck, 5, 8.54},       {TargetKind::motorcycle, 0, 1.74},
      {TargetKind::bicycle, 2, 1.8}};
  ASSERT_EQ(targets.size(), lengths.size());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const auto& [kind, variant, length] = lengths[i];
    EXPECT_EQ(targets[i].kind, kind);
    EXPECT_EQ(targets[i].variant, variant);
    EXPECT_NEAR(target_box(targets[i]).sizes().x(), length, 0.03) << i;
  }
  EXPECT_EQ(targets[0].color, rgb(0x3c3f44));
  EXPECT_EQ(std::get<RoadMove>(targets[0].move).speed, 12);
  EXPECT_EQ(targets[5].height, 1);
}

}  // namespace
}  // namespace spokecity
