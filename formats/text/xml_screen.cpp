#include "formats/text/xml_screen.h"

#include <algorithm>
#include <charconv>

#include "formats/files/text_file.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

constexpr std::size_t most_xml_attributes = 200;  ///< Of one element.

/// Whether `&name;` stands for a character that XML allows.
bool is_xml_reference(std::string_view name) {
  if (name == "amp" || name == "lt" || name == "gt" || name == "quot" || name == "apos")
    return true;
  if (!name.starts_with('#')) return false;
  const bool hexadecimal = name.starts_with("#x");
  name.remove_prefix(hexadecimal ? 2 : 1);
  std::uint32_t code = 0;
  const auto [end, error] =
      std::from_chars(name.data(), name.data() + name.size(), code, hexadecimal ? 16 : 10);
  if (error != std::errc() || end != name.data() + name.size()) return false;
  return code == '\t' || code == '\n' || code == '\r' || (code >= ' ' && code < 0xD800) ||
         (code >= 0xE000 && code < 0xFFFE) || (code >= 0x10000 && code <= 0x10FFFF);
}

class XmlScreen {
 public:
  XmlScreen(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  void run() {
    while (at_ < text_.size()) {
      const std::size_t next = std::min(text_.find('<', at_), text_.size());
      check_content(next);
      if (at_ == text_.size()) return;
      count_node();
      const std::string_view rest = text_.substr(at_);
      if (rest.starts_with("<!--")) {
        pass(4, "-->");
      } else if (rest.starts_with("<?")) {
        pass(2, "?>");
      } else if (rest.starts_with("<![CDATA[") && depth_ > 0) {
        pass(9, "]]>");
      } else if (rest.starts_with("<!")) {
        check_doctype(rest.substr(0, rest.find('>')));
        pass(2, ">");
      } else {
        check_tag();
      }
    }
  }

 private:
  [[noreturn]] void fail(const std::string& problem) const {
    throw InputError("{}:{}: {}", file_, std::ranges::count(text_.substr(0, at_), '\n') + 1,
                     problem);
  }

  void count_node() {
    if (++nodes_ <= most_xml_nodes) return;
    fail(fmt::format("the file has more than {} tags and attributes, which is the limit; split it",
                     most_xml_nodes));
  }

  void pass(std::size_t opening, std::string_view closing) {
    const std::size_t end = text_.find(closing, at_ + opening);
    at_ = end == std::string_view::npos ? text_.size() : end + closing.size();
  }

  /// The text between tags, up to `end`.
  void check_content(std::size_t end) {
    const std::string_view content = trimmed(text_.substr(at_, end - at_));
    if (depth_ == 0 && !content.empty()) {
      at_ = content.data() - text_.data();
      fail(fmt::format("\"{}\" is outside any XML element; remove it, if this is the right file",
                       text_excerpt(content)));
    }
    at_ = end;
  }

  void check_doctype(std::string_view tag) const {
    if (depth_ > 0 || lower_case(tag.substr(0, 9)) != "<!doctype") {
      fail(fmt::format("\"{}\" is neither an element nor a comment; write <!-- comment -->",
                       text_excerpt(tag)));
    }
    if (tag.find('[') != std::string_view::npos) {
      fail("a DOCTYPE with definitions of its own is not read; write their values in place");
    }
  }

  /// From the opening quote to the closing one.
  void check_value() {
    const char quote = text_[at_];
    const std::size_t start = at_;
    for (++at_; at_ < text_.size() && text_[at_] != quote; ++at_) {
      if (text_[at_] == '<') {
        at_ = start;
        fail("a value runs on into a \"<\"; close its quotes, or write &lt; for that sign");
      }
      if (const auto byte = static_cast<unsigned char>(text_[at_]);
          byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r') {
        fail(fmt::format("a value holds the control character 0x{:02X}; remove it", byte));
      }
      if (text_[at_] != '&') continue;
      const std::string_view rest = text_.substr(at_ + 1, 10);
      const std::size_t end = rest.find(';');
      if (end != std::string_view::npos && is_xml_reference(rest.substr(0, end))) continue;
      fail(fmt::format(
          "\"{}\" does not stand for a character; write the character itself, and "
          "&amp; for an ampersand",
          text_excerpt(text_.substr(at_, end == std::string_view::npos ? 1 : end + 2))));
    }
  }

  void check_tag() {
    // tinyxml2 allows spaces before the slash.
    const std::size_t name = text_.find_first_not_of(" \t\r\n\v\f", at_ + 1);
    const bool closing = name != std::string_view::npos && text_[name] == '/';
    if (closing && depth_ == 0) fail("this tag closes an element that is not open; remove it");
    std::size_t attributes = 0;
    for (; at_ < text_.size() && text_[at_] != '>'; ++at_) {
      if (text_[at_] == '\xE2' && text_[at_ - 1] == '=') {
        fail("a value is in typographic quotes; write plain ones, as in name=\"value\"");
      }
      if (text_[at_] != '"' && text_[at_] != '\'') continue;
      if (closing) fail("a closing tag has an attribute; move it to the opening tag");
      if (++attributes > most_xml_attributes) {
        fail(fmt::format("an element has more than {} attributes, which is the limit",
                         most_xml_attributes));
      }
      count_node();
      check_value();
    }
    if (at_ >= text_.size()) return;
    const bool empty = text_[at_ - 1] == '/';
    if (closing && empty) fail("a closing tag ends in \"/>\"; remove that slash");
    if (!empty) depth_ += closing ? -1 : 1;
    ++at_;
  }

  std::string_view text_;
  const std::string& file_;
  std::size_t at_ = 0;
  std::size_t nodes_ = 0;
  int depth_ = 0;
};

}  // namespace

void screen_xml(std::string_view text, const std::string& file) {
  XmlScreen(text, file).run();
}

}  // namespace spokecity
