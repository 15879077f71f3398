#include "lib/repl/Snapshot.h"

#include "runtime/values/Value.h"

#include <unordered_set>
#include <utility>

namespace stacc::repl {
namespace {

/// Whether the value holds, at any depth, a block, an ident or a type of record that is newer than
/// `mark`.
bool refersPast(rt::Value root, const ast::Program::Mark &mark) {
  bool found = false;
  std::unordered_set<uint64_t> sharedSeen;
  std::vector<rt::Value> pending;
  const auto visit = [&](rt::Value value) {
    const rt::Tag tag = rt::tagOf(value);
    found |= tag == rt::Tag::Ident && rt::nameOfIdent(value.bits) >= mark.names;
    found |= tag == rt::Tag::Block && rt::asClosure(value)->shape >= mark.blocks;
    found |= tag == rt::Tag::Record && rt::recordTypeOf(value) >= mark.records;
    if (tag != rt::Tag::String && rt::isCounted(value) &&
        (rt::isUnique(rt::asObject(value)) || sharedSeen.insert(value.bits).second))
      pending.push_back(value);
  };
  for (visit(root); !found && !pending.empty();) {
    const rt::Value value = pending.back();
    pending.pop_back();
    rt::forEachChild(value, visit);
  }
  return found;
}

} // namespace

Snapshot::Snapshot(std::span<rt::Value> names)
    : names(names), savedStack(rt::dataStack().begin(), rt::dataStack().end()) {
  rt::retainAll(savedStack);
}

void Snapshot::cover(std::span<const ast::NameId> mayBind) {
  const std::unordered_set<ast::NameId> covered(savedIds.begin(), savedIds.end());
  for (const ast::NameId id : mayBind) {
    if (covered.contains(id))
      continue;
    savedIds.push_back(id);
    savedNames.push_back(rt::retain(names[id]));
  }
}

bool Snapshot::namesDependOn(const ast::Program::Mark &mark) const {
  for (size_t i = 0; i < savedIds.size(); ++i) {
    const rt::Value before = savedNames[i];
    const rt::Value now = names[savedIds[i]];
    if (now.tag == before.tag && now.bits == before.bits)
      continue;
    // The front end may know of a name only through the input that first bound it.
    if (rt::tagOf(before) == rt::Tag::Unbound || refersPast(now, mark))
      return true;
  }
  return false;
}

void Snapshot::restoreNames() {
  for (size_t i = 0; i < savedIds.size(); ++i)
    rt::release(std::exchange(names[savedIds[i]], rt::retain(savedNames[i])));
}

void Snapshot::settle(rt::Outcome outcome) {
  if (outcome == rt::Outcome::Finished) {
    rt::releaseAll(savedStack);
    rt::releaseAll(savedNames);
  } else if (outcome == rt::Outcome::Failed) {
    rt::resetStack();
    rt::overwriteStack(savedStack);
    rt::releaseAll(savedNames);
  } else {
    rt::overwriteStack(savedStack);
    for (size_t i = 0; i < savedIds.size(); ++i)
      names[savedIds[i]] = savedNames[i];
    rt::recover({rt::dataStack(), names});
  }
  rt::returnUnusedMemory();
}

} // namespace stacc::repl
