#include "formats/text/xml_reader.h"

#include <fmt/format.h>
#include <tinyxml2.h>

#include <algorithm>

#include "formats/files/text_file.h"
#include "formats/text/point_list.h"
#include "formats/text/xml_screen.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

/// Whether `typed` is the lower-case `name` in any letter case.
bool is_name(const char* typed, std::string_view name) {
  for (const char letter : name) {
    const char other = *typed++;
    if (other != letter && !(other >= 'A' && other <= 'Z' && other + ('a' - 'A') == letter)) {
      return false;
    }
  }
  return *typed == '\0';
}

bool is_among(const char* typed, NameList names) {
  return std::ranges::any_of(names, [&](std::string_view name) { return is_name(typed, name); });
}

std::string_view syntax_advice(tinyxml2::XMLError error) {
  switch (error) {
    case tinyxml2::XML_ERROR_EMPTY_DOCUMENT:
      return "the file is empty";
    case tinyxml2::XML_ERROR_PARSING_ATTRIBUTE:
      return "an attribute is repeated, cut short or not written as name=\"value\" in plain quotes";
    case tinyxml2::XML_ERROR_MISMATCHED_ELEMENT:
      return "the element that opens here is not closed by a tag of the same name";
    case tinyxml2::XML_ERROR_PARSING_COMMENT:
      return "a comment is not closed by -->";
    case tinyxml2::XML_ERROR_PARSING_DECLARATION:
      return "a <?...?> declaration is not closed, or is not first in the file";
    case tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED:
      return "elements are nested more than 100 deep";
    default:
      return "an element is not closed; the file may be cut short";
  }
}

}  // namespace

std::string XmlElement::name() const {
  return lower_case(element_->Name());
}

int XmlElement::line() const {
  return element_->GetLineNum();
}

void XmlElement::fail(const std::string& problem) const {
  throw InputError("{}:{}: <{}> {}", *file_, line(), text_excerpt(element_->Name()), problem);
}

void XmlElement::allow_attributes(NameList names) const {
  for (const auto* each = element_->FirstAttribute(); each != nullptr; each = each->Next()) {
    const std::string_view typed = each->Name();
    if (typed.starts_with("xmlns") || typed.starts_with("xsi:")) continue;
    const auto complain = [&](const std::string& problem) {
      throw InputError("{}:{}: <{}> {}", *file_, each->GetLineNum(), name(), problem);
    };
    if (names.empty())
      complain(fmt::format("takes no attributes; remove \"{}\"", text_excerpt(typed)));
    if (!is_among(each->Name(), names)) {
      complain(fmt::format(R"(has no attribute "{}"; did you mean "{}"?)", text_excerpt(typed),
                           nearest_name(typed, names)));
    }
    if (find(lower_case(typed)) != each->Value()) {
      complain(fmt::format("has \"{}\" twice; keep one", lower_case(typed)));
    }
  }
}

std::vector<XmlElement> XmlElement::children(std::initializer_list<std::string_view> names) const {
  const NameList allowed(names.begin(), names.size());
  std::vector<XmlElement> found;
  for (const auto* node = element_->FirstChild(); node != nullptr; node = node->NextSibling()) {
    if (node->ToText() != nullptr && !trimmed(node->Value()).empty()) {
      throw InputError("{}:{}: stray text \"{}\" inside <{}>; remove it or make it a comment",
                       *file_, node->GetLineNum(), text_excerpt(trimmed(node->Value())), name());
    }
    if (node->ToElement() == nullptr) continue;
    const XmlElement child(*node->ToElement(), *file_);
    if (allowed.empty()) child.fail(fmt::format("cannot be inside <{}>; move it out", name()));
    if (!is_among(node->Value(), allowed)) {
      child.fail(fmt::format("is not known inside <{}>; did you mean <{}>?", name(),
                             nearest_name(node->Value(), allowed)));
    }
    found.push_back(child);
  }
  return found;
}

std::vector<std::pair<std::string, std::string>> XmlElement::attributes() const {
  std::vector<std::pair<std::string, std::string>> all;
  for (const auto* each = element_->FirstAttribute(); each != nullptr; each = each->Next()) {
    all.emplace_back(lower_case(each->Name()), each->Value());
  }
  return all;
}

const char* XmlElement::find(std::string_view attribute) const {
  for (const auto* each = element_->FirstAttribute(); each != nullptr; each = each->Next()) {
    if (is_name(each->Name(), attribute)) return each->Value();
  }
  return nullptr;
}

const char* XmlElement::require(std::string_view attribute) const {
  const char* value = find(attribute);
  if (value == nullptr) fail(fmt::format("needs the attribute \"{}\"; add it", attribute));
  return value;
}

void XmlElement::reject(std::string_view attribute, std::string_view remedy) const {
  const auto* each = element_->FirstAttribute();
  while (!is_name(each->Name(), attribute)) each = each->Next();
  throw InputError("{}:{}: <{}> has {}=\"{}\"; {}", *file_, each->GetLineNum(), name(), attribute,
                   text_excerpt(each->Value()), remedy);
}

