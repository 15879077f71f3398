// The grammar is that of C's simple declarations, with `out` and `inout` added:
//
//   prototype = type name "(" [parameter {"," parameter}] ")" [";"]
//   parameter = ["out" | "inout"] type ([name] ["[" ... "]"] | "(" "*" ... ")" "(" ... ")")
//   type      = specifier {specifier} {"*" {qualifier}}
#include "lib/foreign/Prototype.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstddef>
#include <optional>
#include <sys/socket.h>
#include <sys/types.h>
#include <type_traits>
#include <utility>

namespace stacc::foreign {
namespace {

using Form = CType::Form;
using Words = std::vector<std::string_view>;

/// Programs run where they are compiled, so the compiler's own types give the sizes.
template <typename T>
constexpr CType describe() {
  const Form form = std::is_same_v<T, bool>       ? Form::Bool
                    : std::is_floating_point_v<T> ? Form::Real
                                                  : Form::Integer;
  return {form, sizeof(T) * CHAR_BIT, std::is_signed_v<T>};
}

constexpr CType pointerTo(Form form) { return {form, sizeof(void *) * CHAR_BIT, false}; }

struct NamedType {
  std::string_view name;
  CType type;
};

// clang-format off
#define TYPE(name) NamedType{#name, describe<name>()}
/// Keywords stand in the order of `typeKeywords`, and without an `int` that adds nothing.
constexpr std::array namedTypes = {
    NamedType{"void", {}}, NamedType{"_Bool", describe<bool>()}, TYPE(bool),
    TYPE(float), TYPE(double),
    TYPE(char), TYPE(signed char), TYPE(unsigned char),
    TYPE(short), TYPE(signed short), TYPE(unsigned short),
    TYPE(int), TYPE(signed), TYPE(unsigned),
    TYPE(long), TYPE(signed long), TYPE(unsigned long),
    TYPE(long long), TYPE(signed long long), TYPE(unsigned long long),
    TYPE(int8_t), TYPE(int16_t), TYPE(int32_t), TYPE(int64_t), TYPE(intptr_t), TYPE(intmax_t),
    TYPE(uint8_t), TYPE(uint16_t), TYPE(uint32_t), TYPE(uint64_t), TYPE(uintptr_t), TYPE(uintmax_t),
    TYPE(size_t), TYPE(ssize_t), TYPE(ptrdiff_t), TYPE(wchar_t), TYPE(char16_t), TYPE(char32_t),
    TYPE(off_t), TYPE(time_t), TYPE(clock_t), TYPE(clockid_t), TYPE(useconds_t),
    TYPE(pid_t), TYPE(uid_t), TYPE(gid_t), TYPE(mode_t), TYPE(socklen_t)};
#undef TYPE
// clang-format on

constexpr std::array<std::string_view, 11> typeKeywords = {"signed", "unsigned", "short", "long",
                                                           "char",   "int",      "float", "double",
                                                           "void",   "bool",     "_Bool"};
/// Only `const` changes how a value crosses.
constexpr std::array<std::string_view, 7> qualifiers = {
    "const", "volatile", "restrict", "__restrict", "__restrict__", "extern", "_Noreturn"};

bool isAmong(std::string_view word, const auto &words) {
  return std::ranges::find(words, word) != words.end();
}

bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool isInWord(char c) {
  return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
bool isName(std::string_view token) {
  return !token.empty() && isInWord(token[0]) && !isDigit(token[0]) &&
         !isAmong(token, typeKeywords);
}

/// The one spelling that `namedTypes` has for these words: `int long unsigned` is `unsigned long`.
std::string spellingOf(Words words) {
  std::ranges::sort(words, {},
                    [](std::string_view word) { return std::ranges::find(typeKeywords, word); });
  if (words.size() > 1 && words.back() == "int" && !isAmong("char", words) &&
      std::ranges::count(words, "int") == 1)
    words.pop_back();
  return fmt::format("{}", fmt::join(words, " "));
}

/// A type as it was written.
struct Written {
  std::string base;
  /// Empty for a type whose layout is unknown, which can only be pointed at.
  std::optional<CType> known;
  bool isConst = false;
  size_t stars = 0;

  [[nodiscard]] bool pointsAtConst(std::string_view name) const {
    return stars == 1 && isConst && base == name;
  }
};

class Reader {
public:
  Reader(std::string_view text, std::string &error) : rest(text), error(error) { advance(); }

  Prototype run() {
    Prototype prototype;
    const Written result = readType();
    if (!isName(token))
      failToFind("the function's name");
    prototype.name = advance();
    prototype.result = crossing(result);
    expect("(");
    if (!skip(")")) {
      do
        prototype.parameters.push_back(readParameter());
      while (skip(","));
      if (!skip(")"))
        failToFind("`,` or `)`");
    }
    skip(";");
    if (!token.empty())
      failToFind("the end of the prototype");

    const auto isVoid = [](const Parameter &each) { return each.type.form == Form::Void; };
    std::vector<Parameter> &parameters = prototype.parameters;
    if (parameters.size() == 1 && isVoid(parameters[0]) && parameters[0].name.empty())
      parameters.clear();
    if (std::ranges::any_of(parameters, isVoid))
      fail("a parameter cannot be `void`");
    return prototype;
  }

private:
  Parameter readParameter() {
    if (token == "...")
      fail("a function that takes `...` cannot be called");
    Parameter parameter;
    parameter.takesOperand = token != "out";
    parameter.givesResult = skip("out") || skip("inout");
    Written type = readType();
    if (token == "(") {
      type = readPointerToFunction();
    } else {
      if (isName(token))
        parameter.name = advance();
      if (token == "[") {
        skipBrackets("[", "]");
        ++type.stars;
      }
    }
    parameter.type =
        parameter.givesResult ? changedThrough(type, parameter.takesOperand) : crossingInward(type);
    return parameter;
  }

  Written readPointerToFunction() {
    if (!rest.substr(std::min(rest.find_first_not_of(' '), rest.size())).starts_with('*'))
      failToFind("`,` or `)`");
    skipBrackets("(", ")");
    skipBrackets("(", ")");
    return {"a function", std::nullopt, false, 1};
  }

  Written readType() {
    Written type;
    Words words;
    const auto skipQualifiers = [&] {
      while (isAmong(token, qualifiers))
        type.isConst |= advance() == "const" && type.stars == 0;
    };
    for (skipQualifiers(); isAmong(token, typeKeywords); skipQualifiers())
      words.push_back(advance());
    const bool isMadeOfKeywords = !words.empty();
    if (!isMadeOfKeywords) {
      if (token == "struct" || token == "union" || token == "enum")
        words.push_back(advance());
      if (!isName(token))
        failToFind("a type");
      words.push_back(advance());
    }

    type.base = isMadeOfKeywords ? spellingOf(words) : fmt::format("{}", fmt::join(words, " "));
    const auto *named = std::ranges::find(namedTypes, type.base, &NamedType::name);
    if (named != namedTypes.end())
      type.known = named->type;
    else if (words[0] == "enum")
      type.known = describe<int>();
    else if (isMadeOfKeywords && type.base != "long double")
      fail(fmt::format("`{}` is not a type", type.base));
    for (skipQualifiers(); skip("*"); skipQualifiers())
      ++type.stars;
    return type;
  }

  /// How a value of that type comes out of C.
  CType crossing(const Written &type) {
    if (type.stars > 0)
      return pointerTo(type.pointsAtConst("char") ? Form::String : Form::Integer);
    if (type.known)
      return *type.known;
    if (type.base.starts_with("struct ") || type.base.starts_with("union "))
      fail(fmt::format("`{}` cannot be passed by value, only through a pointer", type.base));
    else if (type.base == "long double")
      fail("no Stacc value holds a `long double`");
    else
      fail(fmt::format("the type `{}` is unknown; write the C type that it stands for", type.base));
    return {};
  }

  CType crossingInward(const Written &type) {
    const bool isLent = type.pointsAtConst("void") || type.pointsAtConst("uint8_t") ||
                        type.pointsAtConst("unsigned char");
    return isLent ? pointerTo(Form::LentBytes) : crossing(type);
  }

  /// What C changes through an `out` or `inout` pointer.
  CType changedThrough(Written type, bool isInout) {
    const std::string_view marker = isInout ? "inout" : "out";
    if (type.stars == 0 || (type.stars == 1 && type.isConst)) {
      fail(fmt::format("`{}` needs a pointer through which C can write", marker));
      return {};
    }
    --type.stars;
    const bool isRawMemory = type.stars == 0 && (!type.known || type.known->form == Form::Void);
    const bool isByte = type.stars == 0 && type.known && type.known->form == Form::Integer &&
                        type.known->bits == CHAR_BIT;
    if (isInout && (isRawMemory || isByte))
      return pointerTo(Form::ChangedBytes);
    if (isRawMemory)
      fail(fmt::format("`out` needs a pointer to a number or to a pointer, not to `{}`; to have C "
                       "fill memory, pass bytes as `inout void *`",
                       type.base));
    return crossing(type);
  }

  void skipBrackets(std::string_view opener, std::string_view closer) {
    expect(opener);
    for (size_t depth = 1; depth > 0; advance()) {
      if (token.empty())
        return expect(closer);
      depth += token == opener;
      depth -= token == closer;
    }
  }

  void skipSpaceAndComments() {
    for (;;) {
      rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n"), rest.size()));
      if (rest.starts_with("//"))
        rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
      else if (rest.starts_with("/*") && rest.find("*/", 2) != rest.npos)
        rest.remove_prefix(rest.find("*/", 2) + 2);
      else
        return;
    }
  }

  /// Gives the token that it leaves behind. At the end, and after an error, tokens are empty.
  std::string_view advance() {
    skipSpaceAndComments();
    size_t size = std::ranges::find_if_not(rest, isInWord) - rest.begin();
    if (rest.starts_with("..."))
      size = 3;
    const auto continuesCharacter = [](char byte) { return (byte & 0xC0) == 0x80; };
    if (size == 0 && !rest.empty())
      size = std::ranges::find_if_not(rest.substr(1), continuesCharacter) - rest.begin();
    const std::string_view next = rest.substr(0, size);
    rest.remove_prefix(size);
    return std::exchange(token, next);
  }

  bool skip(std::string_view wanted) {
    const bool isThere = token == wanted;
    if (isThere)
      advance();
    return isThere;
  }

  void expect(std::string_view wanted) {
    if (!skip(wanted))
      failToFind(fmt::format("`{}`", wanted));
  }

  void failToFind(std::string_view wanted) {
    fail(token.empty() ? fmt::format("the prototype ends where {} should be", wanted)
                       : fmt::format("the prototype has `{}` where {} should be", token, wanted));
  }

  /// Keeps the first error, and drops the rest of the text so that every loop ends.
  void fail(std::string message) {
    if (error.empty())
      error = std::move(message);
    token = rest = {};
  }

  std::string_view token;
  std::string_view rest;
  std::string &error;
};

} // namespace

Prototype readPrototype(std::string_view text, std::string &error) {
  return Reader(text, error).run();
}

} // namespace stacc::foreign
