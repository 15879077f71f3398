// Typed SSA. A value may flow to any place whose type covers its own; nothing spells out boxing.
#pragma once

#include "lib/image/Image.h"
#include "lib/ir/Type.h"

#include <memory>
#include <span>

namespace stacc::ir {

using ValueId = uint32_t;
using BlockId = uint32_t;
using FunctionId = uint32_t;
using image::noSite;
using image::SiteId;

inline constexpr uint32_t none = UINT32_MAX;
/// The site of the word that called this function, for code that was written nowhere.
inline constexpr SiteId inheritedSite = noSite - 1;

enum OpTraits : uint8_t {
  /// Again with the same operands, it gives the same.
  Repeatable = 1 << 0,
  HasEffect = 1 << 1,
  ConsumesAll = 1 << 2,
  /// The result is alive for as long as the first operand is.
  Projection = 1 << 3,
  Terminator = 1 << 4,
};

enum class Op : uint8_t {
#define OP(id, ...) id,
#include "lib/ir/Ops.def"
};

bool hasTrait(Op op, unsigned traits);
std::string_view spelling(Op op);

/// `Below` is unsigned. Floats compare false with a nan, except by NotEqual.
enum class Comparison : uint8_t {
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Below
};

struct Instruction {
  Op op = Op::Unreachable;
  /// Null when it gives no value.
  Type type = nullptr;
  std::vector<ValueId> operands = {};
  int64_t imm = 0;
  const ast::Builtin *callee = nullptr;
  SiteId site = noSite;

  [[nodiscard]] bool isFloating() const { return op == Op::Constant || op == Op::Literal; }
  [[nodiscard]] bool isCounted() const { return type && type->isCounted(); }
  [[nodiscard]] bool callsFunction() const { return op == Op::Call || op == Op::TailCall; }
  [[nodiscard]] bool callsUnknown() const {
    return op == Op::CallUnknown || op == Op::TailCallUnknown;
  }
  [[nodiscard]] bool calls(ast::Primitive primitive) const {
    return callee == &ast::primitive(primitive);
  }
  /// Whether it must run even if nothing uses its value.
  [[nodiscard]] bool mustRun() const;
};

/// Stands for the rounds of a loop whose count is not known.
inline constexpr double manyTimes = 1e9;

struct Block {
  std::vector<ValueId> parameters;
  /// The last is the terminator.
  std::vector<ValueId> body;
  /// A Branch goes to the first if its flag is true.
  std::vector<BlockId> successors;
  /// How often it runs for each call of the function, at most.
  double frequency = 1;
  /// Only an error leads here.
  bool isFailure = false;
};

/// One version of a block of source, for one set of argument types.
struct Function {
  std::string name;
  SourceSpan span;
  std::vector<Instruction> values;
  /// The entry comes first, and each block after those that dominate it.
  std::vector<Block> blocks;
  std::vector<Type> results;
  /// The root of its sites' chains of callers.
  SiteId callerSite = noSite;
  /// In the main function: blocks before which everything earlier has finished.
  std::vector<BlockId> boundaries;
  /// Called through the tables of unknown code, with the block or ident as its one parameter.
  bool isEntry = false;

  // Found by passes.
  std::vector<bool> borrowsParameter;
  bool isHot = false;
  /// Computes numbers from numbers, and touches nothing.
  bool isPure = false;

  Instruction &operator[](ValueId id) { return values[id]; }
  const Instruction &operator[](ValueId id) const { return values[id]; }
  [[nodiscard]] const std::vector<ValueId> &parameters() const { return blocks[0].parameters; }
  [[nodiscard]] bool borrows(size_t parameter) const {
    return parameter < borrowsParameter.size() && borrowsParameter[parameter];
  }
  ValueId add(Instruction instruction) {
    values.push_back(std::move(instruction));
    return static_cast<ValueId>(values.size() - 1);
  }
  [[nodiscard]] std::vector<std::vector<BlockId>> predecessors() const;

  /// Visits each instruction that is in a block, with that block.
  template <typename Visit>
  void forEachInstruction(Visit visit) const {
    for (const Block &block : blocks)
      for (const ValueId id : block.body)
        visit(values[id], block);
  }
};

struct Remark {
  SourceSpan span;
  std::string text;
  auto operator<=>(const Remark &) const = default;
};

struct Module {
  static constexpr FunctionId mainFunction = 0;

  std::unique_ptr<TypeTable> types = std::make_unique<TypeTable>();
  std::vector<Function> functions;
  /// A site with no span only links to its caller.
  std::vector<image::Site> sites;
  std::vector<image::Constant> constants;
  /// What runs when an unknown block or ident is called.
  std::map<ast::BlockId, FunctionId> blockEntries;
  std::map<ast::NameId, FunctionId> identEntries;
  std::vector<ast::NameId> boundNames;
  /// The names outlive the code, as in the REPL.
  bool exportsNames = false;

  /// Whether the instruction takes over a reference to that operand.
  [[nodiscard]] bool consumes(const Instruction &instruction, size_t operand) const;
};

} // namespace stacc::ir
