#include "formats/import/pbf_blocks.h"

#include <fstream>

#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// Seven bits a byte, the lowest first.
std::uint64_t read_varint(std::istream& in) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 35; shift += 7) {
    const int byte = in.get();
    value |= static_cast<std::uint64_t>(byte & 0x7F) << shift;
    if ((byte & 0x80) == 0) break;
  }
  return value;
}

/// A block is a big-endian length, a header of that length, and as many bytes as the header's
/// field 3 says. Returns where the block at `start` ends, or -1 if its header is not whole.
std::streamoff pbf_block_end(std::istream& in, std::streamoff start) {
  in.seekg(start);
  std::streamoff length = 0;
  for (int i = 0; i < 4; ++i) length = length << 8 | (in.get() & 0xFF);
  const std::streamoff header_end = start + 4 + length;
  while (in && in.tellg() < header_end) {
    const std::uint64_t key = read_varint(in);
    const auto value = static_cast<std::streamoff>(read_varint(in));
    if (in && key == 3 << 3) return header_end + value;
    constexpr std::uint64_t counted_bytes = 2;
    if ((key & 7) == counted_bytes) in.seekg(value, std::ios::cur);
  }
  return -1;
}

}  // namespace

void require_whole_pbf(const std::filesystem::path& path) {
  std::error_code error;
  if (!is_regular_file(path, error)) return;
  std::ifstream in(path, std::ios::binary);
  std::string head(15, '\0');
  if (!in.read(head.data(), 15) || !head.ends_with("OSMHeader")) return;
  const auto size = static_cast<std::streamoff>(file_size(path));
  std::streamoff at = 0;
  while (at >= 0 && at < size) at = pbf_block_end(in, at);
  if (at != size) throw InputError("{}: it is cut short or damaged; copy it again", path.string());
}

}  // namespace spokecity
