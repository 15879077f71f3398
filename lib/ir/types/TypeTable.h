// The lattice as the builder uses it: whatever widens a type here also records what that forgets.
//
// Blocks and idents are tracked by identity, so that calls through values stay direct. One whose
// value flows to a type that does not name it is *lost*. An unknown block or ident is always one of
// the lost ones, so only those need code that anyone can call.
#pragma once

#include "lib/ir/types/Lattice.h"

#include <set>
#include <unordered_set>

namespace stacc::ir {

class TypeTable : Lattice {
public:
  using Lattice::Lattice;
  /// For questions that move no value, and so lose nothing.
  Lattice &lattice() { return *this; }

  using Lattice::any, Lattice::character, Lattice::floating, Lattice::integer, Lattice::never,
      Lattice::string, Lattice::unbound, Lattice::universe;
  using Lattice::ident, Lattice::narrow, Lattice::of, Lattice::record, Lattice::summaryOf;

  Type listOf(Type item);
  /// A list of exactly these items.
  Type listWith(const std::vector<Type> &items);
  Type dictOf(Type key, Type value);
  Type closure(ast::BlockId block, const std::vector<Type> &captures);
  Type join(Type a, Type b);
  /// A type that it fits, for when a fixed point is slow to come.
  Type widen(Type type);
  /// Says that such values go to that place, if they fit it.
  bool flowsInto(Type value, Type place);
  /// Says that such values reach a place where nothing is known about them.
  void lose(Type type) { noteFlow(type, any); }

  /// The items of its sequences.
  Type itemOf(Type sequence);
  /// The type after a change of length or order.
  Type resized(Type sequence);
  /// The list with an item replaced, at a known position or at any.
  Type withItem(Type list, std::optional<int64_t> position, Type item);

  /// Every value of kinds that this code is about to make. Bytes and bigs start outside the
  /// universe, so that a program without them tests for neither. One that has them is built again.
  Type admit(Kinds kinds);
  [[nodiscard]] Kinds admittedKinds() const { return admitted; }

  /// Each lost block, with the types that it captures.
  [[nodiscard]] const std::map<ast::BlockId, std::vector<Type>> &lostBlocks() const {
    return lostBlockCaptures;
  }
  [[nodiscard]] const std::set<ast::NameId> &lostIdents() const { return lostNames; }

private:
  Type tupleOf(const std::vector<Type> &fields, Lengths lengths);
  /// `from` must fit `to`.
  void noteFlow(Type from, Type to);
  void loseBlock(const ClosureType &closure);

  Kinds admitted = 0;
  std::unordered_set<std::pair<Type, Type>, TypePairHash> notedFlows;
  std::map<ast::BlockId, std::vector<Type>> lostBlockCaptures;
  std::set<ast::NameId> lostNames;
};

} // namespace stacc::ir
