#include "formats/pictures/image_encoding.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <libdeflate.h>
#include <turbojpeg.h>

#include <cstring>
#include <memory>
#include <stdexcept>
#include <vector>

#include "world/base/input_error.h"

namespace spokecity {
namespace {

enum class PngColorType : std::uint8_t { grey = 0, rgb = 2, indexed = 3, rgba = 6 };

void append_big_endian(std::string& bytes, std::uint32_t value) {
  for (int shift = 24; shift >= 0; shift -= 8) bytes.push_back(static_cast<char>(value >> shift));
}

void append_png_chunk(std::string& file, std::string_view type, std::string_view data) {
  append_big_endian(file, static_cast<std::uint32_t>(data.size()));
  const std::size_t start = file.size();
  file.append(type).append(data);
  append_big_endian(file, libdeflate_crc32(0, file.data() + start, file.size() - start));
}

void subtract_bytes(const std::uint8_t* from, const std::uint8_t* amounts, std::size_t count,
                    std::uint8_t* differences) {
  using Block = std::uint8_t __attribute__((vector_size(16)));
  std::size_t i = 0;
  for (; i + sizeof(Block) <= count; i += sizeof(Block)) {
    Block a;
    Block b;
    std::memcpy(&a, from + i, sizeof a);
    std::memcpy(&b, amounts + i, sizeof b);
    a -= b;
    std::memcpy(differences + i, &a, sizeof a);
  }
  for (; i < count; ++i) differences[i] = from[i] - amounts[i];
}

/// Each row after its filter's number. "Up" is cheap, and turns flat labels into runs of zeros.
std::vector<std::uint8_t> filtered_png_rows(const Image& image) {
  constexpr std::uint8_t filter_up = 2;
  const std::size_t row_bytes = static_cast<std::size_t>(image.width) * image.channels;
  std::vector<std::uint8_t> rows((row_bytes + 1) * image.height);
  std::memcpy(&rows[1], image.pixel(0, 0), row_bytes);
  for (int y = 1; y < image.height; ++y) {
    std::uint8_t* row = &rows[(row_bytes + 1) * y];
    row[0] = filter_up;
    subtract_bytes(image.pixel(0, y), image.pixel(0, y - 1), row_bytes, row + 1);
  }
  return rows;
}

std::string zlib_stream(const std::vector<std::uint8_t>& bytes, PngEffort effort) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(effort == PngEffort::fast ? 1 : 7), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string stream(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()), '\0');
  stream.resize(libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                         stream.data(), stream.size()));
  return stream;
}

std::string png_file(const Image& image, PngColorType type, std::string_view palette,
                     PngEffort effort) {
  require_argument(image.width > 0 && image.height > 0, "an image needs a pixel or more");
  std::string header;
  append_big_endian(header, image.width);
  append_big_endian(header, image.height);
  header += {8, static_cast<char>(type), 0, 0, 0};

  std::string file = "\x89PNG\r\n\x1a\n";
  append_png_chunk(file, "IHDR", header);
  if (!palette.empty()) append_png_chunk(file, "PLTE", palette);
  append_png_chunk(file, "IDAT", zlib_stream(filtered_png_rows(image), effort));
  append_png_chunk(file, "IEND", "");
  return file;
}

}  // namespace

std::string encode_png(const Image& image, PngEffort effort) {
  require_argument(image.channels == 1 || image.channels == 3 || image.channels == 4,
                   "an image needs 1, 3 or 4 channels");
  const PngColorType color = image.channels == 3 ? PngColorType::rgb : PngColorType::rgba;
  return png_file(image, image.channels == 1 ? PngColorType::grey : color, "", effort);
}

std::string encode_png(const Image& indices, std::span<const Color> palette, PngEffort effort) {
  require_argument(indices.channels == 1 && !palette.empty() && palette.size() <= 256,
                   "an indexed image needs 1 channel and 1 to 256 colours");
  std::string entries;
  for (const Color& color : palette) {
    entries += {static_cast<char>(color.red), static_cast<char>(color.green),
                static_cast<char>(color.blue)};
  }
  return png_file(indices, PngColorType::indexed, entries, effort);
}

std::string png_data_url(const Image& image) {
  const std::string file = encode_png(image);
  const std::unique_ptr<char, decltype(&VSIFree)> base64(
      CPLBase64Encode(static_cast<int>(file.size()), reinterpret_cast<const GByte*>(file.data())),
      VSIFree);
  return std::string("data:image/png;base64,") + base64.get();
}

std::string encode_jpeg(const Image& image, int quality) {
  require_argument(image.channels == 1 || image.channels == 3 || image.channels == 4,
                   "an image needs 1, 3 or 4 channels");
  const std::unique_ptr<void, decltype(&tjDestroy)> encoder(tjInitCompress(), tjDestroy);
  if (!encoder) throw std::bad_alloc();
  const bool grey = image.channels == 1;
  const int color_layout = image.channels == 3 ? TJPF_RGB : TJPF_RGBX;
  const int color_sampling = quality >= 90 ? TJSAMP_444 : TJSAMP_420;

  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  const int status = tjCompress2(encoder.get(), image.bytes.data(), image.width, 0, image.height,
                                 grey ? TJPF_GRAY : color_layout, &buffer, &size,
                                 grey ? TJSAMP_GRAY : color_sampling, quality, TJFLAG_ACCURATEDCT);
  const std::unique_ptr<unsigned char, decltype(&tjFree)> owned(buffer, tjFree);
  if (status != 0) throw std::runtime_error(tjGetErrorStr2(encoder.get()));
  return {reinterpret_cast<const char*>(buffer), size};
}

}  // namespace spokecity
