// Builds one function by running its block on a compile-time stack of typed values, which sits on
// top of the data stack in memory. Shuffles emit nothing; memory is touched only where a word needs
// more values than the compiler holds, or where code has an effect that it cannot know.
#pragma once

#include "lib/builder/program/ProgramBuilder.h"
#include "lib/builder/state/Emitter.h"

#include <functional>

namespace stacc::ir {

class FunctionBuilder : public Emitter {
public:
  FunctionBuilder(ProgramBuilder &whole, Version &version);

  Function buildMain() &&;
  /// The function behind calls of this block or ident where it is unknown.
  Function buildEntry(Type code) &&;
  /// Updates the version's signature. Gives nothing if it must be built again with fewer arguments.
  std::optional<Function> buildVersion() &&;

  using Action = std::function<void()>;
  using Computation = std::function<ValueId()>;

  // The stack (Stack.cpp).
  void push(ValueId value);
  ValueId pop() { return pop(1)[0]; }
  /// Deepest first.
  std::vector<ValueId> pop(size_t count);
  /// Brings the top `count` values onto the compile-time stack, or fails with an underflow.
  void need(size_t count);
  void shuffle(const ast::Builtin &word);
  [[nodiscard]] size_t height() const { return flow.stack.size(); }
  ValueId depth();
  /// Whether the stack holds at least `count` values.
  ValueId holds(size_t count);
  /// Runs code that must add exactly one value, and pops that.
  ValueId runForOneValue(const Action &code);

  // Control flow (Control.cpp, Loops.cpp).
  void branch(ValueId flag, const Action &ifTrue, const Action &ifFalse);
  ValueId choose(ValueId flag, const Computation &ifTrue, const Computation &ifFalse);
  /// Chooses by the value's kind, and hands each side the narrowed value.
  ValueId chooseByKind(ValueId value, Kinds kinds, const std::function<ValueId(ValueId)> &ifSo,
                       const std::function<ValueId(ValueId)> &otherwise);
  /// Repeats `body` until it leaves through `leaveUnless`, `rounds` times at most.
  void loop(double rounds, const Action &body);
  void leaveUnless(ValueId flag);
  /// Whether that many rounds, of a loop that runs `code`, are better built one after another.
  bool shouldUnroll(ValueId count, std::span<const ValueId> code);
  /// Runs `body` on each of `count` integers, which must be known, starting at `from`.
  void unroll(ValueId from, ValueId count, const std::function<void(ValueId)> &body);
  /// Values that a word carries through branches and loops, out of the program's sight.
  std::vector<ValueId> &held() { return flow.held; }
  ValueId popHeld();
  /// Says that arithmetic had to test this value's type, which a loop may then do just once.
  void noteNumberTest(ValueId value) { testedNumbers.push_back(value); }

  // Errors and the runtime (Errors.cpp). Primitives.def explains messages.
  void require(ValueId flag, const Action &otherwise);
  void require(ValueId flag, std::string_view message, ValueId first = nothing,
               ValueId second = nothing);
  void fail(std::string_view message, ValueId first = nothing, ValueId second = nothing);
  ValueId callRuntime(const ast::Builtin &callee, std::vector<ValueId> arguments, Type result,
                      bool canFail = true);
  ValueId callPrimitive(ast::Primitive primitive, std::vector<ValueId> arguments,
                        Type result = nullptr) {
    return callRuntime(ast::primitive(primitive), std::move(arguments), result);
  }
  /// Calls a primitive that gives a list of that many such items.
  ValueId sizedList(ast::Primitive primitive, std::vector<ValueId> arguments, Type item,
                    ValueId count) {
    const ValueId list = callPrimitive(primitive, std::move(arguments), types.listOf(item));
    learnLength(list, count);
    return list;
  }
  void runWithHandler(ValueId body, ValueId handler);

  // Names (Names.cpp) and calls (Calls.cpp).
  void bind(ValueId value, ValueId ident);
  /// Runs a block or an ident.
  void invoke(ValueId code, bool isTail = false);

