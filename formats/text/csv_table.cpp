#include "formats/text/csv_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

constexpr std::uintmax_t most_csv_bytes = 128 << 20;
constexpr std::size_t most_csv_cells = 16'000'000;
constexpr std::size_t most_csv_columns = 1000;
constexpr std::string_view csv_separators = "\t;,|";

/// Also without the no-break spaces that come with pasted text.
std::string_view bare_cell(std::string_view cell) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (std::size_t before = 0; before != cell.size();) {
    before = cell.size();
    cell = trimmed(cell);
    if (cell.starts_with(no_break_space)) cell.remove_prefix(no_break_space.size());
    if (cell.ends_with(no_break_space)) cell.remove_suffix(no_break_space.size());
  }
  return cell;
}

/// The separator of the first line that has any, quoted text and comments aside.
char separator_of(std::string_view text) {
  std::string found;
  bool quoted = false;
  bool comment = text.starts_with('#');
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\n' && !quoted) {
      if (!found.empty()) break;
      comment = text.substr(i + 1).starts_with('#');
    }
    if (comment) continue;
    if (text[i] == '"') quoted = !quoted;
    if (!quoted && csv_separators.find(text[i]) != std::string_view::npos) found += text[i];
  }
  // Tabs may only be padding, so they lose a tie.
  constexpr std::string_view by_preference = ";,\t|";
  if (found.empty()) return ',';
  return *std::ranges::max_element(by_preference, {},
                                   [&](char each) { return std::ranges::count(found, each); });
}

/// Cuts text into rows of cells, with the quoting of RFC 4180.
class CsvScanner {
 public:
  CsvScanner(std::string_view text, const std::string& file, CsvTable::RowTest is_row)
      : rest_(text), file_(file), is_row_(is_row) {
    // Excel's way to name the separator.
    if (text.size() > 5 && lower_case(text.substr(0, 4)) == "sep=" &&
        csv_separators.find(text[4]) != std::string_view::npos) {
      separator_ = text[4];
      skip_line();
    } else {
      separator_ = separator_of(text);
    }
  }

  char separator() const { return separator_; }

  /// Where the last row began.
  int row_line() const { return row_line_; }

  /// Reads the next row that is neither empty nor a comment; false at the end.
  bool next_row(std::vector<std::string>& cells) {
    while (!rest_.empty()) {
      // "#N/A" is a spreadsheet's failed value, and must not hide its row.
      const bool failed_value = rest_.size() > 1 && rest_[1] >= 'A' && rest_[1] <= 'Z' &&
                                rest_.substr(0, 8).find_first_of("/!?") != std::string_view::npos;
      if (rest_[0] == '#' && !failed_value &&
          (is_row_ == nullptr || !is_row_(rest_.substr(0, rest_.find('\n'))))) {
        skip_line();
        continue;
      }
      row_line_ = line_;
      cells.clear();
      do {
        if (cells.size() == most_csv_columns) {
          fail(fmt::format("the row has more than {} cells, which is the limit", most_csv_columns));
        }
        cells.push_back(next_cell());
      } while (take(separator_));
      skip_line();
      if (!std::ranges::all_of(cells, &std::string::empty)) return true;
    }
    return false;
  }

  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}:{}: {}", file_, row_line_, problem);
  }

 private:
  bool take(char letter) {
    if (!rest_.starts_with(letter)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void skip_line() {
    rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    if (take('\n')) ++line_;
  }

  std::string_view take_plain_text() {
    const auto end =
        std::ranges::find_if(rest_, [&](char c) { return c == separator_ || c == '\n'; });
    const std::string_view text(rest_.begin(), end);
    rest_.remove_prefix(text.size());
    return bare_cell(text);
  }

  std::string next_cell() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (!take('"')) return std::string(take_plain_text());
    std::string cell;
    while (true) {
      const std::size_t quote = rest_.find('"');
      if (quote == std::string_view::npos) fail("a quote is not closed; the file may be cut short");
      cell += rest_.substr(0, quote);
      rest_.remove_prefix(quote + 1);
      if (!take('"')) break;
      cell += '"';
    }
    line_ += static_cast<int>(std::ranges::count(cell, '\n'));
    if (const std::string_view after = take_plain_text(); !after.empty()) {
      fail(fmt::format("\"{}\" follows a closing quote; move it inside", text_excerpt(after)));
    }
    return std::string(bare_cell(cell));
  }

  std::string_view rest_;
  const std::string& file_;
  CsvTable::RowTest is_row_;
  char separator_ = ',';
  int line_ = 1;
  int row_line_ = 1;
};

