// Templates, specifications and text. FormatNumber.cpp has the numbers.
#include "runtime/values/Format.h"

#include "runtime/host/Error.h"
#include "runtime/values/Decimal.h"
#include "runtime/values/List.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// Takes the first character if it is one of `choices`. Otherwise gives zero.
char takeOneOf(std::string_view &text, std::string_view choices) {
  if (text.empty() || choices.find(text.front()) == std::string_view::npos)
    return 0;
  const char taken = text.front();
  text.remove_prefix(1);
  return taken;
}

/// Takes the digits at the start, if any. False if they are too many.
bool takeCount(std::string_view &text, int64_t &count) {
  const size_t size = std::min(text.find_first_not_of("0123456789"), text.size());
  const auto decimal = readDecimal<int32_t>(slice(text, 0, size));
  text.remove_prefix(size);
  count = decimal ? decimal->value : count;
  return !decimal || decimal->fits;
}

FormatProblem parseSpec(std::string_view text, FormatSpec &spec) {
  constexpr std::string_view alignments = "<>^=";
  const size_t fillSize = text.empty() ? 0 : characterSize(text.front());
  if (fillSize < text.size() && alignments.find(text[fillSize]) != std::string_view::npos) {
    spec.fill = slice(text, 0, fillSize);
    text.remove_prefix(fillSize);
  }
  spec.align = takeOneOf(text, alignments);
  spec.sign = takeOneOf(text, "+- ");
  spec.dropsSignOfZero = takeOneOf(text, "z") != 0;
  spec.isAlternate = takeOneOf(text, "#") != 0;
  spec.padsWithZeros = spec.fill.empty() && takeOneOf(text, "0") != 0;
  if (!takeCount(text, spec.width))
    return "the width is too large";
  spec.grouping = takeOneOf(text, ",_");
  if (takeOneOf(text, ".")) {
    if (!takeCount(text, spec.precision))
      return "the precision is too large";
    if (spec.precision < 0)
      return "the precision is missing";
  }
  spec.type = takeOneOf(text, "sbcdoxXneEfFgG%");
  return text.empty() ? nullptr : "that is no format specification";
}

FormatProblem appendFormattedText(Buffer &out, Value item, const FormatSpec &spec) {
  if (spec.sign || spec.dropsSignOfZero || spec.isAlternate || spec.grouping || spec.align == '=' ||
      (spec.type && spec.type != 's'))
    return "that is only for numbers";
  Buffer shown;
  display(shown, item);
  std::string_view text = shown.view();
  if (spec.precision >= 0 && spec.precision < countCharacters(text))
    text = {text.begin(), skipCharacters(text.begin(), spec.precision)};
  appendAligned(out, spec, {}, text);
  return nullptr;
}

FormatProblem appendFormatted(Buffer &out, Value item, std::string_view specText) {
  FormatSpec spec;
  if (const FormatProblem problem = parseSpec(specText, spec))
    return problem;
  if (spec.fill.empty())
    spec.fill = spec.padsWithZeros ? "0" : " ";
  if (!spec.align)
    spec.align = !isNumber(item) ? '<' : spec.padsWithZeros ? '=' : '>';
  return isNumber(item) ? appendFormattedNumber(out, item, spec)
                        : appendFormattedText(out, item, spec);
}

/// Fills one template. Each step raises its own error, and then gives false.
class Filler {
public:
  Filler(const List &items, Str pattern, std::string_view text)
      : items(items), pattern(pattern), rest(text) {}

  bool fill(Buffer &out) {
    while (!rest.empty()) {
      const auto isBrace = [](char byte) { return byte == '{' || byte == '}'; };
      const size_t plain = std::ranges::find_if(rest, isBrace) - rest.begin();
      copyText(out.extend(plain), slice(rest, 0, plain));
      rest.remove_prefix(plain);
      if (Value item{}; take("{}")) {
        if (!takeItem(item))
          return false;
        display(out, item);
      } else if (take("{{")) {
        out << '{';
      } else if (take("}}")) {
        out << '}';
      } else if (take("}")) {
        return refuse("a `}` closes nothing; write `}}` for a brace");
      } else if (take("{") && !fillField(out)) {
        return false;
      }
    }
    return used == items.length || refuse("it takes fewer items than the {1} given");
  }

private:
  [[gnu::always_inline]] bool take(std::string_view start) {
    const bool found = rest.starts_with(start);
    rest.remove_prefix(found ? start.size() : 0);
    return found;
  }

  bool takeItem(Value &item) {
    if (used == items.length)
      return refuse("it takes more items than the {1} given");
    item = items.at(used++);
    return true;
  }

  /// A field with a specification, from after its opening brace.
  bool fillField(Buffer &out) {
    Buffer spec;
    Value item{};
    if (!take(":"))
      return refuse("a field is `{}` or `{:SPEC}`; write `{{` for a brace");
    if (!takeItem(item) || !readSpec(spec))
      return false;
    if (spec.empty()) {
      display(out, item);
      return true;
    }
    const FormatProblem problem = appendFormatted(out, item, spec.view());
    if (problem) {
      // The specification may hold braces, so it is no part of a pattern.
      Buffer message;
      formatMessage(message, "{word} cannot format {t0} as `", item);
      failWithText((message << "{:" << spec.view() << "}`: " << problem).view());
    }
    return !problem;
  }

  /// Up to the closing brace. A `{}` in it, as in `{:>{}}`, takes an item too.
  bool readSpec(Buffer &spec) {
    while (!take("}")) {
      if (Value item{}; take("{}")) {
        if (!takeItem(item))
          return false;
        display(spec, item);
      } else if (rest.empty() || rest.front() == '{') {
        return refuse("a `{` is not closed");
      } else {
        spec << rest.front();
        rest.remove_prefix(1);
      }
    }
    return true;
  }

  [[nodiscard]] bool refuse(std::string_view reason) const {
    Buffer message;
    message << "{word} cannot format {0}: " << reason;
    fail(message.view(), toValue(pattern), integerValue(items.length));
    return false;
  }

  const List &items;
  const Str pattern;
  std::string_view rest;
  int64_t used = 0;
};

} // namespace

void appendAligned(Buffer &out, const FormatSpec &spec, std::string_view prefix,
                   std::string_view text) {
  const auto appendFill = [&](int64_t count) {
    if (spec.fill.size() == 1)
      out.repeat(spec.fill.front(), count);
    else
      for (; count > 0; --count)
        out << spec.fill;
  };
  const int64_t missing =
      std::max<int64_t>(spec.width - std::ssize(prefix) - countCharacters(text), 0);
  const int64_t after = spec.align == '<' ? missing : spec.align == '^' ? (missing + 1) / 2 : 0;
  appendFill(spec.align == '=' ? 0 : missing - after);
  out << prefix;
  appendFill(spec.align == '=' ? missing : 0);
  out << text;
  appendFill(after);
}

Str stacc_format(List *items, Str pattern) {
  Buffer out;
  return Filler(*items, pattern, Text(pattern)).fill(out) ? makeString(out.view()) : emptyString;
}

} // namespace stacc::rt
