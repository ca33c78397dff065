#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace spokecity {

/// Any bytes as text in HTML or SVG, between tags or in a quoted attribute.
std::string html_text(std::string_view text);

/// One file that needs no other, and has no scripts. All but a figure's SVG is plain text.
class HtmlPage {
 public:
  explicit HtmlPage(std::string_view title);

  HtmlPage& heading(std::string_view text);
  HtmlPage& paragraph(std::string_view text);

  /// The first row is the header. Columns whose cells start with numbers are set to the right.
  HtmlPage& table(const std::vector<std::vector<std::string>>& rows);

  /// Figures that follow one another stand side by side where they fit.
  HtmlPage& figure(std::string_view svg, std::string_view caption);

  std::string document() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace spokecity