  /// What some code did that fixes its place in the order of events.
  struct Conduct {
    bool hasEffects = false;
    bool readsVariables = false;
  };
  /// Runs code that is handed no part of the stack beneath its present top.
  Conduct observe(const Action &code);
  /// For a loop that may never end.
  void noteEffect() { ++effects; }
  /// Runs code on a path of its own through the tree, so that its loops get their own plans.
  void onPath(uint64_t step, const Action &code);
  /// Runs code as the word at that place.
  void runAt(const image::Site &place, const Action &code);
  [[nodiscard]] const image::Site &place() const { return where; }

private:
  /// A variable whose value is here, and not in its slot.
  struct TakenName {
    ValueId value = nothing;
    bool isChanged = false;
  };
  /// The compile-time state at one point of the code.
  struct Flow {
    std::vector<ValueId> stack;
    std::vector<ValueId> held;
    std::map<ast::NameId, TakenName> names;
    /// Of everything in memory above the floor.
    Type below = nullptr;
  };
  /// Control that leaves a block, which has no terminator yet.
  struct Edge {
    BlockId block = none;
    Flow flow;
  };
  using Edges = std::vector<Edge>;
  struct Exit {
    Edge edge;
    /// A tail call, if either is set.
    const Version *callee = nullptr;
    bool callsUnknown = false;
    std::vector<ValueId> arguments = {};
    SiteId site = noSite;
  };
  /// Counts uses of the data stack in memory.
  struct StackTraffic {
    unsigned views = 0;
    unsigned pushes = 0;
    unsigned changes = 0;
    unsigned pops = 0;
  };
  struct Checkpoint {
    Mark mark;
    Flow flow;
    size_t failures;
    size_t loopExits;
  };
  /// What a loop's head must look like, as far as earlier attempts showed.
  struct LoopPlan {
    size_t entryHeight = none;
    size_t height = 0;
    /// The slots that change, with their types.
    std::map<uint64_t, Type> varying = {};
    /// The variables that it uses, and whether it binds them.
    std::map<ast::NameId, bool> variables = {};
    std::set<ast::NameId> constants = {};
    Type below = nullptr;
    unsigned attempts = 0;
  };
  /// Why a loop would be faster in another form.
  struct LoopAdvice {
    bool peel = false;
    std::vector<ValueId> likelyIntegers;
  };
  struct Slot {
    uint64_t key;
    ValueId *value;
  };
  using Locals = std::map<ast::LocalId, ValueId>;

  // Nodes.cpp
  void runNodes(ast::BlockId block, Locals &locals, bool isTail);
  void runNode(const ast::Node &node, Locals &locals, bool isTail);
  void moveTo(const image::Site &place);
  void markBoundary();

  // Fusion.cpp
  size_t runFused(std::span<const ast::Node> nodes, Locals &locals);
  size_t findNextStage(std::span<const ast::Node> nodes, size_t from);
  bool tryPipeline(std::span<const ast::Node> nodes, std::span<const size_t> positions,
                   Locals &locals);

  // Stack.cpp
  void spillTo(size_t kept);
  void spillIfTall();
  void runOnMemory(StackUse use, Type spills, const Action &code);
  void collectList(const Action &contents);
  void loadExistingStack();

  // Control.cpp and Loops.cpp
  static std::vector<Slot> slotsOf(Flow &flow);
  std::pair<BlockId, BlockId> split(ValueId flag);
  Edge leave();
  void resume(const Edge &edge);
  void merge(Edges edges);
  [[nodiscard]] Checkpoint checkpoint() const;
  void restore(const Checkpoint &checkpoint);
  void buildLoop(double rounds, const Action &body, bool maySpecialize, bool mayPeel);
  void prepareLoop(const LoopPlan &plan);
  LoopAdvice iterate(double rounds, const Action &body);
  bool tryLoop(LoopPlan &plan, const Action &body, double rounds, LoopAdvice &advice);
  bool closeLoop(LoopPlan &plan, Flow &head, BlockId header);
  ValueId areAllIntegers(std::span<const ValueId> values);

