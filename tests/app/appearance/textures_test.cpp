#include <gmock/gmock.h>

#include <bit>
#include <set>

#include "formats/city/catalogue_file.h"
#include "formats/pictures/image_encoding.h"
#include "pipeline/cities/appearance.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/small_worlds.h"
#include "world/meshing/texture_choice.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Image painted(const std::string& name) {
  return load_textures({name}, {}, load_catalogue()).at(name);
}

/// The mean difference in green between each column and the next, or each row and the next.
std::vector<double> steps_across(const Image& image, bool columns) {
  const int count = columns ? image.width : image.height;
  const int length = columns ? image.height : image.width;
  const std::uint8_t* green = image.bytes.data() + 1;
  const int across = columns ? 4 : 4 * image.width;
  const int along = columns ? 4 * image.width : 4;
  std::vector<double> steps(count);
  for (int line = 0; line < count; ++line) {
    int sum = 0;
    for (int at = 0; at < length; at += 4) {
      sum += std::abs(green[line * across + at * along] -
                      green[(line + 1) % count * across + at * along]);
    }
    steps[line] = 4.0 * sum / length;
  }
  return steps;
}

std::string plain_png(Color color) {
  Image image(6, 3, 3);
  for (std::size_t at = 0; at < image.bytes.size(); at += 3) {
    std::ranges::copy(std::array{color.red, color.green, color.blue}, &image.bytes[at]);
  }
  return encode_png(image);
}

std::string chosen_facade(const TextureCatalogue& catalogue, double east, double height,
                          const std::string& use = "") {
  Building building = box_building(1, {east, 0}, 20, 20, height);
  building.use = use;
  building.body.texture = "";
  choose_textures(building, catalogue, 1);
  return building.body.texture;
}

TEST(BuiltInTextures, AllPaintAtTrueScaleWithoutASeam) {
  const TextureCatalogue catalogue = load_catalogue();
  std::set<std::string> families;
  std::set<std::size_t> pictures;
  for (const TextureEntry& entry : catalogue.entries) {
    SCOPED_TRACE(entry.name);
    const Image image = painted(entry.name);
    ASSERT_EQ(image.channels, 4);
    EXPECT_TRUE(std::has_single_bit(image.bytes.size()));
    const std::string_view bytes(reinterpret_cast<const char*>(image.bytes.data()),
                                 image.bytes.size());
    EXPECT_TRUE(pictures.insert(std::hash<std::string_view>()(bytes)).second);
    // The step from the last line to the first is like those within. A ground floor never stacks.
    for (const bool columns : {true, false}) {
      if (!columns && (entry.role == TextureRole::street || entry.name == "car-park" ||
                       entry.name == "roof-green"))
        continue;
      const std::vector<double> steps = steps_across(image, columns);
      EXPECT_LE(steps.back(), 1.6 * *std::max_element(steps.begin(), steps.end() - 1) + 1);
    }
    if (entry.role != TextureRole::facade) continue;
    families.insert(entry.name.substr(0, entry.name.find('-')));
    EXPECT_GE(std::min(image.width / entry.width, image.height / entry.height), 34);
    EXPECT_NEAR(entry.height / entry.floors, 3.2, 0.45);
    const TextureEntry* street = catalogue.find(entry.name + "-street");
    ASSERT_NE(street, nullptr);
    EXPECT_DOUBLE_EQ(street->width / street->bays, entry.width / entry.bays);
  }
  EXPECT_GE(families.size(), 12);
}

TEST(BuiltInTextures, HaveAGlossyWindowInEachBayAndMattWallBetween) {
  const Image image = painted("brick-2");
  const TextureEntry entry = *load_catalogue().find("brick-2");
  const auto gloss = [&](double bay, double floor) {
    return image.pixel(static_cast<int>(bay * image.width / entry.bays),
                       static_cast<int>(floor * image.height / entry.floors))[3];
  };
  for (int bay = 0; bay < entry.bays; ++bay) {
    for (int floor = 0; floor < entry.floors; ++floor) {
      EXPECT_GT(gloss(bay + 0.4, floor + 0.48), 100);
      EXPECT_EQ(gloss(bay, floor + 0.48), 0);
      EXPECT_EQ(gloss(bay + 0.4, floor), 0);
    }
  }
  EXPECT_TRUE(painted("brick-2").bytes == image.bytes);
}

TEST(TextureChoice, SuitsHeightAndUseAndVaries) {
  const TextureCatalogue catalogue = load_catalogue();
  std::set<std::string> seen;
  for (int i = 0; i < 400; ++i) {
    const double height = 3 + 0.002 * i * i;
    const TextureEntry* facade = catalogue.find(chosen_facade(catalogue, i, height));
    ASSERT_NE(facade, nullptr);
    EXPECT_TRUE(facade->min_height <= height && height <= facade->max_height) << facade->name;
    seen.insert(facade->name);
    EXPECT_THAT(chosen_facade(catalogue, i, 9, "warehouse"),
                testing::ContainsRegex("metal|mill|ribbon"));
  }
  EXPECT_GE(seen.size(), 24);
  EXPECT_EQ(chosen_facade(catalogue, 0, 25, "castle"), "castle-1");
}

