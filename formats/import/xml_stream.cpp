#include "formats/import/xml_stream.h"

#include <expat.h>

#include <exception>
#include <memory>

#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

std::string_view without_xml_prefix(std::string_view name) {
  return name.substr(name.rfind(':') + 1);
}

/// Expat knows few encodings, and a wide file has been converted whatever it declares.
const char* expat_encoding_for(std::string_view start) {
  const std::string declaration =
      lower_case(start.substr(0, std::min<std::size_t>(start.find('>'), 200)));
  const auto says = [&](const char* name) { return declaration.find(name) != std::string::npos; };
  if (says("1252") || says("latin1")) return "ISO-8859-1";
  return says("utf") ? "UTF-8" : nullptr;
}

struct ExpatSession {
  XML_Parser parser;
  XmlListener& listener;
  std::string text;
  std::exception_ptr failure;

  /// An exception must not pass through Expat.
  template <typename Action>
  static void guarded(void* data, Action action) {
    ExpatSession& session = *static_cast<ExpatSession*>(data);
    if (session.failure) return;
    try {
      action(session);
    } catch (...) {
      session.failure = std::current_exception();
      XML_StopParser(session.parser, XML_FALSE);
    }
  }

  static void on_open(void* data, const char* name, const char** pairs) {
    guarded(data, [&](ExpatSession& session) {
      session.text.clear();
      session.listener.open(without_xml_prefix(name), XmlAttributes(pairs));
    });
  }

  static void on_close(void* data, const char* name) {
    guarded(data, [&](ExpatSession& session) {
      session.listener.close(without_xml_prefix(name), session.text);
      session.text.clear();
    });
  }

  static void on_text(void* data, const char* text, int length) {
    guarded(data, [&](ExpatSession& session) { session.text.append(text, length); });
  }

  static void on_entity(void* data, const char*, int, const char*, int, const char*, const char*,
                        const char*, const char*) {
    guarded(data, [](ExpatSession&) {
      throw InputError("it declares XML entities; expand them with xmllint --noent --dropdtd");
    });
  }
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (without_xml_prefix(*pair) == name) return pair[1];
  }
  return {};
}

void stream_xml(std::istream& in, const std::string& file, XmlListener& listener) {
  std::string buffer(1 << 16, '\0');
  const auto next_chunk = [&] {
    in.read(buffer.data(), static_cast<std::streamsize>(buffer.size()));
    return std::string_view(buffer.data(), in.gcount());
  };
  std::string_view chunk = next_chunk();
  // Nothing may stand before the declaration, but a byte-order mark or a blank line often does.
  chunk.remove_prefix(std::min(chunk.find_first_not_of("\xEF\xBB\xBF \t\r\n"), chunk.size()));
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(
      XML_ParserCreate(expat_encoding_for(chunk)), XML_ParserFree);
  ExpatSession session{parser.get(), listener};
  XML_SetUserData(parser.get(), &session);
  XML_SetElementHandler(parser.get(), ExpatSession::on_open, ExpatSession::on_close);
  XML_SetCharacterDataHandler(parser.get(), ExpatSession::on_text);
  XML_SetEntityDeclHandler(parser.get(), ExpatSession::on_entity);
  while (XML_Parse(parser.get(), chunk.data(), static_cast<int>(chunk.size()),
                   chunk.empty() ? 1 : 0) == XML_STATUS_OK) {
    if (chunk.empty()) return;
    chunk = next_chunk();
  }
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
  const auto line = XML_GetCurrentLineNumber64(parser.get());
#else
  const auto line = XML_GetCurrentLineNumber(parser.get());
#endif
  try {
    if (session.failure) std::rethrow_exception(session.failure);
  } catch (const InputError& error) {
    if (error.message().serialized().starts_with(file + ":")) throw;
    throw InputError("{}:{}: {}", file, line, error.message());
  }
  throw InputError("{}:{}: it is cut short or damaged ({}); copy it again", file, line,
                   XML_ErrorString(XML_GetErrorCode(parser.get())));
}

}  // namespace spokecity
