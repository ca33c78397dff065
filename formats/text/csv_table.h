#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace spokecity {

/// A table with a header row, as people and spreadsheets save it. Columns are found by name,
/// whatever its letter case. Every failure is an InputError with the file, the line and the value.
/// Cells are separated by commas, semicolons, tabs or bars. Empty rows, `#` comments and a title
/// above the header are passed over.
class CsvTable {
 public:
  /// Tells whether a line that starts with `#` is a row all the same.
  using RowTest = bool (*)(std::string_view line);

  /// `text` is UTF-8, and `file` its name for messages.
  CsvTable(std::string_view text, std::string file, RowTest is_row = nullptr);

  std::size_t rows() const { return lines_.size(); }
  int line(std::size_t row) const { return lines_.at(row); }
  const std::vector<std::string>& header() const { return header_; }

  std::optional<std::size_t> find_column(std::string_view name) const;

  /// Throws if there is none, naming the nearest.
  std::size_t column(std::string_view name) const;

  const std::string& text(std::size_t row, std::size_t column) const;
  double number(std::size_t row, std::size_t column) const;

  /// For looking through cells that may not be needed: it may hold `unknown_letter`.
  const std::string& raw_text(std::size_t row, std::size_t column) const {
    return cells_.at(row * header_.size() + column);
  }

  /// Throws "FILE:LINE: problem". Past the last row, the line is the header's.
  [[noreturn]] void fail(std::size_t row, const std::string& problem) const;

 private:
  /// What the table as a whole shows about the marks in its numbers.
  struct Decimals {
    bool point = false;  ///< Some number can only have a decimal point, as "0.5" or "1234.567".
    bool comma = false;
    bool small_whole = false;  ///< Some whole number is under 1000.
    bool large_whole = false;  ///< Some whole number is 1000 or more, with no thousands mark.
  };

  void note_decimals(std::string_view cell);

  std::string file_;
  char separator_ = ',';
  int header_line_ = 1;
  std::vector<std::string> header_;
  std::vector<int> lines_;
  std::vector<std::string> cells_;  ///< Row after row.
  Decimals decimals_;
};

CsvTable read_csv(const std::filesystem::path& path, CsvTable::RowTest is_row = nullptr);

/// A user's text as one CSV cell: quoted where needed, and never a formula to a spreadsheet.
std::string csv_text(std::string_view text);

}  // namespace spokecity
