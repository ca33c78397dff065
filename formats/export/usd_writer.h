#pragma once

#include <string>
#include <vector>

#include "formats/files/file_io.h"
#include "formats/text/decimal_text.h"

namespace spokecity {

/// Streams a layer in USD's text format. Names and lines are ours; users' text goes through
/// `usd_string`.
class UsdWriter {
 public:
  /// Each piece of metadata is as in `upAxis = "Z"`.
  UsdWriter(const std::filesystem::path& path, const std::vector<std::string>& metadata);

  /// Starts a prim. `kind` is as in "def Xform" or "over".
  UsdWriter& open(std::string_view kind, std::string_view name,
                  const std::vector<std::string>& metadata = {});
  UsdWriter& line(std::string_view text);
  UsdWriter& close();

  /// An array attribute, whose items `append(text, item)` writes.
  template <typename Items, typename Append>
  UsdWriter& array(std::string_view declaration, const Items& items, Append append,
                   std::string_view metadata = "") {
    std::string text = std::string(declaration) + " = [";
    for (const auto& item : items) {
      append(text, item);
      text += ',';
    }
    if (text.back() == ',') text.pop_back();
    text += ']';
    if (!metadata.empty()) text.append(" (").append(metadata).append(")");
    return line(text);
  }

  /// Moves the open prim, after turning it about z and before that scaling it.
  UsdWriter& place(const Vec3& position, double rotation, const Vec3& scale = {1, 1, 1});

  void commit() { file_.commit(); }

 private:
  StagedFile file_;
  std::size_t depth_ = 0;
};

/// Quoted and escaped.
std::string usd_string(std::string_view text);

/// A prim's name: ASCII letters and digits, with `_` for all else and before a leading digit.
std::string usd_name(std::string text);

/// As in "(1,2.5,3)".
void append_usd_tuple(std::string& text, std::initializer_list<double> values, int decimals);
std::string usd_tuple(std::initializer_list<double> values, int decimals);

/// The metadata that applies API schemas to a prim.
std::string usd_schemas(std::initializer_list<std::string_view> names);

}  // namespace spokecity
