#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/shell.h"

namespace spokecity {
namespace {

#ifdef __SANITIZE_ADDRESS__
constexpr std::string_view memory_cap;  // The sanitizer reserves terabytes of addresses.
#else
constexpr std::string_view memory_cap = "ulimit -v 2000000; ";
#endif

std::string repeated_text(std::string_view piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

/// Each command, and what its one message must hold: the limit itself wherever there is a figure.
TEST(Limits, PastOneTheRefusalComesUnderATwoGigabyteCap) {
  const ScratchFolder folder;
  folder.write("wide.cit", R"(<city size-east="100000" size-north="100000"/>)");
  folder.write("small.cit", R"(<city size-east="100" size-north="100"/>)");
  folder.write("wider.cit", R"(<city size-east="1e9" size-north="100"/>)");
  folder.write("deep.cit", repeated_text("<city>", 100'000));
  folder.write("few.tgt",
               "<targets>" + repeated_text(R"(<bus east="0" north="0"/>)", 100) + "</targets>");
  folder.write("many.tgt",
               "<targets>" + repeated_text(R"(<bus east="0" north="0"/>)", 100'001) + "</targets>");
  folder.write("newer.cit", R"(<city version="3" size="9"/>)");
  folder.write("textured.cit", R"(<city size-east="100" size-north="100" textures="huge.txt"/>)");
  for (const char* name : {"huge.cit", "huge.tgt", "huge.csv", "huge.txt"}) {
    resize_file(folder.write(name, "<"), std::uintmax_t{3} << 30);
  }
  const std::vector<std::pair<std::string, std::string>> refusals{
      {"info huge.cit", "2048 MiB"},
      {"info huge.tgt", "64 MiB"},
      {"mission small.cit huge.csv -o out.plan", "128 MiB"},
      {"export textured.cit -o out.glb", "1 MiB"},
      {"info wider.cit", "200000"},
      {"info deep.cit", "100 deep"},
      {"info many.tgt", "100000"},
      {"info newer.cit", "upgrade"},
      {"generate --size 1e6x1e6 -o out.cit", "25000"},
      {"generate --size 25000x25000 --block-size 20 -o out.cit", "80000"},
      {"heightmap wide.cit --resolution 0.1 -o out.tif", "--resolution"},
      {"export wide.cit -o out.bt", "--resolution"},
      {"export wide.cit -o out.3dmap", "--resolution"},
      {"targets few.tgt --duration 86400 --rate 100 -o out.csv", "--rate"},
      {"render small.cit --frames 1000000 -o out", "999999"},
      {"render small.cit --size 16000x16000 -o out", "--size"},
      {"map small.cit --width 1000000 -o out.png", "10000"}};
  for (const auto& [command, limit] : refusals) {
    const ChildOutcome outcome = run_in(folder, fmt::format("{}spokecity {}", memory_cap, command));
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, testing::HasSubstr(limit)) << command;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
  EXPECT_EQ(run_in(folder, "ls -A | grep -E '^(out|[.]staged)'").out, "");
}

}  // namespace
}  // namespace spokecity
