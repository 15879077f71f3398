// Types, ordered by inclusion. No operation here has an effect that anyone can see: the same
// operands give the same type, whenever they are asked.
#pragma once

#include "lib/ir/types/Type.h"

#include <deque>
#include <map>
#include <unordered_map>

namespace stacc::ir {

struct TypePairHash {
  size_t operator()(std::pair<Type, Type> pair) const;
};

class Lattice {
public:
  /// `universe` has the kinds that values can have at all. No type has any other.
  explicit Lattice(Kinds universe);
  Lattice(const Lattice &) = delete;
  Lattice &operator=(const Lattice &) = delete;

  /// Every value of those kinds, holding anything.
  Type of(Kinds kinds);
  /// Every value that is made of nothing but those kinds, to any depth.
  Type summaryOf(Kinds kinds);
  Type ident(ast::NameId name);
  Type record(ast::RecordId id, bool hasFields);

  // These four summarise what is nested too deep.
  Type listOf(Type item);
  /// A list of one of those lengths, with a type for each position of the longest.
  Type tupleOf(std::vector<Type> fields, Lengths lengths);
  Type dictOf(Type key, Type value);
  Type closure(ast::BlockId block, std::vector<Type> captures);

  /// A type that has the values of both: the least, unless they hold data nested to any depth.
  Type join(Type a, Type b);
  bool fits(Type value, Type place) { return join(value, place) == place; }
  /// Only its values of those kinds.
  Type narrow(Type type, Kinds kinds);
  /// Its values, but of its records only those declarations, which have those kinds.
  Type withRecords(Type type, std::vector<ast::RecordId> records, Kinds kinds);
  /// Its values, but of its tuples only those of these lengths.
  Type withLengths(Type type, Lengths lengths);
  /// A coarse type that it fits, which keeps only kinds: for each position if it is made of nested
  /// tuples, and otherwise for the whole.
  Type summarize(Type type);

  const Kinds universe;
  Type never = nullptr;
  Type integer = nullptr;
  Type floating = nullptr;
  Type character = nullptr;
  Type string = nullptr;
  Type unbound = nullptr;
  Type any = nullptr;
  /// Bytes, even in a program that can have none: the compiler collects text in them.
  Type buffer = nullptr;

private:
  struct ShapeHash {
    size_t operator()(Type type) const;
  };
  struct SameShape {
    bool operator()(Type a, Type b) const;
  };

  /// The kinds at each position of a knot. A list among them is the knot again.
  struct Knot {
    Lengths lengths = 0;
    std::vector<Kinds> fields;
    auto operator<=>(const Knot &) const = default;
  };

  Type intern(TypeInfo info);
  /// One knot for all the lists in those types, if they are all tuples and some hold others.
  static std::optional<Knot> findKnot(std::vector<Type> pending);
  Type knotOf(const Knot &knot, Kinds kinds);
  Type limit(Type type, unsigned depth);
  Type joinOptional(Type a, Type b);
  void joinFields(TypeInfo &result, Type a, Type b);
  void joinBlocks(TypeInfo &result, Type a, Type b);

  std::deque<TypeInfo> storage;
  std::unordered_map<Type, Type, ShapeHash, SameShape> interned;
  std::map<Kinds, Type> summaries;
  /// The type of each knot's items.
  std::map<Knot, Type> knots;
  std::unordered_map<std::pair<Type, Type>, Type, TypePairHash> joins;
  std::map<std::pair<Type, unsigned>, Type> limited;
};

} // namespace stacc::ir
