#include "app/tasks/city_settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "app/tasks/city_size.h"
#include "app/tasks/generator_inputs.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

constexpr Names<2> wall_choice_names{"no", "yes"};

OptionSpec generate_choice(std::string name, std::span<const std::string_view> names,
                           std::string help, bool has_default = true) {
  return {std::move(name),
          fmt::format("{}", fmt::join(names, "|")),
          std::move(help),
          std::string(has_default ? names[0] : ""),
          {names.begin(), names.end()}};
}

OptionSpecs make_generate_options() {
  return with_generator_inputs({
      {"seed", "N", "The same seed and options give the same city", "1"},
      {"size", "EASTxNORTH", "The city's extent in metres, from 200 to 25000 a side", "2000x2000"},
      generate_choice("layout", city_layout_names, "How the streets are laid"),
      generate_choice("style", city_style_names,
                      "Lots, varied buildings and trees; or the report's one box a block"),
      {"block-size", "METRES", "A block's width from pavement to pavement, from 20 to 500", "80"},
      {"max-height", "METRES", "Nothing is taller, from 8 to 1000", "150"},
      generate_choice("height-function", height_function_names, "The skyline's shape"),
      {"height-decay", "V", "How fast the skyline falls (default: 3, or 8 if exponential)"},
      {"rings", "N", "Ring roads of the spoke layout in the varied style", "1"},
      {"field",
       "grid:E,N,RADIUS,DEG|radial:E,N,RADIUS|contour[:E,N,RADIUS]",
       "A field of the tensor layout, in metres in the world frame; may be repeated (default: "
       "seeded grid and radial fields)",
       "",
       {},
       true},
      generate_choice("water", water_choice_names,
                      "The tensor layout's coast and river, which level the ground under them "
                      "(default: both, or none on a terrain file)",
                      false),
      {"waterline", "SHARE",
       "The voronoi layout floods districts at this elevation or lower, from 0 to 0.6 (default: "
       "0.2, or 0 on a terrain file)"},
      generate_choice("walls", wall_choice_names,
                      "City walls with gates round the voronoi layout's centre"),
      {"offset", "E,N", "The city's centre in the world frame, in metres", "0,0"},
  });
}

BasisField parse_basis_field(std::string_view text, const CityOptions& options) {
  const auto pieces = split(text, ':');
  const auto kind = find_name(pieces[0], field_kind_names);
  BasisField field{static_cast<FieldKind>(kind.value_or(0)), options.center, widest_city};
  if (field.kind == FieldKind::contour && pieces.size() == 1) return field;
  const auto numbers = pieces.size() == 2 ? parse_numbers(pieces[1]) : std::nullopt;
  if (!kind || !numbers || numbers->size() != (field.kind == FieldKind::grid ? 4U : 3U)) {
    throw InputError(
        R"(--field is "{}"; give grid:E,N,RADIUS,DEGREES, radial:E,N,RADIUS, contour or contour:E,N,RADIUS, as in radial:0,-200,400)",
        text);
  }
  field.center = Vec2(numbers->data());
  field.radius = (*numbers)[2];
  if (field.kind == FieldKind::grid) field.rotation = radians(std::fmod(numbers->back(), 360));
  return field;
}

/// What must be chosen for an option to have an effect; empty if it has one.
std::string_view missing_for_option(std::string_view name, const OptionValues& values) {
  const auto layout = values.get<std::string>("layout");
  if (name == "rings" && layout != "spoke") return "--layout spoke";
  if (name == "rings" && values.get<std::string>("style") != "varied") return "--style varied";
  if ((name == "field" || name == "water") && layout != "tensor") return "--layout tensor";
  if ((name == "waterline" || name == "walls") && layout != "voronoi") return "--layout voronoi";
  return {};
}

/// A value that would change nothing is refused, unless it asks for no more than is done anyway.
void refuse_idle_options(const Settings& given, const OptionValues& values, Warnings& warnings) {
  for (const auto& [name, value] : given) {
    const std::string_view missing = missing_for_option(name, values);
    if (missing.empty() || (name == "rings" && value == "0")) continue;
    const auto spec = std::ranges::find(generate_options(), name, &OptionSpec::name);
    if (!find_name(value, Names<1>{spec->default_value})) {
      throw InputError("--{} {} needs {}; give that, or leave --{} out", name, value, missing,
                       name);
    }
    warnings.push_back(fmt::format("--{} has no effect without {}", name, missing));
  }
}

}  // namespace

const OptionSpecs& generate_options() {
  static const OptionSpecs specs = make_generate_options();
  return specs;
}

CityOptions city_options_from(const Settings& given, Warnings& warnings) {
  const OptionValues values(generate_options(), given);
  refuse_idle_options(given, values, warnings);
  CityOptions options;
  options.seed = values.get<std::uint64_t>("seed");
  options.size = to_millimetre(parse_city_size(values.get<std::string>("size")));
  options.center = to_millimetre(values.get<Vec2>("offset"));
  options.layout = values.choice<CityLayout>("layout", city_layout_names);
  options.style = values.choice<CityStyle>("style", city_style_names);
  options.block_size = values.get<double>("block-size");
  options.max_height = values.get<double>("max-height");
  options.height_function = values.choice<HeightFunction>("height-function", height_function_names);
  options.height_decay = values.has("height-decay") ? values.get<double>("height-decay")
                                                    : default_height_decay(options.height_function);
  options.rings = values.get<int>("rings");
  for (const std::string& text : values.all("field"))
    options.fields.push_back(parse_basis_field(text, options));
  // Real ground is reshaped for water only if that is asked for.
  options.real_ground = has_real_ground(values);
  if (options.real_ground) {
    options.water = WaterChoice::none;
    options.waterline = 0;
  }
  if (values.has("water")) options.water = values.choice<WaterChoice>("water", water_choice_names);
  if (values.has("waterline")) options.waterline = values.get<double>("waterline");
  options.walls = values.get<std::string>("walls") == "yes";
  check_city_options(options);
  return options;
}

CityOptions city_options_from(const Settings& given) {
  Warnings unheard;
  return city_options_from(given, unheard);
}

bool generate_option_applies(std::string_view name, const Settings& given) {
  return missing_for_option(name, {generate_options(), given}).empty();
}

Settings generate_settings_used(const Settings& given, const CityOptions& options) {
  Settings full = given;
  const auto fill = [&](const std::string& name, std::string_view value) {
    if (!is_given(given, name)) full.emplace_back(name, value);
  };
  fill("height-decay", number_text(*options.height_decay));
  fill("water", name_of(options.water, water_choice_names));
  fill("waterline", number_text(options.waterline));
  const OptionValues values(generate_options(), full);
  Settings used = values.settings();
  std::erase_if(used,
                [&](const auto& one) { return !missing_for_option(one.first, values).empty(); });
  return used;
}

}  // namespace spokecity
