// What the whole program does with each name.
//
// Facts start optimistic and only widen. When one widens after code was built on it, the program
// is built again.
#pragma once

#include "lib/builder/Assumptions.h"
#include "lib/builder/program/ConstantPool.h"
#include "lib/builder/program/LiveTypes.h"
#include "lib/builder/program/Version.h"

namespace stacc::ir {

struct NameFacts {
  /// Of all that is bound to it.
  Type type = nullptr;
  /// Not a variable: it is bound at most once, unconditionally, by the top level.
  bool isVariable = false;
  /// The one value ever bound to it.
  std::optional<Known> constant;
  /// From when on it is surely bound.
  Time boundAt = none;
  bool wasConsulted = false;
};

class NameTable {
public:
  /// `existing` holds the values that names have before the program starts.
  NameTable(TypeTable &types, LiveTypes &liveTypes, std::span<const rt::Value> existing)
      : types(types), liveTypes(liveTypes), existing(existing) {}

  /// Facts that code may rely on.
  const NameFacts &consult(ast::NameId name);
  /// Facts for a heuristic, where a later change does no harm.
  const NameFacts &peek(ast::NameId name) { return factsOf(name); }
  void noteBinding(ast::NameId name, Type type, std::optional<Known> value, bool isUnconditional);
  void noteSurelyBound(ast::NameId name);

  void startRound();
  [[nodiscard]] bool wereFactsWrong() const { return wrong; }
  [[nodiscard]] Time now() const { return time; }
  [[nodiscard]] const std::set<ast::NameId> &boundNames() const { return bound; }
  /// What this round has relied on the existing values to be.
  [[nodiscard]] std::vector<Assumptions::Name> assumptions(const ast::Program &program) const;

private:
  NameFacts &factsOf(ast::NameId name);
  [[nodiscard]] bool exists(ast::NameId name) const;

  TypeTable &types;
  LiveTypes &liveTypes;
  std::span<const rt::Value> existing;
  std::unordered_map<ast::NameId, NameFacts> facts;
  std::set<ast::NameId> bound;
  Time time = 0;
  unsigned round = 0;
  bool wrong = false;
};

} // namespace stacc::ir
