#include "formats/export/usd_writer.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace spokecity {

UsdWriter::UsdWriter(const std::filesystem::path& path, const std::vector<std::string>& metadata)
    : file_(path) {
  line("#usda 1.0").line("(");
  for (const std::string& item : metadata) line('\t' + item);
  line(")");
}

UsdWriter& UsdWriter::open(std::string_view kind, std::string_view name,
                           const std::vector<std::string>& metadata) {
  if (metadata.empty()) {
    line(fmt::format("{} \"{}\" {{", kind, name));
  } else {
    line(fmt::format("{} \"{}\" ({}) {{", kind, name, fmt::join(metadata, "; ")));
  }
  ++depth_;
  return *this;
}

UsdWriter& UsdWriter::line(std::string_view text) {
  file_.write(std::string(depth_, '\t'));
  file_.write(text);
  file_.write("\n");
  return *this;
}

UsdWriter& UsdWriter::close() {
  --depth_;
  return line("}");
}

UsdWriter& UsdWriter::place(const Vec3& position, double rotation, const Vec3& scale) {
  line("double3 xformOp:translate = " + usd_tuple({position.x(), position.y(), position.z()}, 4));
  line("quatd xformOp:orient = " +
       usd_tuple({std::cos(rotation / 2), 0, 0, std::sin(rotation / 2)}, 9));
  line("double3 xformOp:scale = " + usd_tuple({scale.x(), scale.y(), scale.z()}, 4));
  return line(
      R"(uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:orient", "xformOp:scale"])");
}

std::string usd_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || byte == 0x7f) {
      // Three octal digits end the escape, whatever follows.
      quoted += fmt::format("\\{:03o}", byte);
      continue;
    }
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

std::string usd_name(std::string text) {
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  for (char& letter : text) {
    const bool is_letter = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
    if (!is_letter && !is_digit(letter)) letter = '_';
  }
  return text.empty() || is_digit(text[0]) ? '_' + text : text;
}

void append_usd_tuple(std::string& text, std::initializer_list<double> values, int decimals) {
  text += '(';
  append_decimals(text, values, decimals, ',');
  text += ')';
}

std::string usd_tuple(std::initializer_list<double> values, int decimals) {
  std::string text;
  append_usd_tuple(text, values, decimals);
  return text;
}

std::string usd_schemas(std::initializer_list<std::string_view> names) {
  return fmt::format("prepend apiSchemas = [\"{}\"]", fmt::join(names, "\", \""));
}

}  // namespace spokecity
