// Built-in words and the runtime functions behind them.
//
// A signature is `operands>results`, one letter each, with the top of the stack last:
//
//   letter  accepts                  in C++
//   i       integer                  int64_t
//   f       number, made a float     double
//   s       string                   rt::Str
//   l       list                     rt::List *
//   d       dict                     rt::Dict *
//   b       bytes                    rt::Bytes *
//   g       big                      rt::Big *
//   r       record                   rt::Value
//   n       integer, float or big    rt::Value
//   w       integer or big           rt::Value
//   t       string or bytes          rt::Value
//   v       list or bytes            rt::Value
//   q       list, string or bytes    rt::Value
//   m       dict or record           rt::Value
//   k       any of q and m           rt::Value
//   c       block or ident           rt::Value
//   y       ident                    rt::Value
//   x       anything                 rt::Value
//
// The compiler checks operands against their letters before the call. A function borrows its
// operands, except those in capitals, which it consumes even when it fails. It owns its result
// until it returns it. A runtime function has at most one result, which may also be:
//
//   h       one character            rt::Str
//   [i]     a list of that letter    rt::List *
//   1..9    the type of that operand, a list's length and order aside; in C++ as that operand
//
// Only a result of `b` or `g` may bring bytes or a big into a program that has none.
//
// A word that the compiler lowers itself may have several results, and these as well:
//
//   a       what arithmetic, or `+` on sequences, makes of its first and last operands
//   p       the same, or a float
//   o       its first operand or its last
//   e       an item of its first operand
//   u       a list, or perhaps a string if its first operand is one
//   *       whatever its code leaves
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace stacc::ast {

/// What a runtime function may do besides computing its result.
enum Traits : uint8_t {
  Pure = 0,
  /// Raises errors that `try` can catch.
  Fails = 1 << 0,
  /// Reads or changes the world, or state of its own.
  Effect = 1 << 1,
  NoReturn = 1 << 2,
  /// Reads the data stack beneath its operands, and leaves it as it was.
  ViewsStack = 1 << 3,
  /// Pops and pushes the data stack beneath its operands as it likes.
  ChangesStack = 1 << 4,
  /// Not built in for a file that binds the name, or imports it: older programs used it freely.
  Yields = 1 << 5,
};

/// How the compiler lowers a word: a call of its runtime function, a permutation, or its own way.
enum class Lowering : uint8_t {
  Runtime,
  Shuffle,
#define INTRINSIC(id, ...) id,
#include "lib/ast/Words.def"
};

struct Builtin {
  std::string_view name;
  Lowering lowering = Lowering::Runtime;
  /// For a shuffle, the letters name values: `abc>bca`.
  std::string_view signature;
  unsigned traits = Pure;
  /// The C symbol of its runtime function, if it has one.
  std::string_view symbol;
  /// For people: `( a b -- c )`, a line of help, a program that uses it, and what that prints.
  std::string_view effect;
  std::string_view help;
  std::string_view example;
  std::string_view exampleOutput;

  [[nodiscard]] constexpr bool isPure() const { return (traits & ~unsigned{Yields}) == Pure; }
  [[nodiscard]] constexpr std::string_view operands() const {
    return signature.substr(0, signature.find('>'));
  }
  [[nodiscard]] constexpr std::string_view results() const {
    return signature.substr(signature.find('>') + 1);
  }
};

/// Every row of Words.def. A word with an empty name is for front ends only.
std::span<const Builtin> coreWords();
/// The core word of that name, or null.
const Builtin *findCoreWord(std::string_view name);
/// The core word with a lowering of its own.
const Builtin &intrinsic(Lowering lowering);

/// Runtime functions that the compiler calls, and that are no word by themselves.
enum class Primitive : uint8_t {
#define PRIMITIVE(id, ...) id,
#include "lib/ast/Primitives.def"
};
const Builtin &primitive(Primitive id);

} // namespace stacc::ast
