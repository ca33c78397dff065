#include "app/sweep/results_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "app/sweep/steps.h"
#include "formats/files/file_io.h"
#include "formats/text/csv_table.h"

namespace spokecity {
namespace {

std::string result_cell(const ResultValue* value) {
  if (value == nullptr) return "";
  const double* number = std::get_if<double>(value);
  return number != nullptr ? number_text(*number) : csv_text(std::get<std::string>(*value));
}

}  // namespace

std::vector<std::string> result_columns(const std::vector<CaseRecord>& records) {
  std::vector<std::string> columns;
  std::set<std::string_view> seen;
  for (const CaseRecord& record : records) {
    for (const auto& result : record.results) {
      if (seen.insert(result.first).second) columns.push_back(result.first);
    }
  }
  std::ranges::stable_sort(columns, {}, is_timing_column);
  return columns;
}

void write_results_table(const Study& study, const std::vector<CaseRecord>& records,
                         const std::filesystem::path& path) {
  const std::vector<std::string> columns = result_columns(records);
  StagedFile file(path);
  file.write("case,seed,split,folder");
  for (const auto& option : case_of(study, 1).varied) file.write("," + option.first);
  file.write(",status,message");
  for (const std::string& column : columns) file.write("," + csv_text(column));
  file.write("\n");
  for (std::size_t i = 0; i < records.size(); ++i) {
    const StudyCase chosen = case_of(study, i + 1);
    file.write(fmt::format("{},{},{},{}", chosen.number, chosen.seed.seed, chosen.seed.split,
                           chosen.folder().string()));
    for (const auto& [name, value] : chosen.varied) {
      file.write("," + (parse_number(value) ? value : csv_text(value)));
    }
    file.write(fmt::format(",{},{}", name_of(records[i].status, case_status_names),
                           csv_text(records[i].message)));
    for (const std::string& column : columns) {
      file.write("," + result_cell(result_of(records[i], column)));
    }
    file.write("\n");
  }
  file.commit();
}

}  // namespace spokecity
