#include "world/meshing/texture_choice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "world/base/random.h"
#include "world/solids.h"

namespace spokecity {
namespace {

enum class FacadeUse { other, house, terrace, flats, shop, office, civic, works, farm, castle };

/// How often a family of facades is used on each `FacadeUse`, in the enumeration's order.
struct FacadeFamily {
  std::string_view name;
  std::array<double, 10> weights;
  bool painted = false;  ///< Its image is near white, and each building has its own colour.
};

constexpr std::array<FacadeFamily, 17> facade_families{{
    {"glass", {2, 0, 0, 0.4, 0.1, 3, 0.3, 0, 0, 0}},
    {"ribbon", {1.5, 0, 0, 0.3, 0.2, 3, 1, 0.5, 0, 0}},
    {"granite", {2, 0, 0, 1, 0.2, 3, 1, 0, 0, 0}},
    {"concrete", {2, 0, 0, 2, 0.5, 2.5, 1, 0.5, 0, 0}},
    {"brutalist", {1, 0, 0, 1, 0, 1.5, 2, 0, 0, 0}},
    {"balcony", {1.5, 0, 0, 5, 0.5, 0, 0, 0, 0, 0}},
    {"limestone", {2, 0, 0.3, 1.5, 2, 2, 5, 0, 0, 0}},
    {"sandstone", {2, 0, 0.7, 2, 2, 1.5, 5, 0, 0, 0}},
    {"brick", {2.5, 0.1, 3, 3, 3, 1, 1.5, 0, 0, 0}},
    {"stucco", {3, 0.1, 4, 4, 4, 0.5, 0.5, 0, 0, 0}, true},
    {"mill", {0.3, 0, 0, 0.3, 0, 0.3, 0, 3, 0, 0}},
    {"metal", {0.05, 0, 0, 0, 0, 0, 0, 4, 1, 0}},
    {"siding", {1, 3, 0.4, 0.2, 0, 0, 0, 0, 0.3, 0}, true},
    {"cottage", {1, 3, 1.5, 0.2, 0, 0, 0, 0, 0.3, 0}},
    {"barn", {0, 0, 0, 0, 0, 0, 0, 0, 6, 0}},
    {"castle", {0, 0, 0, 0, 0, 0, 0, 0, 0, 1}},
    {"", {1, 1, 1, 1, 1, 1, 1, 1, 1, 0}},
}};

constexpr std::array house_paints{rgb(0xffffff), rgb(0xfff6e2), rgb(0xf7e6bc), rgb(0xf0d2b4),
                                  rgb(0xe6c0ae), rgb(0xd2dccb), rgb(0xc6d3dd), rgb(0xdcdad6),
                                  rgb(0xfdf0d0), rgb(0xaebcc4)};

/// Repeats make the commoner ones more likely.
constexpr Names<9> pitched_roofs{"roof-tile",       "roof-tile",    "roof-brown-tile",
                                 "roof-brown-tile", "roof-slate",   "roof-slate",
                                 "roof-shingle",    "roof-shingle", "roof-slate"};
constexpr Names<12> flat_roofs{"roof-gravel",   "roof-gravel",   "roof-gravel",   "roof-membrane",
                               "roof-membrane", "roof-membrane", "roof-bitumen",  "roof-bitumen",
                               "roof-bitumen",  "roof-concrete", "roof-concrete", "roof-green"};

/// By the words that the generator and OpenStreetMap use.
FacadeUse facade_use_of(const Building& building) {
  const std::string use = lower_case(building.use);
  const auto is_any = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](auto word) { return use.find(word) != use.npos; });
  };
  if (is_any({"castle", "keep", "fort", "gatehouse", "church"})) return FacadeUse::castle;
  if (is_any({"warehouse", "factory", "industr", "hangar", "garage", "shed", "works", "depot"})) {
    return FacadeUse::works;
  }
  if (is_any({"terrace"})) return FacadeUse::terrace;
  if (is_any({"shop", "retail"})) return FacadeUse::shop;
  if (is_any({"barn", "stable", "farm_aux"})) return FacadeUse::farm;
  if (is_any({"house", "detached", "villa", "bungalow", "farm", "cabin"})) return FacadeUse::house;
  if (is_any({"apartment", "flats", "residen", "dormitory", "hotel"})) return FacadeUse::flats;
  if (is_any({"office", "commercial", "tower"})) return FacadeUse::office;
  if (is_any({"campus", "universit", "school", "cathedral", "temple", "civic", "public",
              "government", "hall", "barracks", "museum"})) {
    return FacadeUse::civic;
  }
  return FacadeUse::other;
}

