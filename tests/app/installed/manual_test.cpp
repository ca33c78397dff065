#include <gmock/gmock.h>

#include <cctype>
#include <fstream>
#include <set>
#include <string>
#include <vector>

#include "tests/support/data_files.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

/// A Markdown page, split at its code fences.
struct ManualPage {
  std::vector<std::string> prose;  ///< The lines outside code blocks.
  std::string script;              ///< The `sh` blocks, joined.
};

ManualPage read_manual_page(const fs::path& file) {
  ManualPage page;
  std::ifstream lines(file);
  std::string fence;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      fence = fence.empty() ? line : "";
    } else if (fence.empty()) {
      page.prose.push_back(line);
    } else if (fence == "```sh") {
      page.script += line + '\n';
    }
  }
  return page;
}

/// The anchors that GitHub gives to a page's headings.
std::set<std::string> anchors_of(const ManualPage& page) {
  std::set<std::string> anchors;
  for (const std::string& line : page.prose) {
    if (!line.starts_with('#')) continue;
    std::string anchor;
    for (const unsigned char letter : line.substr(line.find(' ') + 1)) {
      if (letter == ' ' || letter == '-') {
        anchor += '-';
      } else if (std::isalnum(letter) != 0 || letter == '_') {
        anchor += static_cast<char>(std::tolower(letter));
      }
    }
    anchors.insert(anchor);
  }
  return anchors;
}

/// The targets of a page's links and images, except URLs.
std::vector<std::string> relative_links_of(const ManualPage& page) {
  std::vector<std::string> links;
  for (const std::string& line : page.prose) {
    for (auto at = line.find("]("); at != std::string::npos; at = line.find("](", at + 2)) {
      const std::string link = line.substr(at + 2, line.find(')', at) - at - 2);
      if (link.find("://") == std::string::npos) links.push_back(link);
    }
  }
  return links;
}

TEST(Manual, TheTutorialRunsInAnEmptyFolder) {
  const ScratchFolder folder;
  const ChildOutcome outcome =
      run_in(folder, "set -e\n" + read_manual_page(source_path("docs/tutorial.md")).script);
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  for (const char* line : {"buildings +831\n", "safe +yes\n", "outcome +completed\n"}) {
    EXPECT_THAT(outcome.out, testing::ContainsRegex(line));
  }
  for (const char* picture : {"map.png", "dataset/contact_sheet.jpg", "picture/rgb/000000.png"}) {
    EXPECT_GT(folder.read(picture).size(), 100'000U) << picture;
  }
}

TEST(Manual, RelativeLinksResolve) {
  std::vector<fs::path> files{source_path("README.md"), source_path("CONTRIBUTING.md")};
  for (const fs::directory_entry& entry : fs::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") files.push_back(entry.path());
  }
  int checked = 0;
  for (const fs::path& file : files) {
    for (const std::string& link : relative_links_of(read_manual_page(file))) {
      SCOPED_TRACE(file.string() + " links to " + link);
      const std::size_t hash = link.find('#');
      const fs::path target = hash == 0 ? file : file.parent_path() / link.substr(0, hash);
      EXPECT_TRUE(fs::exists(target));
      if (hash != std::string::npos) {
        EXPECT_THAT(anchors_of(read_manual_page(target)), testing::Contains(link.substr(hash + 1)));
      }
      ++checked;
    }
  }
  EXPECT_GT(checked, 50);
}

}  // namespace
}  // namespace spokecity
