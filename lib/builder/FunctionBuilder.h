// Builds one function, by running its block on a compile-time stack of typed values. This class
// only holds the State and the parts that work on it.
#pragma once

#include "lib/builder/Walker.h"
#include "lib/builder/control/Branches.h"
#include "lib/builder/control/Calls.h"
#include "lib/builder/control/Errors.h"
#include "lib/builder/control/Exits.h"
#include "lib/builder/control/Fusion.h"
#include "lib/builder/control/Loops.h"
#include "lib/builder/program/ProgramBuilder.h"
#include "lib/builder/state/Names.h"
#include "lib/builder/state/Stack.h"

namespace stacc::ir {

/// Where the code being built stands. Whoever changes a field puts it back when its code ends, so
/// a trial leaves this as it found it.
struct Position {
  image::Site place;
  /// Names the place in the tree, through every block that was inlined on the way.
  uint64_t path = 0;
  /// How many branches, loops and handlers enclose it.
  unsigned nesting = 0;
  unsigned loopDepth = 0;
};

class FunctionBuilder final : public Builder {
public:
  FunctionBuilder(ProgramBuilder &whole, Version &version);

  Function buildMain() &&;
  /// The function behind calls of this block or ident where it is unknown.
  Function buildEntry(Type code) &&;
  /// Updates the version's signature. Gives nothing if it must be built again with fewer arguments.
  std::optional<Function> buildVersion() &&;

  ProgramBuilder &whole;
  Version &version;
  /// The signature so far; the version's own is what recursive calls assume.
  Signature summary;
  State state;
  Position here;

  Walker walker{*this};
  Stack stack{*this};
  Names names{*this};
  Branches branches{*this};
  Loops loops{*this};
  Errors errors{*this};
  Calls calls{*this};
  Exits exits{*this};
  Fusion fusion{*this};

  struct Checkpoint {
    Mark emitted;
    State state;
  };
  [[nodiscard]] Checkpoint checkpoint() const { return {mark(), state}; }
  /// Undoes all since the checkpoint, which voids any later one.
  void restore(const Checkpoint &checkpoint);

  [[nodiscard]] bool isMain() const { return function.isTopLevel; }
  /// Whether this point runs exactly once, unless the program ends first.
  [[nodiscard]] bool isUnconditional() const { return isMain() && here.nesting == 0; }
  void moveTo(const image::Site &place);

  // The parts, unlike words, lay out basic blocks and keep facts.
  using Emitter::addParameter, Emitter::current, Emitter::frequency, Emitter::function,
      Emitter::newBasicBlock, Emitter::site, Emitter::terminate;
  using Emitter::Fact, Emitter::forgetComputations, Emitter::learn, Emitter::learnTruth,
      Emitter::recall, Emitter::Scope;

  void push(ValueId value) override { state.flow.stack.push_back(value); }
  std::vector<ValueId> popValues(size_t count) override { return stack.pop(count); }
  [[nodiscard]] ValueId top() const override { return state.flow.stack.back(); }
  void shuffle(const ast::Builtin &word) override { stack.shuffle(word); }
  ValueId depth() override { return stack.depth(); }
  ValueId holds(size_t count) override { return stack.holds(count); }
  ValueId runForOneValue(Action code) override { return stack.runForOneValue(code); }
  std::vector<ValueId> &held() override { return state.flow.held; }
  void branch(ValueId flag, Action ifTrue, Action ifFalse) override {
    branches.branch(flag, ifTrue, ifFalse);
  }
  void loop(double rounds, Action body) override { loops.loop(rounds, body); }
  void loopOver(ValueId from, ValueId to, double rounds, ValueAction body) override {
    loops.loopOver(from, to, rounds, body);
  }
  void leaveUnless(ValueId flag) override { loops.leaveUnless(flag); }
  bool shouldUnroll(ValueId count, Values code) override { return loops.shouldUnroll(count, code); }
  void unroll(ValueId from, ValueId count, ValueAction body) override {
    loops.unroll(from, count, body);
  }
  void noteNumberTest(ValueId value) override { state.testedNumbers.add(value); }
  using Builder::fail, Builder::require;
  void require(ValueId flag, Action otherwise) override { errors.require(flag, otherwise); }
  void fail(std::string_view message, ValueId first, ValueId second) override {
    errors.fail(message, first, second);
  }
  void failOnOverflow(ValueId overflows) override { errors.failOnOverflow(overflows); }
  void precedeOverflows(Action prelude, Action code) override {
    errors.precedeOverflows(prelude, code);
  }
  ValueId callRuntime(const ast::Builtin &callee, std::vector<ValueId> arguments, Type result,
                      bool canFail) override {
    return errors.callRuntime(callee, std::move(arguments), result, canFail);
  }
  void runWithHandler(ValueId body, ValueId handler) override {
    errors.runWithHandler(body, handler);
  }
  void bind(ValueId value, ValueId ident) override { names.bind(value, ident); }
  void invoke(ValueId code, bool isTail) override { calls.invoke(code, isTail); }
  Conduct observe(Action code) override;
  void noteEffect() override { ++state.effects; }
  void onPath(uint64_t step, Action code) override;
  void runAt(const image::Site &place, Action code) override;
  [[nodiscard]] const image::Site &place() const override { return here.place; }
};

} // namespace stacc::ir
