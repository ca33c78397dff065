#include "pipeline/cities/city_imagery.h"

#include "formats/city/city_file.h"
#include "formats/pictures/imagery.h"
#include "world/base/input_error.h"

namespace spokecity {

void check_imagery(const World& world, Warnings& warnings) {
  const City& city = world.city;
  if (city.imagery.empty()) return;
  const double cover = imagery_cover(city.imagery, city.bounds(), city.origin, &warnings);
  if (cover == 0) {
    throw InputError(
        "{}: it does not cover the city, whose origin is {:.5f},{:.5f}; give an @origin within "
        "the picture, or an orthophoto of that place",
        city.imagery.string(), city.origin.latitude, city.origin.longitude);
  }
  if (cover < 0.995) {
    warnings.push_back(Message("{} covers {:.1f}% of the city; the rest takes its mean colour",
                               city.imagery.string(), 100 * cover));
  }
  if (const auto side_file = imagery_side_file(city.imagery); !side_file.empty()) {
    warnings.push_back(Message("{} is applied when the city is saved, to a copy of the orthophoto",
                               side_file.string()));
  }
}

void uncover_imagery(City& city) {
  if (city.imagery.empty()) return;
  std::erase_if(city.flat_buildings, [](const FlatBuilding& flat) {
    return flat.texture == "garden" || flat.texture == "yard" || flat.texture.starts_with("field-");
  });
}

void keep_imagery_with(const std::filesystem::path& city_file, World& world) {
  City& city = world.city;
  if (city.imagery.empty() || is_plain_imagery(city.imagery)) return;
  const auto copy = imagery_path_for(city_file);
  StagedFile file(copy);
  copy_imagery(city.imagery, world.terrain.bounds(), city.origin, file);
  file.commit();
  city.imagery = copy;
}

}  // namespace spokecity