TEST(Catalogue, PhotographsGoOnBuildingsOfTheirRangeAndOnNoOthers) {
  const ScratchFolder folder;
  folder.write("my shop #2.PNG", plain_png(rgb(0x204080)));
  const auto catalogue = load_catalogue(
      folder.write("list.txt", "# mine\r\n\r\nmy shop #2.PNG\t10 20  12 9 floors=3 # note\r\n"));
  const TextureEntry* entry = catalogue.find("my-shop--2");
  ASSERT_NE(entry, nullptr);
  EXPECT_EQ(std::tuple(entry->width, entry->height, entry->bays, entry->floors),
            std::tuple(12, 9, 1, 3));
  for (int height = 5; height < 30; ++height) {
    EXPECT_EQ(chosen_facade(catalogue, height, height) == entry->name,
              height >= 10 && height <= 20);
  }
  const Image image = load_textures({entry->name}, {}, catalogue).at(entry->name);
  EXPECT_EQ(std::pair(image.width, image.height), std::pair(8, 4));
  EXPECT_THAT(std::vector(image.pixel(3, 2), image.pixel(4, 2)),
              testing::ElementsAre(0x20, 0x40, 0x80, 0));
}

TEST(Catalogue, OnlyImagesInUseAreRead) {
  const ScratchFolder folder;
  folder.write("broken.jpg", "not a picture");
  const auto catalogue = load_catalogue(folder.write("list.txt", "broken.jpg 0 10 5 5"));
  EXPECT_EQ(load_textures({"bark", "", "bark"}, {}, catalogue).size(), 1);
  EXPECT_THAT(refusal_of([&] { load_textures({"broken"}, {}, catalogue); }),
              HasSubstr("broken.jpg"));
}

TEST(Catalogue, ALineReplacesABuiltInTextureOrReusesItsImage) {
  const ScratchFolder folder;
  folder.write("a.png", plain_png({}));
  const auto catalogue = load_catalogue(folder.write(
      "list.txt",
      "a.png 3 3 name=park\n\"a.png\" 6 6 name=brick-1\npaint:brick-2 90 300 12 12 name=tall"));
  EXPECT_EQ(catalogue.find("park")->role, TextureRole::ground);
  EXPECT_EQ(catalogue.find("park")->width, 3);
  EXPECT_EQ(catalogue.find("brick-1")->max_height, load_catalogue().find("brick-1")->max_height);
  EXPECT_EQ(catalogue.find("brick-1-street"), nullptr);
  EXPECT_EQ(catalogue.find("tall")->floors, 4);
  EXPECT_TRUE(load_textures({"tall"}, {}, catalogue).at("tall").bytes == painted("brick-2").bytes);
}

TEST(Catalogue, AFaultNamesItsLine) {
  const ScratchFolder folder;
  folder.write("a.png", plain_png({}));
  const std::vector<std::pair<std::string, std::string>> faults{
      {"gone.png 0 10 5 5", "gone.png: no such file"},
      {"a.png 0 10 5 5", "line 2 already has"},
      {"a.png 5 5 name=b", "followed by 2 numbers"},
      {"a.png 0 10 5,5 5 name=b", "decimals with a point"},
      {"a.png 20 10 5 5 name=b", "highest height is 10"},
      {"a.png 0 10 0 5 name=b", "width is 0"},
      {"a.png 0 10 5 5 name=../b", "cannot name a texture"},
      {"a.png 0 10 5 5 name=imagery", "cannot name a texture"},
      {"a.png 0 10 5 5 name=b bays=2.5", "bays=2.5"},
      {"a.png 0 10 5 5 name=b role=wall", "role=wall"},
      {"a.png 0 10 5 5 floor=2", "\"floor=2\" is not an option"},
      {"a.vrt 0 10 5 5", "does not start with an image"},
      {"\"a.png 0 10 5 5", "never closes"},
      {"paint:brik-1 0 10 5 5", "paint:brick-1?"}};
  for (const auto& [line, message] : faults) {
    const auto file = folder.write("list.txt", "# first\na.png 0 10 5 5\n\n" + line);
    EXPECT_THAT(refusal_of([&] { load_catalogue(file); }),
                AllOf(HasSubstr("list.txt:4: "), HasSubstr(message)));
  }
  EXPECT_THAT(refusal_of([&] { load_catalogue(folder.write("list.txt", "# none")); }),
              HasSubstr("no texture"));
}

}  // namespace
}  // namespace spokecity
