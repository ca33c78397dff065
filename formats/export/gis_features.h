#pragma once

#include <functional>
#include <string_view>
#include <variant>
#include <vector>

#include "formats/export/moving_targets.h"

// A city as layers of features with attributes, in the world frame.
namespace spokecity {

enum class GisShape { point, line, polygon };
enum class GisType { integer, real, text };

struct GisField {
  const char* name;
  GisType type;
};

/// A value may be absent.
using GisValue = std::variant<std::monostate, Id, double, std::string_view, std::string>;

struct GisFeature {
  std::variant<std::monostate, Vec2, Polyline, Polygon> geometry;
  std::vector<GisValue> values;  ///< One for each of its layer's fields; any more are left out.
};

struct GisLayer {
  const char* name;
  GisShape shape;
  std::vector<GisField> fields;
  std::size_t size;
  std::function<GisFeature(std::size_t index)> feature;
};

/// Buildings, roads and neighborhoods, and the other layers that are not empty. They refer to both
/// arguments. A field's name has one type in all layers. Every layer has the field `id`, whose
/// values are unique across them.
std::vector<GisLayer> gis_layers(const World& world, const MovingTargets& targets);

}  // namespace spokecity
