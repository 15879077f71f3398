// All that building a piece of code changes, besides the instructions that it emits.
//
// Loops, fusion and `try` build code on trial, and rewind if they do not like it. To rewind is to
// assign an earlier State, so nothing in here can be forgotten. What is kept elsewhere survives a
// trial, and must be one of:
//
// - a plan or a budget, which decides only how the code is built;
// - a fact that only grows, such as the version's signature, which it is safe to overstate.
#pragma once

#include "lib/ir/Ir.h"

#include <memory>

namespace stacc::ir {

struct Version;

/// A list that is copied in constant time. Copies share their items, so once an older copy is added
/// to, the newer ones are void. Trials nest, and so never go back to those.
template <typename T>
class Log {
public:
  [[nodiscard]] size_t size() const { return length; }
  void add(T item) {
    items->resize(length++);
    items->push_back(std::move(item));
  }
  [[nodiscard]] std::span<const T> since(size_t start) const {
    return std::span(*items).first(length).subspan(start);
  }
  [[nodiscard]] std::vector<T> all() const { return {since(0).begin(), since(0).end()}; }

private:
  std::shared_ptr<std::vector<T>> items = std::make_shared<std::vector<T>>();
  size_t length = 0;
};

/// A variable whose value is in the Flow, and not in its slot.
struct TakenName {
  ValueId value = {};
  bool isChanged = false;
};

/// The values that the code holds at one point. Each side of a branch has its own.
struct Flow {
  /// The compile-time stack, which sits on top of the data stack in memory.
  std::vector<ValueId> stack;
  /// What a word carries through branches and loops, out of the program's sight.
  std::vector<ValueId> held;
  std::map<ast::NameId, TakenName> names;
  /// The type of everything in memory above the floor.
  Type below = nullptr;

  /// A place for a value, with a key that is the same in every Flow.
  struct Slot {
    uint64_t key;
    ValueId *value;
  };
  static constexpr uint64_t keyOfHeld(size_t index) { return (uint64_t{1} << 32) + index; }
  std::vector<Slot> slots();
};

/// Control that leaves a basic block, which has no terminator yet.
struct Edge {
  BasicBlockId from = none;
  Flow flow;
};

/// A way out of the function: a tail call if it has a callee or calls unknown code, or a return.
struct Exit {
  Edge edge;
  const Version *callee = nullptr;
  bool callsUnknown = false;
  std::vector<ValueId> arguments = {};
  SiteId site = noSite;
};

/// Counts uses of the data stack in memory.
struct StackTraffic {
  unsigned reads = 0;
  unsigned pushes = 0;
  unsigned changes = 0;
  unsigned pops = 0;
};

struct State {
  Flow flow;
  StackTraffic traffic;

  /// Counts what fixes the code's place in the order of events: output, errors, bindings, calls.
  unsigned effects = 0;
  /// Checks for overflow are counted apart, since a fused loop can keep several in order.
  unsigned overflows = 0;
  unsigned variableReads = 0;
  /// How far down the compile-time stack the code has reached.
  size_t lowestHeight = 0;

  /// Edges that wait for the innermost `try`'s handler, and for the innermost loop's end.
  Log<Edge> failures;
  Log<Edge> loopExits;
  Log<Exit> exits;

  /// What a loop can do once, ahead of its rounds.
  Log<ValueId> testedNumbers;
  Log<ast::NameId> loadedConstants;
};

} // namespace stacc::ir
