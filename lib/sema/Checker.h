// Finds faults without running a program, and infers the effects of its words.
#pragma once

#include "lib/ast/Program.h"
#include "lib/sema/StackLog.h"
#include "lib/support/Diagnostics.h"
#include "runtime/Layout.h"

#include <span>
#include <string>
#include <vector>

namespace stacc::sema {

struct WordEffect {
  ast::NameId name;
  /// The ident that binds it.
  SourceSpan span;
  /// Such as `( number number -- number )`.
  std::string effect;
};

/// Reports what is certain to fail once it is reached as errors, and what is suspect as warnings.
/// Gives the effect of each word that the program defines, in the order of the sources.
std::vector<WordEffect> check(const ast::Program &program, ast::BlockId main,
                              Diagnostics &diagnostics);

struct Inspection {
  std::vector<WordEffect> effects;
  StackLog stacks;
};

/// As `check`, and notes the stack at each place in that source.
Inspection inspect(const ast::Program &program, ast::BlockId main, uint32_t file,
                   Diagnostics &diagnostics);

/// The effect of running `code` while the names have these values, by NameId. There may be fewer
/// values than names. A fault that is certain is reported.
std::string inferEffect(const ast::Program &program, ast::BlockId code,
                        std::span<const rt::Value> names, Diagnostics &diagnostics);

/// Whether the stack has all the operands that `code` is known to take, in types that it accepts.
bool hasOperandsFor(const ast::Program &program, ast::BlockId code,
                    std::span<const rt::Value> names, std::span<const rt::Value> stack);

} // namespace stacc::sema
