#include "lib/ir/Printer.h"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <utility>

namespace stacc::ir {
namespace {

constexpr std::array<std::string_view, 7> comparisons = {"eq", "ne", "lt",   "le",
                                                         "gt", "ge", "below"};

template <typename Items, typename Show>
std::string joined(const Items &items, std::string_view separator, Show show) {
  std::string text;
  for (bool isFirst = true; const auto &item : items)
    text.append(std::exchange(isFirst, false) ? "" : separator).append(show(item));
  return text;
}

std::string describeTag(Type type, rt::Tag tag, const ast::Program *program) {
  const auto describe = [&](Type inner) { return ir::describe(inner, program); };
  if (tag == rt::Tag::Record && program && !type->records.empty())
    return joined(type->records, "|", [&](ast::RecordId id) {
      return program->names[program->records[id].name].spelling;
    });
  if (type->isSummary && (tag == rt::Tag::List || tag == rt::Tag::Dict))
    return fmt::format("{}<...>", ast::tagName(tag));
  if (tag == rt::Tag::List && type->isKnot)
    return fmt::format("{{{}}}?", joined(type->fields, " ", [](Type field) {
                         return joined(ast::tagsOf(field->kinds), "|", [](rt::Tag inner) {
                           return inner == rt::Tag::List ? "{...}" : ast::tagName(inner);
                         });
                       }));
  if (tag == rt::Tag::List && type->isTuple())
    return fmt::format("{{{}}}{}", joined(type->fields, " ", describe),
                       type->hasAllFields() ? "" : "?");
  if (tag == rt::Tag::List)
    return fmt::format("list<{}>", describe(type->item));
  if (tag == rt::Tag::Dict)
    return fmt::format("dict<{}, {}>", describe(type->key), describe(type->value));
  if (tag == rt::Tag::String && (type->kinds & kind::string) == kind::character)
    return "character";
  return std::string(ast::tagName(tag));
}

class Printer {
public:
  Printer(const Module &module, const ast::Program &program) : module(module), program(program) {}

  std::string print(FunctionId id) {
    function = &module.functions[id];
    std::string text = fmt::format(
        "{}{}function {} -> ({})\n", function->isHot ? "hot " : "", function->isPure ? "pure " : "",
        nameOf(id),
        joined(function->results, ", ", [&](Type type) { return describe(type, &program); }));
    for (BasicBlockId b = {}; b < function->basicBlocks.size(); ++b) {
      const BasicBlock &block = function->basicBlocks[b];
      size_t index = 0;
      const auto parameter = [&](ValueId value) {
        const bool isBorrowed =
            b == 0 && function->useOf(index++) == Use::Reads && (*function)[value].isCounted();
        return (isBorrowed ? "borrowed " : "") + declaration(value);
      };
      text += fmt::format("b{}({}):{}\n", +b, joined(block.parameters, ", ", parameter),
                          block.isFailure ? " failure" : "");
      for (const ValueId value : block.body)
        text += line(value, block);
    }
    return text + "\n";
  }

private:
  [[nodiscard]] std::string nameOf(FunctionId id) const {
    return fmt::format("@{}.{}", module.functions[id].name, +id);
  }

  [[nodiscard]] std::string nameOfRecord(ast::RecordId id) const {
    return program.names[program.records[id].name].spelling;
  }

  [[nodiscard]] std::string spell(const Instruction &instruction) const {
    const Op op = instruction.op;
    const auto kindOf = [](Type type) { return type->tag() ? ast::tagName(*type->tag()) : "any"; };
    if (op == Op::Make || op == Op::Remake)
      return fmt::format("{}_{}", spelling(op), kindOf(instruction.type));
    if (op == Op::Locate || op == Op::ItemAt || (op >= Op::SetItem && op <= Op::Slice))
      return fmt::format("{}_{}", kindOf((*function)[instruction.operands[0]].type), spelling(op));
    return std::string(spelling(op));
  }

  [[nodiscard]] std::string declaration(ValueId value) const {
    return fmt::format("%{}: {}", +value, describe((*function)[value].type, &program));
  }

  [[nodiscard]] std::string operand(ValueId id) const {
    const Instruction &value = (*function)[id];
    if (value.op == Op::Literal) {
      const image::Constant &literal = module.constants[value.imm];
      return literal.tag == rt::Tag::String
                 ? fmt::format("{:?}", literal.text)
                 : fmt::format("{}#{}", ast::tagName(literal.tag), value.imm);
    }
    if (value.op != Op::Constant)
      return fmt::format("%{}", +id);
    switch (*value.type->tag()) {
    case rt::Tag::Integer:
      return fmt::to_string(value.imm);
    case rt::Tag::Float:
      return fmt::format("{:#}", std::bit_cast<double>(value.imm));
    case rt::Tag::Ident:
      return "'" + program.names[rt::nameOfIdent(value.imm)].spelling;
    case rt::Tag::Record:
      return nameOfRecord(value.type->records[0]) + "{}";
    case rt::Tag::String:
      return fmt::format("{:?}", unpackShortString(static_cast<uint64_t>(value.imm)));
    default:
      return "unbound";
    }
  }

  [[nodiscard]] std::string detail(const Instruction &instruction) const {
    switch (instruction.op) {
    case Op::Compare:
    case Op::FloatCompare:
      return std::string(comparisons[instruction.imm]);
    case Op::HasKind:
      return joined(ast::tagsOf(instruction.testedKinds()), "|", ast::tagName);
    case Op::LoadName:
    case Op::TakeName:
    case Op::PutName:
    case Op::RestoreName:
      return program.names[instruction.name()].spelling;
    case Op::CallRuntime:
      return std::string(instruction.callee->symbol);
    case Op::Call:
    case Op::TailCall:
      return nameOf(instruction.target());
    case Op::MakeClosure:
    case Op::Capture:
    case Op::Result:
    case Op::ReadState:
    case Op::WriteState:
      return fmt::format("#{}", instruction.imm);
    default:
      return "";
    }
  }

  [[nodiscard]] std::string line(ValueId id, const BasicBlock &block) const {
    const Instruction &instruction = (*function)[id];
    std::string text = "  ";
    if (instruction.type)
      text += declaration(id) + " = ";
    else if (instruction.op == Op::Call)
      text += fmt::format("%{} = ", +id);
    text += spell(instruction);
    const auto add = [&](const std::string &part) { text += part.empty() ? "" : " " + part; };
    add(detail(instruction));
    add(joined(instruction.operands, ", ", [&](ValueId value) { return operand(value); }));
    if (id == block.body.back())
      add(joined(block.successors, " ",
                 [](BasicBlockId target) { return fmt::format("b{}", +target); }));
    return text + "\n";
  }

  const Module &module;
  const ast::Program &program;
  const Function *function = nullptr;
};

} // namespace

std::string describe(Type type, const ast::Program *program) {
  if (type->isNever())
    return "nothing";
  if ((type->kinds | kind::record | kind::bytes | kind::big) == kind::any)
    return "any";
  return joined(ast::tagsOf(type->kinds), "|",
                [&](rt::Tag tag) { return describeTag(type, tag, program); });
}

std::string print(const Module &module, const ast::Program &program) {
  Printer printer(module, program);
  std::string text;
  for (FunctionId id = {}; id < module.functions.size(); ++id)
    text += printer.print(id);
  return text;
}

} // namespace stacc::ir
