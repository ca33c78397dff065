#include "viewer/edit/file_stamps.h"

#include <fstream>

#include "formats/city/city_file.h"

namespace spokecity {
namespace {

std::filesystem::path stamp_key(const std::filesystem::path& file) {
  return absolute(file).lexically_normal();
}

std::uint64_t hash_of_file(const std::filesystem::path& file) {
  std::error_code missing;
  if (!is_regular_file(file, missing)) return 0;
  std::ifstream stream(file, std::ios::binary);
  std::string block(std::size_t{1} << 20, '\0');
  std::uint64_t hash = 1;
  while (stream.read(block.data(), std::ssize(block)).gcount() > 0) {
    const std::string_view bytes(block.data(), stream.gcount());
    hash = hash * 0x9e3779b97f4a7c15 + std::hash<std::string_view>()(bytes);
  }
  return hash;
}

}  // namespace

void FileStamps::note(const std::filesystem::path& file) {
  if (!file.empty()) hashes[stamp_key(file)] = hash_of_file(file);
}

void FileStamps::note_city(const std::filesystem::path& file) {
  note(file);
  if (!file.empty()) note(terrain_path_for(file));
}

void FileStamps::take(const FileStamps& other) {
  for (const auto& [file, hash] : other.hashes) hashes[file] = hash;
}

bool FileStamps::changed(const std::filesystem::path& file) const {
  const auto known = hashes.find(stamp_key(file));
  if (known == hashes.end()) return false;
  const std::uint64_t now = hash_of_file(file);
  return now != 0 && now != known->second;
}

}  // namespace spokecity
