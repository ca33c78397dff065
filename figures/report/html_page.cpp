#include "figures/report/html_page.h"

#include <fmt/core.h>

#include "world/base/text_values.h"

namespace spokecity {
namespace {

constexpr std::string_view page_style = R"(
body { font: 15px/1.5 "DejaVu Sans", system-ui, sans-serif; color: #26262a; background: #fff;
       max-width: 1100px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ddd; }
p { max-width: 60em; }
table { border-collapse: collapse; font-size: 0.88em; font-variant-numeric: tabular-nums; margin: 1em 0; }
th, td { padding: 0.25em 0.8em; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
th { border-bottom: 1.5px solid #26262a; vertical-align: bottom; overflow-wrap: normal; }
td:first-child { white-space: nowrap; }
tr:nth-child(odd) td { background: #f5f5f3; }
.number { text-align: right; white-space: nowrap; }
figure { display: inline-table; vertical-align: top; margin: 0.6em 1em 0.6em 0; }
figure > svg { max-width: 100%; height: auto; }
figcaption { display: table-caption; caption-side: bottom; font-size: 0.85em; color: #555; }
)";

}  // namespace

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      escaped += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return escaped;
}

HtmlPage::HtmlPage(std::string_view title) : title_(html_text(title)) {}

HtmlPage& HtmlPage::heading(std::string_view text) {
  body_ += fmt::format("<h2>{}</h2>\n", html_text(text));
  return *this;
}

HtmlPage& HtmlPage::paragraph(std::string_view text) {
  body_ += fmt::format("<p>{}</p>\n", html_text(text));
  return *this;
}

HtmlPage& HtmlPage::table(const std::vector<std::vector<std::string>>& rows) {
  std::vector<bool> numeric(rows.at(0).size(), true);
  for (std::size_t row = 1; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < numeric.size(); ++column) {
      const std::string& cell = rows[row].at(column);
      if (!cell.empty() && !parse_number(cell.substr(0, cell.find_first_of(" %")))) {
        numeric[column] = false;
      }
    }
  }
  body_ += "<table>\n";
  for (std::size_t row = 0; row < rows.size(); ++row) {
    body_ += "<tr>";
    for (std::size_t column = 0; column < numeric.size(); ++column) {
      body_ +=
          fmt::format("<{0}{1}>{2}</{0}>", row == 0 ? "th" : "td",
                      numeric[column] ? R"( class="number")" : "", html_text(rows[row][column]));
    }
    body_ += "</tr>\n";
  }
  body_ += "</table>\n";
  return *this;
}

HtmlPage& HtmlPage::figure(std::string_view svg, std::string_view caption) {
  body_ += fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", svg, html_text(caption));
  return *this;
}

std::string HtmlPage::document() const {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                     title_, page_style, body_);
}

}  // namespace spokecity
