// Tests of what a value is, and what passing one tells about it.
#include "lib/builder/state/Emitter.h"
#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {
namespace {

/// The imm of the fact that gives a value's RecordType, whichever form of it was asked.
constexpr int64_t anyForm = 1;

bool mayNarrow(Type type) {
  return !type->tag() || (type->mayBe(kind::record) && !type->record()) ||
         (type->isTuple() && !type->hasAllFields());
}

} // namespace

ValueId Emitter::hasKind(ValueId value, Kinds kinds) {
  value = resolve(value);
  const Type type = typeOf(value);
  if (type->is(kinds) || !type->mayBe(kinds))
    return flag(type->is(kinds));
  return emit(Op::HasKind, types.integer, {value}, kinds & type->kinds);
}

ValueId Emitter::narrowTo(ValueId value, Type type) {
  if (type == typeOf(value))
    return value;
  const ValueId narrowed = emit(Op::Narrow, type, {value});
  if (isReachable())
    learn({Op::Narrow, 0, {value}}, narrowed);
  return narrowed;
}

ValueId Emitter::narrow(ValueId value, Kinds kinds) {
  value = resolve(value);
  return narrowTo(value, types.narrow(typeOf(value), kinds));
}

ValueId Emitter::resolve(ValueId value) const {
  while (mayNarrow(typeOf(value))) {
    const auto narrowed = recall({Op::Narrow, 0, {value}});
    if (!narrowed)
      break;
    value = *narrowed;
  }
  return value;
}

std::vector<ast::RecordId> Emitter::recordsOf(ValueId value) const {
  return module.recordsOf(typeOf(resolve(value)));
}

ValueId Emitter::isRecord(ValueId value, ast::RecordId record) {
  value = resolve(value);
  if (typeOf(value)->record() == record || !std::ranges::binary_search(recordsOf(value), record))
    return flag(typeOf(value)->record() == record);
  // A chain of tests of one number is what LLVM makes a switch of.
  const Fact asked{Op::RecordType, anyForm, {original(value)}};
  const ValueId actual =
      recall(asked) ? *recall(asked) : emit(Op::RecordType, types.integer, {value});
  if (isReachable())
    learn(asked, actual);
  return compare(Comparison::Equal, actual, integer(record));
}

ValueId Emitter::narrowToRecords(ValueId value, std::span<const ast::RecordId> records) {
  value = narrow(value, kind::record);
  std::vector<ast::RecordId> kept;
  std::ranges::set_intersection(recordsOf(value), records, std::back_inserter(kept));
  return narrowTo(value, withRecords(typeOf(value), std::move(kept)));
}

Type Emitter::withRecords(Type type, std::vector<ast::RecordId> records) {
  Kinds kinds = 0;
  for (const ast::RecordId record : records)
    kinds |= program.records[record].fields.empty() ? kind::emptyRecord : kind::heapRecord;
  return types.lattice().withRecords(type, std::move(records), kinds);
}

void Emitter::learnTypeName(ValueId name, ValueId value) {
  if (isReachable() && !known(name))
    learn({Op::Select, 0, {name}}, value);
}

std::optional<ValueId> Emitter::testTypeName(ValueId name, ValueId literal) {
  const std::optional<ValueId> value = recall({Op::Select, 0, {name}});
  if (!value || !known(literal) || !fires(Optimization::TypeTests))
    return std::nullopt;
  for (const rt::Tag tag : ast::tagsOf(typeOf(*value)->kinds & ~kind::record))
    if (text(ast::tagName(tag)) == literal)
      return hasKind(*value, ast::kindsOf(tag));
  std::optional<ValueId> fits;
  for (const ast::RecordId record : recordsOf(*value)) {
    if (text(program.names[program.records[record].name].spelling) != literal)
      continue;
    const ValueId test = isRecord(*value, record);
    fits = fits ? integerOp(Op::BitOr, *fits, test) : test;
  }
  return fits ? *fits : flag(false);
}

void Emitter::learnComparison(const Instruction &test, bool truth) {
  const bool isConstantFirst = knownInteger(test.operands[0]).has_value();
  const std::optional<int64_t> constant = knownInteger(test.operands[isConstantFirst ? 0 : 1]);
  const Instruction measure = function[test.operands[isConstantFirst ? 1 : 0]];
  if (!constant || (measure.op != Op::RecordType && measure.op != Op::Length))
    return;
  const auto passes = [&](int64_t number) {
    return truth == (isConstantFirst ? holds(test.comparison(), *constant, number)
                                     : holds(test.comparison(), number, *constant));
  };
  ValueId value = resolve(measure.operands[0]);
  if (measure.op == Op::Length) {
    Lengths lengths = 0;
    for (size_t length = 0; length <= budget::tupleLength; ++length)
      lengths |= passes(static_cast<int64_t>(length)) << length;
    narrowTo(value, types.lattice().withLengths(typeOf(value), lengths));
    return;
  }
  if (!passes(-1))
    value = narrow(value, kind::record);
  std::vector<ast::RecordId> records = recordsOf(value);
  if (std::erase_if(records, std::not_fn(passes)) > 0)
    narrowTo(value, withRecords(typeOf(value), std::move(records)));
}

void Emitter::learnTruth(ValueId flag, bool truth) {
  learn({Op::Branch, 0, {flag}}, this->flag(truth));
  const Instruction test = function[flag];
  if (test.op == Op::HasKind)
    narrow(test.operands[0], truth ? test.testedKinds() : kind::allBut(test.testedKinds()));
  if (test.op == Op::Compare)
    learnComparison(test, truth);
  if (test.op == Op::Length)
    learnComparison(
        {Op::Compare, nullptr, {flag, integer(0)}, static_cast<int64_t>(Comparison::NotEqual)},
        truth);
  if (test.op == (truth ? Op::BitAnd : Op::BitOr))
    for (const ValueId part : test.operands)
      if (isFlag(part) && !knownTruth(part))
        learnTruth(part, truth);
  // `not` compares a flag with 0.
  if (test.op == Op::Compare && test.comparison() == Comparison::Equal &&
      knownInteger(test.operands[1]) == 0 && isFlag(test.operands[0]))
    learnTruth(test.operands[0], !truth);
}

} // namespace stacc::ir
