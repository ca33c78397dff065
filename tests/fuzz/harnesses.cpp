#include "tests/fuzz/harnesses.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include "formats/city/city_file.h"
#include "formats/files/text_file.h"
#include "formats/flight/aircraft_file.h"
#include "formats/import/city_model.h"
#include "formats/import/osm_features.h"
#include "formats/targets/target_file.h"
#include "formats/text/csv_table.h"
#include "sim/dynamics/aircraft_model.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// Nothing if the reader refuses, which it must do in one line that starts with the file's name.
template <typename Read>
auto unless_refused(Read read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    if (message.starts_with("fuzzed") && message.find('\n') == std::string_view::npos) return {};
    throw std::logic_error(fmt::format("a refusal is badly formed: {}", message));
  }
}

void require_same_text(std::string_view first, std::string_view second) {
  if (first == second) return;
  throw std::logic_error(fmt::format("a round trip changed\n{}\ninto\n{}", first, second));
}

bool fuzz_city(const std::string& bytes) {
  const auto read = [](const std::string& text) {
    return parse_city(decode_text(text, "fuzzed"), "fuzzed").city;
  };
  auto city = unless_refused([&] { return read(bytes); });
  if (!city) return false;
  // Taking an offset off and on again may move a point by a nanometre.
  if (!city->center.isZero(0)) return true;
  // Writing a path asks the file system about it.
  city->textures.clear();
  city->imagery.clear();
  const std::string written = city_text(*city, {}, "fuzzed");
  require_same_text(written, city_text(read(written), {}, "fuzzed"));
  return true;
}

bool fuzz_targets(const std::string& bytes) {
  const auto read = [](const std::string& text) {
    return parse_targets(decode_text(text, "fuzzed"), "fuzzed");
  };
  const auto targets = unless_refused([&] { return read(bytes); });
  if (!targets) return false;
  const std::string written = targets_text(*targets);
  require_same_text(written, targets_text(read(written)));
  return true;
}

bool fuzz_csv(const std::string& bytes) {
  const auto table = unless_refused(
      [&] { return CsvTable(decode_text(bytes, "fuzzed", UnknownBytes::mark), "fuzzed"); });
  if (!table) return false;
  unless_refused([&] { return table->column("east"); });
  // Exceptions are slow, and the first cells show as much as the rest.
  for (std::size_t row = 0; row < std::min<std::size_t>(table->rows(), 4); ++row) {
    for (std::size_t column = 0; column < std::min<std::size_t>(table->header().size(), 4);
         ++column) {
      const auto number = unless_refused([&] { return table->number(row, column); });
      if (number && !std::isfinite(*number)) throw std::logic_error("a number is not finite");
      const auto text = unless_refused([&] { return table->text(row, column); });
      if (!text) continue;
      const CsvTable again(fmt::format("a,b\n{},1\n", csv_text(*text)), "fuzzed");
      if (again.text(0, 0) != "'" + *text) require_same_text(*text, again.text(0, 0));
    }
  }
  return true;
}

/// One that is accepted must also start to fly.
bool fuzz_aircraft(const std::string& bytes) {
  const auto model = unless_refused([&] {
    return AircraftModel(parse_aircraft(decode_text(bytes, "fuzzed"), "fuzzed"), "fuzzed");
  });
  if (!model) return false;
  auto [state, command] = model->dynamics->trimmed({}, {}, Vec3::Zero());
  model->dynamics->advance(state, command, {.length = 0.002, .since_outer_loop = 0});
  if (!state.body.position.allFinite()) throw std::logic_error("its first step is not finite");
  return true;
}

/// What the later stages of an import rely on.
void require_sound_feature(const MapFeature& feature) {
  if (!feature.elevations.empty() && feature.elevations.size() != feature.polygons.size()) {
    throw std::logic_error("a face has no elevation");
  }
  for (const Polygon& polygon : feature.polygons) {
    if (polygon.outer.size() < 3) throw std::logic_error("a polygon has no corners");
  }
}

bool fuzz_osm(const std::string& bytes) {
  auto* parser = bytes.starts_with('<') ? parse_osm_xml : parse_osm_pbf;
  if (bytes.starts_with('{')) parser = parse_osm_json;
  const auto parse = [&](const OsmHandlers& handlers) {
    std::istringstream in(bytes);
    parser(in, "fuzzed", handlers);
  };
  return unless_refused([&] {
           read_osm_features(parse, "fuzzed", std::nullopt, require_sound_feature);
           read_osm_features(parse, "fuzzed", Box2(Vec2(0, 0)), require_sound_feature);
           return true;
         })
      .has_value();
}

bool fuzz_models(const std::string& bytes) {
  std::istringstream in(bytes);
  const auto take = [](const MapFeature& feature, const std::string& crs) {
    require_sound_feature(feature);
    epsg_name_of(crs);
  };
  auto* parser = bytes.starts_with('<') ? parse_city_gml : parse_city_json;
  return unless_refused([&] { return parser(in, "fuzzed", take); }).has_value();
}

}  // namespace

const std::array<FuzzHarness, 6> fuzz_harnesses{{{"city", fuzz_city},
                                                 {"targets", fuzz_targets},
                                                 {"csv", fuzz_csv},
                                                 {"aircraft", fuzz_aircraft},
                                                 {"osm", fuzz_osm},
                                                 {"models", fuzz_models}}};

}  // namespace spokecity

/// libFuzzer's entry. SPOKECITY_FUZZ names the harness.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using spokecity::fuzz_harnesses;
  static const char* const name = std::getenv("SPOKECITY_FUZZ");
  static const auto* const harness =
      std::ranges::find(fuzz_harnesses, name != nullptr ? name : "", &spokecity::FuzzHarness::name);
  if (harness == fuzz_harnesses.end())
    throw std::invalid_argument("SPOKECITY_FUZZ names no harness");
  harness->run(std::string(data, data + size));
  return 0;
}
