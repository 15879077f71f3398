#include "lib/builder/program/Trees.h"

#include "lib/ir/Budgets.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

/// Whether both can have one length, and a list at one position. A pair of vectors is not like
/// them.
bool areAlike(Type a, Type b) {
  for (size_t i = 0; i < std::min(a->fields.size(), b->fields.size()); ++i)
    if (a->fields[i]->mayBe(kind::list) && b->fields[i]->mayBe(kind::list))
      return (a->lengths & b->lengths) != 0;
  return false;
}

bool looksRecursive(Type type) {
  return std::ranges::any_of(type->fields,
                             [&](Type field) { return field->isKnot || areAlike(type, field); });
}

} // namespace

Type Trees::tie(Type type, bool isTied) {
  const Type lists = types.narrow(type, kind::list);
  if (isTied)
    for (const Type knot : knots)
      if (type->isTuple() && types.lattice().fits(lists, knot))
        return types.join(type, knot);
  Type fresh = looksRecursive(type) ? types.lattice().summarize(lists) : type;
  if (!looksRecursive(type) || !fresh->isKnot)
    return type;
  const std::vector<Type> before = knots;
  std::erase_if(knots, [&](Type knot) {
    const bool merges = areAlike(knot, fresh);
    if (merges)
      fresh = types.lattice().join(fresh, knot);
    return merges;
  });
  hasNews |= std::ranges::count(before, fresh) == 0;
  knots.push_back(fresh);
  return types.join(type, fresh);
}

void Trees::tie(Request &request, bool hasVersions) {
  if (!module.switches.allows(Optimization::RecursiveTuples) ||
      (!hasVersions && !blocks.contains(request.block)))
    return;
  for (std::vector<Type> *group : {&request.captures, &request.offered}) {
    for (Type &type : *group) {
      const Type tied = tie(type, blocks.contains(request.block));
      if (std::exchange(type, tied) != tied && module.fires(Optimization::RecursiveTuples))
        hasNews |= blocks.insert(request.block).second;
    }
  }
}

bool Trees::takeNews() { return std::exchange(hasNews, false) && ++rounds <= budget::knotRounds; }

} // namespace stacc::ir
