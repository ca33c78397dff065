#include "app/sweep/checksum.h"

#include <fmt/format.h>
#include <openssl/evp.h>

#include <array>
#include <fstream>
#include <memory>
#include <vector>

#include "formats/files/file_io.h"
#include "world/base/input_error.h"

namespace spokecity {

std::string sha256_of_file(const std::filesystem::path& path) {
  require_readable(path);
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> digest(EVP_MD_CTX_new(),
                                                                  EVP_MD_CTX_free);
  EVP_DigestInit_ex(digest.get(), EVP_sha256(), nullptr);
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(1 << 16);
  while (file) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    EVP_DigestUpdate(digest.get(), block.data(), file.gcount());
  }
  std::array<unsigned char, 32> sum{};
  if (!file.eof() || EVP_DigestFinal_ex(digest.get(), sum.data(), nullptr) != 1) {
    throw InputError("{}: cannot read it to its end", path.string());
  }
  return fmt::format("{:02x}", fmt::join(sum, ""));
}

}  // namespace spokecity