bool XmlElement::has(std::string_view attribute) const {
  return find(attribute) != nullptr;
}

std::string XmlElement::text(std::string_view attribute) const {
  const char* value = find(attribute);
  return value != nullptr ? value : "";
}

double XmlElement::number(std::string_view attribute, Bounds bounds,
                          std::optional<double> otherwise) const {
  if (otherwise && !has(attribute)) return *otherwise;
  const char* typed = require(attribute);
  const auto value = parse_number(typed);
  if (!value) reject(attribute, number_advice(typed));
  if (*value < bounds.least || *value > bounds.most) {
    reject(attribute, fmt::format("give a value from {} to {}", bounds.least, bounds.most));
  }
  return *value;
}

Vec2 XmlElement::pair(std::string_view first, std::string_view second, Bounds bounds,
                      std::optional<double> otherwise) const {
  const double x = number(first, bounds, otherwise);
  return {x, number(second, bounds, otherwise)};
}

bool XmlElement::truth(std::string_view attribute) const {
  return choice(attribute, Names<2>{"false", "true"}, 0) == 1;
}

std::optional<std::uint64_t> XmlElement::whole_number(std::string_view attribute,
                                                      Bounds bounds) const {
  if (!has(attribute)) return std::nullopt;
  const auto value = parse_whole_number(find(attribute));
  if (!value || *value < bounds.least || *value > bounds.most) {
    reject(attribute, fmt::format("give a whole number from {} to {}", bounds.least, bounds.most));
  }
  return value;
}

std::size_t XmlElement::choice(std::string_view attribute, NameList names,
                               std::optional<std::size_t> otherwise) const {
  if (otherwise && !has(attribute)) return *otherwise;
  const auto found = find_name(require(attribute), names);
  if (!found) reject(attribute, "give " + list_of_choices(names));
  return *found;
}

std::optional<Color> XmlElement::color(std::string_view attribute) const {
  if (!has(attribute)) return std::nullopt;
  const auto value = parse_color(find(attribute));
  if (!value) reject(attribute, "give six hexadecimal digits, as in ff002a");
  return value;
}

std::vector<double> XmlElement::numbers(std::string_view attribute, Bounds bounds) const {
  std::string text = require(attribute);
  std::ranges::replace_if(text, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  std::vector<double> values;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    const auto value = parse_number(word);
    if (!value || *value < bounds.least || *value > bounds.most) {
      reject(attribute,
             fmt::format("\"{}\" is not a number from {} to {}: give those, with spaces between",
                         text_excerpt(word), bounds.least, bounds.most));
    }
    values.push_back(*value + 0.0);
  }
  return values;
}

Polyline XmlElement::points(std::string_view attribute, Bounds bounds, std::size_t fewest) const {
  Polyline line;
  for (const auto& [pair, point] : parse_points(require(attribute))) {
    if (!point) {
      reject(attribute, fmt::format("\"{}\" is not a point: write east,north with decimal points, "
                                    "and spaces between points",
                                    text_excerpt(pair)));
    }
    if (point->minCoeff() < bounds.least || point->maxCoeff() > bounds.most) {
      reject(attribute, fmt::format("\"{}\" is too far out: give values from {} to {}",
                                    text_excerpt(pair), bounds.least, bounds.most));
    }
    line.push_back(*point);
  }
  if (line.size() < fewest) reject(attribute, fmt::format("give at least {} points", fewest));
  return line;
}

XmlDocument::XmlDocument(std::string_view text, std::string file)
    : file_(std::move(file)), document_(std::make_unique<tinyxml2::XMLDocument>()) {
  screen_xml(text, file_);
  if (document_->Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
    throw InputError("{}:{}: not well-formed XML: {}", file_,
                     std::max(document_->ErrorLineNum(), 1), syntax_advice(document_->ErrorID()));
  }
}

XmlDocument::~XmlDocument() = default;

XmlElement XmlDocument::root() const {
  const tinyxml2::XMLElement* top = document_->RootElement();
  if (top == nullptr) throw InputError("{}: there is no XML element in it", file_);
  if (const auto* second = top->NextSiblingElement()) {
    XmlElement(*second, file_).fail("comes after the end of the top element; move it inside");
  }
  return {*top, file_};
}

XmlElement XmlDocument::root(std::string_view name, int newest_version) const {
  const XmlElement top = root();
  if (top.name() != name) {
    top.fail(fmt::format("is at the top where <{}> should be; is this the right file?", name));
  }
  if (const double version = top.number("version", {1, 1e9}, 1); version > newest_version) {
    top.fail(
        fmt::format("is of format version {}, and this release reads up to version {}; "
                    "upgrade Spokecity to open it",
                    version, newest_version));
  }
  return top;
}

}  // namespace spokecity
