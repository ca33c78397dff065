#include "app/tasks/render/option_reader.h"

#include <algorithm>
#include <set>

namespace spokecity {

OptionReader::OptionReader(const OptionSpecs& specs, const Settings& given)
    : specs_(specs), given_(given), values_(specs, given) {}

bool OptionReader::given(std::string_view name) const {
  return is_given(given_, name);
}

std::string OptionReader::text(const std::string& name, const std::string& otherwise) {
  return read_[name] = values_.has(name) ? values_.all(name).front() : otherwise;
}

double OptionReader::number(const std::string& name, double least, double most,
                            std::string_view unit, std::optional<double> otherwise) {
  const auto value = get<double>(name, otherwise ? number_text(*otherwise) : "");
  require_within("--" + name, value, least, most, unit);
  return value;
}

int OptionReader::whole_number(const std::string& name, int least, int most) {
  const int value = get<int>(name);
  require_within("--" + name, value, least, most);
  return value;
}

std::vector<double> OptionReader::numbers(const std::string& name, std::size_t fewest,
                                          std::size_t most) {
  const std::string typed = text(name);
  const auto values = parse_numbers(typed);
  if (values && values->size() >= fewest && values->size() <= most) return *values;
  throw InputError("--{} is \"{}\"; give the numbers {}", name, typed,
                   std::ranges::find(specs_, name, &OptionSpec::name)->form);
}

std::vector<std::size_t> OptionReader::choices(const std::string& name,
                                               std::span<const std::string_view> names) {
  const std::string typed = text(name);
  std::set<std::size_t> places;
  for (const std::string_view member : split(typed, ',')) {
    const auto place = find_name(member, names);
    if (!place) {
      throw InputError("--{} has \"{}\"; give any of {}, with commas between them", name, member,
                       list_of_choices(names));
    }
    places.insert(*place);
  }
  return {places.begin(), places.end()};
}

void OptionReader::refuse_unread(std::initializer_list<std::string_view> names,
                                 std::string_view reason) const {
  for (const std::string_view name : names) {
    if (given(name) && !read_.contains(name)) {
      throw InputError("--{} has no effect {}; leave it out", name, reason);
    }
  }
}

Settings OptionReader::used() const {
  Settings settings;
  for (const OptionSpec& spec : specs_) {
    if (const auto found = read_.find(spec.name); found != read_.end())
      settings.emplace_back(*found);
  }
  return settings;
}

}  // namespace spokecity
