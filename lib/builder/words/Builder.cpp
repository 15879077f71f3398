#include "lib/builder/words/Builder.h"

namespace stacc::ir {

ValueId Builder::choose(ValueId flag, Computation ifTrue, Computation ifFalse) {
  if (!isReachable())
    return nothing;
  held().push_back(nothing);
  const auto holding = [&](Computation compute) {
    return [this, compute] {
      const ValueId value = compute();
      held().back() = value;
    };
  };
  branch(flag, holding(ifTrue), holding(ifFalse));
  const ValueId value = held().back();
  held().pop_back();
  return isReachable() ? resolve(value) : nothing;
}

ValueId Builder::chooseByKind(ValueId value, Kinds kinds, Mapping ifSo, Mapping otherwise) {
  const auto narrowedFor = [&](Kinds these, Mapping compute) {
    const ValueId narrowed = narrow(value, these);
    return isReachable() ? compute(narrowed) : nothing;
  };
  return choose(
      hasKind(value, kinds), [&] { return narrowedFor(kinds, ifSo); },
      [&] { return narrowedFor(kind::allBut(kinds), otherwise); });
}

void Builder::require(ValueId flag, std::string_view message, ValueId first, ValueId second) {
  require(flag, [&] { fail(message, first, second); });
}

} // namespace stacc::ir
