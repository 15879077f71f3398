#include "runtime/values/Unicode.h"

#include <algorithm>
#include <cstdint>
#include <span>

namespace stacc::rt {
namespace {

/// Every character from `first` up to the next step has this value.
struct Step {
  char32_t first;
  int32_t value;
};

#include "UnicodeTables.inc"

int32_t lookUp(std::span<const Step> steps, char32_t character) {
  return std::ranges::upper_bound(steps, character, {}, &Step::first)[-1].value;
}

} // namespace

char32_t toUpper(char32_t character) { return character + lookUp(distanceToUpper, character); }
char32_t toLower(char32_t character) { return character + lookUp(distanceToLower, character); }
int displayWidth(char32_t character) { return lookUp(widths, character); }
bool isNonAsciiWhiteSpace(char32_t character) { return lookUp(whiteSpace, character) != 0; }

} // namespace stacc::rt
