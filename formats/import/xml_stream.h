#pragma once

#include <istream>
#include <string>
#include <string_view>

// XML of any size, an element at a time. Names come without their namespace prefixes.
namespace spokecity {

class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  /// Empty if it is absent.
  std::string_view operator[](std::string_view name) const;

 private:
  const char** pairs_;
};

class XmlListener {
 public:
  virtual ~XmlListener() = default;
  virtual void open(std::string_view name, const XmlAttributes& attributes) = 0;

  /// `text` is what stands between the last tag and this one.
  virtual void close(std::string_view name, std::string_view text) = 0;
};

/// Throws InputError for a document that is not whole and well formed. The listener's InputErrors
/// get the file's name and the line in front, unless they have the name already.
void stream_xml(std::istream& in, const std::string& file, XmlListener& listener);

}  // namespace spokecity
