#include "lib/builder/state/Names.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/builder/words/Words.h"
#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {

Time Names::now() const { return b.isMain() ? b.whole.names.now() : b.version.request.time; }

bool Names::isSurelyBound(ast::NameId name) {
  const Time boundAt = b.whole.names.consult(name).boundAt;
  if (boundAt > now())
    return false;
  b.summary.notBefore = std::max(b.summary.notBefore, boundAt);
  return true;
}

TakenName &Names::take(ast::NameId name) {
  const auto [place, isNew] = b.state.flow.names.try_emplace(name);
  if (isNew) {
    const Type bound = b.whole.names.consult(name).type;
    const Type type = isSurelyBound(name) ? bound : b.types.join(bound, b.types.unbound);
    place->second.value = b.emit(Op::TakeName, type, {}, name);
    b.summary.variables.insert(name);
  }
  return place->second;
}

void Names::putBack(const std::set<ast::NameId> *only) {
  std::erase_if(b.state.flow.names, [&](const auto &entry) {
    const auto &[name, taken] = entry;
    if (only && !only->contains(name))
      return false;
    if (!taken.isChanged && !b.typeOf(taken.value)->isCounted())
      return true;
    const ValueId put = b.emit(taken.isChanged ? Op::PutName : Op::RestoreName, nullptr,
                               {b.resolve(taken.value)}, name);
    // The top level may not have stored even the first value yet.
    if (b.isReachable() && !b.isMain() && isSurelyBound(name))
      b.function[put].replaced = b.whole.names.consult(name).type;
    return true;
  });
}

size_t Names::mostTaken() const {
  return b.here.loopDepth == 0 ? budget::takenNames : budget::takenNamesInLoop;
}

void Names::makeRoomFor(ast::NameId name) {
  if (b.state.flow.names.size() >= mostTaken() && !b.state.flow.names.contains(name))
    putBack();
}

void Names::putBackAllBut(llvm::function_ref<bool(ast::NameId)> isKept) {
  std::set<ast::NameId> others;
  for (const auto &[name, taken] : b.state.flow.names)
    if (!isKept(name))
      others.insert(name);
  putBack(&others);
}

ValueId Names::fetch(ast::NameId name) {
  const NameFacts &facts = b.whole.names.consult(name);
  if (facts.type->isNever())
    return b.constant({Op::Constant, b.types.unbound, 0});
  const bool isBound = isSurelyBound(name);
  if (isBound && facts.constant && b.fires(Optimization::ConstantNames))
    return b.constant(*facts.constant);
  if (facts.isVariable) {
    ++b.state.variableReads;
    makeRoomFor(name);
    return b.resolve(take(name).value);
  }
  const FunctionBuilder::Fact load{Op::LoadName, name};
  if (const auto earlier = b.recall(load))
    return b.resolve(*earlier);
  const Type type = isBound ? facts.type : b.types.join(facts.type, b.types.unbound);
  const ValueId value = b.emit(Op::LoadName, type, {}, name);
  // Only the top level can bind it, and that is not running meanwhile.
  if (b.isReachable() && (isBound || !b.isMain())) {
    b.learn(load, value);
    b.state.loadedConstants.add(name);
  }
  return value;
}

void Names::bindName(ast::NameId name, ValueId value) {
  b.whole.names.noteBinding(name, b.typeOf(value), b.known(value), b.isUnconditional());
  if (b.whole.names.peek(name).isVariable) {
    makeRoomFor(name);
    take(name) = {value, true};
  } else {
    b.emit(Op::PutName, nullptr, {value}, name);
  }
  if (b.isUnconditional())
    b.whole.names.noteSurelyBound(name);
}

void Names::bind(ValueId value, ValueId ident) {
  if (!b.isReachable())
    return;
  ++b.state.effects;
  if (!b.typeOf(ident)->mayBeUnknownCode())
    return dispatchIdent(ident, b.typeOf(ident)->idents,
                         [&](ast::NameId name) { bindName(name, value); });
  b.whole.noteUnknownBinding(b.typeOf(value));
  putBack();
  b.summary.touchesAllNames = true;
  b.emit(Op::BindUnknown, nullptr, {value, ident});
}

void Names::dispatchIdent(ValueId ident, std::span<const ast::NameId> names,
                          llvm::function_ref<void(ast::NameId)> action) {
  if (names.size() == 1)
    return action(names[0]);
  b.branch(
      b.compare(Comparison::Equal, b.bitsOf(ident),
                b.integer(static_cast<int64_t>(b.program.identBits(names[0])))),
      [&] { action(names[0]); }, [&] { dispatchIdent(ident, names.subspan(1), action); });
}

void Names::run(ast::NameId name, const ast::Builtin *builtin, bool isTail) {
  std::vector<ast::NameId> candidates;
  const auto consider = [&](ast::NameId candidate) {
    if (!b.whole.names.consult(candidate).type->isNever())
      candidates.push_back(candidate);
  };
  consider(name);
  std::ranges::for_each(b.program.names[name].fallbacks, consider);
  runBindings(candidates, builtin, isTail);
}

/// Runs the first of the names that is bound, or else the built-in word.
void Names::runBindings(std::span<const ast::NameId> names, const ast::Builtin *builtin,
                        bool isTail) {
  constexpr std::string_view undefined = "undefined word {word}: nothing is bound to it yet";
  if (names.empty())
    return builtin ? lowerWord(b, *builtin, isTail) : b.fail(undefined);
  const ValueId binding = fetch(names[0]);
  const auto runBound = [&] {
    const ValueId value = b.narrow(binding, kind::any);
    const auto pushIt = [&] { b.push(b.narrow(value, kind::allBut(kind::block))); };
    const Type type = b.typeOf(value);
    if (!type->mayBe(kind::block) || (type->blocks.empty() && !b.whole.mayBlocksBeUnknown()))
      return pushIt();
    b.branch(
        b.hasKind(value, kind::block),
        [&] { b.calls.invokeBlock(b.narrow(value, kind::block), names[0], isTail); }, pushIt);
  };
  if (names.size() > 1 || builtin)
    return b.branch(b.hasKind(binding, kind::any), runBound,
                    [&] { runBindings(names.subspan(1), builtin, isTail); });
  b.require(b.hasKind(binding, kind::any), undefined);
  runBound();
}

const ast::Builtin *Names::builtinOf(const ast::Node &node) {
  if (node.kind == ast::NodeKind::Builtin || !node.builtin)
    return node.builtin;
  const auto isNeverBound = [&](ast::NameId name) {
    return b.whole.names.consult(name).type->isNever();
  };
  const bool isHidden = !isNeverBound(node.index) ||
                        !std::ranges::all_of(b.program.names[node.index].fallbacks, isNeverBound);
  return isHidden ? nullptr : node.builtin;
}

bool Names::isPlainConstant(ast::NameId name) {
  const NameFacts &facts = b.whole.names.consult(name);
  return !facts.isVariable && !facts.type->mayBe(kind::block) && isSurelyBound(name);
}

} // namespace stacc::ir
