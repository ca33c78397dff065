#include "viewer/window/editor_window.h"

#include <gmock/gmock.h>

#include <QApplication>
#include <QComboBox>
#include <QDockWidget>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QProcess>
#include <QPushButton>
#include <QSettings>
#include <QSlider>
#include <QTest>
#include <csignal>

#include "formats/city/city_file.h"
#include "formats/flight/flight_file.h"
#include "formats/targets/target_file.h"
#include "pipeline/cities/generate.h"
#include "tests/support/furnished_world.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"
#include "viewer/edit/operations.h"
#include "viewer/window/qt_values.h"
#include "viewer/window/run_editor.h"

namespace spokecity {
namespace {

/// The real window, on an X server of its own, driven by mouse and key events.
class EditorOnScreen : public testing::Test {
 protected:
  static void SetUpTestSuite() {
    server = new QProcess;
    server->start("Xvfb", {"-displayfd", "1", "-screen", "0", "1100x760x24", "-nolisten", "tcp"});
    ASSERT_TRUE(server->waitForReadyRead(60'000)) << "install xvfb";
    qputenv("DISPLAY", ":" + server->readLine().trimmed());
    qputenv("QT_QPA_PLATFORM", "xcb");
    qputenv("DBUS_SESSION_BUS_ADDRESS", "disabled:");
    static int count = 1;
    static std::string name = "test";
    static std::array<char*, 2> arguments{name.data(), nullptr};
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    application = new QApplication(count, arguments.data());
    set_up_application();
  }

  static void TearDownTestSuite() {
    delete application;
    server->terminate();
    server->waitForFinished();
    delete server;
  }

  void SetUp() override {
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, qt_path(folder / "settings"));
    qputenv("XDG_STATE_HOME", (folder / "state").c_str());
  }

  /// As `spokecity view` does. The window is not shown, which spares drawing the city.
  void start_editor(const ViewSettings& settings) {
    window.reset();
    window.emplace(ViewRequest{{}, empty_world()});
    window->files().open_at_start(
        settings,
        {[](const Warnings&) {}, [this](std::exception_ptr error) { failure = std::move(error); }});
  }

  std::filesystem::path start_on_sampler() {
    const std::filesystem::path file = folder / "town.cit";
    write_world(sampler_world(), file);
    start_editor({.city_file = file});
    finish_job();
    return file;
  }

  void plant_tree() {
    window->bench().edit([&] { add_object(document(), Tree{.position = {150, -150}}); });
  }

  void open_window(World world) {
    window.reset();
    window.emplace(ViewRequest{{.shadows = false}, std::move(world)});
    window->show();
    window->activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&*window, 60'000));
    settle();
  }

  template <typename Widget = QWidget>
  Widget* named(const QString& name) {
    auto* found = window->findChild<Widget*>(name);
    if (found == nullptr) throw std::runtime_error("the window has no " + name.toStdString());
    return found;
  }

  template <typename Dialog>
  Dialog* shown_dialog() {
    for (auto* dialog : window->findChildren<Dialog*>()) {
      if (dialog->isVisible()) return dialog;
    }
    throw std::runtime_error("no such dialog is open");
  }

  Document& document() { return window->bench().document; }
  void choose(const QString& action) { named<QAction>(action)->trigger(); }

  void finish_job() {
    ASSERT_TRUE(QTest::qWaitFor([&] { return !window->bench().busy(); }, 120'000));
  }

  void settle() {
    finish_job();
    QTest::qWait(100);
    const auto settled = [&](const char* view) {
      return named(view)->property("settled").toBool();
    };
    ASSERT_TRUE(
        QTest::qWaitFor([&] { return settled("3D view") && settled("overhead view"); }, 120'000));
  }

  static void type_into(QWidget* field, const QString& text) {
    QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClicks(field, text);
    QTest::keyClick(field, Qt::Key_Return);
  }

  void give_file(const std::filesystem::path& file) {
    QDialog* dialog = shown_dialog<QFileDialog>();
    dialog->findChild<QLineEdit*>("fileNameEdit")->setText(qt_path(file));
    dialog->accept();
    finish_job();
  }

  /// Returns the message.
  std::string answer(QMessageBox::StandardButton button) {
    auto* box = shown_dialog<QMessageBox>();
    std::string text = box->text().toStdString();
    QTest::mouseClick(box->button(button), Qt::LeftButton);
    return text;
  }

  std::string answer(const QString& label) {
    auto* box = shown_dialog<QMessageBox>();
    std::string text = box->text().toStdString();
    const QList<QAbstractButton*> buttons = box->buttons();
    const auto button = std::ranges::find(buttons, label, &QAbstractButton::text);
    if (button == buttons.end()) throw std::runtime_error("no such answer to: " + text);
    (*button)->click();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    finish_job();
    return text;
  }

  /// The overhead view shows the whole city with 3% to spare on each side.
  QPoint on_map(const Vec2& place) {
    const QSize size = named("overhead view")->size();
    const double scale = 1.06 * document().city().size.x() / std::min(size.width(), size.height());
    return qt_point(MapWindow{{0, 0}, scale, size.width(), size.height()}.pixel_of(place))
        .toPoint();
  }

  void click_map(const Vec2& place, Qt::MouseButton button = Qt::LeftButton) {
    QTest::mouseClick(named("overhead view"), button, {}, on_map(place));
  }

  static void drag(QWidget* view, Qt::MouseButton button, const QPoint& from, const QPoint& to) {
    QTest::mousePress(view, button, {}, from);
    QMouseEvent move(QEvent::MouseMove, to, view->mapToGlobal(to), Qt::NoButton, button, {});
    QApplication::sendEvent(view, &move);
    QTest::mouseRelease(view, button, {}, to);
  }

  static inline QProcess* server = nullptr;
  static inline QApplication* application = nullptr;
  ScratchFolder folder;
  std::exception_ptr failure;
  std::optional<EditorWindow> window;
};

TEST_F(EditorOnScreen, GenerateSelectChangeUndoRedoSaveReopen) {
  open_window(empty_world());
  type_into(named("size"), "300x300");
  type_into(named("seed"), "5");
  choose("Generate");
  settle();
  const City generated = document().city();
  ASSERT_FALSE(generated.buildings.empty());
  EXPECT_EQ(generated.detail, CityDetail::full);

  const auto floor_area = [](const Building& one) {
    return std::holds_alternative<Rectangle>(one.body.footprint)
               ? area_of(outline_of(one.body.footprint))
               : 0;
  };
  const Building largest = std::ranges::max(generated.buildings, {}, floor_area);
  click_map(frame_of(largest).center);
  ASSERT_EQ(document().selection(), largest.id);
  window->bench().rig.focus_on(frame_of(largest).center);
  const auto picture = [&] {
    window->bench().document.select(0);
    settle();
    return named("3D view")->grab().toImage();
  };
  const QImage before = picture();

  click_map(frame_of(largest).center);
  type_into(named<QDoubleSpinBox>("Height"), "170");
  const auto height = [&] {
    return std::get<Building>(*find_object(document().city(), largest.id)).body.height;
  };
  EXPECT_EQ(height(), 170);
  EXPECT_NE(picture(), before);

  QTest::keyClick(named("3D view"), Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(document().city(), generated);
  EXPECT_EQ(picture(), before);
  QTest::keyClick(named("3D view"), Qt::Key_Y, Qt::ControlModifier);
  EXPECT_EQ(height(), 170);

  // With the focus still in the field, Undo works, and Save takes a value that had no Enter.
  click_map(frame_of(largest).center);
  window->activateWindow();
  ASSERT_TRUE(QTest::qWaitForWindowActive(&*window, 60'000));
  settle();
  QWidget* field = named<QDoubleSpinBox>("Height");
  field->setFocus();
  ASSERT_TRUE(field->hasFocus());
  type_into(field, "90");
  EXPECT_EQ(height(), 90);
  QTest::keyClick(field, Qt::Key_Z, Qt::ControlModifier);
  EXPECT_EQ(height(), 170);
  settle();
  field = named<QDoubleSpinBox>("Height");
  field->setFocus();
  QTest::keyClick(field, Qt::Key_A, Qt::ControlModifier);
  QTest::keyClicks(field, "77");
  choose("Save");
  give_file(folder / "town.cit");
  EXPECT_EQ(height(), 77);
  EXPECT_FALSE(window->isWindowModified());
  const World saved = document().world();
  choose("New");
  finish_job();
  EXPECT_TRUE(document().city().buildings.empty());
  named<QMenu>("Open Recent")->popup({0, 0});
  named<QMenu>("Open Recent")->actions().front()->trigger();
  finish_job();
  EXPECT_EQ(document().city(), saved.city);
  EXPECT_EQ(document().world().terrain.posts(), saved.terrain.posts());
}

TEST_F(EditorOnScreen, APropIsPlacedAndTheSeasonIsChosen) {
  open_window(furnished_world());
  auto* models = named<QComboBox>("prop model");
  Q_EMIT models->activated(models->findText("crane"));
  click_map({-50, 70});
  type_into(named<QDoubleSpinBox>("Height"), "30");
  EXPECT_EQ(document().city().props.back().model, "crane");
  EXPECT_EQ(document().city().props.back().height, 30);

  choose("Autumn");
  finish_job();
  EXPECT_EQ(document().city().season, Season::autumn);
  EXPECT_FALSE(named<QAction>("Summer")->isChecked());
  choose("Undo");
  EXPECT_TRUE(named<QAction>("Summer")->isChecked());
}

TEST_F(EditorOnScreen, BadFilesCancelledJobsAndClosingLoseNothing) {
  open_window(sampler_world());
  const auto bad = folder.write("bad.cit", R"(<city size-east="-5" size-north="5"/>)");
  choose("Open");
  give_file(bad);
  EXPECT_EQ(answer(QMessageBox::Ok), refusal_of([&] { read_world(bad); }));
  choose("Generate");
  QTest::mouseClick(named("cancel job"), Qt::LeftButton);
  finish_job();
  EXPECT_EQ(document().city(), sampler_world().city);

  click_map({50, 50});
  drag(named("overhead view"), Qt::LeftButton, on_map({50, 50}), on_map({150, 50}));
  EXPECT_NEAR(frame_of(*selected_object(document())).center.x(), 150, 3);
  named<QDockWidget>("Targets")->close();
  window->addDockWidget(Qt::LeftDockWidgetArea, named<QDockWidget>("Building Properties"));
  EXPECT_FALSE(window->close());
  answer(QMessageBox::Cancel);
  EXPECT_FALSE(window->close());
  answer(QMessageBox::Save);
  give_file(folder / "kept.cit");
  ASSERT_TRUE(QTest::qWaitFor([&] { return !window->isVisible(); }, 60'000));
  EXPECT_EQ(read_world(folder / "kept.cit").city, document().city());

  open_window(empty_world());
  EXPECT_FALSE(named("Targets")->isVisible());
  EXPECT_EQ(window->dockWidgetArea(named<QDockWidget>("Building Properties")),
            Qt::LeftDockWidgetArea);
}

TEST_F(EditorOnScreen, ARefusedFormKeepsWhatWasTyped) {
  open_window(empty_world());
  const auto origin = [&] { return shown_dialog<QDialog>()->findChild<QLineEdit*>("origin"); };
  choose("Load Terrain");
  origin()->setText("46.9");
  shown_dialog<QDialog>()->accept();
  finish_job();
  EXPECT_THAT(answer(QMessageBox::Ok), testing::HasSubstr("“Origin” is"));
  choose("Load Terrain");
  EXPECT_EQ(origin()->text().toStdString(), "46.9");
}

TEST_F(EditorOnScreen, DistrictsAreRebuiltInTheBackground) {
  Warnings warnings;
  open_window(generate_world(
      options_from<GenerateOptions>({{"size", "600x600"}, {"layout", "voronoi"}}), warnings));
  choose("Paint");
  click_map({100, 100});
  EXPECT_TRUE(window->bench().busy());
  EXPECT_FALSE(document().city_modified());
  finish_job();
  EXPECT_EQ(document().undo_label(), "paint elevation");
}

TEST_F(EditorOnScreen, TheReportsMouseTargetsAndAFlight) {
  open_window(sampler_world());
  QWidget* view = named("3D view");
  const ViewerRig& rig = window->bench().rig;
  const Viewpoint seen = rig.viewpoint(view->width(), view->height());
  const Vec2 tower = project(seen.lens, seen.world_from_camera.inverse() * Vec3(-50, -50, 150));
  QTest::mouseClick(view, Qt::LeftButton, {}, qt_point(tower).toPoint());
  EXPECT_EQ(document().selection(), 3);

  const ViewerRig first = rig;
  drag(view, Qt::LeftButton, {10, 10}, {110, 10});
  drag(view, Qt::RightButton, {10, 10}, {110, 10});
  EXPECT_NEAR(rig.heading() - first.heading(), 1, 1e-9);
  drag(view, Qt::RightButton, {10, 110}, {10, 10});
  EXPECT_LT(rig.reach(), 0.6 * first.reach());
  QWheelEvent wheel({10, 10}, {}, {}, {0, 20 * 120}, {}, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(view, &wheel);
  EXPECT_TRUE(named<QAction>("Walk")->isChecked());

  choose("Add Target");
  click_map({40, -3});
  const Vec3 start = document().poses().at(0).position;
  named<QSlider>("time")->setValue(40);
  EXPECT_EQ(document().time(), 4);
  EXPECT_GT((document().poses()[0].position - start).norm(), 5);
  choose("Save Targets");
  give_file(folder / "life");
  EXPECT_EQ(read_targets(folder / "life.tgt").at(0).kind, TargetKind::car);

  choose("Click a Start and a Goal");
  click_map({-150, -50});
  click_map({150, -50});
  finish_job();
  EXPECT_GT(length_of(document().route().path), 290);
  choose("Fly");
  finish_job();
  EXPECT_EQ(rig.mode(), CameraMode::chase);
  ASSERT_TRUE(QTest::qWaitFor([&] { return document().time() > 0; }, 60'000));
  choose("Play or Pause");
  const double paused = document().time();
  QTest::qWait(100);
  EXPECT_EQ(document().time(), paused);

  choose("Save Flight");
  give_file(folder / "flight.csv");
  const Track saved = read_flight_replay(folder / "flight.csv").track;
  const Track& flown = document().route().flight->track;
  ASSERT_EQ(saved.size(), flown.size());
  EXPECT_LT((saved.back().pose.position - flown.back().pose.position).norm(), 0.001);
  choose("Plan");
  finish_job();
  EXPECT_FALSE(named<QAction>("Save Flight")->isEnabled());
}

TEST_F(EditorOnScreen, ANumberIsTakenWholeOrRefused) {
  start_on_sampler();
  window->bench().act([&] { document().select(1); });
  const auto height = [&] { return document().city().buildings[0].body.height; };
  for (const char* typed : {"12,5", "1,250", "60000", "-5", "12 ft", "12mm", "1 2"}) {
    type_into(named("Height"), typed);
    EXPECT_THAT(answer(QMessageBox::Ok), testing::StartsWith("Height is ")) << typed;
    EXPECT_EQ(height(), 45) << typed;
    EXPECT_EQ(named<QDoubleSpinBox>("Height")->text().toStdString(), "45 m");
  }
  for (const auto& [typed, value] : {std::pair("12.5", 12.5), {"1e2", 100}, {"7.125 m", 7.125}}) {
    type_into(named("Height"), typed);
    EXPECT_EQ(height(), value) << typed;
  }
}

TEST_F(EditorOnScreen, ADefaultFollowsTheOtherOptionsUnlessItWasTyped) {
  const auto decay_after_choosing_exponential = [&](const Settings& given) {
    World world = empty_world();
    GenerateOptions used = with_implied_values(options_from<GenerateOptions>(given));
    world.city.generator = generator_settings(options_of(used));
    write_world(world, folder / "town.cit");
    start_editor({.city_file = folder / "town.cit"});
    finish_job();
    named<QComboBox>("height-function")->setCurrentText("exponential");
    const auto* field = named<QLineEdit>("height-decay");
    return (field->text() + "|" + field->placeholderText()).toStdString();
  };
  EXPECT_EQ(decay_after_choosing_exponential({{"height-decay", "5"}}), "5|8");
  EXPECT_EQ(decay_after_choosing_exponential({{"layout", "tensor"}}), "|8");
  EXPECT_EQ(named<QComboBox>("water")->currentText().toStdString(), "(both)");
  named<QComboBox>("terrain")->setEditText("dem.tif");
  EXPECT_EQ(named<QComboBox>("water")->currentText().toStdString(), "(none)");
}

TEST_F(EditorOnScreen, SaveTakesTheTargetsAndAsksAboutChangesOnDisk) {
  const auto file = start_on_sampler();
  const auto edit_outside = [&](const std::string& name) {
    folder.write(name, folder.read(name) + "<!-- outside -->\n");
  };
  const auto kept = [&](const char* name) { return folder.read(name).ends_with("outside -->\n"); };
  const auto add_sphere = [&] {
    window->bench().edit([&] { add_target(document(), {.radius = 1}); });
  };
  plant_tree();
  add_sphere();
  folder.write("town.cit", folder.read("town.cit"));  // The same bytes are no change.
  choose("Save");
  give_file(folder / "life.tgt");
  EXPECT_FALSE(window->isWindowModified());
  EXPECT_EQ(read_city(file).city.trees.size(), 3U);

  edit_outside("town.cit");
  edit_outside("life.tgt");
  add_sphere();
  choose("Save");
  EXPECT_THAT(answer("Overwrite"), testing::StartsWith("life.tgt has changed"));
  EXPECT_EQ(read_targets(folder / "life.tgt").size(), 2U);
  EXPECT_TRUE(kept("town.cit"));

  plant_tree();
  choose("Save");
  answer("Cancel");
  EXPECT_TRUE(kept("town.cit") && window->isWindowModified());
  choose("Save");
  answer("Reload");
  EXPECT_EQ(document().city().trees.size(), 3U);

  edit_outside("town.terrain.tif");
  plant_tree();
  choose("Save");
  EXPECT_THAT(answer("Overwrite"), testing::StartsWith("town.terrain.tif has changed"));
  EXPECT_EQ(read_city(file).city.trees.size(), 4U);
}

TEST_F(EditorOnScreen, UnsavedWorkOutlivesItsEditor) {
  static std::atomic<bool> ended = false;
  const auto usual = std::signal(SIGTERM, [](int /*signal*/) { ended = true; });
  const auto file = start_on_sampler();
  const auto copies = [&] {
    return run_in(folder, "cat state/spokecity/recovery/*/record.ini | grep -c city-copy").out;
  };
  plant_tree();
  ASSERT_TRUE(QTest::qWaitFor([&] { return copies() == "1\n"; }, 60'000));
  EXPECT_THAT(abandoned_copies(), testing::IsEmpty()) << "its editor is running";
  // What the signal finds unwritten is written before the program ends.
  plant_tree();
  window->bench().edit([&] { add_target(document(), {.radius = 1}); });
  const World edited = document().world();
  std::raise(SIGTERM);
  ASSERT_TRUE(QTest::qWaitFor([] { return ended.load(); }, 60'000));
  folder.write("town.cit", folder.read("town.cit") + "<!-- outside -->\n");

  start_editor({});
  finish_job();
  EXPECT_THAT(answer("Later"), testing::HasSubstr(file.string()));
  start_editor({.city_file = file});
  finish_job();
  answer("Recover");
  EXPECT_EQ(document().city(), edited.city);
  EXPECT_EQ(document().world().terrain.posts(), edited.terrain.posts());
  EXPECT_EQ(document().targets().size(), 1U);
  EXPECT_EQ(document().city_file(), file);
  choose("Save");
  EXPECT_THAT(answer("Overwrite"), testing::HasSubstr("changed on disk"));
  give_file(folder / "life.tgt");
  EXPECT_TRUE(
      QTest::qWaitFor([&] { return is_empty(folder / "state/spokecity/recovery"); }, 60'000));
  window.reset();
  std::signal(SIGTERM, usual);
}

TEST_F(EditorOnScreen, LoadingShowsItsStepAndAMissingTerrainCanBeLocated) {
  write_world(sampler_world(), folder / "town.cit");
  rename(folder / "town.terrain.tif", folder / "moved.tif");
  start_editor({.city_file = folder / "town.cit", .time = 3});
  EXPECT_THAT(named<QLabel>("job")->text().toStdString(),
              testing::StartsWith("Opening town.cit: reading"));
  finish_job();
  EXPECT_THAT(answer("Locate…"), testing::HasSubstr("town.terrain.tif"));
  give_file(folder.write("wrong.tif", "no raster"));
  EXPECT_THAT(answer("Locate…"), testing::HasSubstr("wrong.tif"));
  give_file(folder / "moved.tif");
  EXPECT_EQ(document().world().terrain.posts(), sampler_world().terrain.posts());
  EXPECT_EQ(document().time(), 3);
  EXPECT_TRUE(window->isWindowModified());
  choose("Save");
  EXPECT_EQ(read_world(folder / "town.cit").terrain.posts(), sampler_world().terrain.posts());

  EXPECT_FALSE(failure);
  start_editor({.city_file = folder.write("bad.cit", "<city")});
  finish_job();
  EXPECT_TRUE(failure) << "a bad file on the command line ends the program";
}

}  // namespace
}  // namespace spokecity