/// Whether the one `mark` in a number could be a thousands separator, as in "-12,345".
bool may_group_thousands(std::string_view number, char mark) {
  number.remove_prefix(number.find_first_of("0123456789.,"));
  const std::size_t at = number.find(mark);
  return at >= 1 && at <= 3 && number.size() == at + 4 && number[0] != '0' &&
         number.find_first_of("eE") == std::string_view::npos;
}

/// With a decimal point for a comma, and a hyphen for the typographic minus.
std::optional<double> number_in_cell(std::string_view cell) {
  constexpr std::string_view minus = "\xE2\x88\x92";
  std::string plain(cell);
  if (plain.starts_with(minus)) plain.replace(0, minus.size(), "-");
  std::ranges::replace(plain, ',', '.');
  return parse_number(plain);
}

/// Whether what is not a number would be one without points, commas, apostrophes and spaces of any
/// kind, as "1.200,5" and "1 200" would.
bool has_thousands_marks(std::string cell) {
  const bool between_digits = !cell.empty() && cell.back() >= '0' && cell.back() <= '9' &&
                              cell.find_first_of("0123456789") <= 1;
  std::erase_if(cell, [](unsigned char letter) {
    return letter >= 0x80 || letter == '.' || letter == ',' || letter == '\'' || letter == ' ';
  });
  return between_digits && parse_number(cell);
}

std::size_t filled_cells(const std::vector<std::string>& cells) {
  return cells.size() - std::ranges::count_if(cells, &std::string::empty);
}

}  // namespace

CsvTable::CsvTable(std::string_view text, std::string file, RowTest is_row)
    : file_(std::move(file)) {
  CsvScanner scanner(text, file_, is_row);
  separator_ = scanner.separator();
  if (!scanner.next_row(header_)) throw InputError("{}: the file is empty; give a table", file_);
  header_line_ = scanner.row_line();

  std::vector<std::string> cells;
  while (scanner.next_row(cells)) {
    if (filled_cells(header_) == 1 && filled_cells(cells) > 1 &&
        std::ranges::none_of(cells,
                             [](const auto& cell) { return number_in_cell(cell).has_value(); }) &&
        !decimals_.small_whole && !decimals_.large_whole && !decimals_.point && !decimals_.comma) {
      // All so far was a title.
      header_ = cells;
      header_line_ = scanner.row_line();
      cells_.clear();
      lines_.clear();
      continue;
    }
    if (lines_.empty()) {
      while (header_.back().empty()) header_.pop_back();
    }
    while (cells.size() > header_.size() && cells.back().empty()) cells.pop_back();
    if (cells.size() != header_.size()) {
      scanner.fail(fmt::format("the row has {} cells and the header on line {} has {}; {}",
                               cells.size(), header_line_, header_.size(),
                               cells.size() > header_.size() && separator_ == ','
                                   ? "write decimals with a point"
                                   : "give one for each column"));
    }
    if (cells_.size() + cells.size() > most_csv_cells) {
      scanner.fail(fmt::format("the table has more than {} cells, which is the limit; split it",
                               most_csv_cells));
    }
    lines_.push_back(scanner.row_line());
    for (std::string& cell : cells) {
      note_decimals(cell);
      cells_.push_back(std::move(cell));
    }
  }
}

