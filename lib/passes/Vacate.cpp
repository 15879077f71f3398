// An item cannot be updated in place while its container holds it. So where the container is sure
// never to show that item again, the item is moved out: in `m i  m i at j x set  set`, once nothing
// but the outer `set` needs `m`.
#include "lib/ir/Budgets.h"
#include "lib/ir/analysis/LiveRange.h"
#include "lib/ir/analysis/References.h"
#include "lib/passes/Gaps.h"
#include "lib/passes/Passes.h"

#include <algorithm>
#include <ranges>

namespace stacc::ir {
namespace {

/// What the rewrites of one function know of those before them.
struct Progress {
  std::set<ValueId> considered;
  /// For a look-up, each Vacate that gives the same item.
  std::multimap<ValueId, ValueId> moves;
};

class Vacater {
public:
  Vacater(const Module &module, Function &function, Progress &progress)
      : module(module), function(function), progress(progress), cfg(function),
        demands(findUses(module, function)), uses(usesOfReferences(function)) {}

  /// Whether it found a look-up to rewrite.
  bool rewriteOne() {
    for (ValueId id = {}; id < uses.size(); ++id) {
      if (function[id].op != Op::ItemAt || demands[id] != Use::Updates ||
          !progress.considered.insert(id).second)
        continue;
      const Op source = function[function.original(function[id].operands[0])].op;
      if (source != Op::Literal && source != Op::LoadName && vacateForStores(id))
        return true;
    }
    return false;
  }

private:
  void insertAfter(Place place, std::span<const ValueId> values) {
    std::vector<ValueId> &body = function.basicBlocks[place.block].body;
    body.insert(body.begin() + place.position + 1, values.begin(), values.end());
  }

  [[nodiscard]] LiveRange rangeWithout(ValueId container,
                                       std::initializer_list<ValueId> users) const {
    LiveRange range(cfg, function.original(container));
    for (const Place use : uses[function.original(container)])
      if (std::ranges::count(users, cfg.at(use)) == 0)
        range.addUse(use);
    return range;
  }

  /// A place from `first` to a store after which the container has no other use. Until then the
  /// container counts for all its items, so the latest that meets every deadline is best.
  [[nodiscard]] std::optional<Place> findVacancy(ValueId lookUp, Place first, Place store) const {
    // The store's own search, if it has one, is replaced.
    const std::vector<ValueId> &where = function[cfg.at(store)].operands;
    const bool searches =
        function[where[1]].op == Op::Locate && where[1] != function[lookUp].operands[1];
    const LiveRange otherUses =
        rangeWithout(where[0], {cfg.at(store), searches ? where[1] : cfg.at(store)});
    std::vector<Place> deadlines = findDeadlines(module, cfg, demands, lookUp, uses[lookUp]);
    if (function[where[2]].op == Op::Make)
      deadlines.push_back(cfg.placeOf(where[2]));
    if (searches)
      deadlines.push_back(cfg.placeOf(where[1]));
    // One on another path, or after the store, cannot be met from here.
    std::erase_if(deadlines, [&](Place place) {
      return std::pair(place.block, place.position) > std::pair(store.block, store.position);
    });
    std::optional<Place> best;
    for (BasicBlockId block = store.block;; block = cfg.dominator(block)) {
      const int32_t start = block == first.block ? first.position : -1;
      const auto size = static_cast<int32_t>(function.basicBlocks[block].body.size());
      for (int32_t after = (block == store.block ? store.position : size - 1) - 1; after >= start;
           --after) {
        if (otherUses.isLiveAfter({block, after}))
          return best;
        if (cfg.loopOf(block) != cfg.loopOf(store.block))
          continue;
        best = {block, after};
        if (std::ranges::all_of(deadlines, [&](Place place) { return cfg.precedes(*best, place); }))
          return best;
      }
      if (block == first.block)
        return best;
    }
  }

  /// The stores into the container, and into what those make of it.
  [[nodiscard]] std::vector<ValueId> storesInto(ValueId container) const {
    std::vector<ValueId> stores;
    for (size_t next = 0; stores.size() < budget::comparedUses; container = stores[next++]) {
      for (const Place use : uses[function.original(container)])
        if (const Instruction &user = function[cfg.at(use)];
            (user.op == Op::SetItem || user.op == Op::Unshare) &&
            function.original(user.operands[0]) == function.original(container))
          stores.push_back(cfg.at(use));
      if (next == stores.size())
        break;
    }
    return stores;
  }

  /// Whether both name one item, of containers that may differ in the values of others.
  [[nodiscard]] bool isSamePosition(ValueId a, ValueId b) const {
    const Instruction &first = function[a];
    const Instruction &second = function[b];
    return function.original(a) == function.original(b) ||
           (first.op == Op::Locate && second.op == Op::Locate &&
            function.original(first.operands[1]) == function.original(second.operands[1]));
  }

  /// Whether the store replaces what the look-up read, and can still be made to fill a gap.
  [[nodiscard]] bool storesOver(ValueId store, ValueId lookUp) const {
    const Instruction &user = function[store];
    const std::vector<ValueId> &where = function[lookUp].operands;
    return user.op == Op::SetItem && !user.fillsGap() &&
           isSamePosition(where[1], user.operands[1]) &&
           function[user.operands[0]].type->tag() == function[where[0]].type->tag() &&
           cfg.precedes(cfg.placeOf(lookUp), cfg.placeOf(store));
  }

