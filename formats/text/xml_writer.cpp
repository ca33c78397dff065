#include "formats/text/xml_writer.h"

#include <tinyxml2.h>

#include <deque>

#include "formats/files/text_file.h"
#include "world/base/text_values.h"

namespace spokecity {

struct XmlWriter::State {
  class TwoSpacePrinter : public tinyxml2::XMLPrinter {
    void PrintSpace(int depth) override {
      for (int level = 0; level < depth; ++level) Write("  ");
    }
  };

  TwoSpacePrinter printer;
  std::deque<std::string> open_elements;  ///< The printer keeps pointers to these.
};

XmlWriter::XmlWriter() : state_(std::make_unique<State>()) {
  state_->printer.PushDeclaration(R"(xml version="1.0" encoding="UTF-8")");
}

XmlWriter::~XmlWriter() = default;

XmlWriter& XmlWriter::open(std::string_view element) {
  state_->printer.OpenElement(state_->open_elements.emplace_back(element).c_str());
  return *this;
}

XmlWriter& XmlWriter::attribute(std::string_view name, std::string_view value) {
  state_->printer.PushAttribute(std::string(name).c_str(), printable_text(value).c_str());
  return *this;
}

XmlWriter& XmlWriter::attribute(std::string_view name, double value, double tolerance) {
  return attribute(name, number_text(value, tolerance));
}

XmlWriter& XmlWriter::attribute(std::string_view name, const Polyline& points, double tolerance) {
  std::string list;
  for (const Vec2& point : points) {
    if (!list.empty()) list += ' ';
    list += number_text(point.x(), tolerance) + ',' + number_text(point.y(), tolerance);
  }
  return attribute(name, list);
}

XmlWriter& XmlWriter::angle(std::string_view name, double value) {
  // The tolerance takes off what the trip through radians added.
  return attribute(name, degrees(value), 2e-13);
}

XmlWriter& XmlWriter::text(std::string_view value) {
  state_->printer.PushText(printable_text(value).c_str());
  return *this;
}

XmlWriter& XmlWriter::close() {
  state_->printer.CloseElement();
  state_->open_elements.pop_back();
  return *this;
}

std::string_view XmlWriter::document() const {
  return {state_->printer.CStr(), static_cast<std::size_t>(state_->printer.CStrSize() - 1)};
}

}  // namespace spokecity
