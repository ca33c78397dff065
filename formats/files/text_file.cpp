#include "formats/files/text_file.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

#include "formats/files/file_io.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

std::ptrdiff_t line_after(std::string_view text) {
  return std::ranges::count(text, '\n') + 1;
}

/// The length of the well-formed UTF-8 character that starts the text, or 0.
std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return 1;
  const std::size_t length = byte(0) >= 0xF0 ? 4 : byte(0) >= 0xE0 ? 3 : 2;
  if (byte(0) < 0xC2 || byte(0) > 0xF4 || text.size() < length) return 0;
  char32_t code = byte(0) & (0x7F >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(i) & 0x3F);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < least[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

/// How much of the text, from its start, is UTF-8.
std::size_t utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::size_t length = utf8_length(text.substr(at));
    if (length == 0) break;
    at += length;
  }
  return at;
}

/// From the byte-order mark, or from the zero bytes round two ASCII letters; else empty.
std::string wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (bytes.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4) return "";
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return "";
}

/// What an XML declaration names, in lower case. Empty for the Unicode ones: the bytes tell those
/// apart, and editors change them without changing the declaration.
std::string declared_code_page(std::string_view bytes) {
  const std::string head = lower_case(trimmed(bytes.substr(0, 256)));
  if (!head.starts_with("<?xml")) return "";
  const std::string declaration = head.substr(0, head.find("?>"));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string::npos) return "";
  const std::size_t close = declaration.find(declaration[open], open + 1);
  const std::string encoding(trimmed(declaration.substr(open + 1, close - open - 1)));
  if (encoding.starts_with("utf") || encoding == "unicode" || encoding.ends_with("ascii"))
    return "";
  // Windows programs say Latin-1 and write its superset.
  return encoding == "iso-8859-1" || encoding == "latin1" ? "windows-1252" : encoding;
}

std::string converted_to_utf8(std::string bytes, const std::string& encoding,
                              const std::string& name) {
  // iconv drops other signs from a name, takes options after a slash, and for a name with nothing
  // left uses the locale's encoding.
  const bool plain = lower_case(encoding).find_first_not_of(
                         "abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  iconv_t opened = iconv_open("UTF-8", plain ? encoding.c_str() : "unknown");
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw InputError("{}:1: the encoding \"{}\" is not known; save the file as UTF-8", name,
                     text_excerpt(encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  for (bool flushed = false; !flushed;) {
    std::array<char, 4096> piece{};
    char* out = piece.data();
    std::size_t out_left = piece.size();
    // Some code pages hold a letter back in case an accent follows.
    flushed = in_left == 0;
    const std::size_t result = iconv(opened, flushed ? nullptr : &in, &in_left, &out, &out_left);
    const bool failed = result == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(piece.data(), out);
    if (failed) {
      throw InputError(
          "{}:{}: the text stops being {} here; it is cut short or in another "
          "encoding, so save it again as UTF-8",
          name, line_after(text), encoding);
    }
  }
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

std::string with_unknown_bytes_marked(std::string_view bytes, const std::string& name,
                                      UnknownBytes unknown) {
  const bool xml = trimmed(bytes).starts_with('<');
  bool in_comment = false;
  bool line_is_blank = true;
  std::string text;
  for (std::string_view rest = bytes; !rest.empty();) {
    if (rest.starts_with(xml ? "<!--" : "#") && (xml || line_is_blank)) in_comment = true;
    if (rest.starts_with(xml ? "-->" : "\n")) in_comment = false;
    line_is_blank = rest[0] == '\n' || (line_is_blank && (rest[0] == ' ' || rest[0] == '\t'));
    const std::size_t length = utf8_length(rest);
    if (length > 0) {
      text += rest.substr(0, length);
    } else if (unknown == UnknownBytes::mark) {
      text += unknown_letter;
    } else if (in_comment) {
      text += '?';
    } else {
      throw InputError(
          "{}:{}: byte 0x{:02X} is not UTF-8, and its letter depends on the code page; save the "
          "file as UTF-8{}",
          name, line_after(text), static_cast<unsigned char>(rest[0]),
          xml ? R"(, or start it with <?xml version="1.0" encoding="windows-1252"?>)" : "");
    }
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name, UnknownBytes unknown) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string encoding = wide_encoding_of(bytes);
  // Text in a code page is next to never valid UTF-8 too, so a file that is was saved as UTF-8,
  // whatever it still declares.
  if (encoding.empty() && utf8_prefix(bytes) < bytes.size()) encoding = declared_code_page(bytes);
  if (!encoding.empty()) bytes = converted_to_utf8(std::move(bytes), encoding, name);

  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(mark)) start += mark.size();
  bytes.erase(0, start);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\x1F\x8B")) {
    throw InputError("{}: this is a workbook or an archive; unpack it or save it as text", name);
  }
  if (bytes.find('\0') != std::string::npos) {
    throw InputError("{}: this is not a text file; is it the right one?", name);
  }
  unify_line_ends(bytes);
  if (utf8_prefix(bytes) == bytes.size()) return bytes;
  return with_unknown_bytes_marked(bytes, name, unknown);
}

std::string read_text(const std::filesystem::path& path, std::uintmax_t most_bytes) {
  return decode_text(read_file(path, most_bytes), path.string());
}

std::string printable_text(std::string_view text) {
  const bool utf8 = utf8_prefix(text) == text.size();
  std::string printable(text);
  for (char& letter : printable) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' && letter != '\t' && letter != '\n') letter = ' ';
    if (byte >= 0x80 && !utf8) letter = '?';
  }
  return printable;
}

std::string text_excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string start(text.substr(0, length));
  std::ranges::replace_if(start, [](unsigned char letter) { return letter < ' '; }, ' ');
  return length < text.size() ? start + "..." : start;
}

}  // namespace spokecity
