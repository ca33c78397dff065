#include "formats/flight/zone_table.h"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>

#include "formats/files/text_file.h"
#include "formats/text/csv_table.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

bool mentions_polygon(std::string_view text) {
  const std::string lower = lower_case(text);
  return lower.find("polygon") != std::string::npos && lower.find("((") != std::string::npos;
}

/// A zone called "#2" is no comment, and nor is a header whose first column is "#". A polygon with
/// only the sign before it has been commented out.
bool is_zone_row(std::string_view line) {
  if (line.find_first_of(",;\t|") == 1) return true;
  const std::string start = lower_case(line.substr(0, line.find('(')));
  return mentions_polygon(line) && start.find_first_of(",;\t|") != std::string::npos;
}

std::size_t shape_column_of(const CsvTable& table) {
  const std::vector<std::string>& header = table.header();
  if (std::ranges::any_of(header, mentions_polygon)) {
    table.fail(table.rows(),
               "a polygon stands where the header should; start with a row such as WKT,name that "
               "names every column, and put each polygon in quotes");
  }
  for (const char* name : {"wkt", "geometry", "geom", "the_geom", "wkt_geom"}) {
    if (const auto found = table.find_column(name)) return *found;
  }
  for (std::size_t column = 0; column < header.size() && table.rows() > 0; ++column) {
    if (mentions_polygon(table.raw_text(0, column))) return column;
  }
  return table.column("WKT");
}

/// From WKT, or from the GeoJSON or hexadecimal WKB that databases write. Null if it is none.
GdalGeometry shape_in_cell(std::string cell) {
  if (cell.starts_with('{')) return GdalGeometry(OGR_G_CreateGeometryFromJson(cell.c_str()));
  OGRGeometryH shape = nullptr;
  if (cell.starts_with('0')) {
    int size = 0;
    const std::unique_ptr<GByte, decltype(&VSIFree)> bytes(CPLHexToBinary(cell.c_str(), &size),
                                                           VSIFree);
    OGR_G_CreateFromWkb(bytes.get(), nullptr, &shape, size);
    return GdalGeometry(shape);
  }
  std::ranges::replace(cell, '\n', ' ');
  char* rest = cell.data();
  OGR_G_CreateFromWkt(&rest, nullptr, &shape);
  GdalGeometry owned(shape);
  // GDAL stops after the first shape, which would lose a second.
  if (!trimmed(rest).empty()) owned.reset();
  return owned;
}

}  // namespace

void read_zone_table(const std::filesystem::path& file, const ZoneVisitor& visit) {
  const CsvTable table = read_csv(file, is_zone_row);
  const std::size_t shapes = shape_column_of(table);
  const auto names = table.find_column("name");
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < table.header().size(); ++column) {
      const std::string& cell = table.raw_text(row, column);
      const std::size_t line_end = cell.find('\n');
      if (column == shapes || line_end == std::string::npos) continue;
      if (!mentions_polygon(cell.substr(line_end))) continue;
      table.fail(row, "a quote here takes in the zones on the next lines; close it or remove it");
    }
    const std::string& text = table.text(row, shapes);
    const GdalGeometry shape = shape_in_cell(text);
    if (!shape || OGR_G_IsEmpty(shape.get()) != 0) {
      table.fail(row, fmt::format(R"("{}" is not a shape; give one polygon in WKT, such as )"
                                  R"*("POLYGON((0 0, 50 0, 50 50, 0 0))", with decimal points)*",
                                  text_excerpt(text)));
    }
    visit(shape.get(), names ? table.text(row, *names) : "",
          fmt::format("{}:{}: the zone", file.string(), table.line(row)));
  }
}

}  // namespace spokecity
