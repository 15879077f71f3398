// Typed SSA. A value may flow to any place whose type covers its own; nothing spells out boxing.
#pragma once

#include "lib/image/Image.h"
#include "lib/ir/Ids.h"
#include "lib/ir/Optimizations.h"
#include "lib/ir/types/TypeTable.h"

#include <cassert>
#include <map>
#include <memory>
#include <set>
#include <span>

namespace stacc::ir {

using image::noSite;
using image::SiteId;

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

/// The text of a string that is held in its own bits.
std::string unpackShortString(uint64_t bits);
/// The low byte of a string of one ASCII character.
inline constexpr int64_t asciiHeader =
    rt::shortStringBit | 1 << rt::shortSizeShift | 1 << rt::shortLengthShift;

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
bool holds(Comparison comparison, int64_t a, int64_t b);

struct Instruction {
  Op op = Op::Unreachable;
  /// Null when it gives no value.
  Type type = nullptr;
  std::vector<ValueId> operands = {};
  /// Ops.def says what it means for each instruction. The readers below give it its type.
  int64_t imm = 0;
  const ast::Builtin *callee = nullptr;
  SiteId site = noSite;
  /// Of a SetItem: the item that was there. Of a PutName, if set: both the old value and the new.
  Type replaced = nullptr;

  [[nodiscard]] FunctionId target() const {
    assert(callsFunction());
    return static_cast<FunctionId>(imm);
  }
  [[nodiscard]] ast::NameId name() const {
    assert(op >= Op::LoadName && op <= Op::RestoreName);
    return static_cast<ast::NameId>(imm);
  }
  [[nodiscard]] Comparison comparison() const {
    assert(op == Op::Compare || op == Op::FloatCompare);
    return static_cast<Comparison>(imm);
  }
  [[nodiscard]] Kinds testedKinds() const {
    assert(op == Op::HasKind);
    return static_cast<Kinds>(imm);
  }
  [[nodiscard]] rt::Tag itemTag() const {
    assert(op == Op::NewList || op == Op::ListPush);
    return static_cast<rt::Tag>(imm);
  }
  /// A read of a list by a loop that goes on to read all its other items.
  [[nodiscard]] bool readsEveryItem() const { return op == Op::ItemAt && imm != 0; }
  /// A store into a dict that may lack the key.
  [[nodiscard]] bool mayInsert() const { return op == Op::SetItem && operands.size() > 3; }
  /// A store into the gap that an item left when it was moved out.
  [[nodiscard]] bool fillsGap() const { return op == Op::SetItem && imm != 0; }

  /// It is known before the program runs, and so belongs to no basic block.
  [[nodiscard]] bool isConstant() const { return op == Op::Constant || op == Op::Literal; }
  [[nodiscard]] bool isCounted() const { return type && type->isCounted(); }
  [[nodiscard]] bool callsFunction() const { return op == Op::Call || op == Op::TailCall; }
  [[nodiscard]] bool callsUnknown() const {
    return op == Op::CallUnknown || op == Op::TailCallUnknown;
  }
  [[nodiscard]] bool calls(ast::Primitive primitive) const {
    return callee == &ast::primitive(primitive);
  }
  /// A call of the runtime that computes a number from numbers, and cannot fail.
  [[nodiscard]] bool isArithmeticCall() const {
    return op == Op::CallRuntime && callee->isPure() &&
           callee->signature.find_first_not_of("if>") == std::string_view::npos;
  }
  /// Whether it gives that operand changed, in place if nothing else holds it.
  [[nodiscard]] bool updates(size_t operand) const;
  /// Whether it can lead to an error that names its site, if only `out of memory`.
  [[nodiscard]] bool mayReport() const;
  /// Whether it must run even if nothing uses its value.
  [[nodiscard]] bool mustRun() const;
};

/// Any more results of a function go to the stack in memory.
inline constexpr size_t maxResults = 16;

/// Stands for the rounds of a loop whose count is not known.
inline constexpr double manyTimes = 1e9;

struct BasicBlock {
  std::vector<ValueId> parameters;
  /// The last is the terminator.
  std::vector<ValueId> body;
  /// A Branch goes to the first if its flag is true.
  std::vector<BasicBlockId> successors;
  /// How often it runs for each call of the function, at most.
  double frequency = 1;
  /// Only an error leads here.
  bool isFailure = false;
};

/// What code does with a reference, from least to most demanding.
enum class Use : uint8_t { Reads, Keeps, Updates };

/// One version of a block of source, for one set of argument types.
struct Function {
  std::string name;
  SourceSpan span;
  std::vector<Instruction> values;
  /// The entry comes first, and each block after those that dominate it.
  std::vector<BasicBlock> basicBlocks;
  std::vector<Type> results;
  /// The root of its sites' chains of callers.
  SiteId callerSite = noSite;
  /// In the main function: blocks before which everything earlier has finished.
  std::vector<BasicBlockId> boundaries;
  /// Called through the tables of unknown code, with the block or ident as its one parameter.
  bool isEntry = false;

