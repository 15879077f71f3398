#include "lib/lsp/Protocol.h"

#include <llvm/ADT/StringExtras.h>

#include <fmt/format.h>

namespace stacc::lsp {

json::Value toJSON(const Position &position) {
  return json::Object{{"line", position.line}, {"character", position.character}};
}

json::Value toJSON(const Range &range) {
  return json::Object{{"start", range.start}, {"end", range.end}};
}

json::Value toJSON(const Location &location) {
  return json::Object{{"uri", location.uri}, {"range", location.range}};
}

json::Value jsonText(std::string_view text) {
  return json::isUTF8(text) ? std::string(text) : json::fixUTF8(text);
}

json::Value textEdit(const Range &range, std::string_view newText) {
  return json::Object{{"range", range}, {"newText", jsonText(newText)}};
}

const json::Value &member(const json::Value &value, std::initializer_list<llvm::StringRef> path) {
  static const json::Value missing = nullptr;
  const json::Value *found = &value;
  for (const llvm::StringRef key : path) {
    const json::Object *object = found->getAsObject();
    found = object ? object->get(key) : nullptr;
    if (!found)
      return missing;
  }
  return *found;
}

llvm::ArrayRef<json::Value> itemsOf(const json::Value &value) {
  const json::Array *array = value.getAsArray();
  return array ? llvm::ArrayRef(array->data(), array->size()) : llvm::ArrayRef<json::Value>();
}

std::optional<Position> readPosition(const json::Value &value) {
  const int64_t line = member(value, {"line"}).getAsInteger().value_or(-1);
  const int64_t character = member(value, {"character"}).getAsInteger().value_or(-1);
  if (line < 0 || character < 0)
    return std::nullopt;
  return Position{static_cast<size_t>(line), static_cast<size_t>(character)};
}

std::optional<Range> readRange(const json::Value &value) {
  const std::optional<Position> start = readPosition(member(value, {"start"}));
  const std::optional<Position> end = readPosition(member(value, {"end"}));
  if (!start || !end || *end < *start)
    return std::nullopt;
  return Range{*start, *end};
}

std::optional<std::string> pathOfUri(std::string_view uri) {
  llvm::StringRef rest = uri;
  if (!rest.consume_front_insensitive("file:"))
    return std::nullopt;
  if (rest.consume_front("//"))
    rest.consume_front("localhost");
  if (!rest.starts_with("/"))
    return std::nullopt;
  std::string path;
  for (size_t i = 0; i < rest.size(); ++i) {
    uint8_t byte = rest[i];
    if (byte == '%' && i + 2 < rest.size() && llvm::isHexDigit(rest[i + 1]) &&
        llvm::isHexDigit(rest[i + 2])) {
      byte = llvm::hexFromNibbles(rest[i + 1], rest[i + 2]);
      i += 2;
    }
    path += static_cast<char>(byte);
  }
  return path;
}

std::string uriOfPath(std::string_view path) {
  std::string uri = "file://";
  for (const char byte : path) {
    if (llvm::isAlnum(byte) || llvm::StringRef("/-._~").contains(byte))
      uri += byte;
    else
      uri += fmt::format("%{:02X}", static_cast<uint8_t>(byte));
  }
  return uri;
}

Client readClient(const json::Value &capabilities) {
  const json::Value &document = member(capabilities, {"textDocument"});
  const auto hasMarkdown = [](const json::Value &formats) {
    return llvm::is_contained(itemsOf(formats), json::Value("markdown"));
  };
  return {hasMarkdown(member(document, {"hover", "contentFormat"})),
          hasMarkdown(member(document, {"completion", "completionItem", "documentationFormat"})),
          member(document, {"documentSymbol", "hierarchicalDocumentSymbolSupport"}) == true,
          member(document, {"publishDiagnostics", "relatedInformation"}) == true,
          member(capabilities, {"workspace", "inlayHint", "refreshSupport"}) == true};
}

} // namespace stacc::lsp
