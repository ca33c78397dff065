#include <QFormLayout>
#include <QSlider>

#include "viewer/window/controls.h"
#include "viewer/window/panels.h"

namespace spokecity {
namespace {

/// Each layer of BrushLayer in turn, upwards and then downwards.
constexpr Names<6> brush_job_names{"raise elevation", "lower elevation", "raise affluence",
                                   "lower affluence", "paint walls",     "erase walls"};

}  // namespace

QWidget* make_districts_panel(Workbench& bench) {
  DistrictBrush& brush = bench.gestures.brush;
  QComboBox* overlays = make_choices(district_fill_names, [&bench](std::size_t fill) {
    bench.act([&] { bench.district_fill = static_cast<DistrictFill>(fill); });
  });
  overlays->setObjectName("overlay");
  QComboBox* jobs = make_choices(brush_job_names, [&bench, &brush](std::size_t job) {
    brush.layer = static_cast<BrushLayer>(job / 2);
    brush.amount = std::copysign(brush.amount, job % 2 == 0 ? 1.0 : -1.0);
    bench.district_fill =
        std::array{DistrictFill::elevation, DistrictFill::affluence, DistrictFill::type}[job / 2];
    bench.act([&] { bench.gestures.set_tool(Tool::brush); });
  });
  jobs->setObjectName("brush job");
  auto* strength = new QSlider(Qt::Horizontal);
  strength->setRange(1, 50);
  QObject::connect(strength, &QSlider::valueChanged, [&brush](int hundredths) {
    brush.amount = std::copysign(hundredths / 100.0, brush.amount);
  });
  strength->setValue(10);

  auto* controls = new QWidget;
  auto* rows = new QFormLayout(controls);
  rows->setContentsMargins(0, 0, 0, 0);
  rows->addRow("Overlay", overlays);
  rows->addRow("Brush", jobs);
  rows->addRow("Strength", strength);
  rows->addRow(button_for(make_tool_action(bench, "Paint", Tool::brush)));

  auto* panel = new QWidget;
  QLabel* note = make_note();
  auto* column = new QVBoxLayout(panel);
  column->addWidget(controls);
  column->addWidget(note);
  column->addStretch();

  bench.watch([=, &bench] {
    const bool usable = has_districts(bench.document.city());
    controls->setEnabled(usable);
    overlays->setCurrentIndex(static_cast<int>(bench.district_fill));
    note->setText(usable
                      ? "Paint in either view; the wheel sizes the brush. Right-click a district "
                        "to change its type. The overlay shows in the Overhead View."
                      : "Generate a city with the layout voronoi to edit its districts.");
  });
  return panel;
}

}  // namespace spokecity