  /// The main function, or a part that was cut from it.
  bool isTopLevel = false;

  /// The builder's optimisations that shaped it.
  Tally fired;

  // Found by passes.
  /// Empty where the function owns all its parameters.
  std::vector<Use> parameterUses;
  /// How often it is called, at most.
  double calls = 0;
  /// Worth the time that LLVM takes to optimise it.
  bool isHot = false;
  /// Computes numbers from numbers, and changes nothing.
  bool isPure = false;

  Instruction &operator[](ValueId id) { return values[id]; }
  const Instruction &operator[](ValueId id) const { return values[id]; }
  [[nodiscard]] const std::vector<ValueId> &parameters() const { return basicBlocks[0].parameters; }
  [[nodiscard]] Use useOf(size_t parameter) const {
    return parameterUses.empty() ? Use::Updates : parameterUses[parameter];
  }
  [[nodiscard]] const Instruction &terminator(BasicBlockId block) const {
    return values[basicBlocks[block].body.back()];
  }
  /// Whether the block only reports an error that ends the program.
  [[nodiscard]] bool isDoomed(const BasicBlock &block) const {
    return block.isFailure && values[block.body.back()].op == Op::Unreachable;
  }
  [[nodiscard]] std::optional<int64_t> knownInteger(ValueId value) const {
    const bool isKnown =
        values[value].op == Op::Constant && values[value].type->kinds == kind::integer;
    return isKnown ? std::optional(values[value].imm) : std::nullopt;
  }
  /// The value before any narrowing.
  [[nodiscard]] ValueId original(ValueId value) const {
    while (values[value].op == Op::Narrow)
      value = values[value].operands[0];
    return value;
  }
  [[nodiscard]] size_t instructionCount() const;
  /// Removes those instructions. Their users get the replacement, or in turn what replaces that.
  void replace(const std::map<ValueId, ValueId> &replacements);
  ValueId add(Instruction instruction) {
    values.push_back(std::move(instruction));
    return static_cast<ValueId>(values.size() - 1);
  }

  /// Visits each instruction that is in a block, with that block.
  template <typename Visit>
  void forEachInstruction(Visit visit) const {
    for (const BasicBlock &block : basicBlocks)
      for (const ValueId id : block.body)
        visit(values[id], block);
  }
  /// Visits the target of each direct call, with the call's frequency.
  template <typename Visit>
  void forEachCallee(Visit visit) const {
    forEachInstruction([&](const Instruction &instruction, const BasicBlock &block) {
      if (instruction.callsFunction())
        visit(instruction.target(), block.frequency);
    });
  }
};

struct Module {
  static constexpr FunctionId mainFunction{0};

  std::unique_ptr<TypeTable> types = nullptr;
  std::vector<Function> functions;
  /// A site with no span only links to its caller.
  std::vector<image::Site> sites;
  std::vector<image::Constant> constants;
  /// For each declared record, all that the program ever stores in each of its fields.
  std::vector<std::vector<Type>> fieldTypes;
  /// What runs when an unknown block or ident is called.
  std::map<ast::BlockId, FunctionId> blockEntries;
  std::map<ast::NameId, FunctionId> identEntries;
  std::vector<ast::NameId> boundNames;
  /// The names outlive the code, as in the REPL.
  bool exportsNames = false;
  Switches switches;
  /// A report, and no part of the program, so code that only reads the module may add to it.
  mutable Tally fired;

  /// Whether the optimisation is on. Ask last, once it is sure to apply: a yes counts as its use.
  [[nodiscard]] bool fires(Optimization which) const {
    if (switches.allows(which))
      fired.note(which);
    return switches.allows(which);
  }
  /// The declarations that a record of that type may have.
  [[nodiscard]] std::vector<ast::RecordId> recordsOf(Type type) const;
  /// Whether the instruction takes over a reference to that operand.
  [[nodiscard]] bool consumes(const Instruction &instruction, size_t operand) const;
};

} // namespace stacc::ir
