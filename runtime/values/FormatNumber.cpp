// Numbers under a format specification.
#include "runtime/values/Big.h"
#include "runtime/values/Decimal.h"
#include "runtime/values/Format.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

constexpr int64_t defaultPrecision = 6;

bool isOneOf(char type, std::string_view types) {
  return types.find(type) != std::string_view::npos;
}

/// How many bits a digit of that type stands for. Zero for a decimal one.
int bitsPerDigit(char type) {
  return type == 'b' ? 1 : type == 'o' ? 3 : isOneOf(type, "xX") ? 4 : 0;
}

/// Groups the digits, and puts zeros before them until there are `width` characters.
void appendGrouped(Buffer &out, std::string_view digits, const FormatSpec &spec, int64_t width) {
  const int64_t group = bitsPerDigit(spec.type) == 0 ? 3 : 4;
  const int64_t count = std::max(std::ssize(digits), width - (width - 1) / (group + 1));
  for (int64_t left = count; left > 0; --left) {
    out << (left > std::ssize(digits) ? '0' : digits[digits.size() - left]);
    if (left > 1 && (left - 1) % group == 0)
      out << spec.grouping;
  }
}

/// `magnitude` starts with `wholeDigits` digits, which may be grouped.
void appendSigned(Buffer &out, const FormatSpec &spec, bool isNegative, Buffer &magnitude,
                  size_t wholeDigits) {
  if (isOneOf(spec.type, "XEFG"))
    for (char &letter : magnitude.span())
      letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  Buffer prefix;
  if (isNegative || isOneOf(spec.sign, "+ "))
    prefix << (isNegative ? '-' : spec.sign);
  if (spec.isAlternate && bitsPerDigit(spec.type) != 0)
    prefix << '0' << spec.type;
  if (!spec.grouping || wholeDigits == 0)
    return appendAligned(out, spec, prefix.view(), magnitude.view());

  const std::string_view rest = from(magnitude.view(), wholeDigits);
  const bool groupsFill = spec.fill == "0" && spec.align == '=';
  Buffer grouped;
  appendGrouped(grouped, slice(magnitude.view(), 0, wholeDigits), spec,
                groupsFill ? spec.width - std::ssize(prefix.view()) - std::ssize(rest) : 0);
  appendAligned(out, spec, prefix.view(), (grouped << rest).view());
}

/// In base 2, 8 or 16.
void appendBits(Buffer &out, std::span<const uint64_t> limbs, int digitBits) {
  const auto limb = [&](size_t index) { return index < limbs.size() ? limbs[index] : 0; };
  const size_t bits = limbs.empty() ? 0 : 64 * limbs.size() - std::countl_zero(limbs.back());
  for (size_t digit = std::max<size_t>((bits + digitBits - 1) / digitBits, 1); digit-- > 0;) {
    const size_t first = digit * digitBits;
    const auto pair = static_cast<unsigned __int128>(limb(first / 64 + 1)) << 64 | limb(first / 64);
    out << "0123456789abcdef"[static_cast<size_t>(pair >> first % 64) % (1U << digitBits)];
  }
}