bool has_pitched_roof(const Building& building) {
  return std::ranges::any_of(volumes_of(building),
                             [](const Volume& volume) { return volume.roof != RoofShape::flat; });
}

/// The last family, which has no name, takes any that a user's catalogue adds.
const FacadeFamily& facade_family_of(const TextureEntry& entry) {
  return *std::ranges::find_if(facade_families, [&](const FacadeFamily& family) {
    return entry.name.starts_with(family.name);
  });
}

/// The user's own images of a role whose range holds the height.
std::vector<const TextureEntry*> fitting_photographs(const TextureCatalogue& catalogue,
                                                     TextureRole role, double height) {
  std::vector<const TextureEntry*> found;
  for (const TextureEntry& entry : catalogue.entries) {
    if (entry.role == role && height >= entry.min_height && height <= entry.max_height &&
        !entry.image.starts_with(painted_prefix)) {
      found.push_back(&entry);
    }
  }
  return found;
}

/// Among those nearest to suiting the height. One that is wrong for the use is a last resort.
const TextureEntry* draw_facade(const TextureCatalogue& catalogue, double height, FacadeUse use,
                                Random& random) {
  const TextureEntry* chosen = nullptr;
  double least_miss = INFINITY;
  double total = 0;
  for (const TextureEntry& entry : catalogue.entries) {
    if (entry.role != TextureRole::facade) continue;
    const double miss = std::max({entry.min_height - height, height - entry.max_height, 0.0});
    if (miss > least_miss) continue;
    if (miss < least_miss) total = 0;
    least_miss = miss;
    const auto& weights = facade_family_of(entry).weights;
    const double weight = weights[static_cast<std::size_t>(use)] + 1e-6 * weights[0] + 1e-12;
    total += weight;
    if (random.uniform() * total < weight) chosen = &entry;
  }
  return chosen;
}

void choose_facade(Building& building, const TextureCatalogue& catalogue, Random random) {
  Volume& body = building.body;
  const auto photographs = fitting_photographs(catalogue, TextureRole::facade, body.height);
  if (!photographs.empty()) {
    body.texture = random.pick(photographs)->name;
    return;
  }
  FacadeUse use = facade_use_of(building);
  // Under a pitched roof, offices and flats are old masonry, like the shops.
  if ((use == FacadeUse::office || use == FacadeUse::flats) && has_pitched_roof(building))
    use = FacadeUse::shop;
  const TextureEntry* facade = draw_facade(catalogue, body.height, use, random);
  if (facade == nullptr) return;
  body.texture = facade->name;
  if (body.color != Color{}) return;
  const double warmth = random.uniform(-1, 1);
  const Color cast = mixed(Color{}, warmth > 0 ? rgb(0xfff3e4) : rgb(0xecf4ff), std::abs(warmth));
  const Color paint = facade_family_of(*facade).painted ? random.pick(house_paints) : cast;
  body.color = shaded(paint, random.uniform(0.88, 1));
}

void choose_roof(Building& building, const TextureCatalogue& catalogue, Random random) {
  Volume& body = building.body;
  const auto photographs = fitting_photographs(catalogue, TextureRole::roof, body.height);
  const bool pitched = has_pitched_roof(building);
  const FacadeUse use = facade_use_of(building);
  std::string_view name = pitched ? random.pick(pitched_roofs) : random.pick(flat_roofs);
  if (pitched && (use == FacadeUse::works || use == FacadeUse::farm)) name = "roof-metal";
  if (use == FacadeUse::castle) name = pitched ? "roof-slate" : "roof-concrete";
  if (!photographs.empty()) name = random.pick(photographs)->name;
  if (catalogue.find(name) != nullptr) body.roof_texture = name;
}

}  // namespace

void choose_textures(Building& building, const TextureCatalogue& catalogue, std::uint64_t seed) {
  // The place is the key, as a building may have no id yet.
  const Vec2 place = bounds_of(outline_of(building.body.footprint)).center();
  const auto key = static_cast<std::uint64_t>(std::llround(place.x() * 10)) * 0x9e3779b1 +
                   static_cast<std::uint64_t>(std::llround(place.y() * 10));
  if (building.body.texture.empty())
    choose_facade(building, catalogue, Random(seed, "facade", key));
  if (building.body.roof_texture.empty())
    choose_roof(building, catalogue, Random(seed, "roof", key));
}

}  // namespace spokecity
