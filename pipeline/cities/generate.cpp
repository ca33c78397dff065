#include "pipeline/cities/generate.h"

#include "citygen/generate_city.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// A contour field of this radius is one over the whole city, wherever that is.
constexpr double everywhere = INFINITY;

BasisField parse_basis_field(const Message& name, std::string_view text) {
  const auto pieces = split(text, ':');
  const auto kind = find_name(pieces[0], field_kind_names);
  BasisField field{.kind = static_cast<FieldKind>(kind.value_or(0)), .radius = everywhere};
  if (field.kind == FieldKind::contour && pieces.size() == 1) return field;
  const auto numbers = pieces.size() == 2 ? parse_numbers(pieces[1]) : std::nullopt;
  if (!kind || !numbers || numbers->size() != (field.kind == FieldKind::grid ? 4U : 3U)) {
    throw InputError(
        "{} is \"{}\"; give grid:E,N,RADIUS,DEGREES, radial:E,N,RADIUS, contour or "
        "contour:E,N,RADIUS, as in radial:0,-200,400",
        name, text);
  }
  field.center = Vec2(numbers->data());
  field.radius = (*numbers)[2];
  if (field.kind == FieldKind::grid) field.rotation = radians(std::fmod(numbers->back(), 360));
  return field;
}

std::string basis_field_text(const BasisField& field) {
  std::string text = choice_form<FieldKind>(field_kind_names).text(field.kind);
  if (field.radius == everywhere) return text;
  text += fmt::format(":{},{}", place_form().text(field.center), field.radius);
  return field.kind == FieldKind::grid ? text + "," + angle_form().text(field.rotation) : text;
}

ValueForm<BasisField> basis_field_form() {
  return {{"grid:E,N,RADIUS,DEG|radial:E,N,RADIUS|contour[:E,N,RADIUS]"},
          parse_basis_field,
          basis_field_text,
          [](const Message& name, const BasisField& field) {
            choice_form<FieldKind>(field_kind_names).check(name, field.kind);
            point_form().check(name, at_height(field.center, field.rotation));
          }};
}

/// For an option of one layout. A value that would change nothing is refused, unless it asks for
/// no more than is done anyway.
auto of_layout(const CityOptions& city, CityLayout layout) {
  return [&city, layout](const Option& option) -> std::optional<Objection> {
    const bool rings = option.name == "rings";
    if (city.layout == layout && (!rings || city.style == CityStyle::varied)) return std::nullopt;
    const Message missing = city.layout == layout
                                ? Message("@style varied")
                                : Message("@layout {}", name_of(layout, city_layout_names));
    const std::string value = option.texts().empty() ? "" : option.texts().front();
    if (rings && city.rings == 0) return Objection{};
    if (value == option.default_text) {
      return Objection{Message("{} has no effect without {}", option.label(), missing), false};
    }
    return Objection{
        Message("{0} {1} needs {2}; give that, or leave {0} out", option.label(), value, missing)};
  };
}

}  // namespace

OptionTable options_of(GenerateOptions& options) {
  static constexpr Names<2> no_or_yes{"no", "yes"};
  static constexpr Names<2> castle_names{"auto", "always"};
  CityOptions& city = options.city;
  return joined(
      {{{"seed", city.seed, unsigned_form(), "The same seed and options give the same city"},
        {"size", city.size, extent_form(city_side_range), "The city's sides in metres"},
        {"layout", city.layout, choice_form<CityLayout>(city_layout_names),
         "How the streets are laid"},
        {"style", city.style, choice_form<CityStyle>(city_style_names),
         "Lots, varied buildings and trees; or Call's one box a block"},
        {"block_size", city.block_size, metres_form(block_size_range),
         "A block's width from pavement to pavement"},
        {"max_height", city.max_height, metres_form(max_height_range), "Nothing is taller"},
        {"height_function", city.height_function,
         choice_form<HeightFunction>(height_function_names), "The skyline's shape"},
        {"height_decay", city.height_decay, number_form("V", height_decay_range),
         fmt::format("How fast the skyline falls (default: {}, or {} if exponential)",
                     default_height_decay(HeightFunction::gaussian),
                     default_height_decay(HeightFunction::exponential))},
        Option("rings", city.rings, integer_form(),
               "Ring roads of the spoke layout in the varied style")
            .objecting(of_layout(city, CityLayout::spoke)),
        Option("field", city.fields, basis_field_form(),
               "A field of the tensor layout, in metres in the world frame; may be repeated "
               "(default: seeded grid and radial fields)")
            .objecting(of_layout(city, CityLayout::tensor)),
        Option("water", city.water, choice_form<WaterChoice>(water_choice_names),
               "The tensor layout's coast and river, which level the ground under them (default: "
               "both, or none on a terrain file)")
            .objecting(of_layout(city, CityLayout::tensor)),
        Option("waterline", city.waterline, number_form("SHARE", waterline_range),
               fmt::format("The voronoi layout floods districts at this elevation or lower "
                           "(default: {}, or 0 on a terrain file)",
                           CityOptions{}.waterline_used()))
            .objecting(of_layout(city, CityLayout::voronoi)),
        Option("walls", city.walls, choice_form<bool>(no_or_yes),
               "City walls with gates round the voronoi layout's centre")
            .objecting(of_layout(city, CityLayout::voronoi)),
        Option("castle", city.castle_at_any_size, choice_form<bool>(castle_names),
               "The voronoi layout's castle: auto leaves it out of a town that would be mostly "
               "barracks")
            .objecting(of_layout(city, CityLayout::voronoi)),
        {"offset", city.center, place_form(), "The city's centre in the world frame, in metres"}},
       options_of(options.detail),
       options_of(options.scenery)});
}

CityOptions city_options_of(const GenerateOptions& options) {
  check_values_of(options);
  CityOptions city = options.city;
  city.size = to_millimetre(city.size);
  city.center = to_millimetre(city.center);
  city.real_ground = !options.scenery.ground.rasters().empty();
  for (BasisField& field : city.fields) {
    if (field.radius == everywhere) field = {field.kind, city.center, widest_city};
  }
  check_city_options(city);
  return city;
}

void require_valid(const GenerateOptions& options) {
  city_options_of(options);
  require_valid(options.scenery);
}

GenerateOptions with_implied_values(GenerateOptions options) {
  CityOptions& city = options.city;
  city.real_ground = !options.scenery.ground.rasters().empty();
  city.height_decay = city.height_decay.value_or(default_height_decay(city.height_function));
  city.water = city.water_used();
  city.waterline = city.waterline_used();
  return options;
}

World generate_world(const GenerateOptions& options, Warnings& warnings, const Progress& progress) {
  const CityOptions city = city_options_of(options);
  require_valid(options.scenery);
  auto [ground, catalogue] = load_scenery(options.scenery, city.bounds(), city.seed, warnings);
  World world = generate_city(city, ground.terrain, ground.water, catalogue, warnings, progress);
  // The outskirts' trees follow the land cover, which depends on these.
  world.city.origin = ground.origin;
  world.city.imagery = options.scenery.imagery;
  add_detail(world,
             {options.detail, city.seed, CitySource::generated, city.max_height, &catalogue});
  attach_scenery(world.city, options.scenery, ground.origin);
  GenerateOptions used = with_implied_values(options);
  world.city.generator = generator_settings(options_of(used));
  // As with the detail's defaults, a published seed's file keeps its bytes.
  std::erase(world.city.generator, Settings::value_type{"castle", "auto"});
  return world;
}

}  // namespace spokecity
