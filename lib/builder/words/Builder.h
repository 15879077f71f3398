// All that the lowering of a built-in word may do: emit instructions, use the stack, branch, loop,
// fail, and run code. FunctionBuilder provides it.
#pragma once

#include "lib/builder/state/Emitter.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace stacc::ir {

using Values = std::span<const ValueId>;
/// These refer to a callable that lives elsewhere, so they are only ever passed down.
using Action = llvm::function_ref<void()>;
using Computation = llvm::function_ref<ValueId()>;
using ValueAction = llvm::function_ref<void(ValueId)>;
using Mapping = llvm::function_ref<ValueId(ValueId)>;

/// What some code did that fixes its place in the order of events.
struct Conduct {
  bool hasEffects = false;
  bool readsVariables = false;
  /// It may fail through `failOnOverflow`, which does not count among its effects.
  bool mayOverflow = false;
};

class Builder : public Emitter {
public:
  using Emitter::Emitter;
  virtual ~Builder() = default;

  // The stack.
  virtual void push(ValueId value) = 0;
  /// Deepest first. Fails with an underflow if there are too few.
  virtual std::vector<ValueId> popValues(size_t count) = 0;
  ValueId pop() { return popValues(1)[0]; }
  /// The value that was pushed last, which stays.
  [[nodiscard]] virtual ValueId top() const = 0;
  virtual void shuffle(const ast::Builtin &word) = 0;
  virtual ValueId depth() = 0;
  /// Whether the stack holds at least `count` values.
  virtual ValueId holds(size_t count) = 0;
  /// Runs code that must add exactly one value, and pops that.
  virtual ValueId runForOneValue(Action code) = 0;
  /// Values that a word carries through branches and loops, out of the program's sight.
  virtual std::vector<ValueId> &held() = 0;

  // Branches. A side that the flag rules out is not built.
  virtual void branch(ValueId flag, Action ifTrue, Action ifFalse) = 0;
  ValueId choose(ValueId flag, Computation ifTrue, Computation ifFalse);
  /// Chooses by the value's kind, and hands each side the narrowed value.
  ValueId chooseByKind(ValueId value, Kinds kinds, Mapping ifSo, Mapping otherwise);

  // Loops. A body may be built several times, so it must change nothing outside the builder that a
  // second run would get wrong.
  /// Repeats `body` until it leaves through `leaveUnless`, `rounds` times at most.
  virtual void loop(double rounds, Action body) = 0;
  /// Runs `body` on each integer from `from` up to, not including, `to`. It is never handed a
  /// constant, so what it shows of itself holds for every round.
  virtual void loopOver(ValueId from, ValueId to, double rounds, ValueAction body) = 0;
  virtual void leaveUnless(ValueId flag) = 0;
  /// Whether that many rounds, of a loop that runs `code`, are to be built one after another.
  virtual bool shouldUnroll(ValueId count, Values code) = 0;
  /// Runs `body` on each of `count` integers, which must be known, starting at `from`. Rounds after
  /// one that is sure to fail are not built.
  virtual void unroll(ValueId from, ValueId count, ValueAction body) = 0;
  /// Says that arithmetic had to test this value's type, which a loop may then do just once.
  virtual void noteNumberTest(ValueId value) = 0;

  // Errors and the runtime. Primitives.def explains messages.
  /// `otherwise` must fail.
  virtual void require(ValueId flag, Action otherwise) = 0;
  void require(ValueId flag, std::string_view message, ValueId first = nothing,
               ValueId second = nothing);
  virtual void fail(std::string_view message, ValueId first, ValueId second) = 0;
  void fail(std::string_view message, ValueId first = nothing) { fail(message, first, nothing); }
  /// Raises `integer overflow` if the flag holds.
  virtual void failOnOverflow(ValueId overflows) = 0;
  /// Runs `code`, in which `prelude` comes before each such error. It may raise one of its own.
  virtual void precedeOverflows(Action prelude, Action code) = 0;
  /// Without `canFail`, the caller knows that these arguments raise no error.
  virtual ValueId callRuntime(const ast::Builtin &callee, std::vector<ValueId> arguments,
                              Type result, bool canFail = true) = 0;
  ValueId callPrimitive(ast::Primitive primitive, std::vector<ValueId> arguments,
                        Type result = nullptr) {
    return callRuntime(ast::primitive(primitive), std::move(arguments), result);
  }
  virtual void runWithHandler(ValueId body, ValueId handler) = 0;

  // Names and code.
  virtual void bind(ValueId value, ValueId ident) = 0;
  /// Runs a block or an ident.
  virtual void invoke(ValueId code, bool isTail = false) = 0;

  // The order of events, and the place in the source.
  /// Runs code that is handed no part of the stack beneath its present top.
  virtual Conduct observe(Action code) = 0;
  /// For a loop that may never end.
  virtual void noteEffect() = 0;
  /// Runs code on a path of its own through the tree, so that its loops get their own plans.
  virtual void onPath(uint64_t step, Action code) = 0;
  /// Runs code as the word at that place.
  virtual void runAt(const image::Site &place, Action code) = 0;
  [[nodiscard]] virtual const image::Site &place() const = 0;
};

} // namespace stacc::ir