void CsvTable::note_decimals(std::string_view cell) {
  const auto value = number_in_cell(cell);
  if (!value) return;
  if (cell.find('.') != std::string_view::npos) {
    decimals_.point |= !may_group_thousands(cell, '.');
  } else if (cell.find(',') != std::string_view::npos) {
    decimals_.comma |= !may_group_thousands(cell, ',');
  } else {
    (std::abs(*value) < 1000 ? decimals_.small_whole : decimals_.large_whole) = true;
  }
}

std::optional<std::size_t> CsvTable::find_column(std::string_view name) const {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < header_.size(); ++i) {
    if (lower_case(header_[i]) != lower_case(name)) continue;
    if (found) {
      throw InputError("{}:{}: there are two columns \"{}\"; keep one", file_, header_line_, name);
    }
    found = i;
  }
  return found;
}

std::size_t CsvTable::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  const std::vector<std::string_view> names(header_.begin(), header_.end());
  const std::string nearest = text_excerpt(nearest_name(name, names));
  std::string remedy = fmt::format("add it, as the header has only \"{}\"",
                                   text_excerpt(fmt::format("{}", fmt::join(names, ", "))));
  if (number_in_cell(nearest)) {
    remedy = "start the table with a row that names its columns";
  } else if (header_.size() == 1) {
    remedy = "separate the names with commas, semicolons or tabs";
  } else if (!name.empty() && lower_case(nearest).starts_with(name[0])) {
    remedy = fmt::format("add it, or rename the nearest, \"{}\"", nearest);
  }
  throw InputError("{}:{}: there is no column \"{}\"; {}", file_, header_line_, name, remedy);
}

const std::string& CsvTable::text(std::size_t row, std::size_t column) const {
  const std::string& cell = raw_text(row, column);
  if (cell.find(unknown_letter) != std::string::npos) {
    fail(row, fmt::format("\"{}\" has a letter in an unknown code page; save the file as UTF-8",
                          text_excerpt(cell)));
  }
  return cell;
}

double CsvTable::number(std::size_t row, std::size_t column) const {
  const std::string& cell = text(row, column);
  const auto reject = [&](std::string_view remedy) {
    fail(row, fmt::format("{} is \"{}\"; {}", text_excerpt(header_[column]), text_excerpt(cell),
                          remedy));
  };
  const auto value = number_in_cell(cell);
  if (!value) {
    const bool grouped = has_thousands_marks(cell);
    reject(grouped ? "write the number without thousands separators" : number_advice(cell));
  }
  // Semicolons are what spreadsheets use where the comma is the decimal mark.
  bool clear = true;
  if (cell.find(',') != std::string::npos) {
    clear = !decimals_.point && (decimals_.comma || separator_ == ';');
  } else if (cell.find('.') != std::string::npos) {
    const bool may_be_grouped =
        separator_ == ';' && !decimals_.point && decimals_.small_whole && !decimals_.large_whole;
    clear = !may_be_grouped && (!decimals_.comma || decimals_.point);
  }
  if (!clear) {
    reject(
        "the table does not show whether that mark is a decimal one; separate cells with "
        "commas, and write decimal points and no thousands separators");
  }
  return *value;
}

void CsvTable::fail(std::size_t row, const std::string& problem) const {
  throw InputError("{}:{}: {}", file_, row < lines_.size() ? lines_[row] : header_line_, problem);
}

CsvTable read_csv(const std::filesystem::path& path, CsvTable::RowTest is_row) {
  return {decode_text(read_file(path, most_csv_bytes), path.string(), UnknownBytes::mark),
          path.string(), is_row};
}

std::string csv_text(std::string_view text) {
  const bool formula = trimmed(text).find_first_of("=+-@") == 0 && !parse_number(text);
  if (!formula && text.find_first_of(",;|\t\"\r\n#") == std::string_view::npos &&
      trimmed(text) == text) {
    return std::string(text);
  }
  std::string cell = formula ? "\"'" : "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

}  // namespace spokecity
