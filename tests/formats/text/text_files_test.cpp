#include <gmock/gmock.h>

#include "formats/files/text_file.h"
#include "formats/text/csv_table.h"
#include "formats/text/xml_reader.h"
#include "tests/support/refusal.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

/// Each code unit in `width` bytes.
std::string wide_bytes(std::u16string_view text, int width, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    for (int i = 0; i < width; ++i) {
      bytes += static_cast<char>(std::uint32_t{unit} >> (8 * (big_endian ? width - 1 - i : i)));
    }
  }
  return bytes;
}

std::string decoding_refusal(const std::string& bytes) {
  return refusal_of([&] { decode_text(bytes, "f"); });
}

TEST(DecodeText, ReadsEveryFormOfUnicode) {
  for (const bool big_endian : {false, true}) {
    for (const int width : {2, 4}) {
      EXPECT_EQ(decode_text(wide_bytes(u"\uFEFFHöhe €\r\n", width, big_endian), "f"), "Höhe €\n");
    }
    EXPECT_EQ(decode_text(wide_bytes(u"<a>\U0001F681", 2, big_endian), "f"), "<a>\U0001F681");
  }
  EXPECT_EQ(decode_text("\xEF\xBB\xBFx\ry\r\nz\x1A", "f"), "x\ny\nz");
}

TEST(DecodeText, FollowsADeclaredCodePage) {
  const auto name_in = [](const std::string& encoding, const std::string& bytes) {
    const std::string declaration = "<?xml version='1.0' encoding='" + encoding + "'?>";
    return decode_text(declaration + bytes, "f").substr(declaration.size());
  };
  EXPECT_EQ(name_in("Windows-1252",
                    "Stra\xDF"
                    "e \x80"),
            "Straße €");
  EXPECT_EQ(name_in("windows-1251", "\xCC\xE8\xF0"), "Мир");
  EXPECT_EQ(name_in("ISO-8859-1", "Straße"), "Straße") << "saved again as UTF-8";
  EXPECT_EQ(name_in("UTF-16", "Straße"), "Straße");
  EXPECT_THAT(refusal_of([&] { name_in("elvish", "\xDF"); }), HasSubstr("\"elvish\" is not known"));
  EXPECT_THAT(refusal_of([&] { name_in("ascii//ignore", "\xDF"); }), HasSubstr("is not known"));
}

TEST(DecodeText, NeverGuessesACodePage) {
  EXPECT_THAT(decoding_refusal("<a>\n<b name='\xFC'/>"),
              AllOf(StartsWith("f:2: byte 0xFC"), HasSubstr("encoding=")));
  EXPECT_EQ(decode_text("<!-- \xFC --><a/>", "f"), "<!-- ? --><a/>");
  EXPECT_EQ(decode_text(" # \xFC\nx", "f"), " # ?\nx");
  EXPECT_THAT(decoding_refusal("# note\n\xFC"), StartsWith("f:2:"));
  for (const char* malformed : {"\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    EXPECT_THAT(decoding_refusal(malformed), HasSubstr("not UTF-8"));
  }
}

TEST(DecodeText, NamesWhatIsNotText) {
  EXPECT_THAT(decoding_refusal(std::string("II*\0\0\0", 6)), HasSubstr("not a text file"));
  EXPECT_THAT(decoding_refusal("PK\x03\x04"), HasSubstr("workbook"));
  EXPECT_THAT(decoding_refusal(wide_bytes(u"\uFEFFab", 2, false) + "c"), HasSubstr("cut short"));
}

CsvTable table_of(const std::string& bytes) {
  return {decode_text(bytes, "t.csv", UnknownBytes::mark), "t.csv"};
}

std::vector<double> east_and_up(const std::string& bytes) {
  const CsvTable table = table_of(bytes);
  std::vector<double> numbers;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const char* name : {"east", "up"})
      numbers.push_back(table.number(row, table.column(name)));
  }
  return numbers;
}

std::string table_refusal(const std::string& bytes) {
  return refusal_of([&] { east_and_up(bytes); });
}

TEST(CsvTableTest, EveryWayOfSavingGivesTheSameNumbers) {
  for (const char* saved :
       {"east,up\n-1.5,1200\n", "\357\273\277East , UP\r\n -1.5 , 1.2e3 ", "east;up\n-1,5;1200\n",
        "east;up\n-1.5;1200\n", "east\tup\n-1,5\t1200\n", "east|up\n-1.5|1200",
        "sep=;\neast;up\n-1,5;1200", "\"east\",\"up\"\n\"-1,5\",\"1200\"\n",
        "up,note,east\n1200,\"a,\n\"\"b\"\"\",-1.5\n", "Flight 7\n\neast,up\n-1.5,1200\n",
        "Flight 7;;\neast;up;\n-1,5;1200;\n;;\n", "# made; by; hand\neast,up\n\n-1.5,1200,\n",
        "east,up,note\n\u22121.5,1200\u00A0,H\xF6he\n"}) {
    EXPECT_THAT(east_and_up(saved), testing::ElementsAre(-1.5, 1200)) << saved;
  }
}

