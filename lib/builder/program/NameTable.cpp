#include "lib/builder/program/NameTable.h"
#include "lib/ir/Budgets.h"

namespace stacc::ir {

bool NameTable::exists(ast::NameId name) const {
  return name < existing.size() && static_cast<rt::Tag>(existing[name].tag) != rt::Tag::Unbound;
}

NameFacts &NameTable::factsOf(ast::NameId name) {
  const auto [place, isNew] = facts.try_emplace(name);
  NameFacts &known = place->second;
  if (isNew)
    known.type = types.never;
  if (isNew && exists(name)) {
    known.type = liveTypes.typeOf(existing[name]);
    known.boundAt = 0;
    if (!known.type->isCounted())
      known.constant = {Op::Constant, known.type, static_cast<int64_t>(existing[name].bits)};
  }
  if (round > budget::optimisticRounds && !known.wasConsulted) {
    known.type = types.join(types.join(known.type, types.any), types.unbound);
    known.isVariable = true;
    known.constant.reset();
  }
  return known;
}

const NameFacts &NameTable::consult(ast::NameId name) {
  NameFacts &known = factsOf(name);
  known.wasConsulted = true;
  return known;
}

void NameTable::noteBinding(ast::NameId name, Type type, std::optional<Known> value,
                            bool isUnconditional) {
  NameFacts &known = factsOf(name);
  const bool isFirst = bound.insert(name).second && !exists(name);
  const bool isVariable = known.isVariable || !isUnconditional || !isFirst;
  if (!known.type->isNever() && known.constant != value)
    value.reset();
  type = types.join(known.type, type);
  if (type != known.type && round > budget::preciseRounds && !known.type->isNever())
    type = types.join(type, types.any);
  if (known.wasConsulted &&
      (type != known.type || value != known.constant || isVariable != known.isVariable))
    wrong = true;
  known.type = type;
  known.constant = value;
  known.isVariable = isVariable;
}

void NameTable::noteSurelyBound(ast::NameId name) {
  if (NameFacts &known = factsOf(name); known.boundAt == none)
    known.boundAt = ++time;
}

std::vector<Assumptions::Name> NameTable::assumptions(const ast::Program &program) const {
  std::vector<Assumptions::Name> all;
  for (const auto &[name, known] : facts) {
    if (!known.wasConsulted && !bound.contains(name))
      continue;
    Assumptions::Name assumed{name, nullptr, std::nullopt, program.names[name].fallbacks};
    if (exists(name)) {
      assumed.type = known.type;
      if (known.constant)
        assumed.constant = known.constant->imm;
    }
    all.push_back(std::move(assumed));
  }
  return all;
}

void NameTable::startRound() {
  ++round;
  time = 0;
  wrong = false;
  bound.clear();
  for (auto &[name, known] : facts) {
    known.wasConsulted = false;
    known.boundAt = exists(name) ? 0 : none;
  }
}

} // namespace stacc::ir
