#include "viewer/window/recovery_copy.h"

#include <QDir>
#include <QSettings>
#include <QUuid>

#include "formats/city/city_file.h"
#include "formats/targets/target_file.h"
#include "viewer/window/qt_values.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

constexpr const char* recovery_record_name = "record.ini";
constexpr std::array recorded_paths{
    std::pair("city", &RecoveryCopy::city_file), std::pair("targets", &RecoveryCopy::target_file),
    std::pair("textures", &RecoveryCopy::textures), std::pair("imagery", &RecoveryCopy::imagery)};
constexpr std::array recorded_copies{std::pair("city-copy", &RecoveryCopy::city_copy),
                                     std::pair("targets-copy", &RecoveryCopy::targets_copy)};

fs::path recovery_root() {
  const fs::path state = path_of(qEnvironmentVariable("XDG_STATE_HOME"));
  return (state.is_absolute() ? state : path_of(QDir::homePath()) / ".local/state") /
         "spokecity/recovery";
}

std::string unique_name() {
  return QUuid::createUuid().toString(QUuid::Id128).toStdString();
}

/// Null if a running editor has it.
std::shared_ptr<QLockFile> lock_of(const fs::path& folder) {
  auto lock = std::make_shared<QLockFile>(qt_path(folder) + ".lock");
  lock->setStaleLockTime(0);
  return lock->tryLock(0) ? lock : nullptr;
}

void write_recovery_record(const RecoveryCopy& copy) {
  QSettings record(qt_path(copy.folder / recovery_record_name), QSettings::IniFormat);
  for (const auto& [key, path] : recorded_paths) record.setValue(key, qt_path(copy.*path));
  for (const auto& [key, path] : recorded_copies) {
    record.setValue(key, qt_path((copy.*path).filename()));
  }
  QVariantMap stamps;
  for (const auto& [file, hash] : copy.stamps.hashes) stamps[qt_path(file)] = qulonglong{hash};
  record.setValue("stamps", stamps);
  record.setValue("time", copy.time.toMSecsSinceEpoch());
  record.sync();
  if (record.status() != QSettings::NoError) {
    throw InputError("{}: it cannot be written", (copy.folder / recovery_record_name).string());
  }
}

void read_recovery_record(RecoveryCopy& copy) {
  const QSettings record(qt_path(copy.folder / recovery_record_name), QSettings::IniFormat);
  for (const auto& [key, path] : recorded_paths) copy.*path = path_of(record.value(key).toString());
  for (const auto& [key, path] : recorded_copies) {
    const fs::path name = path_of(record.value(key).toString()).filename();
    if (!name.empty()) copy.*path = copy.folder / name;
  }
  const QVariantMap stamps = record.value("stamps").toMap();
  for (auto stamp = stamps.begin(); stamp != stamps.end(); ++stamp) {
    copy.stamps.hashes[path_of(stamp.key())] = stamp.value().toULongLong();
  }
  copy.time = QDateTime::fromMSecsSinceEpoch(record.value("time").toLongLong());
}

}  // namespace

RecoveryCopy new_recovery_copy() {
  RecoveryCopy copy{recovery_root() / unique_name()};
  create_directories(copy.folder.parent_path());
  copy.lock = lock_of(copy.folder);
  if (!copy.lock) throw InputError("{}: it cannot be written", recovery_root().string());
  create_directory(copy.folder);
  permissions(copy.folder, fs::perms::owner_all);
  return copy;
}

void write_recovery_copy(RecoveryCopy& copy, std::optional<World> world,
                         const std::optional<std::vector<Target>>& targets) {
  if (world) {
    const auto taken = [](fs::path& file) {
      return file.empty() ? fs::path() : absolute(std::exchange(file, {}));
    };
    copy.textures = taken(world->city.textures);
    copy.imagery = taken(world->city.imagery);
    copy.city_copy = copy.folder / (unique_name() + ".cit");
    write_world(*world, copy.city_copy);
  }
  if (targets) {
    copy.targets_copy = copy.folder / (unique_name() + ".tgt");
    write_targets(*targets, copy.targets_copy);
  }
  copy.time = QDateTime::currentDateTime();
  write_recovery_record(copy);
  const std::array needed{copy.folder / recovery_record_name, copy.city_copy,
                          terrain_path_for(copy.city_copy), copy.targets_copy};
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(copy.folder)) {
    if (std::ranges::count(needed, entry.path()) == 0) remove_all(entry.path(), ignored);
  }
}

World read_recovered_world(const RecoveryCopy& copy) {
  World world = read_world(copy.city_copy);
  world.city.textures = copy.textures;
  world.city.imagery = copy.imagery;
  return world;
}

void remove_recovery_copy(const RecoveryCopy& copy) {
  std::error_code ignored;
  remove(copy.folder / recovery_record_name, ignored);
  remove_all(copy.folder, ignored);
}

std::vector<RecoveryCopy> abandoned_copies() {
  std::vector<RecoveryCopy> copies;
  for (const QString& name :
       QDir(qt_path(recovery_root())).entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
    RecoveryCopy copy{recovery_root() / path_of(name)};
    copy.lock = lock_of(copy.folder);
    if (!copy.lock) continue;
    std::error_code unknown;
    if (!exists(copy.folder / recovery_record_name, unknown)) {
      // Its editor ended while it wrote its first copy, or removed its last.
      if (!unknown) remove_recovery_copy(copy);
      continue;
    }
    read_recovery_record(copy);
    if (!copy.city_copy.empty() || !copy.targets_copy.empty()) copies.push_back(std::move(copy));
  }
  std::ranges::sort(copies, std::greater(),
                    [](const RecoveryCopy& copy) { return copy.time.toMSecsSinceEpoch(); });
  return copies;
}

}  // namespace spokecity
