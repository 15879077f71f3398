// Make has no one way to quote a path: each character has its own, which also depends on the side
// of the colon. Given the spelling for Make, Ninja at worst rebuilds too often.
#include "lib/aot/Depfile.h"

#include "lib/aot/OutputFile.h"

#include <fmt/core.h>

#include <cstdlib>
#include <string_view>
#include <unistd.h>

namespace stacc::aot {
namespace {

enum class Role : uint8_t { Target, Prerequisite, EmptyRule };

bool contains(std::string_view text, char character) {
  return text.find(character) != std::string_view::npos;
}

/// How many times Make takes a backslash off the character.
int timesUnquoted(char character, Role role, DepfileFormat format) {
  if (contains(" \t#:", character))
    return 1;
  if (format == DepfileFormat::Ninja)
    return 0;
  if (character == ';')
    return 2;
  return (character == '|' && role == Role::Prerequisite) ||
         (character == '%' && role == Role::Target);
}

std::string quote(std::string_view path, Role role, DepfileFormat format) {
  std::string quoted;
  // Each unquoting also halves the backslashes before the character. Others stand for themselves.
  size_t backslashes = 0;
  for (const char character : path) {
    size_t wanted = backslashes;
    const bool keepsBackslashes = format == DepfileFormat::Ninja && character != ' ';
    // The `%` of a pattern is not quoted, but the backslashes before it are.
    if (character == '%' && role == Role::EmptyRule && format == DepfileFormat::Make)
      wanted *= 2;
    for (int i = timesUnquoted(character, role, format); i > 0; --i)
      wanted = keepsBackslashes ? wanted + 1 : 2 * wanted + 1;
    quoted.append(wanted - backslashes, '\\');
    if (character == '=' && format == DepfileFormat::Make)
      // Nothing else keeps the line from being an assignment.
      quoted += "$(strip =)";
    else
      quoted.append(character == '$' ? 2 : 1, character);
    backslashes = character == '\\' ? backslashes + 1 : 0;
  }
  // What follows the path, a space or a colon, is such a character too.
  return quoted.append(backslashes, '\\');
}

/// With a rule of its own, an import that has since been deleted does not stop Make.
std::string emptyRule(std::string_view path, DepfileFormat format) {
  const std::string quoted = quote(path, Role::EmptyRule, format);
  if (format == DepfileFormat::Ninja)
    return quoted + ":\n";
  // Ninja would refuse a target that is not spelled as the prerequisite was. After the empty
  // variable `$:` it sees none.
  const std::string_view guard = contains(path, '|') ? "$: " : "";
  // With `%` it is a pattern that matches the path, and a pattern counts only with a recipe.
  return fmt::format("{}{}:{}\n", guard, quoted, contains(path, '%') ? " ;" : "");
}

} // namespace

DepfileFormat likelyDepfileFormat() {
  const auto isHere = [](const char *name) { return access(name, F_OK) == 0; };
  const bool isUnderMake = std::getenv("MAKELEVEL") != nullptr;
  return isHere("CMakeFiles") || (isHere("build.ninja") && !isUnderMake) ? DepfileFormat::Ninja
                                                                         : DepfileFormat::Make;
}

Error writeDepfile(const std::string &path, DepfileFormat format, const std::string &target,
                   std::span<const std::string> sources) {
  constexpr const char *lineBreakError = "a depfile cannot name a path that holds a line break";
  if (contains(target, '\n'))
    return lineBreakError;
  std::string rules = quote(target, Role::Target, format) + ':';
  for (const std::string &source : sources) {
    if (contains(source, '\n'))
      return lineBreakError;
    rules += " \\\n  " + quote(source, Role::Prerequisite, format);
  }
  rules += !sources.empty() && sources.back().ends_with('\\') ? " \n" : "\n";
  for (size_t i = 1; i < sources.size(); ++i)
    rules += emptyRule(sources[i], format);
  return writeOutput(path, rules, FileKind::Data);
}

} // namespace stacc::aot
