// The small parts of the Language Server Protocol that every feature uses.
#pragma once

#include <llvm/Support/JSON.h>

#include <compare>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace stacc::lsp {

namespace json = llvm::json;

enum class ErrorCode : int {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  ServerNotInitialized = -32002,
  RequestCancelled = -32800,
  RequestFailed = -32803,
};

struct Failure {
  ErrorCode code;
  std::string message;
};

/// A result that is JSON text already. Long lists are written item by item, because each of LLVM's
/// objects takes 4 KB.
struct Written {
  std::string text;
};

/// What a request is answered with.
struct Reply {
  Reply(Failure failure) : failure(std::move(failure)) {}
  Reply(json::Value result) : result(std::move(result)) {}
  Reply(json::Object result) : result(std::move(result)) {}
  Reply(json::Array result) : result(std::move(result)) {}
  Reply(Written result) : written(std::move(result.text)) {}
  Reply(std::nullptr_t) {}

  json::Value result = nullptr;
  /// If not empty, this stands in for `result`.
  std::string written;
  std::optional<Failure> failure;
};

/// Both count from 0, and `character` counts UTF-16 units.
struct Position {
  size_t line = 0;
  size_t character = 0;

  auto operator<=>(const Position &) const = default;
};

struct Range {
  Position start;
  Position end;

  auto operator<=>(const Range &) const = default;
};

struct Location {
  std::string uri;
  Range range;

  auto operator<=>(const Location &) const = default;
};

/// LLVM finds these by their name.
json::Value toJSON(const Position &position);
json::Value toJSON(const Range &range);
json::Value toJSON(const Location &location);

/// A copy of the text, with U+FFFD for each byte that is not UTF-8.
json::Value jsonText(std::string_view text);
json::Value textEdit(const Range &range, std::string_view newText);

/// The value at a path of keys, or null if there is none.
const json::Value &member(const json::Value &value, std::initializer_list<llvm::StringRef> path);
/// The items of an array, or none.
llvm::ArrayRef<json::Value> itemsOf(const json::Value &value);
std::optional<Position> readPosition(const json::Value &value);
/// Nothing if it ends before it starts.
std::optional<Range> readRange(const json::Value &value);

/// Nothing unless the URI names a file on this machine.
std::optional<std::string> pathOfUri(std::string_view uri);
/// The path is absolute.
std::string uriOfPath(std::string_view path);

/// What the editor said that it understands.
struct Client {
  bool markdownInHover = false;
  bool markdownInCompletion = false;
  bool nestedSymbols = false;
  bool relatedInformation = false;
  bool hintRefresh = false;
};
Client readClient(const json::Value &capabilities);

} // namespace stacc::lsp
