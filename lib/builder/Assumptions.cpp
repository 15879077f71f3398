#include "lib/builder/Assumptions.h"

#include "lib/builder/Build.h"
#include "lib/builder/program/LiveTypes.h"

#include <algorithm>

namespace stacc::ir {

Assumptions::Extent Assumptions::Extent::of(const Module &module) {
  const TypeTable &types = *module.types;
  return {types.lostBlocks(), types.lostIdents(),
          static_cast<Kinds>(types.admittedKinds() | types.universe), module.fieldTypes};
}

Assumptions::Verdict Assumptions::check(const ast::Program &program, Module &module,
                                        const Existing &now) const {
  if (program.records.size() != recordCount)
    return Verdict::FailForGood;
  if (now.stack.size() < operands.size())
    return Verdict::Fail;
  FieldTable fields(program, module);
  LiveTypes live(*module.types, fields);
  const auto fits = [&](rt::Value value, Type type) {
    return module.types->flowsInto(live.typeOf(value), type);
  };
  const auto isAsAssumed = [&](const Name &name) {
    const rt::Value value = now.names[name.id];
    const bool isBound = static_cast<rt::Tag>(value.tag) != rt::Tag::Unbound;
    return program.names[name.id].fallbacks == name.fallbacks &&
           (isBound ? name.type && fits(value, name.type) : !name.type) &&
           (!name.constant || *name.constant == static_cast<int64_t>(value.bits));
  };
  const bool hold =
      std::ranges::all_of(names, isAsAssumed) &&
      std::ranges::equal(now.stack.last(operands.size()), operands, fits) &&
      std::ranges::all_of(now.stack.first(now.stack.size() - operands.size()),
                          [&](rt::Value value) { return fits(value, module.types->any); });
  if (Extent::of(module) != extent)
    return Verdict::FailForGood;
  return hold ? Verdict::Hold : Verdict::Fail;
}

} // namespace stacc::ir
