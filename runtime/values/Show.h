// Values as text.
#pragma once

#include "runtime/host/Host.h"
#include "runtime/memory/Buffer.h"
#include "runtime/values/Value.h"

namespace stacc::rt {

/// How `show` and messages write values. A language with another way sets this as it starts.
struct Notation {
  std::string_view listName = "list";
  std::string_view listOpening = "{";
  std::string_view closing = "}";
  /// Whether strings and idents have their quotes.
  bool quotes = true;
};
[[gnu::visibility("hidden")]] extern Notation notation;

/// As `.` prints it: like `show`, except that a string by itself has no quotes.
void display(Buffer &out, Value value);

extern "C" Str stacc_to_string(Value value);

} // namespace stacc::rt
