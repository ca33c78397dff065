#include "pipeline/options/value_forms.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "formats/city/city_file.h"
#include "formats/files/file_io.h"

namespace spokecity {
namespace {

std::string numbers_text(std::span<const double> values, std::string_view separator = ",") {
  std::vector<std::string> texts(values.size());
  std::ranges::transform(values, texts.begin(), [](double value) { return number_text(value); });
  return fmt::format("{}", fmt::join(texts, separator));
}

/// `advice` follows "give".
ValueForm<std::vector<double>> number_list(std::string form, std::size_t fewest, std::size_t most,
                                           char separator, const std::string& advice) {
  const auto refuse = [advice](const Message& name, std::string_view text) {
    throw InputError("{} is \"{}\"; give {}", name, text, advice);
  };
  const auto text_of = [separator](const std::vector<double>& values) {
    return numbers_text(values, {&separator, 1});
  };
  return {{std::move(form)},
          [=](const Message& name, std::string_view text) {
            const auto numbers = parse_numbers(lower_case(text), separator);
            if (!numbers || numbers->size() < fewest || numbers->size() > most) refuse(name, text);
            return *numbers;
          },
          text_of,
          [=](const Message& name, const std::vector<double>& values) {
            const bool finite =
                std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
            if (!finite || values.size() < fewest || values.size() > most)
              refuse(name, text_of(values));
          }};
}

template <typename Vector>
ValueForm<Vector> vector_form(std::string form, std::string_view example) {
  constexpr std::size_t count = Vector::SizeAtCompileTime;
  return converted<Vector>(
      number_list(std::move(form), count, count, ',',
                  fmt::format("{} numbers with commas between them, as in {}", count, example)),
      [](const auto& numbers) { return Vector(numbers.data()); },
      [](const Vector& vector) { return std::vector<double>(vector.begin(), vector.end()); });
}

/// Runs `more` after the form's own check.
template <typename Value, typename Check>
ValueForm<Value> also_checked(ValueForm<Value> form, const Check& more) {
  form.check = [first = form.check, more](const Message& name, const Value& value) {
    first(name, value);
    more(name, value);
  };
  return form;
}

template <typename Number>
ValueForm<Number> ranged_form(std::string form, const std::optional<Range>& range,
                              Number (*parse)(const Message&, std::string_view)) {
  return {{std::move(form), range},
          parse,
          [](Number value) { return fmt::format("{}", value + 0); },
          [range](const Message& name, Number value) {
            if (range) require_within(name, value, *range);
            if (!std::isfinite(value))
              throw InputError("{} is {}; give a finite number", name, value);
          }};
}

}  // namespace

ValueForm<double> number_form(std::string form, const std::optional<Range>& range) {
  return ranged_form<double>(
      std::move(form), range, [](const Message& name, std::string_view text) {
        if (const auto number = parse_number(text)) return *number;
        throw InputError("{} is \"{}\"; {}", name, text, number_advice(text));
      });
}

ValueForm<double> metres_form(const std::optional<Range>& range) {
  return number_form("METRES", range);
}

ValueForm<double> seconds_form(const std::optional<Range>& range) {
  return number_form("SECONDS", range);
}

ValueForm<double> angle_form(const std::optional<Range>& range) {
  return converted<double>(
      number_form("DEGREES", range), [](double angle) { return radians(angle); }, typed_degrees);
}

ValueForm<int> integer_form(const std::optional<Range>& range, std::string form) {
  return ranged_form<int>(std::move(form), range, [](const Message& name, std::string_view text) {
    const auto number = parse_number(text);
    if (!number || *number != std::floor(*number)) {
      throw InputError("{} is \"{}\"; give a whole number", name, text);
    }
    if (std::abs(*number) > std::numeric_limits<int>::max()) {
      throw InputError("{} is \"{}\"; give a smaller number", name, text);
    }
    return static_cast<int>(*number);
  });
}

ValueForm<std::uint64_t> unsigned_form(const std::optional<Range>& range, std::string form) {
  return ranged_form<std::uint64_t>(
      std::move(form), range, [](const Message& name, std::string_view text) {
        if (const auto number = parse_whole_number(text)) return *number;
        throw InputError("{} is \"{}\"; give a whole number from 0 to 2^64 - 1", name, text);
      });
}

ValueForm<std::string> text_form(std::string form) {
  return {{std::move(form)},
          [](const Message& /*name*/, std::string_view text) { return std::string(text); },
          [](const std::string& text) { return text; }};
}

ValueForm<bool> switch_form() {
  static constexpr Names<2> states{"off", "on"};
  ValueForm<bool> form = choice_form<bool>(states);
  form.kind.form.clear();
  return form;
}

ValueForm<std::filesystem::path> file_form(FileUse use, std::string form) {
  return {
      {.form = std::move(form), .file_use = use},
      [](const Message& name, std::string_view text) {
        if (text.empty()) throw InputError("{} is empty; give a path", name);
        return std::filesystem::path(text);
      },
      [](const std::filesystem::path& file) { return file.string(); },
      [](const Message& /*name*/, const std::filesystem::path& file) { require_plain_path(file); },
      [](const std::filesystem::path& file) { return Paths{file}; }};
}

ValueForm<std::filesystem::path> city_file_form(FileUse use, std::string form) {
  auto city = file_form(use, std::move(form));
  city.files = [use](const std::filesystem::path& file) {
    Paths files{file, terrain_path_for(file)};
    // A city may be made again from the copy of its orthophoto, which then stays as it is.
    if (use == FileUse::read) files.push_back(imagery_path_for(file));
    return files;
  };
  return city;
}

ValueForm<Vec2> place_form() {
  return vector_form<Vec2>("E,N", "-40,25.5");
}

ValueForm<Vec3> point_form() {
  return vector_form<Vec3>("E,N,H", "-400,250.5,30");
}

ValueForm<LatLon> origin_form() {
  const auto pair = converted<LatLon>(
      number_list("LAT,LON", 2, 2, ',',
                  "latitude and longitude in decimal degrees, negative to the south and west, as "
                  "in 46.872,-113.994"),
      [](const auto& numbers) { return LatLon{numbers[0], numbers[1]}; },
      [](const LatLon& origin) { return std::vector{origin.latitude, origin.longitude}; });
  return also_checked(pair, [](const Message& name, const LatLon& origin) {
    const auto [latitude, longitude] = origin;
    if (std::abs(latitude) > 90 && std::abs(latitude) <= 180 && std::abs(longitude) <= 90) {
      throw InputError(
          "{0} is {1},{2}, and no latitude is past 90; latitude and longitude look swapped: give "
          "{0} {2},{1}",
          name, latitude, longitude);
    }
    require_within(Message("the latitude of {}", name), latitude, -90, 90, "degrees");
    require_within(Message("the longitude of {}", name), longitude, -180, 180, "degrees");
  });
}

ValueForm<Box2> box_form() {
  static constexpr const char* advice =
      "four numbers: the west, south, east and north sides, as in -500,-400,500,400";
  const auto sides = converted<Box2>(
      number_list("W,S,E,N", 4, 4, ',', advice),
      [](const auto& numbers) { return Box2(Vec2(numbers.data()), Vec2(numbers.data() + 2)); },
      [](const Box2& box) {
        return std::vector{box.min().x(), box.min().y(), box.max().x(), box.max().y()};
      });
  return also_checked(sides, [text = sides.text](const Message& name, const Box2& box) {
    if (box.sizes().minCoeff() <= 0)
      throw InputError("{} is \"{}\"; give {}", name, text(box), advice);
  });
}

ValueForm<Vec2> extent_form(const Range& range) {
  auto sides = converted<Vec2>(
      number_list("EASTxNORTH", 1, 2, 'x', "metres east and north, as in 2000x1500"),
      [](const auto& numbers) { return Vec2(numbers.front(), numbers.back()); },
      [](const Vec2& size) { return std::vector{size.x(), size.y()}; });
  sides.kind.range = range;
  return also_checked(sides, [range](const Message& name, const Vec2& size) {
    for (const double side : size) require_within(Message("a side of {}", name), side, range);
  });
}

ValueForm<Eigen::Vector2i> pixels_form(int longest_side, int most_pixels) {
  const std::string advice =
      fmt::format("pixels as in 640x480: two whole numbers from 1 to {}, and at most {} in all",
                  longest_side, most_pixels);
  auto sides = number_list("WxH", 2, 2, 'x', advice);
  const auto check = [=, text = sides.text](const Message& name, const std::vector<double>& size) {
    const auto fits = [&](double side) {
      return side >= 1 && side <= longest_side && side == std::floor(side);
    };
    if (std::ranges::all_of(size, fits) && size[0] * size[1] <= most_pixels) return size;
    throw InputError("{} is \"{}\"; give {}", name, text(size), advice);
  };
  sides.parse = [check, parse = sides.parse](const Message& name, std::string_view text) {
    return check(name, parse(name, text));
  };
  sides.check = check;
  return converted<Eigen::Vector2i>(
      sides,
      [](const auto& size) -> Eigen::Vector2i { return Vec2(size.data()).template cast<int>(); },
      [](const Eigen::Vector2i& size) { return std::vector<double>(size.begin(), size.end()); });
}

ValueForm<std::vector<double>> numbers_form(const std::string& form, std::size_t fewest,
                                            std::size_t most) {
  return number_list(form, fewest, most, ',', "the numbers " + form);
}

ValueForm<std::size_t> index_form(NameList names) {
  const auto refuse = [names](const Message& name, std::string_view text) {
    throw InputError("{} is \"{}\"; give {}", name, text, list_of_choices(names));
  };
  return {
      {.form = fmt::format("{}", fmt::join(names, "|")), .choices = {names.begin(), names.end()}},
      [=](const Message& name, std::string_view text) {
        const auto found = find_name(text, names);
        if (!found) refuse(name, text);
        return *found;
      },
      [names](std::size_t index) {
        return index < names.size() ? std::string(names[index]) : std::to_string(index);
      },
      [=](const Message& name, std::size_t index) {
        if (index >= names.size()) refuse(name, std::to_string(index));
      }};
}

ValueForm<std::vector<std::size_t>> indices_form(NameList names) {
  const auto one = index_form(names);
  return {{"NAME,..."},
          [names](const Message& name, std::string_view text) {
            std::set<std::size_t> places;
            for (const std::string_view member : split(text, ',')) {
              const auto place = find_name(member, names);
              if (!place) {
                throw InputError(
                    "{} has \"{}\"; did you mean {}? Give any of {}, with commas between them",
                    name, member, nearest_name(member, names), list_of_choices(names));
              }
              places.insert(*place);
            }
            return std::vector(places.begin(), places.end());
          },
          [text = one.text](const std::vector<std::size_t>& places) {
            std::vector<std::string> texts(places.size());
            std::ranges::transform(places, texts.begin(), text);
            return fmt::format("{}", fmt::join(texts, ","));
          },
          [check = one.check](const Message& name, const std::vector<std::size_t>& places) {
            for (const std::size_t place : places) check(name, place);
          }};
}

}  // namespace spokecity
