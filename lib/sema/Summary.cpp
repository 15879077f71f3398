#include "lib/sema/Summary.h"

#include "lib/support/Text.h"

#include <fmt/format.h>

#include <algorithm>

namespace stacc::sema {
namespace {

std::string variableName(size_t index) {
  constexpr size_t letters = 26;
  const char letter = static_cast<char>('a' + index % letters);
  return index < letters ? std::string(1, letter) : fmt::format("{}{}", letter, index / letters);
}

/// The names on one side of an effect. A group in brackets is one value.
std::optional<std::vector<std::string_view>> splitNames(std::string_view text) {
  for (const std::string_view open : {"..", "…", " | ", " or "})
    if (text.find(open) != std::string_view::npos)
      return std::nullopt;
  std::vector<std::string_view> names;
  int depth = 0;
  size_t start = 0;
  for (size_t at = 0; at <= text.size();) {
    const Character next = at < text.size() ? firstCharacter(text.substr(at)) : Character{' ', 1};
    if (depth == 0 && (isSpace(next.code) || next.code == ',')) {
      if (at > start)
        names.push_back(text.substr(start, at - start));
      start = at + next.size;
    }
    depth += (next.code == '[' || next.code == '{') - (next.code == ']' || next.code == '}');
    at += next.size;
  }
  return depth == 0 ? std::optional(names) : std::nullopt;
}

} // namespace

Summary Summary::unknown() {
  Summary summary;
  summary.ending = Ending::Unknown;
  summary.mayLeave = summary.hasEffects = summary.callsUnknownCode = true;
  return summary;
}

TypeSet Summary::shownInput(size_t depth) const {
  return ending == Ending::Known ? inputs[depth].accepted : inputs[depth].required;
}

std::string Summary::describe(const ast::Program &program) const {
  std::string text = ending == Ending::Unknown ? "( ..." : "(";
  std::vector<std::string> names(inputs.size());
  size_t variables = 0;
  for (size_t i = inputs.size(); i-- > 0;) {
    const TypeSet set = shownInput(i);
    const bool isHandedOn =
        std::ranges::any_of(outputs, [&](const Output &output) { return output.input == i; });
    names[i] = set == types::any && isHandedOn ? variableName(variables++) : set.name(program);
    text += ' ' + names[i];
  }
  text += " --";
  for (const Output &output : outputs)
    text += ' ' + (output.input ? names[*output.input] : output.shape.types.name(program));
  if (ending != Ending::Known)
    text += ending == Ending::Unknown ? " ..." : " never";
  return text + " )";
}

std::optional<DeclaredEffect> DeclaredEffect::read(std::string_view text) {
  // A block among the values may show its own effect, in brackets.
  size_t cut = 0;
  for (int depth = 0; cut < text.size() && (depth > 0 || text.substr(cut, 2) != "--"); ++cut)
    depth += (text[cut] == '[') - (text[cut] == ']');
  if (cut == text.size())
    return std::nullopt;
  const std::string_view after = text.substr(cut + 2);
  const auto inputs = splitNames(text.substr(0, cut));
  const auto outputs = splitNames(after.substr(0, after.find(';')));
  if (!inputs || !outputs)
    return std::nullopt;
  return DeclaredEffect{*inputs, *outputs};
}

bool DeclaredEffect::isBrokenBy(const Summary &summary) const {
  if (summary.ending != Summary::Ending::Known)
    return summary.needed > inputs.size();
  return summary.inputs.size() > inputs.size() ||
         summary.outputs.size() + inputs.size() != outputs.size() + summary.inputs.size();
}

std::string countValues(size_t count) {
  return fmt::format("{} value{}", count, count == 1 ? "" : "s");
}

} // namespace stacc::sema
