#include "citygen/streets/street_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <unordered_set>

#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr std::string_view plain_name_words =
    "Alder Almond Anchor Apple Archer Ash Aspen Baker Barley Beacon Beech Bell Birch Bishop "
    "Bramble Brewer Brook Candle Canal Carter Cedar Chandler Chapel Cherry Chestnut Clover Cooper "
    "Copper Coral Crane Crown Curlew Cypress Dale Draper Dove Eagle Elder Elm Falcon Fern Finch "
    "Flint Forge Fountain Foundry Garnet Glover Granite Hawthorn Hazel Heather Heron Holly Iris "
    "Ivy Jasmine Juniper Kestrel Kiln King Lantern Larch Lark Laurel Lilac Linden Magnolia Maple "
    "Market Mason Meadow Mercer Mill Mulberry Myrtle Oak Olive Orchard Osprey Otter Pear Pine "
    "Plover Poplar Potter Primrose Quarry Queen Raven Reed Robin Rose Rowan Saddler Saffron Sage "
    "Silver Slate Sparrow Spring Spruce Summer Swallow Swan Sycamore Tanner Thistle Union Vine "
    "Violet Walnut Weaver Willow Winter Wren Yarrow Yew";
constexpr std::string_view name_beginnings =
    "Ash Bar Bel Black Brad Bright Broad Brook Cal Clay Cold Cran Dun Elm Fair Fen Fox Glen Gold "
    "Green Hal Hart Haw Hay High Hol Kings Lang Lin Long Lyn Mar Mel Mid Mill Moor Nor Oak Pen "
    "Red Rock Rose Rush Sand Shel Stan Stone Sun Thorn Wal Water Wes Whit Wil Win Wood";
constexpr std::string_view name_endings =
    "bank borough bourne bridge brook bury by cliff combe cote croft dale den field ford gate "
    "grove ham haven hill holm hurst land leigh ley mead mere mont ridge shaw side stead stow "
    "thorpe ton vale view well wick worth";
constexpr Names<8> name_prefixes{"Old",   "New",    "Upper",  "Lower",
                                 "Great", "Little", "Middle", "Long"};

class NameBook {
 public:
  explicit NameBook(std::uint64_t seed) : random_(seed, "street names") {}

  void reserve(const std::string& name) { used_.insert(name); }

  /// An unused name. Successive attempts use a plain word, a coined word, a prefix, then a number.
  std::string fresh(std::span<const std::string_view> kinds, bool coined) {
    for (int attempt = coined ? 3 : 0;; ++attempt) {
      std::string name(random_.pick(attempt < 3 ? words_ : beginnings_));
      if (attempt >= 3) name += random_.pick(endings_);
      if (attempt >= 6) name = fmt::format("{} {}", random_.pick(name_prefixes), name);
      if (!kinds.empty()) name += fmt::format(" {}", random_.pick(kinds));
      if (attempt >= 12) name += fmt::format(" {}", used_.size());
      if (used_.insert(name).second) return name;
    }
  }

 private:
  Random random_;
  std::vector<std::string_view> words_ = split(plain_name_words, ' ');
  std::vector<std::string_view> beginnings_ = split(name_beginnings, ' ');
  std::vector<std::string_view> endings_ = split(name_endings, ' ');
  std::unordered_set<std::string> used_;
};

std::span<const std::string_view> name_kinds_for(const Road& road) {
  static constexpr Names<4> major{"Avenue", "Avenue", "Boulevard", "Road"};
  static constexpr Names<5> minor{"Street", "Street", "Street", "Drive", "Way"};
  static constexpr Names<5> brief{"Street", "Place", "Row", "Terrace", "Court"};
  static constexpr Names<2> country{"Lane", "Road"};
  static constexpr Names<2> path{"Walk", "Path"};
  if (road.type == RoadType::path) return path;
  if (road.pavement == 0) return country;
  if (road.type == RoadType::major) return major;
  return length_of(road.points) < 150 ? brief : minor;
}

std::string_view kind_of_water(const Water& water, const City& city) {
  const double shore = length_of(water.outline.outer);
  if (shore * shore > 60 * area_of(water.outline)) return "River";
  return city.bounds().contains(bounds_of(water.outline)) ? "Lake" : "Bay";
}

}  // namespace

void name_streets(City& city, std::uint64_t seed) {
  constexpr Names<4> nameless{territory_type, "water", "farm", "empty"};
  NameBook book(seed);
  for (const Road& road : city.roads) book.reserve(road.name);
  for (const Water& water : city.waters) book.reserve(water.name);
  for (const Place& place : city.places) book.reserve(place.name);
  for (const Neighborhood& district : city.neighborhoods) book.reserve(district.name);

  for (Road& road : city.roads) {
    if (road.name.empty()) road.name = book.fresh(name_kinds_for(road), false);
  }
  for (Water& water : city.waters) {
    if (water.name.empty()) water.name = book.fresh(Names<1>{kind_of_water(water, city)}, true);
  }
  for (Neighborhood& district : city.neighborhoods) {
    if (district.name.empty() && std::ranges::count(nameless, district.type) == 0)
      district.name = book.fresh({}, true);
  }
}

std::vector<std::string> coined_names(std::size_t count, std::uint64_t seed) {
  NameBook book(seed);
  std::vector<std::string> names(count);
  for (std::string& name : names) name = book.fresh({}, true);
  return names;
}

}  // namespace spokecity
