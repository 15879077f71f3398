#include "runtime/zorth/Characters.h"

#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/io/Encoding.h"
#include "runtime/io/Input.h"
#include "runtime/io/Process.h"
#include "runtime/values/Utf8.h"

namespace stacc::rt {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;

constexpr bool isCharacter(int64_t code) {
  return code >= 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/// The next byte of input, or NUL where there is none.
char peekByte() {
  const std::string_view bytes = peekInput();
  return bytes.empty() ? '\0' : bytes.front();
}

bool skipByte(char byte) {
  const bool found = peekByte() == byte;
  takeInput(found ? 1 : 0);
  return found;
}

bool isAtDigit() {
  const char byte = peekByte();
  return byte >= '0' && byte <= '9';
}

/// False if reading failed.
bool awaitInput() {
  if (peekInput().empty() && !isFailing())
    stacc_exit(0);
  return !isFailing();
}

/// A byte, and as many of the continuation bytes that it announces as do follow.
std::string_view takeCharacter(char (&bytes)[longestCharacter]) {
  const size_t announced = std::min(characterSize(peekByte()), longestCharacter);
  size_t size = 0;
  do {
    bytes[size++] = peekByte();
    takeInput(1);
  } while (size < announced && isContinuation(peekByte()));
  return {bytes, size};
}

int64_t takeNumber(bool isNegative) {
  int64_t number = 0;
  bool overflows = false;
  for (; isAtDigit(); takeInput(1)) {
    const int digit = peekByte() - '0';
    overflows |= __builtin_mul_overflow(number, 10, &number);
    overflows |= __builtin_add_overflow(number, isNegative ? -digit : digit, &number);
  }
  if (!isFailing() && !skipByte(' ')) {
    skipByte('\r');
    skipByte('\n');
  }
  if (overflows && !isFailing())
    fail("the number that {word} read is out of range: it does not fit in 64 bits");
  return number;
}

} // namespace

void stacc_zorth_emit(int64_t codePoint) {
  if (!isCharacter(codePoint))
    return fail("{0} is out of range for {word}: it is not a Unicode character",
                integerValue(codePoint));
  char bytes[longestCharacter];
  writeOutput({bytes, encode(static_cast<char32_t>(codePoint), bytes)});
}

int64_t stacc_zorth_read() {
  if (!awaitInput())
    return 0;
  const bool hasMinus = skipByte('-');
  if (isAtDigit())
    return takeNumber(hasMinus);
  if (hasMinus)
    return '-';
  char bytes[longestCharacter];
  const std::string_view character = takeCharacter(bytes);
  const char *next = bytes;
  return validCharacterSize(character) == 0 ? replacementCharacter : decodeNext(next);
}

void stacc_zorth_copy() {
  char bytes[longestCharacter];
  if (awaitInput())
    writeOutput(takeCharacter(bytes));
}

} // namespace stacc::rt
