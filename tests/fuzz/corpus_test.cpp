#include <gtest/gtest.h>

#include "formats/files/file_io.h"
#include "tests/fuzz/harnesses.h"
#include "tests/support/data_files.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Contents by file name. A name that starts with "refused" is of a file that must be.
std::map<std::string, std::string> corpus_of(const FuzzHarness& harness) {
  std::map<std::string, std::string> files;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_path("tests/fuzz/corpus") / harness.name)) {
    files[entry.path().filename().string()] = read_file(entry.path(), 1 << 20);
  }
  return files;
}

TEST(FuzzCorpus, EachFileIsAcceptedOrRefusedAsItsNameSays) {
  for (const FuzzHarness& harness : fuzz_harnesses) {
    const auto files = corpus_of(harness);
    EXPECT_GE(files.size(), 2U) << harness.name;
    for (const auto& [name, bytes] : files) {
      EXPECT_EQ(harness.run(bytes), !name.starts_with("refused")) << harness.name << '/' << name;
    }
  }
}

TEST(FuzzCorpus, SurvivesCutsAndChangedBytes) {
  for (const FuzzHarness& harness : fuzz_harnesses) {
    for (const auto& [name, bytes] : corpus_of(harness)) {
      Random random(1, name);
      for (int trial = 0; trial < 100; ++trial) {
        const int place = random.integer(0, static_cast<int>(bytes.size()) - 1);
        std::string changed = bytes;
        changed[place] = static_cast<char>(random.integer(0, 255));
        EXPECT_NO_THROW(harness.run(changed)) << changed;
        EXPECT_NO_THROW(harness.run(bytes.substr(0, place))) << name << " cut at " << place;
      }
    }
  }
}

}  // namespace
}  // namespace spokecity
