#include "citygen/textures/paint_texture.h"

#include <fmt/format.h>

#include <bit>
#include <stdexcept>

#include "citygen/textures/country_surfaces.h"
#include "citygen/textures/facades.h"
#include "citygen/textures/surfaces.h"

namespace spokecity {
namespace {

/// The first power of two that gives a texture 34 pixels a metre or more.
int painted_pixels(double metres, int most) {
  return std::clamp<int>(std::bit_ceil(static_cast<unsigned>(metres * 34)), 128, most);
}

paint::Canvas canvas_for(const TextureEntry& entry, int most_pixels) {
  return {entry.width, entry.height, painted_pixels(entry.width, most_pixels),
          painted_pixels(entry.height, most_pixels), Random(0, entry.name)};
}

const TextureEntry& built_in_entry(std::string_view name, const TextureCatalogue& built_in) {
  const TextureEntry* entry = built_in.find(name);
  if (entry == nullptr) throw std::logic_error(fmt::format("no built-in texture is {}", name));
  return *entry;
}

}  // namespace

Image paint_texture(std::string_view name, const TextureCatalogue& built_in) {
  const TextureEntry& entry = built_in_entry(name, built_in);
  for (const auto surfaces :
       {paint::roof_surfaces(), paint::land_surfaces(), paint::country_surfaces(),
        paint::paved_surfaces(), paint::worn_road_surfaces(), paint::weathered_surfaces()}) {
    const auto surface = std::ranges::find(surfaces, name, &paint::Surface::name);
    if (surface == surfaces.end()) continue;
    paint::Canvas canvas = canvas_for(entry, surface->most_pixels);
    surface->paint(canvas);
    return canvas.image();
  }

  const bool is_facade = entry.role == TextureRole::facade;
  const TextureEntry& facade =
      is_facade ? entry : built_in_entry(name.substr(0, name.rfind('-')), built_in);
  const paint::FacadeStyle* style = paint::find_facade_style(facade.name);
  if (style == nullptr) throw std::logic_error(fmt::format("nothing paints {}", name));
  const double floor = facade.height / facade.floors;
  paint::Canvas canvas = canvas_for(entry, 1024);
  if (is_facade) {
    paint::paint_facade(canvas, *style, entry.bays, entry.floors);
  } else if (entry.role == TextureRole::street) {
    paint::paint_street_floor(canvas, *style, entry.bays, floor);
  } else {
    paint::paint_cladding(canvas, style->wall, facade.width / facade.bays, floor);
  }
  return canvas.image();
}

}  // namespace spokecity
