#include <algorithm>

#include "viewer/edit/properties.h"
#include "world/city_limits.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// A prop may become any other that stands, or any other that follows a line.
Property prop_model_row(Prop& prop) {
  static const std::array<std::vector<std::string_view>, 2> by_form = [] {
    std::array<std::vector<std::string_view>, 2> names;
    for (const PropModel& model : prop_models()) {
      names[model.form == PropForm::standing ? 0 : 1].push_back(model.name);
    }
    return names;
  }();
  const std::vector<std::string_view>& names = by_form[prop.points.size() == 1 ? 0 : 1];
  return choice_property("Model", find_name(prop.model, names).value_or(0), names,
                         [&prop, &names](std::size_t chosen) {
                           prop.model = names[chosen];
                           prop.height = 0;
                           prop.variant = 0;
                           prop.color.reset();
                           prop.timing.reset();
                         });
}

void add_signal_rows(std::optional<SignalTiming>& timing, Properties& rows) {
  rows.push_back(yes_or_no_property("Working", timing.has_value(), [&timing](bool working) {
    timing = working ? std::optional(SignalTiming{}) : std::nullopt;
  }));
  if (!timing) return;
  SignalTiming& times = *timing;
  rows.push_back(number_property("Cycle", times.cycle, "s", 10, 600, [&times](double cycle) {
    times = {cycle, std::min(times.start, cycle),
             std::min(times.green, cycle - SignalTiming::amber)};
  }));
  rows.push_back(number_property("Green at", times.start, "s", 0, times.cycle));
  rows.push_back(
      number_property("Green for", times.green, "s", 3, times.cycle - SignalTiming::amber));
}

}  // namespace

void add_prop_rows(Prop& prop, Properties& rows) {
  const PropModel& model = model_of(prop);
  rows.push_back(prop_model_row(prop));
  if (model.variants > 1)
    rows.push_back(variant_property(prop.variant, model.vehicle ? 1 : 0, model.variants));
  rows.push_back(number_property("Height", height_of(prop), "m", model.least_height,
                                 model.most_height, [&prop](double to) { prop.height = to; }));
  rows.push_back(number_property("Lift", prop.lift, "m", 0, tallest_object));
  rows.push_back(
      color_property(prop.color.value_or(model.color), [&prop](Color to) { prop.color = to; }));
  if (model.form != PropForm::standing) {
    rows.push_back(points_property(prop.points, [&prop](const Polyline& to) { prop.points = to; }));
  }
  if (model.semantic == SemanticClass::signal) add_signal_rows(prop.timing, rows);
}

}  // namespace spokecity
