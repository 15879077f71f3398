// What the loaded image says of the program.
#pragma once

#include "runtime/host/Diagnostic.h"
#include "runtime/values/Value.h"

#include <optional>

namespace stacc::rt {

struct Site {
  /// Its source and its span there; the message is left empty.
  Diagnostic place;
  std::string_view word;
  /// The index of another site, or one that `findSite` does not know.
  uint64_t caller;
  bool isInList;

  [[nodiscard]] bool isWritten() const { return place.offset != Diagnostic::nowhere; }
};

std::optional<Site> findSite(uint64_t index);

std::string_view spellingOf(Value ident);
/// The bits of a record type's name, and then of its fields' names.
std::span<const uint64_t> recordIdents(uint32_t type);

} // namespace stacc::rt
