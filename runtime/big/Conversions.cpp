// Bigs from integers and text, and back.
#include "runtime/big/Arithmetic.h"
#include "runtime/big/Gmp.h"
#include "runtime/big/Integers.h"
#include "runtime/host/Error.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

namespace stacc::rt {
namespace {

void appendDigits(Buffer &out, const Big &big) {
  const mpz_t magnitude = {{0, std::abs(big.size), const_cast<mp_limb_t *>(big.limbs())}};
  // A limb makes under 20 digits, and GMP wants room for three more characters.
  char *digits = out.extend(size_t{20} * std::abs(big.size) + 3);
  const GmpHeap scope;
  mpz_get_str(digits, 10, magnitude);
  out.truncate(digits + std::strlen(digits) - out.data());
}

/// Takes what `>int` does, at any length. GMP alone would also take spaces between the digits.
Big *parseBig(Str string) {
  const Text whole(string);
  std::string_view digits = trimmed(whole);
  const bool isHex = digits.starts_with("0x") || digits.starts_with("0X");
  const bool isNegative = digits.starts_with('-');
  digits.remove_prefix(isHex ? 2 : isNegative || digits.starts_with('+') ? 1 : 0);
  if (digits.empty() || digits.find_first_not_of(isHex ? "0123456789abcdefABCDEF" : "0123456789") !=
                            std::string_view::npos) {
    fail("{word} cannot convert {0} to a big", toValue(string));
    return nullptr;
  }
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));

  const double bitsPerDigit = isHex ? 4 : 3.321928;
  const auto leastBits =
      static_cast<uint64_t>(bitsPerDigit * static_cast<double>(digits.size() - 1));
  if (leastBits > maxBigBits)
    outOfMemory();
  Buffer terminated;
  terminated << (isNegative ? "-" : "") << digits;
  const char *text = terminated.cString();
  return computeNew(limbsForBits(leastBits) + 2,
                    [&](mpz_ptr result) { mpz_set_str(result, text, isHex ? 16 : 10); });
}

} // namespace

Big *stacc_big_from(Value value) {
  // Every big descends from one that was made here.
  appendBigDigits = appendDigits;
  switch (tagOf(value)) {
  case Tag::Integer:
    return bigOf(asInteger(value));
  case Tag::Big:
    return asBig(retain(value));
  case Tag::String:
    return parseBig(asString(value));
  default:
    fail("{word} expects an integer or a string, found {t0}", value);
    return nullptr;
  }
}

int64_t stacc_big_to_integer(Big *x) {
  const std::optional<int64_t> integer = bigToInteger(*x);
  if (!integer)
    fail(noIntegerMessage, toValue(x));
  return integer.value_or(0);
}

} // namespace stacc::rt
