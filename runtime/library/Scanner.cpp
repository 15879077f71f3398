#include "runtime/library/Scanner.h"

#include "runtime/host/Error.h"
#include "runtime/values/Numbers.h"

namespace stacc::rt {

void Scanner::failAt(const char *place, std::string_view problem, Value operand) const {
  int64_t line = 1;
  const char *lineStart = start;
  for (const char *byte = start; byte != place; ++byte) {
    const bool isLoneReturn = *byte == '\r' && (byte + 1 == end || byte[1] != '\n');
    if (*byte == '\n' || isLoneReturn) {
      ++line;
      lineStart = byte + 1;
    }
  }
  Buffer message;
  appendInteger(message << "{word} cannot read line ", line);
  appendInteger(message << ", column ", countCharacters({lineStart, place}) + 1);
  fail((message << ": " << problem).view(), operand);
}

} // namespace stacc::rt
