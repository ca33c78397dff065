#pragma once

#include <functional>
#include <istream>
#include <map>

#include "formats/import/map_feature.h"

// The buildings of CityGML and CityJSON, as the faces of their solids.
namespace spokecity {

/// Takes a building or a part in the file's own coordinates, and the name that the file gives their
/// reference system, if any. Attributes are tags, as "measuredheight".
using ModelHandler = std::function<void(MapFeature, const std::string& crs)>;

/// How many objects of each other type there are.
using UnusedObjects = std::map<std::string, std::size_t>;

/// Both throw InputError for a file that is cut short or damaged. `file` is its name for messages.
UnusedObjects parse_city_gml(std::istream& in, const std::string& file, const ModelHandler& take);
UnusedObjects parse_city_json(std::istream& in, const std::string& file, const ModelHandler& take);

/// A building or one of its parts, while it is read.
struct ModelObject {
  /// The level of detail for chimneys, dormers and the like, which go with any other.
  static constexpr double installations = -1;

  FeatureTags tags;
  std::map<double, MapFeature> faces;  ///< By level of detail.

  /// Starts a face, or cuts a hole in the last.
  void add_ring(double detail, const std::vector<Vec3>& ring, bool is_hole);

  /// Adds the faces of a template, moved by the rows of a 4 by 4 matrix and then to `anchor`.
  /// Returns false, and adds nothing, if there are no faces or they cannot be placed.
  bool add_instance(double detail, const std::vector<std::vector<Vec3>>& rings,
                    const std::vector<double>& matrix, const Vec3& anchor);
};

/// What UnusedObjects calls those that `add_instance` refuses.
inline constexpr const char* unplaced_instances = "pieces of buildings, from templates";

/// Hands over a building, which is the first of the objects, and its parts. Solid parts become one
/// feature, so that all count their heights from one base.
void hand_over_building(std::vector<ModelObject> objects, const std::string& crs,
                        const ModelHandler& take);

/// "EPSG:25832" for any of the ways in which these files name it. Empty if it is not understood.
std::string epsg_name_of(std::string_view crs);

}  // namespace spokecity