TEST(CsvTableTest, NeverMisreadsANumber) {
  for (const char* cell :
       {"10ft", "nan", "inf", "", "1e999", "0x10", "1 200", "#N/A", "\"1,200\"", "\"1,200.5\""}) {
    EXPECT_THAT(table_refusal(fmt::format("east,up\n1,2\n{},3\n", cell)),
                StartsWith("t.csv:3: east is"))
        << cell;
  }
  EXPECT_THAT(table_refusal("east;up\n1.200;60\n"),
              HasSubstr("whether that mark is a decimal one"));
  EXPECT_THAT(table_refusal("east;up\n1.200;60,5\n"),
              HasSubstr("whether that mark is a decimal one"));
  EXPECT_THAT(table_refusal("east;up\n1.200,5;60\n"), HasSubstr("thousands separators"));
  EXPECT_THAT(table_refusal("east;up\n1\u00A0200,5;60\n"), HasSubstr("thousands separators"));
  EXPECT_THAT(table_refusal("east,up\n1,5,60\n"), HasSubstr("write decimals with a point"));
  EXPECT_THAT(east_and_up("east;up\n1,200;60\n"), testing::ElementsAre(1.2, 60));
}

TEST(CsvTableTest, NamesWhatIsWrongWithItsShape) {
  EXPECT_THAT(table_refusal("eats,up\n1,2\n"), HasSubstr("nearest, \"eats\""));
  EXPECT_THAT(table_refusal("east,north\n1,2\n"), HasSubstr("has only \"east, north\""));
  EXPECT_THAT(table_refusal("1,2\n3,4\n"), HasSubstr("names its columns"));
  EXPECT_THAT(table_refusal("east,up,East\n1,2,3\n"), HasSubstr("two columns"));
  EXPECT_THAT(table_refusal("east,up,a\n1,2,\"x\ny\"\n3"),
              StartsWith("t.csv:4: the row has 1 cells"));
  EXPECT_THAT(table_refusal("east,up\n1,\"2"), HasSubstr("quote is not closed"));
  EXPECT_THAT(table_refusal("\n\n"), HasSubstr("empty"));
  EXPECT_THAT(table_refusal(std::string(5000, ',')), HasSubstr("limit"));
}

TEST(CsvTableTest, AnyTextSurvivesACellAndNoneIsAFormula) {
  Random random(1, "cells");
  for (int trial = 0; trial < 500; ++trial) {
    std::string text = "x";
    for (int i = 0; i < 5; ++i) text += random.pick(std::string_view(",;|\t\"\n #=a"));
    text += 'y';
    EXPECT_EQ(table_of("a,b\n" + csv_text(text) + ",1\n").text(0, 0), text);
  }
  EXPECT_EQ(csv_text("=1+1"), "\"'=1+1\"");
  EXPECT_EQ(csv_text("-12.5"), "-12.5");
}

std::string xml_refusal(const std::string& text) {
  return refusal_of([&] { XmlDocument(text, "f").root().children({"b"}); });
}

TEST(XmlScreenTest, RefusesWhatTinyxml2WouldMisread) {
  for (const char* second_line :
       {"<b height='1&#0;0'/></a>", "<b name='&amp; &eacute;'/></a>", "<b name='M & S'/></a>",
        "<b name='&#xD800;'/></a>", "<b name='&#;'/></a>", "<!b height='3'/></a>", "</a></a><b/>",
        "</a> stray <!-- -->", "<b></b height='3'></a>", "<b name='x/><b name='/></a>",
        "<b name=\u201Cx\u201D/></a>", "<b></b/></a>"}) {
    EXPECT_THAT(xml_refusal(std::string("<a>\n") + second_line), StartsWith("f:2: "))
        << second_line;
  }
  EXPECT_THAT(xml_refusal("<!DOCTYPE a [<!ENTITY x SYSTEM 'other'>]><a/>"), HasSubstr("DOCTYPE"));
}

TEST(XmlScreenTest, LetsRightXmlThrough) {
  const XmlDocument document(
      "<?xml version='1.0'?><!DOCTYPE a><!-- <b> & --><a "
      "name='\"&lt;&#233;&#x20AC;&amp;/>'><b/></a >\n",
      "f");
  EXPECT_EQ(document.root().text("name"), "\"<é€&/>");
}

TEST(XmlScreenTest, LimitsAttributesAndNesting) {
  std::string wide = "<a";
  std::string deep;
  for (int i = 0; i < 100'000; ++i) {
    wide += fmt::format(" n{}=''", i);
    deep += "<a>";
  }
  EXPECT_THAT(xml_refusal(wide + "/>"), HasSubstr("more than 200 attributes"));
  EXPECT_THAT(xml_refusal(deep), HasSubstr("nested more than 100"));
}

}  // namespace
}  // namespace spokecity
