// A version is the function that runs one block for one set of argument types.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// Counts the bindings that the top level makes unconditionally, in order. Code that is first
/// reached at some time never runs before it.
using Time = uint32_t;

/// What code does with the data stack in memory.
enum class StackUse : uint8_t { None, Reads, Changes };

/// All that a caller needs to know about a version.
struct Signature {
  /// How many stack values it takes as arguments.
  size_t arity = 0;
  bool returns = false;
  std::vector<Type> results;
  StackUse stackUse = StackUse::None;
  /// Of what it may leave in memory.
  Type spills = nullptr;
  /// It would have taken more arguments, had its caller held them.
  bool isStarved = false;
  bool mayFail = false;
  bool hasTailCalls = false;
  bool callsUnknown = false;
  /// The variables that it reads or binds.
  std::set<ast::NameId> variables;
  bool touchesAllNames = false;
  /// It relies on names that are bound only from then on.
  Time notBefore = 0;

  bool operator==(const Signature &) const = default;
};

/// A call that needs a version.
struct Request {
  ast::BlockId block = 0;
  std::vector<Type> captures;
  /// The top of the caller's compile-time stack. A version keeps only what it touches.
  std::vector<Type> offered;
  /// A handler may be waiting, so errors must unwind.
  bool isCatchable = false;
  Time time = 0;
  std::string_view name;
};

struct Version {
  enum class State : uint8_t {
    Building,
    /// Built on the assumed signature of a version that is still Building.
    Provisional,
    /// Built on an assumption that proved wrong.
    Stale,
    Done
  };

  FunctionId id = {};
  Request request;
  Signature signature;
  State state = State::Stale;
  /// Its signature is the most general one, so it can be called before it is built.
  bool isSealed = false;
  bool wasTrimmed = false;
  unsigned attempts = 0;
  /// The signature when a recursive call first assumed it.
  std::optional<Signature> assumed;
  /// The outermost Building version that it relies on, as a depth.
  size_t reliesOn = SIZE_MAX;
  /// The longest chain of calls beneath it that checks no call depth.
  unsigned uncheckedDepth = 0;
};

} // namespace stacc::ir
