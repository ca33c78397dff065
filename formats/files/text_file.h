#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace spokecity {

/// What becomes of a byte that is not UTF-8 in a file that does not say what else it is. Which
/// letter it stands for depends on the code page, so it is never guessed.
enum class UnknownBytes {
  refuse,  ///< Unless it is in a comment: `<!-- -->` in XML, a line that starts with `#` elsewhere.
  mark     ///< It becomes `unknown_letter`, and the caller refuses only text that it needs.
};

/// U+FFFD, the replacement character.
inline constexpr std::string_view unknown_letter = "\xEF\xBF\xBD";

/// A text file's bytes as UTF-8, with no byte-order mark and "\n" for every kind of line end. Reads
/// UTF-8, UTF-16, UTF-32 and any encoding that an XML declaration names. `name` is the file's, for
/// messages.
std::string decode_text(std::string bytes, const std::string& name,
                        UnknownBytes unknown = UnknownBytes::refuse);

/// `decode_text` for a file.
std::string read_text(const std::filesystem::path& path, std::uintmax_t most_bytes);

/// Fit for an XML file, whatever bytes it held. Control characters other than tabs and line feeds
/// become spaces, and unless it is UTF-8 every byte beyond ASCII becomes '?'.
std::string printable_text(std::string_view text);

/// The start of a user's text, on one line and short enough for a message.
std::string text_excerpt(std::string_view text);

}  // namespace spokecity
