#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace spokecity {

/// A job's result by name, which a front end prints or converts. Keys are `snake_case` and are
/// public interface; people see them with spaces.
class Report {
 public:
  /// `decimals` and `unit` are for people; JSON has the full value. Not-finite numbers are null.
  Report& number(std::string key, double value, std::string unit = "", int decimals = 2);
  Report& numbers(std::string key, std::vector<double> values, std::string unit = "",
                  int decimals = 2);
  Report& count(std::string key, std::uint64_t value);
  Report& text(std::string key, std::string_view value);
  Report& truth(std::string key, bool value);
  Report& group(std::string key, Report members);
  Report& list(std::string key, std::vector<Report> items);

  struct Entry {
    std::string key;
    std::variant<double, std::vector<double>, std::uint64_t, std::string, bool, std::vector<Report>>
        value;
    std::string unit;
    int decimals = 0;
    bool is_group = false;  ///< The value is a list of one Report, which stands for itself.
  };
  const std::vector<Entry>& entries() const { return entries_; }

 private:
  Report& add(Entry entry);

  std::vector<Entry> entries_;
};

}  // namespace spokecity