  /// Whether the store waits for another look-up of its item, which is updated on the way there.
  [[nodiscard]] bool belongsToOther(ValueId store) const {
    const auto leadsToStore = [&](Place place) { return cfg.precedes(place, cfg.placeOf(store)); };
    return std::ranges::any_of(
        uses[function.original(function[store].operands[0])], [&](Place use) {
          const ValueId other = cfg.at(use);
          return function[other].op == Op::ItemAt && demands[other] == Use::Updates &&
                 !progress.considered.contains(other) && storesOver(store, other) &&
                 std::ranges::any_of(findDeadlines(module, cfg, demands, other, uses[other]),
                                     leadsToStore);
        });
  }

  bool vacateForStores(ValueId lookUp) {
    const std::vector<ValueId> where = function[lookUp].operands;
    // The container may itself be an item that was moved out since the look-up.
    std::vector<ValueId> forms = {function.original(where[0])};
    const auto [first, last] = progress.moves.equal_range(forms[0]);
    for (const auto &[unused, moved] : std::ranges::subrange(first, last))
      forms.push_back(moved);
    std::vector<ValueId> stores;
    for (const ValueId form : forms)
      std::ranges::copy_if(storesInto(form), std::back_inserter(stores),
                           [&](ValueId store) { return storesOver(store, lookUp); });

    // No path has two stores into one container, so all are rewritten on one analysis.
    std::vector<std::pair<Place, std::vector<ValueId>>> insertions;
    for (const ValueId store : stores) {
      // One that uses the container twice is listed twice.
      if (function[store].fillsGap() || belongsToOther(store))
        continue;
      const ValueId position = function[store].operands[1];
      const ValueId root = function.original(function[store].operands[0]);
      const bool isDirect = std::ranges::count(forms, root) > 0;
      const ValueId container = root == forms[0] ? where[0] : function[store].operands[0];
      const Place start = laterOf(lookUp, container);
      const auto isTaken = [&](const auto &insertion) {
        return cfg.precedes(insertion.first, cfg.placeOf(store));
      };
      // A search that is far from the store has other users.
      const bool searchesApart = position != where[1] && function[position].op == Op::Locate &&
                                 (isDirect || !cfg.precedes(start, cfg.placeOf(position)) ||
                                  cfg.placeOf(position).block != cfg.placeOf(store).block);
      if (searchesApart || std::ranges::any_of(insertions, isTaken))
        continue;
      if (const auto place = findVacancy(lookUp, start, cfg.placeOf(store));
          place && module.fires(Optimization::Vacating))
        insertions.emplace_back(*place, isDirect ? vacate(lookUp, container, store, *place)
                                                 : discard(lookUp, store));
    }
    for (const auto &[place, values] : insertions)
      insertAfter(place, values);
    function.replace(replacedSearches);
    return !insertions.empty();
  }

  /// Of two values that both come before some store.
  [[nodiscard]] Place laterOf(ValueId a, ValueId b) const {
    return function[b].isConstant() || cfg.precedes(cfg.placeOf(b), cfg.placeOf(a))
               ? cfg.placeOf(a)
               : cfg.placeOf(b);
  }

  /// Where other stores came in between, the item that is there now may be another. It is merely
  /// released ahead of time.
  std::vector<ValueId> discard(ValueId lookUp, ValueId store) {
    const ValueId container = function[store].operands[0];
    ValueId position = function[lookUp].operands[1];
    std::vector<ValueId> added;
    if (function[store].operands[1] != position && function[position].op == Op::Locate) {
      Instruction search = function[position];
      search.operands[0] = container;
      added.push_back(position = function.add(std::move(search)));
      replacedSearches[function[store].operands[1]] = position;
    }
    // The position is not yet known to be there if the look-up was made early.
    const Type item = module.types->lattice().join(function[store].replaced, module.types->unbound);
    const bool isSure = !function[lookUp].type->mayBe(kind::unbound);
    for (const ValueId id :
         openGap(function, store, container, position, isSure ? function[store].replaced : item))
      added.push_back(id);
    return added;
  }

  /// Gives the instructions that must follow `place`.
  std::vector<ValueId> vacate(ValueId lookUp, ValueId container, ValueId store, Place place) {
    const Instruction item = function[lookUp];
    std::vector<ValueId> added = openGap(function, store, container, item.operands[1], item.type);
    progress.moves.emplace(lookUp, added.back());
    // Later uses take the moved item, so the one that was looked up needs no count.
    redirectUses(function, cfg, uses[lookUp], lookUp, added.back(), place, added);
    return added;
  }

  const Module &module;
  Function &function;
  Progress &progress;
  const Cfg cfg;
  const std::vector<Use> demands;
  const std::vector<std::vector<Place>> uses;
  std::map<ValueId, ValueId> replacedSearches;
};

} // namespace

void vacateUpdatedItems(Module &module) {
  for (Function &function : module.functions) {
    const auto givesObject = [](const Instruction &value) {
      return value.op == Op::ItemAt && value.isCounted();
    };
    if (std::ranges::none_of(function.values, givesObject))
      continue;
    Progress progress;
    for (unsigned i = 0;
         i < budget::vacatedItems && Vacater(module, function, progress).rewriteOne(); ++i) {
    }
  }
}

} // namespace stacc::ir
