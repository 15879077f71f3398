// The tree that every language is parsed into.
#pragma once

#include "lib/ast/Builtin.h"
#include "lib/support/SourceManager.h"

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace stacc::ast {

using BlockId = uint32_t;
using NameId = uint32_t;
/// Each binding of a local has an id of its own in the whole program.
using LocalId = uint32_t;
using RecordId = uint32_t;

enum class NodeKind : uint8_t {
  Integer,    ///< pushes `bits`
  Float,      ///< pushes the double in `bits`
  String,     ///< pushes `Program::strings[index]`
  Ident,      ///< pushes the name `index`
  Block,      ///< pushes the block `index`, with the locals that it captures
  List,       ///< runs the block `index` on a stack of its own and collects what it leaves
  Run,        ///< runs the block `index` here: a module's body, or a front end's own expansion
  BindLocals, ///< pops `bits` values into the locals from `index` on; the last takes the top
  Local,      ///< pushes the local `index`
  Word,       ///< runs the name `index`; while that is unbound, `builtin` if it is set
  Fetch,      ///< pushes the value of the name `index`, even a block, and even if unbound
  Builtin,    ///< runs `builtin`, whatever is bound
  MakeRecord, ///< pops the fields of the record type `index`, and pushes the record
  IsRecord,   ///< pops a value, and pushes whether it is of the record type `index`
  Unpack,     ///< pops a list or a record of exactly `bits` parts, and pushes those
};

struct Node {
  NodeKind kind = NodeKind::Integer;
  uint32_t index = 0;
  int64_t bits = 0;
  const Builtin *builtin = nullptr;
  /// Where it was written. A node that is nowhere reports errors at the word that ran its block.
  SourceSpan span;

  /// Whether `index` is a BlockId.
  [[nodiscard]] bool holdsBlock() const {
    return kind == NodeKind::Block || kind == NodeKind::List || kind == NodeKind::Run;
  }
};

struct Block {
  std::vector<Node> nodes;
  /// The locals of enclosing blocks that it or its inner blocks use, in ascending order.
  std::vector<LocalId> captures;
  /// From the opening bracket to the closing one.
  SourceSpan span;
  /// The inside of the `( a b -- c )` comment that opens it, if there is one.
  SourceSpan declaredEffect;
  /// If it is written nowhere: the declaration that made it, such as `{ 'x } 'box record`.
  SourceSpan declaration = {};
};

/// One file's variable of one spelling.
struct Name {
  std::string spelling;
  /// The names to try, in order, while this one is unbound. Their own fallbacks do not count.
  std::vector<NameId> fallbacks;
  /// What its ident runs while it and its fallbacks are all unbound.
  const Builtin *builtin = nullptr;
  /// The first name with this spelling, in any file. `Program::addName` sets it.
  NameId symbol = 0;
};

/// The names are those of the first declaration.
struct RecordType {
  NameId name = 0;
  std::vector<NameId> fields;
};

/// Grows at its ends, so that ids held by run-time values stay good from one REPL input to the
/// next.
struct Program {
  /// Makes the two blocks below.
  Program();

  /// `[ x code call ]`, capturing both.
  static constexpr BlockId curriedBlock = 0;
  /// `[ first call second call ]`, capturing both.
  static constexpr BlockId composedBlock = 1;

  BlockId addBlock(Block block);
  NameId addName(Name name);
  uint32_t addString(std::string text);
  LocalId addLocal(std::string spelling, SourceSpan span = {});
  /// Declarations whose name and fields are spelled alike give one type.
  RecordId addRecord(RecordType record);

  /// The ident of that name, as a running program holds it.
  [[nodiscard]] uint64_t identBits(NameId name) const;

  /// How much the program held at some moment.
  struct Mark {
    uint32_t sources = 0, blocks = 0, names = 0, strings = 0, locals = 0, records = 0;
  };
  [[nodiscard]] Mark mark() const;
  /// Drops all that was added since. Nothing may refer to it any more.
  void rollBack(const Mark &mark);

  SourceManager sources;
  std::vector<Block> blocks;
  std::vector<Name> names;
  std::vector<std::string> strings;
  /// The spelling of each local.
  std::vector<std::string> locals;
  /// Where each local is named between its bars, if it is.
  std::vector<SourceSpan> localSpans;
  std::vector<RecordType> records;

private:
  std::unordered_map<std::string, NameId> symbols;
};

} // namespace stacc::ast
