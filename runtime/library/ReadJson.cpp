// Recursive descent. Each function that gives a value gives Tag::Unbound after it has failed.
#include "runtime/host/Run.h"
#include "runtime/library/Json.h"
#include "runtime/library/Scanner.h"
#include "runtime/values/Decimal.h"
#include "runtime/values/Dict.h"
#include "runtime/values/Keys.h"
#include "runtime/values/List.h"
#include "runtime/values/PlainLocale.h"

#include <cstdlib>

namespace stacc::rt {
namespace {

constexpr Value failed{};
constexpr bool hasFailed(Value value) { return tagOf(value) == Tag::Unbound; }

constexpr char32_t firstHighSurrogate = 0xD800;
constexpr char32_t firstLowSurrogate = 0xDC00;
constexpr char32_t surrogatesOfEachKind = 0x400;
constexpr char32_t replacementCharacter = 0xFFFD;

/// A double holds any integer of this many digits, and so one division rounds them correctly.
constexpr size_t exactDigits = 15;
constexpr double powersOfTen[exactDigits + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/// Enough for the keys of most documents.
constexpr size_t rememberedKeys = 256;

int64_t withDigits(int64_t number, std::string_view digits) {
  for (const char digit : digits)
    number = number * 10 + (digit - '0');
  return number;
}

class JsonReader : Scanner {
public:
  JsonReader(std::string_view text, const List &constants)
      : Scanner(text), trueIdent(constants.at(0)), falseIdent(constants.at(1)),
        nullIdent(constants.at(2)) {}

  Value readDocument() {
    Value value = readValue();
    if (!hasFailed(value) && !atEnd()) {
      release(value);
      value = expected("the end of the text");
    }
    for (const Value key : keys)
      release(key);
    return value;
  }

private:
  void skipSpace() {
    while (peek() == ' ' || peek() == '\n' || peek() == '\r' || peek() == '\t')
      ++next;
  }

  /// With the space around it.
  Value readValue() {
    skipSpace();
    const Value value = readBareValue();
    skipSpace();
    return value;
  }

  Value readBareValue() {
    const char first = peek();
    if (first == '"')
      return readString() ? toValue(makeString(content, contentLength)) : failed;
    if (first == '-' || isDigit(first))
      return readNumber();
    if (first == '[' || first == '{')
      return readContainer();
    return skip("true")    ? trueIdent
           : skip("false") ? falseIdent
           : skip("null")  ? nullIdent
                           : expected("a value");
  }

  Value readContainer() {
    if (++depth > deepestJson) {
      failAt(next, "the nesting is too deep; the limit is {0}", integerValue(deepestJson));
      return failed;
    }
    pollInterrupt();
    const bool isArray = *next++ == '[';
    skipSpace();
    const Value container = isArray ? readArray() : readObject();
    --depth;
    return container;
  }

  Value readArray() {
    const size_t first = items.size();
    const bool isWhole = readMembers(']', "`,` or `]`", [&] {
      const Value item = readValue();
      if (!hasFailed(item))
        items.push(item);
      return !hasFailed(item);
    });
    const Value list = toValue(listOf(items.span().subspan(first)));
    items.truncate(first);
    return keepIf(isWhole, list);
  }

  Value readObject() {
    Dict *dict = stacc_dict_new();
    const bool isWhole = readMembers('}', "`,` or `}`", [&] {
      const Value key = readKey();
      if (hasFailed(key))
        return false;
      const Value value = skip(':') ? readValue() : expected("`:`");
      if (!hasFailed(value))
        dict = stacc_dict_set(dict, key, value);
      release(key);
      return !hasFailed(value);
    });
    return keepIf(isWhole, toValue(dict));
  }

  template <typename ReadMember>
  bool readMembers(char closer, std::string_view followers, ReadMember readMember) {
    if (skip(closer))
      return true;
    do {
      if (!readMember())
        return false;
    } while (skip(','));
    return skip(closer) || !hasFailed(expected(followers));
  }

  static Value keepIf(bool isWhole, Value container) {
    if (!isWhole)
      release(container);
    return isWhole ? container : failed;
  }

  /// Objects repeat their keys, so those that were seen lately are shared.
  Value readKey() {
    skipSpace();
    if (peek() != '"')
      return expected("a key in double quotes");
    if (!readString())
      return failed;
    skipSpace();
    if (content.size() <= shortCapacity)
      return toValue(makeString(content, contentLength));
    uint64_t head = 0;
    uint64_t tail = 0;
    std::memcpy(&head, content.data(), sizeof head);
    std::memcpy(&tail, content.data() + content.size() - sizeof tail, sizeof tail);
    Value &key = keys[mixBits(head + 3 * tail) % rememberedKeys];
    if (hasFailed(key) || Text(asString(key)) != content) {
      release(key);
      key = toValue(makeString(content, contentLength));
    }
    return retain(key);
  }

  /// Moves past the characters that are ASCII and stand for themselves.
  void skipPlainText() {
    const char *byte = next;
    while (byte != end && static_cast<signed char>(*byte) >= ' ' && *byte != '"' && *byte != '\\')
      ++byte;
    next = byte;
  }

  /// Sets `content` and `contentLength`.
  bool readString() {
    const char *opening = next++;
    skipPlainText();
    content = {opening + 1, next};
    contentLength = std::ssize(content);
    if (skip('"'))
      return true;

    decoded.truncate(0);
    decoded << content;
    while (!skip('"')) {
      if (atEnd()) {
        failAt(opening, "this string has no closing quote");
        return false;
      }
      if (!(peek() == '\\' ? readEscape() : readCharacter()))
        return false;
      const char *run = next;
      skipPlainText();
      decoded << std::string_view(run, next);
    }
    content = decoded.view();
    contentLength = countCharacters(content);
    return true;
  }

  bool readCharacter() {
    const char *first = next;
    const char32_t character = decodeNext(next);
    const bool isStray = (character & ~0xFFU) == strayByteBase;
    if (isStray)
      failAt(first, "the text is not UTF-8");
    else if (character < ' ')
      failAt(first, "a control character in a string must be escaped, and this is number {0}",
             integerValue(character));
    decoded << std::string_view(first, next);
    return !isStray && character >= ' ';
  }

  bool readEscape() {
    if (const std::optional<char32_t> unit = takeCodeUnit(0, 0x10000)) {
      appendCharacter(decoded, completeCharacter(*unit));
      return true;
    }
    ++next;
    const size_t index = jsonEscapeLetters.find(peek());
    if (index == std::string_view::npos) {
      if (peek() == 'u')
        failAt(next - 1, "`\\u` needs four hex digits");
      else
        expected("one of `\" \\ / b f n r t u` after the backslash");
      return false;
    }
    ++next;
    decoded << jsonEscapedCharacters[index];
    return true;
  }

  /// Moves past `\uXXXX`, if that comes next and is one of `count` units from `lowest` on.
  std::optional<char32_t> takeCodeUnit(char32_t lowest, char32_t count) {
    constexpr size_t size = std::string_view("\\uXXXX").size();
    uint32_t unit = 0;
    if (rest().size() < size || !rest().starts_with("\\u") ||
        std::from_chars(next + 2, next + size, unit, 16).ptr != next + size ||
        unit - lowest >= count)
      return std::nullopt;
    next += size;
    return unit;
  }

  /// The grammar allows half of a surrogate pair, but no string can hold that.
  char32_t completeCharacter(char32_t unit) {
    if (unit - firstHighSurrogate >= 2 * surrogatesOfEachKind)
      return unit;
    const std::optional<char32_t> low = unit < firstLowSurrogate
                                            ? takeCodeUnit(firstLowSurrogate, surrogatesOfEachKind)
                                            : std::nullopt;
    if (!low)
      return replacementCharacter;
    return 0x10000 + (unit - firstHighSurrogate) * surrogatesOfEachKind + *low - firstLowSurrogate;
  }

  Value readNumber() {
    const char *first = next;
    const int sign = skip('-') ? -1 : 1;
    const std::string_view whole = takeDigits();
    if (whole.empty())
      return expected("a digit");
    if (whole.size() > 1 && whole.front() == '0') {
      failAt(&whole.front(), "a number may not have a leading zero");
      return failed;
    }
    const bool hasPoint = skip('.');
    const std::string_view fraction = hasPoint ? takeDigits() : std::string_view();
    if (hasPoint && fraction.empty())
      return expected("a digit");
    if (skip('e') || skip('E')) {
      if (!skip('+'))
        skip('-');
      return takeDigits().empty() ? expected("a digit") : convertFloat(first);
    }

    if (whole.size() + fraction.size() <= exactDigits) {
      const int64_t digits = withDigits(withDigits(0, whole), fraction);
      return fraction.empty()
                 ? integerValue(sign * digits)
                 : floatValue(sign * (static_cast<double>(digits) / powersOfTen[fraction.size()]));
    }
    const auto integer = readDecimal<int64_t>({first, next});
    return integer && integer->fits ? integerValue(integer->value) : convertFloat(first);
  }

  Value convertFloat(const char *first) {
    decoded.truncate(0);
    const char *spelling = (decoded << std::string_view(first, next)).cString();
    double number = 0;
    {
      const PlainLocale plain;
      number = std::strtod(spelling, nullptr);
    }
    if (!__builtin_isinf(number))
      return floatValue(number);
    failAt(first, "this number is out of range for a float");
    return failed;
  }

  [[gnu::cold]] Value expected(std::string_view wanted) {
    Buffer problem;
    problem << "expected " << wanted << ", found ";
    if (atEnd()) {
      failAt(next, (problem << "the end of the text").view());
      return failed;
    }
    const char *after = next;
    const char32_t character = decodeNext(after);
    const bool isVisible = character > ' ' && character < 0x7F;
    failAt(next, (problem << (isVisible ? "{0}" : "character number {0}")).view(),
           isVisible ? toValue(makeString({next, after})) : integerValue(character));
    return failed;
  }

  Value trueIdent;
  Value falseIdent;
  Value nullIdent;
  int64_t depth = 0;
  /// Those of every array that is still open.
  Vector<Value> items;
  Value keys[rememberedKeys] = {};
  /// The last string that was read. It points into the text, or into `decoded`.
  std::string_view content;
  int64_t contentLength = 0;
  Buffer decoded;
};

} // namespace

Value stacc_parse_json(Str string, List *constants) {
  const Text text(string);
  return JsonReader(text, *constants).readDocument();
}

} // namespace stacc::rt
