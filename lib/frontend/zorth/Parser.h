// Turns the tokens of one input into the block that runs it.
#pragma once

#include "lib/frontend/Frontend.h"
#include "lib/frontend/zorth/Lexer.h"
#include "lib/frontend/zorth/Memory.h"

#include <map>

namespace stacc::frontend::zorth {

/// A function, or else a variable.
struct Definition {
  std::optional<ast::NameId> function;
  int64_t address = 0;
  SourceSpan span;
};

/// What one input hands on to the next.
struct Dictionary {
  Memory memory;
  std::map<std::string, Definition, std::less<>> definitions = {};
  int64_t nextAddress = firstVariable;
};

struct ParseContext {
  ast::Program &program;
  Expander &expander;
  Dictionary &dictionary;
  Diagnostics &diagnostics;
  Mode mode;
  /// Where to complain if there is no main program; nowhere if none is needed.
  SourceSpan mainRequiredAt;
};

ParseResult parseTokens(std::span<const Token> tokens, const ParseContext &context);

} // namespace stacc::frontend::zorth