  // Errors.cpp
  [[nodiscard]] bool isCatchable() const { return failures || version.request.isCatchable; }
  void propagateError();
  void testForFailure();
  ValueId readState(size_t offset);
  void writeState(size_t offset, ValueId value);
  bool tryWithHandler(ValueId body, ValueId handler);

  // Names.cpp
  [[nodiscard]] Time now() const;
  /// Whether this point runs exactly once, unless the program ends first.
  [[nodiscard]] bool isUnconditional() const { return isMain && nesting == 0; }
  void makeRoomForName();
  bool isSurelyBound(ast::NameId name);
  ValueId fetch(ast::NameId name);
  TakenName &take(ast::NameId name);
  void bindName(ast::NameId name, ValueId value);
  /// Puts taken names back: all of them, or only these.
  void putNames(const std::set<ast::NameId> *only = nullptr);
  void runName(ast::NameId name, const ast::Builtin *builtin, bool isTail);
  void runBindings(std::span<const ast::NameId> names, const ast::Builtin *builtin, bool isTail);
  /// The built-in word that the node is sure to run, if any.
  const ast::Builtin *builtinOf(const ast::Node &node);
  bool isPlainConstant(ast::NameId name);
  void dispatchIdent(ValueId ident, std::span<const ast::NameId> names,
                     const std::function<void(ast::NameId)> &action);

  // Calls.cpp
  void invokeBlock(ValueId closure, ast::NameId name, bool isTail);
  void dispatchBlock(ValueId closure, std::span<const ClosureType> shapes, ast::NameId name,
                     bool isTail);
  [[nodiscard]] bool isOverBudget() const;
  bool shouldInline(ast::BlockId block, ast::NameId name, bool isTail);
  void runInline(ast::BlockId block, std::span<const ValueId> captures, bool isTail);
  void callBlock(ast::BlockId block, const std::vector<ValueId> &captures, ast::NameId name,
                 bool isTail, bool maySpeculate);
  void call(const Version &callee, std::vector<ValueId> arguments);
  void callUnknown(ValueId code, bool isTail);
  void adopt(const Signature &callee);

  // Exits.cpp
  bool finish();
  bool hasTooManyArguments();
  void prepareTailCall(Exit &exit);
  void settleResults();
  void emitExit(Exit &exit);
  [[nodiscard]] size_t untouchedArguments() const;

  ProgramBuilder &whole;
  const ast::Program &program;
  Version &version;
  /// The signature so far; the version's own is what recursive calls assume.
  Signature summary;
  bool isMain = false;

  Flow flow;
  image::Site where;
  StackTraffic traffic;
  /// The first stack argument; the others follow it.
  ValueId firstArgument = none;
  std::vector<Exit> exits;
  /// Where errors go, inside a `try`; and where the innermost loop ends.
  Edges *failures = nullptr;
  Edges *loopExits = nullptr;

  /// Names the place in the tree, through every block that was inlined on the way.
  uint64_t path = 0;
  std::unordered_map<uint64_t, LoopPlan> loopPlans;
  std::set<uint64_t> peeledLoops;
  std::set<uint64_t> spillingTries;
  std::unordered_map<uint64_t, size_t> fusibleStages;

  std::vector<ast::BlockId> activeBlocks;
  std::vector<ValueId> testedNumbers;
  std::vector<ast::NameId> loadedConstants;
  unsigned identDepth = 0;
  /// How many branches, loops and handlers enclose this point.
  unsigned nesting = 0;
  unsigned loopDepth = 0;
  /// How many copies the unrolled loops around this point make of it.
  uint64_t unrolledCopies = 1;
  double loopEntryFrequency = 1;
  size_t inlinedNodes = 0;
  size_t nodesAtBoundary = 0;
  size_t sizeAtBoundary = 0;
  bool loopSinceBoundary = false;
  unsigned effects = 0;
  unsigned variableReads = 0;
  size_t lowestHeight = 0;
};

} // namespace stacc::ir
