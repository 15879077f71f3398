#include "runtime/library/Pattern.h"

#include "runtime/host/Error.h"

#include <cstdlib>

namespace stacc::rt {
namespace {

/// More than a program is likely to use by turns, and few enough to look through.
constexpr size_t keptPatterns = 64;

/// PCRE2's own limit on backtracking, which takes it a fraction of a second to reach. A long text
/// earns more, since a sound pattern may need a few steps for each byte.
constexpr uint64_t leastSteps = 10'000'000;
constexpr uint64_t stepsForEachByte = 8;

/// The most that a search may remember. It is reserved only after 32 KiB have proved too little.
constexpr size_t smallestStack = size_t{32} << 10;
constexpr size_t largestStack = size_t{256} << 20;

/// The latest first.
Pattern patterns[keptPatterns];
size_t patternCount;
pcre2_match_context *limits;
pcre2_jit_stack *largeStack;

template <typename T>
T *allocated(T *block) {
  if (!block)
    outOfMemory();
  return block;
}

void appendPcreReason(Buffer &out, int error) {
  // The documentation calls 120 ample.
  PCRE2_UCHAR reason[256];
  pcre2_get_error_message(error, reason, sizeof reason);
  out << reinterpret_cast<const char *>(reason);
}

pcre2_code *compile(Str source, bool isForAscii) {
  const Text text(source);
  // `\C` matches one byte, and so could cut a character in two.
  uint32_t options = PCRE2_UTF | PCRE2_NO_UTF_CHECK | PCRE2_NEVER_BACKSLASH_C;
  // On ASCII, classes such as `\w` mean the same without Unicode's tables, and are much faster.
  if (!isForAscii)
    options |= PCRE2_UCP;
  int error = 0;
  size_t offset = 0;
  pcre2_code *code = pcre2_compile(codeUnits(text), text.size(), options, &error, &offset, nullptr);
  if (code) {
    // Where this fails, PCRE2 interprets the pattern.
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    return code;
  }
  Buffer message;
  formatMessage(message, "{word} cannot read the pattern {0} at position {1}: ", toValue(source),
                integerValue(countCharacters(slice(text, 0, std::min(offset, text.size())))));
  appendPcreReason(message, error);
  failWithText(message.view());
  return nullptr;
}

void forgetOldest() {
  const Pattern &oldest = patterns[--patternCount];
  pcre2_match_data_free(oldest.match);
  pcre2_code_free(oldest.code);
  std::free(oldest.source);
}

} // namespace

const Pattern *compilePattern(Str source, const Text &subject) {
  const Text text(source);
  const bool isForAscii = subject.isAllAscii();
  Pattern *found = std::find_if(patterns, patterns + patternCount, [&](const Pattern &pattern) {
    return pattern.isForAscii == isForAscii &&
           std::string_view(pattern.source, pattern.sourceSize) == text;
  });
  if (found == patterns + patternCount) {
    pcre2_code *code = compile(source, isForAscii);
    if (!code)
      return nullptr;
    if (patternCount == keptPatterns)
      forgetOldest();
    found = &patterns[patternCount];
    *found = {code, allocated(pcre2_match_data_create_from_pattern(code, nullptr)),
              allocated(static_cast<char *>(std::malloc(text.size() + 1))), text.size(),
              isForAscii};
    std::ranges::copy(text, found->source);
    ++patternCount;
  }
  std::rotate(patterns, found, found + 1);
  return patterns;
}

pcre2_match_context *limitsFor(size_t textSize) {
  if (!limits) {
    limits = allocated(pcre2_match_context_create(nullptr));
    pcre2_set_heap_limit(limits, largestStack >> 10);
  }
  pcre2_set_match_limit(limits,
                        std::min<uint64_t>(leastSteps + stepsForEachByte * textSize, UINT32_MAX));
  return limits;
}

bool makeRoomAfter(int result) {
  if (result != PCRE2_ERROR_JIT_STACKLIMIT || largeStack)
    return false;
  largeStack = pcre2_jit_stack_create(smallestStack, largestStack, nullptr);
  pcre2_jit_stack_assign(limits, nullptr, largeStack);
  return largeStack != nullptr;
}

void failToSearch(Str source, int result) {
  const bool isLimit = result == PCRE2_ERROR_MATCHLIMIT || result == PCRE2_ERROR_JIT_STACKLIMIT ||
                       result == PCRE2_ERROR_HEAPLIMIT || result == PCRE2_ERROR_DEPTHLIMIT;
  Buffer message;
  formatMessage(message, "{word} cannot use the pattern {0}: ", toValue(source));
  appendPcreReason(message << (isLimit ? "it backtracks too much (" : ""), result);
  failWithText((message << (isLimit ? ")" : "")).view());
}

} // namespace stacc::rt
