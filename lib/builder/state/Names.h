// Names. One that is bound once is a constant or a plain load. A variable is taken out of its slot
// when first used, lives in the Flow as a local would, and is put back before any code that might
// look at it.
#pragma once

#include "lib/builder/Part.h"
#include "lib/builder/program/Version.h"
#include "lib/builder/state/State.h"

namespace stacc::ir {

class Names : Part {
public:
  using Part::Part;

  [[nodiscard]] Time now() const;
  /// Its value, which may be unbound.
  ValueId fetch(ast::NameId name);
  void bind(ValueId value, ValueId ident);
  /// Runs what the name stands for, or while it is unbound `builtin`.
  void run(ast::NameId name, const ast::Builtin *builtin, bool isTail);
  /// Runs `action` on whichever of those names the ident has.
  void dispatchIdent(ValueId ident, std::span<const ast::NameId> names,
                     llvm::function_ref<void(ast::NameId)> action);

  TakenName &take(ast::NameId name);
  /// Puts taken names back: all of them, or only these.
  void putBack(const std::set<ast::NameId> *only = nullptr);
  void putBackAllBut(llvm::function_ref<bool(ast::NameId)> isKept);
  /// How many may be taken at once. Every branch copies them all.
  [[nodiscard]] size_t mostTaken() const;

  /// The built-in word that the node is sure to run, if any.
  const ast::Builtin *builtinOf(const ast::Node &node);
  /// Whether running the name just pushes a value, the same whenever it runs.
  bool isPlainConstant(ast::NameId name);

private:
  void makeRoomFor(ast::NameId name);
  bool isSurelyBound(ast::NameId name);
  void bindName(ast::NameId name, ValueId value);
  void runBindings(std::span<const ast::NameId> names, const ast::Builtin *builtin, bool isTail);
};

} // namespace stacc::ir