FormatProblem appendCodePoint(Buffer &out, Value number, const FormatSpec &spec) {
  if (spec.sign || spec.isAlternate || spec.grouping)
    return "a character has no sign, prefix or grouping";
  const double code = toFloat(number);
  if (code < 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    return "no character has that code point";
  Buffer character;
  appendCharacter(character, static_cast<char32_t>(code));
  appendAligned(out, spec, {}, character.view());
  return nullptr;
}

FormatProblem appendWhole(Buffer &out, Value number, const FormatSpec &spec) {
  if (spec.precision >= 0 || spec.dropsSignOfZero)
    return "a precision and `z` need a type for floats, such as `f`";
  if (spec.type == 'c')
    return appendCodePoint(out, number, spec);
  const int digitBits = bitsPerDigit(spec.type);
  if (digitBits != 0 && spec.grouping == ',')
    return "only decimal digits are grouped by `,`";

  const bool isBig = tagOf(number) == Tag::Big;
  const bool isNegative = isBig ? asBig(number)->isNegative() : asInteger(number) < 0;
  const uint64_t limb = isNegative ? -number.bits : number.bits;
  Buffer digits;
  if (digitBits != 0)
    appendBits(digits, isBig ? asBig(number)->magnitude() : std::span(&limb, 1), digitBits);
  else if (isBig)
    appendBigDigits(digits, *asBig(number));
  else
    appendMagnitude(digits, limb);
  appendSigned(out, spec, isNegative, digits, digits.size());
  return nullptr;
}

/// The types `g` and none: that many significant digits, with an exponent only where it is needed.
void appendGeneral(Buffer &out, double number, const FormatSpec &spec) {
  const int64_t precision =
      spec.precision < 0 ? defaultPrecision : std::max<int64_t>(spec.precision, 1);
  Buffer scientific;
  appendScientificMagnitude(scientific, number, precision - 1);
  const size_t mark = scientific.view().find('e');
  const int64_t exponent = readSignedDecimal<int64_t>(from(scientific.view(), mark + 1))->value;
  // With no type, a float without an exponent keeps a decimal, which counts as a digit.
  const bool isPlain = exponent >= -4 && exponent < (spec.type ? precision : precision - 1);
  if (isPlain)
    appendFixedMagnitude(out, number, precision - 1 - exponent);
  else
    out << slice(scientific.view(), 0, mark);
  if (!spec.isAlternate && out.view().find('.') != std::string_view::npos) {
    out.truncate(out.view().find_last_not_of('0') + 1);
    if (out.back() == '.' && isPlain && !spec.type)
      out << '0';
    else if (out.back() == '.')
      out.pop();
  }
  if (!isPlain)
    out << from(scientific.view(), mark);
}

/// Into an empty buffer.
void appendFiniteMagnitude(Buffer &out, double number, const FormatSpec &spec) {
  const int64_t decimals = spec.precision < 0 ? defaultPrecision : spec.precision;
  if (isOneOf(spec.type, "fF%"))
    appendFixedMagnitude(out, number, decimals);
  else if (isOneOf(spec.type, "eE"))
    appendScientificMagnitude(out, number, decimals);
  else if (spec.type || spec.precision >= 0)
    appendGeneral(out, number, spec);
  else
    appendFloat(out, __builtin_fabs(number));
  if (spec.isAlternate && out.view().find('.') == std::string_view::npos) {
    const size_t digits = std::min(out.view().find('e'), out.size());
    out << '.';
    std::rotate(out.data() + digits, &out.back(), out.data() + out.size());
  }
}

void appendReal(Buffer &out, double number, const FormatSpec &spec) {
  if (spec.type == '%')
    number *= 100;
  Buffer magnitude;
  if (__builtin_isfinite(number))
    appendFiniteMagnitude(magnitude, number, spec);
  else
    appendFloat(magnitude, __builtin_fabs(number));
  const std::string_view text = magnitude.view();
  const bool showsZero =
      slice(text, 0, std::min(text.find('e'), text.size())).find_first_not_of("0.") ==
      std::string_view::npos;
  const bool isNegative =
      __builtin_signbit(number) && !__builtin_isnan(number) && !(spec.dropsSignOfZero && showsZero);
  const size_t wholeDigits = std::min(text.find_first_not_of("0123456789"), text.size());
  appendSigned(out, spec, isNegative, magnitude << (spec.type == '%' ? "%" : ""), wholeDigits);
}

} // namespace

FormatProblem appendFormattedNumber(Buffer &out, Value number, const FormatSpec &spec) {
  if (spec.type == 's')
    return "`s` is only for text";
  if (spec.type == 'n' && spec.grouping)
    return "`n` takes no grouping";
  const bool isFloat = tagOf(number) == Tag::Float;
  if (!isFloat && !isOneOf(spec.type, "eEfFgG%"))
    return appendWhole(out, number, spec);
  if (isOneOf(spec.type, "bcdoxX"))
    return "that is only for integers";
  if (!isFloat && __builtin_isinf(toFloat(number)))
    return "it is too large for a float";
  appendReal(out, toFloat(number), spec);
  return nullptr;
}

} // namespace stacc::rt
