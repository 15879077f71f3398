// What code for the REPL took for granted about the values that were there when it was built.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

struct Existing;

struct Assumptions {
  struct Name {
    ast::NameId id = 0;
    /// Null if it was unbound.
    Type type = nullptr;
    /// Its bits, if the code has them built in.
    std::optional<int64_t> constant;
    std::vector<ast::NameId> fallbacks;
  };
  /// What a value can widen for the whole program, just by being there.
  struct Extent {
    static Extent of(const Module &module);
    bool operator==(const Extent &) const = default;

    std::map<ast::BlockId, std::vector<Type>> lostBlocks;
    std::set<ast::NameId> lostIdents;
    Kinds kinds = 0;
    std::vector<std::vector<Type>> fieldTypes;
  };
  enum class Verdict : uint8_t {
    Hold,
    Fail,
    /// And looking at the values has widened the module's types, so it is of no further use.
    FailForGood
  };

  /// Whether the module that was built on them is right for these values too.
  [[nodiscard]] Verdict check(const ast::Program &program, Module &module,
                              const Existing &now) const;

  /// The top of the stack. Anything may lie beneath.
  std::vector<Type> operands;
  /// Those that the code reads or binds.
  std::vector<Name> names;
  size_t recordCount = 0;
  Extent extent;
};

} // namespace stacc::ir
