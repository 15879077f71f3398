// The checker's picture of the stack along one path through a block, and how paths meet.
#pragma once

#include "lib/sema/Summary.h"

#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace stacc::sema {

/// Copies of a value share its id, so what is learnt about one holds for all.
using ValueId = uint32_t;

struct Value {
  enum class Known : uint8_t {
    Nothing,
    /// `which` is the integer.
    Integer,
    /// `which` is the NameId.
    Ident,
    /// `which` is the BlockId, and `parts` are what it captures.
    Block,
    /// `parts` are its items.
    List,
    /// `which` is the RecordId, and `parts` are its fields.
    Record,
    /// A flag that says whether `parts[0]` is of the record type `which`.
    RecordTest,
  };

  Shape shape;
  Known known = Known::Nothing;
  int64_t which = 0;
  std::vector<ValueId> parts = {};
  /// What the program last called it.
  std::string_view name = {};
  /// Whether anything but a shuffle has taken it.
  bool isUsed = false;

  /// `which`, as the id that it is.
  [[nodiscard]] uint32_t id() const { return static_cast<uint32_t>(which); }
};

struct Stack {
  /// What lies beneath the items.
  enum class Base : uint8_t { Nothing, Inputs, Unknown };

  Base base = Base::Nothing;
  std::vector<ValueId> items = {};
  /// How many items have been drawn from the base.
  int drawn = 0;
  /// The least height since this was last set.
  int lowest = 0;
  /// Heights can be compared only within one era, which ends where the checker loses count.
  uint32_t era = 0;
  /// Values in the base may have been replaced.
  bool isClobbered = false;

  [[nodiscard]] int height() const { return static_cast<int>(items.size()) - drawn; }
};

struct Path {
  Stack stack;
  /// How many inputs it has certainly needed.
  size_t needed = 0;
  bool isDead = false;
};

/// Where a path ended, and what it learnt on the way.
struct Outcome {
  Path path;
  std::map<ValueId, TypeSet> narrowed;
};

class Flow {
public:
  explicit Flow(Stack::Base base) { path.stack.base = base; }

  ValueId make(Value value);
  const Value &operator[](ValueId id) const { return values[id]; }
  [[nodiscard]] TypeSet typesOf(ValueId id) const { return values[id].shape.types; }
  /// From here on, this path knows the value to be one of these.
  void narrow(ValueId id, TypeSet set);
  void setName(ValueId id, std::string_view name) { values[id].name = name; }
  void markUsed(ValueId id) { values[id].isUsed = true; }
  /// The values drawn from the caller's stack so far, the top first.
  [[nodiscard]] const std::vector<ValueId> &drawnInputs() const { return inputs; }

  [[nodiscard]] const Stack &stack() const { return path.stack; }
  [[nodiscard]] bool isDead() const { return path.isDead; }
  /// False if the stack certainly holds fewer.
  [[nodiscard]] bool mayHold(size_t count) const;
  /// Notes that the path goes on only with that many values on the stack.
  void need(size_t count);
  /// Brings that many values into view, made up if the stack cannot hold them.
  void reveal(size_t count) { reveal(path.stack, count); }
  /// A value in view; 0 is the top.
  [[nodiscard]] ValueId peek(size_t depth) const { return path.stack.items.rbegin()[depth]; }
  void push(ValueId id) { path.stack.items.push_back(id); }
  void push(const Shape &shape) { push(make({shape})); }
  /// The top last.
  std::vector<ValueId> pop(size_t count);

  void kill() { path.isDead = true; }
  void loseCount() { path.stack = newStack(Stack::Base::Unknown); }
  /// Any value on the stack may have been replaced.
  void clobber();
  /// Loses count of a stack so deep that copying it at each branch would be slow.
  void limitDepth();
  Stack newStack(Stack::Base base) { return {base, {}, 0, 0, ++eras}; }
  Stack exchangeStack(Stack other) { return std::exchange(path.stack, std::move(other)); }

  /// Follows a path, and comes back.
  template <typename Action>
  Outcome explore(const Action &action) {
    Path start = path;
    const size_t mark = trail.size();
    path.stack.lowest = path.stack.height();
    action();
    return backtrack(std::move(start), mark);
  }
  /// Goes on from one outcome, or from either of two.
  void adopt(Outcome outcome);
  void join(Outcome a, Outcome b, Probe probe);
  /// Makes the stack at the head of a loop cover how a round ended as well. False if it did
  /// already. The loop's own values are those from `firstOfLoop` on.
  bool widen(Outcome round, ValueId firstOfLoop);
  [[nodiscard]] ValueId nextId() const { return static_cast<ValueId>(values.size()); }
  [[nodiscard]] Shape shapeIn(const Outcome &outcome, ValueId id) const;

  /// The path may end here without failing, so nothing after it is certain to be asked of inputs.
  void noteWayOut();
  /// The stack's part of the summary, once the block has ended.
  Summary summarize();

private:
  void reveal(Stack &stack, size_t count);
  /// Draws from the bases until both show the same values. False if their heights may differ.
  bool align(Stack &a, Stack &b);
  Outcome backtrack(Path start, size_t mark);

  Path path;
  /// A deque, so that making a value moves no other.
  std::deque<Value> values;
  /// The earlier types of each value that was narrowed.
  std::vector<std::pair<ValueId, TypeSet>> trail;
  /// The top first.
  std::vector<ValueId> inputs;
  uint32_t eras = 0;

  /// What all ways out so far ask of the inputs.
  struct Demand {
    size_t needed;
    std::vector<TypeSet> types;
  };
  std::optional<Demand> demand;
};

} // namespace stacc::sema
