// Lets a front end say what a word means as a line of core words, such as `| a b | a b < neg`.
#pragma once

#include "lib/ast/Program.h"
#include "lib/support/Diagnostics.h"
#include "lib/support/Text.h"

#include <span>
#include <string_view>

namespace stacc::frontend {

/// A line of code with a name, by which other lines use it.
struct Phrase {
  std::string_view name;
  std::string_view code;
};

/// The phrase of that name, or null.
const Phrase *findPhrase(std::span<const Phrase> phrases, std::string_view name);

/// A line holds integers, strings without escapes, `[ ]`, `{ }`, `| locals |` and words, with
/// spaces between them all. A word is the first of: a local, a phrase, one of `words`, `fail` (the
/// primitive Fail), a core word. Lines are the compiler's own, so a mistake in one aborts.
///
/// Each line becomes one block that is nowhere, so its errors are those of the word that uses it.
class Expander {
public:
  Expander(ast::Program &program, std::span<const ast::Builtin> words,
           std::span<const Phrase> phrases)
      : program(program), words(words), phrases(phrases) {}

  ast::BlockId blockOf(std::string_view code);
  /// A node that runs the line.
  ast::Node use(std::string_view code, SourceSpan span = {});
  /// A node that fails as an undefined word does, suggesting one of `known` that is near it. If
  /// `checking` is given, the word is also reported there.
  ast::Node undefined(SourceSpan span, std::span<const std::string_view> known,
                      Diagnostics *checking = nullptr);

  /// Forgets the blocks that the program is about to lose.
  void rollBack(const ast::Program::Mark &mark);

private:
  using Locals = std::vector<ast::LocalId>;

  ast::BlockId readBlock(std::string_view &rest, Locals locals);
  ast::Node readNode(std::string_view token, std::string_view &rest, Locals &locals);
  ast::Node resolve(std::string_view word, const Locals &locals);

  ast::Program &program;
  std::span<const ast::Builtin> words;
  std::span<const Phrase> phrases;
  TextMap<ast::BlockId> blocks;
};

} // namespace stacc::frontend
