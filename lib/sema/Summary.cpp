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

/// Counts the names on one side of an effect. A group in brackets is one value.
std::optional<size_t> countNames(std::string_view text) {
  for (const std::string_view open : {"..", "…", " | ", " or "})
    if (text.find(open) != std::string_view::npos)
      return std::nullopt;
  size_t count = 0;
  int depth = 0;
  bool inName = false;
  while (!text.empty()) {
    const Character next = firstCharacter(text);
    text.remove_prefix(next.size);
    const bool separates = depth == 0 && (isSpace(next.code) || next.code == ',');
    count += !separates && !inName;
    inName = !separates;
    depth += (next.code == '[' || next.code == '{') - (next.code == ']' || next.code == '}');
  }
  return depth == 0 ? std::optional(count) : std::nullopt;
}

} // namespace

Summary Summary::unknown() {
  Summary summary;
  summary.ending = Ending::Unknown;
  summary.mayLeave = summary.hasEffects = summary.callsUnknownCode = true;
  return summary;
}

std::string Summary::describe() const {
  std::string text = ending == Ending::Unknown ? "( ..." : "(";
  std::vector<std::string> names(inputs.size());
  size_t variables = 0;
  for (size_t i = inputs.size(); i-- > 0;) {
    const TypeSet set = ending == Ending::Known ? inputs[i].accepted : inputs[i].required;
    const bool isHandedOn =
        std::ranges::any_of(outputs, [&](const Output &output) { return output.input == i; });
    names[i] = set == types::any && isHandedOn ? variableName(variables++) : set.name();
    text += ' ' + names[i];
  }
  text += " --";
  for (const Output &output : outputs)
    text += ' ' + (output.input ? names[*output.input] : output.shape.types.name());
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
  const std::optional<size_t> inputs = countNames(text.substr(0, cut));
  const std::optional<size_t> outputs = countNames(after.substr(0, after.find(';')));
  if (!inputs || !outputs)
    return std::nullopt;
  return DeclaredEffect{*inputs, *outputs};
}

bool DeclaredEffect::isBrokenBy(const Summary &summary) const {
  if (summary.ending != Summary::Ending::Known)
    return summary.needed > inputs;
  return summary.inputs.size() > inputs ||
         summary.outputs.size() + inputs != outputs + summary.inputs.size();
}

std::string countValues(size_t count) {
  return fmt::format("{} value{}", count, count == 1 ? "" : "s");
}

} // namespace stacc::sema
