#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "world/geometry/polyline.h"

namespace spokecity {

/// Writes indented XML with tinyxml2, without building a tree. Values are escaped, so users' text
/// stays text; numbers do not depend on the locale.
class XmlWriter {
 public:
  XmlWriter();
  ~XmlWriter();
  XmlWriter(const XmlWriter&) = delete;
  XmlWriter& operator=(const XmlWriter&) = delete;

  XmlWriter& open(std::string_view element);
  XmlWriter& attribute(std::string_view name, std::string_view value);

  /// The shortest text for a number within `tolerance` of the value.
  XmlWriter& attribute(std::string_view name, double value, double tolerance = 0);

  /// "east,north east,north ...".
  XmlWriter& attribute(std::string_view name, const Polyline& points, double tolerance = 0);

  /// An angle in radians, written in degrees.
  XmlWriter& angle(std::string_view name, double value);

  XmlWriter& text(std::string_view value);
  XmlWriter& close();

  /// An element that holds only text.
  XmlWriter& leaf(std::string_view element, std::string_view value) {
    return open(element).text(value).close();
  }

  /// The document, once every element is closed. It lives as long as the writer.
  std::string_view document() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
