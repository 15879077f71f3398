// The word `format`, whose specifications are Python's.
#pragma once

#include "runtime/memory/Buffer.h"
#include "runtime/values/Value.h"

namespace stacc::rt {

/// `[[fill]align][sign][z][#][0][width][grouping][.precision][type]`. A part that was not given is
/// zero, empty or, for the precision, negative.
struct FormatSpec {
  /// One character.
  std::string_view fill;
  char align = 0;
  char sign = 0;
  bool dropsSignOfZero = false;
  bool isAlternate = false;
  bool padsWithZeros = false;
  int64_t width = 0;
  char grouping = 0;
  int64_t precision = -1;
  char type = 0;
};

/// Why something cannot be formatted, as a part of a message. Null if it can.
using FormatProblem = const char *;

/// Appends `prefix`, which is ASCII, and `text`, with fill up to the width. `spec` has its `fill`
/// and `align`.
void appendAligned(Buffer &out, const FormatSpec &spec, std::string_view prefix,
                   std::string_view text);
FormatProblem appendFormattedNumber(Buffer &out, Value number, const FormatSpec &spec);

extern "C" Str stacc_format(List *items, Str pattern);

} // namespace stacc::rt
