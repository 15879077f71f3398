// Names. One that is bound once is a constant or a plain load. A variable is taken out of its slot
// when first used, lives in the compile-time state as a local would, and is put back before any
// code that might look at it.
#include "lib/builder/FunctionBuilder.h"
#include "lib/builder/words/Words.h"

#include <algorithm>

namespace stacc::ir {
namespace {

/// Every branch copies the taken names.
constexpr size_t maxTakenNames = 48;

} // namespace

Time FunctionBuilder::now() const { return isMain ? whole.names.now() : version.request.time; }

bool FunctionBuilder::isSurelyBound(ast::NameId name) {
  const Time boundAt = whole.names.consult(name).boundAt;
  if (boundAt > now())
    return false;
  summary.notBefore = std::max(summary.notBefore, boundAt);
  return true;
}

FunctionBuilder::TakenName &FunctionBuilder::take(ast::NameId name) {
  const auto [place, isNew] = flow.names.try_emplace(name);
  if (isNew) {
    const Type bound = whole.names.consult(name).type;
    const Type type = isSurelyBound(name) ? bound : types.join(bound, types.unbound);
    place->second.value = emit(Op::TakeName, type, {}, name);
    summary.variables.insert(name);
  }
  return place->second;
}

void FunctionBuilder::putNames(const std::set<ast::NameId> *only) {
  std::erase_if(flow.names, [&](const auto &entry) {
    const auto &[name, taken] = entry;
    if (only && !only->contains(name))
      return false;
    if (taken.isChanged || typeOf(taken.value)->isCounted())
      emit(taken.isChanged ? Op::PutName : Op::RestoreName, nullptr, {resolve(taken.value)}, name);
    return true;
  });
}

void FunctionBuilder::makeRoomForName() {
  if (flow.names.size() >= maxTakenNames && loopDepth == 0)
    putNames();
}

ValueId FunctionBuilder::fetch(ast::NameId name) {
  const NameFacts &facts = whole.names.consult(name);
  if (facts.type->isNever())
    return constant({Op::Constant, types.unbound, 0});
  const bool isBound = isSurelyBound(name);
  if (isBound && facts.constant)
    return constant(*facts.constant);
  if (facts.isVariable) {
    ++variableReads;
    makeRoomForName();
    return resolve(take(name).value);
  }
  const Fact load{Op::LoadName, name};
  if (const auto earlier = recall(load))
    return resolve(*earlier);
  const Type type = isBound ? facts.type : types.join(facts.type, types.unbound);
  const ValueId value = emit(Op::LoadName, type, {}, name);
  // Only the top level can bind it, and that is not running meanwhile.
  if (isReachable() && (isBound || !isMain)) {
    learn(load, value);
    loadedConstants.push_back(name);
  }
  return value;
}

void FunctionBuilder::bindName(ast::NameId name, ValueId value) {
  whole.names.noteBinding(name, typeOf(value), known(value), isUnconditional());
  if (whole.names.peek(name).isVariable) {
    makeRoomForName();
    take(name) = {value, true};
  } else {
    emit(Op::PutName, nullptr, {value}, name);
  }
  if (isUnconditional())
    whole.names.noteSurelyBound(name);
}

void FunctionBuilder::bind(ValueId value, ValueId ident) {
  if (!isReachable())
    return;
  ++effects;
  if (!typeOf(ident)->mayBeUnknownCode())
    return dispatchIdent(ident, typeOf(ident)->idents,
                         [&](ast::NameId name) { bindName(name, value); });
  whole.noteUnknownBinding(typeOf(value));
  putNames();
  summary.touchesAllNames = true;
  emit(Op::BindUnknown, nullptr, {value, ident});
}

void FunctionBuilder::dispatchIdent(ValueId ident, std::span<const ast::NameId> names,
                                    const std::function<void(ast::NameId)> &action) {
  if (names.size() == 1)
    return action(names[0]);
  branch(
      compare(Comparison::Equal, bitsOf(ident),
              integer(static_cast<int64_t>(program.identBits(names[0])))),
      [&] { action(names[0]); }, [&] { dispatchIdent(ident, names.subspan(1), action); });
}

void FunctionBuilder::runName(ast::NameId name, const ast::Builtin *builtin, bool isTail) {
  std::vector<ast::NameId> candidates;
  const auto consider = [&](ast::NameId candidate) {
    if (!whole.names.consult(candidate).type->isNever())
      candidates.push_back(candidate);
  };
  consider(name);
  std::ranges::for_each(program.names[name].fallbacks, consider);
  runBindings(candidates, builtin, isTail);
}

/// Runs the first of the names that is bound, or else the built-in word.
void FunctionBuilder::runBindings(std::span<const ast::NameId> names, const ast::Builtin *builtin,
                                  bool isTail) {
  constexpr std::string_view undefined = "undefined word {word}: nothing is bound to it yet";
  if (names.empty())
    return builtin ? lowerWord(*this, *builtin, isTail) : fail(undefined);
  const ValueId binding = fetch(names[0]);
  const auto runBound = [&] {
    const ValueId value = narrow(binding, kind::any);
    const auto pushIt = [&] { push(narrow(value, kind::allBut(kind::block))); };
    const Type type = typeOf(value);
    if (!type->mayBe(kind::block) || (type->blocks.empty() && !whole.mayBlocksBeUnknown()))
      return pushIt();
    branch(
        hasKind(value, kind::block),
        [&] { invokeBlock(narrow(value, kind::block), names[0], isTail); }, pushIt);
  };
  if (names.size() > 1 || builtin)
    return branch(hasKind(binding, kind::any), runBound,
                  [&] { runBindings(names.subspan(1), builtin, isTail); });
  require(hasKind(binding, kind::any), undefined);
  runBound();
}

const ast::Builtin *FunctionBuilder::builtinOf(const ast::Node &node) {
  if (node.kind == ast::NodeKind::Builtin || !node.builtin)
    return node.builtin;
  const auto isNeverBound = [&](ast::NameId name) {
    return whole.names.consult(name).type->isNever();
  };
  const bool isHidden = !isNeverBound(node.index) ||
                        !std::ranges::all_of(program.names[node.index].fallbacks, isNeverBound);
  return isHidden ? nullptr : node.builtin;
}

/// Whether running the name just pushes a value, the same whenever it runs.
bool FunctionBuilder::isPlainConstant(ast::NameId name) {
  const NameFacts &facts = whole.names.consult(name);
  return !facts.isVariable && !facts.type->mayBe(kind::block) && isSurelyBound(name);
}

} // namespace stacc::ir
