#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "world/base/color.h"
#include "world/geometry/bounds.h"
#include "world/geometry/polyline.h"

namespace tinyxml2 {
class XMLDocument;
class XMLElement;
}  // namespace tinyxml2

// Strict reading of XML that people may have typed. Names match whatever their letter case. Every
// failure is an InputError with the file, the line, the value and the remedy.
namespace spokecity {

using NameList = std::span<const std::string_view>;

class XmlElement {
 public:
  XmlElement(const tinyxml2::XMLElement& element, const std::string& file)
      : element_(&element), file_(&file) {}

  /// In lower case.
  std::string name() const;
  int line() const;

  /// Throws for any other attribute, naming the nearest of these. Call it before reading any.
  void allow_attributes(NameList names) const;
  void allow_attributes(std::initializer_list<std::string_view> names) const {
    allow_attributes(NameList(names.begin(), names.size()));
  }

  /// Throws for a child of any other name, and for loose text.
  std::vector<XmlElement> children(std::initializer_list<std::string_view> names) const;

  /// Every attribute's name and value, in order.
  std::vector<std::pair<std::string, std::string>> attributes() const;

  bool has(std::string_view attribute) const;

  /// Empty if it is absent.
  std::string text(std::string_view attribute) const;

  /// Where no `otherwise` is given, the attribute is required.
  double number(std::string_view attribute, Bounds bounds,
                std::optional<double> otherwise = {}) const;
  Vec2 pair(std::string_view first, std::string_view second, Bounds bounds,
            std::optional<double> otherwise = {}) const;
  std::size_t choice(std::string_view attribute, NameList names,
                     std::optional<std::size_t> otherwise = {}) const;

  /// "true" or "false"; false if it is absent.
  bool truth(std::string_view attribute) const;

  std::optional<std::uint64_t> whole_number(std::string_view attribute, Bounds bounds) const;
  std::optional<Color> color(std::string_view attribute) const;

  /// Numbers with spaces between them.
  std::vector<double> numbers(std::string_view attribute, Bounds bounds) const;

  /// "east,north east,north ...", with at least `fewest` points.
  Polyline points(std::string_view attribute, Bounds bounds, std::size_t fewest) const;

  /// Throws "FILE:LINE: <name> problem".
  [[noreturn]] void fail(const std::string& problem) const;

 private:
  const char* find(std::string_view attribute) const;
  const char* require(std::string_view attribute) const;
  [[noreturn]] void reject(std::string_view attribute, std::string_view remedy) const;

  const tinyxml2::XMLElement* element_;
  const std::string* file_;
};

class XmlDocument {
 public:
  /// `text` is UTF-8, and `file` its name for messages.
  XmlDocument(std::string_view text, std::string file);
  ~XmlDocument();
  XmlDocument(const XmlDocument&) = delete;
  XmlDocument& operator=(const XmlDocument&) = delete;

  /// The single top element, whatever its name.
  XmlElement root() const;

  /// Throws unless it has this name, and a `version` (1 if absent) of at most `newest_version`.
  XmlElement root(std::string_view name, int newest_version) const;

 private:
  std::string file_;
  std::unique_ptr<tinyxml2::XMLDocument> document_;
};

}  // namespace spokecity
