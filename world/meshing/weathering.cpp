#include "world/meshing/weathering.h"

#include <fmt/format.h>

#include "world/base/noise.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Each lawn is greener or drier than the next, and uneven within itself.
auto lawn_tint(const TextureFrame& frame) {
  const auto key = static_cast<std::uint64_t>(std::llround(frame.origin.x() * 1009) +
                                              std::llround(frame.origin.y() * 7));
  const double dryness = Random(0, "lawn", key).uniform(0.2, 0.8);
  return [dryness](const Vec2& point, const Vec3&) {
    const double dry = dryness + 1.3 * fractal_noise(11, point.x() / 38, point.y() / 38, 2);
    const double light = gradient_noise(12, point.x() / 21, point.y() / 21);
    return shaded(mixed(rgb(0xd2e2d6), rgb(0xfff8f0), dry), 0.95 + 0.1 * light);
  };
}

}  // namespace

const TextureEntry& weathered_texture(const TextureCatalogue& catalogue, std::string_view name,
                                      std::string_view state) {
  const TextureEntry& clean = texture_named(catalogue, name);
  const bool built_in = clean.image.starts_with(painted_prefix) &&
                        std::string_view(clean.image).substr(painted_prefix.size()) == name;
  const TextureEntry* changed =
      built_in ? catalogue.find(fmt::format("{}-{}", name, state)) : nullptr;
  return changed != nullptr ? *changed : clean;
}

Color paving_tint(const Vec2& point) {
  const double warmth = gradient_noise(13, point.x() / 130, point.y() / 130);
  const double light = fractal_noise(14, point.x() / 60, point.y() / 60, 2);
  return shaded(mixed(rgb(0xf2f7fc), rgb(0xfff7ee), 0.5 + 1.2 * warmth), 0.92 + 0.17 * light);
}

void weather_patches(std::vector<GroundPatch>& patches, const TextureCatalogue& catalogue,
                     Season season) {
  for (GroundPatch& patch : patches) {
    if (patch.color) continue;
    if (!patch.only_on.empty()) patch.only_on = weathered_texture(catalogue, patch.only_on).name;
    const bool lawn = patch.material == "park" || patch.material == "garden";
    const TextureEntry& clean = texture_named(catalogue, patch.material);
    const TextureEntry& shown =
        weathered_texture(catalogue, patch.material, lawn ? name_of(season, season_names) : "worn");
    if (&shown == &clean) continue;
    patch.material = shown.name;
    patch.frame.u_axis *= clean.width / shown.width;
    patch.frame.v_axis *= clean.height / shown.height;
    if (lawn) {
      patch.color = lawn_tint(patch.frame);
    } else if (clean.name != "kerb") {
      patch.color = [](const Vec2& point, const Vec3&) { return paving_tint(point); };
    }
  }
}

void weather_roofs(Building& building, const TextureCatalogue& catalogue) {
  const auto weather = [&](Volume& volume) {
    if (volume.roof_texture.empty()) return;
    volume.roof_texture = weathered_texture(catalogue, volume.roof_texture).name;
  };
  weather(building.body);
  for (Volume& part : building.parts) weather(part);
}

}  // namespace spokecity
