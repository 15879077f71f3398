// Arithmetic, comparisons and tests of tags.
#include "lib/codegen/FunctionLowering.h"

namespace stacc::codegen {
namespace {

using Predicate = llvm::CmpInst::Predicate;

// By ir::Comparison.
constexpr std::array integerPredicates = {
    Predicate::ICMP_EQ,  Predicate::ICMP_NE,  Predicate::ICMP_SLT, Predicate::ICMP_SLE,
    Predicate::ICMP_SGT, Predicate::ICMP_SGE, Predicate::ICMP_ULT};
constexpr std::array floatPredicates = {Predicate::FCMP_OEQ, Predicate::FCMP_UNE,
                                        Predicate::FCMP_OLT, Predicate::FCMP_OLE,
                                        Predicate::FCMP_OGT, Predicate::FCMP_OGE};

} // namespace

bool FunctionLowering::isNeverNegative(ValueId id) {
  if (!function.isHot)
    return false;
  if (bounds.empty())
    bounds = ir::findBounds(module.source.functions[self]);
  return bounds[id].lowest >= 0;
}

/// The lowest integer by -1 wraps, where the processor would trap.
llvm::Value *FunctionLowering::lowerDivision(const Instruction &instruction) {
  llvm::Value *x = bitsOf(instruction.operands[0]);
  llvm::Value *y = bitsOf(instruction.operands[1]);
  const bool isQuotient = instruction.op == Op::Divide;
  if (isNeverNegative(instruction.operands[0]) && isNeverNegative(instruction.operands[1]) &&
      module.source.fires(ir::Optimization::KnownSigns))
    return isQuotient ? b.CreateUDiv(x, y) : b.CreateURem(x, y);
  const auto byMinusOne = [&] { return Words{isQuotient ? b.CreateNeg(x) : b.getInt64(0)}; };
  const auto byOthers = [&] { return Words{isQuotient ? b.CreateSDiv(x, y) : b.CreateSRem(x, y)}; };
  return choose(b.CreateICmpEQ(y, b.getInt64(-1)), Odds::Unlikely, byMinusOne, byOthers)[0];
}

llvm::Value *FunctionLowering::hasTagAmong(Value value, ir::Type type, ir::Kinds kinds) {
  const std::vector<rt::Tag> wanted = ast::tagsOf(type->kinds & kinds);
  const std::vector<rt::Tag> others = ast::tagsOf(type->kinds & ~kinds);
  if (wanted.empty() || others.empty())
    return b.getInt1(others.empty());
  if (wanted.size() == 1)
    return b.CreateICmpEQ(value.tag, tagConstant(wanted[0]));
  if (others.size() == 1)
    return b.CreateICmpNE(value.tag, tagConstant(others[0]));
  if (others.back() < wanted.front())
    return b.CreateICmpUGE(value.tag, tagConstant(wanted.front()));
  if (wanted.back() < others.front())
    return b.CreateICmpULE(value.tag, tagConstant(wanted.back()));
  uint64_t mask = 0;
  for (const rt::Tag tag : wanted)
    mask |= uint64_t{1} << static_cast<unsigned>(tag);
  return b.CreateIsNotNull(b.CreateAnd(b.CreateLShr(b.getInt64(mask), value.tag), 1));
}

llvm::Value *FunctionLowering::lowerScalar(const Instruction &instruction) {
  const Value first = valueOf(instruction.operands[0]);
  const ir::Type type = function[instruction.operands[0]].type;
  llvm::Value *x = first.bits;
  llvm::Value *y =
      instruction.operands.size() > 1 ? valueOf(instruction.operands[1]).bits : nullptr;
  switch (instruction.op) {
  case Op::Add:
    return b.CreateAdd(x, y);
  case Op::Successor:
    return b.CreateNSWAdd(x, b.getInt64(1));
  case Op::Subtract:
    return b.CreateSub(x, y);
  case Op::Multiply:
    return b.CreateMul(x, y);
  case Op::Divide:
  case Op::Remainder:
    return lowerDivision(instruction);
  case Op::BitAnd:
    return b.CreateAnd(x, y);
  case Op::BitOr:
    return b.CreateOr(x, y);
  case Op::BitXor:
    return b.CreateXor(x, y);
  case Op::ShiftLeft:
    return b.CreateShl(x, y);
  case Op::ShiftRight:
    return b.CreateAShr(x, y);
  case Op::ShiftRightUnsigned:
    return b.CreateLShr(x, y);
  case Op::SwapBytes:
    return b.CreateUnaryIntrinsic(llvm::Intrinsic::bswap, x);
  case Op::Overflows: {
    const auto op = static_cast<Op>(instruction.imm);
    const llvm::Intrinsic::ID checked = op == Op::Add        ? llvm::Intrinsic::sadd_with_overflow
                                        : op == Op::Subtract ? llvm::Intrinsic::ssub_with_overflow
                                                             : llvm::Intrinsic::smul_with_overflow;
    return asFlag(b.CreateExtractValue(b.CreateBinaryIntrinsic(checked, x, y), 1));
  }
  case Op::Compare:
    return asFlag(b.CreateICmp(integerPredicates[instruction.imm], x, y));
  case Op::FloatAdd:
    return b.CreateFAdd(x, y);
  case Op::FloatSubtract:
    return b.CreateFSub(x, y);
  case Op::FloatMultiply:
    return b.CreateFMul(x, y);
  case Op::FloatDivide:
    return b.CreateFDiv(x, y);
  case Op::FloatNegate:
    return b.CreateFNeg(x);
  case Op::FloatAbsolute:
    return b.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, x);
  case Op::FloatSquareRoot: {
    llvm::Function *root =
        llvm::Intrinsic::getDeclaration(&module.target, llvm::Intrinsic::sqrt, module.real);
    // LLVM would take it for cheap, and compute it even where a test was meant to spare it.
    root->removeFnAttr(llvm::Attribute::Speculatable);
    return b.CreateCall(root, x);
  }
  case Op::FloatTruncate:
    return b.CreateUnaryIntrinsic(llvm::Intrinsic::trunc, x);
  case Op::FloatCompare:
    return asFlag(b.CreateFCmp(floatPredicates[instruction.imm], x, y));
  case Op::ToFloat: {
    llvm::Value *converted = b.CreateSIToFP(asWord(x), module.real);
    if (type->is(ir::kind::integer))
      return converted;
    llvm::Value *same = b.CreateBitCast(x, module.real);
    return b.CreateSelect(hasTagAmong(first, type, ir::kind::integer), converted, same);
  }
  case Op::ToInteger:
    return b.CreateFPToSI(x, module.word);
  case Op::HasKind:
    return asFlag(hasTagAmong(first, type, instruction.testedKinds()));
  case Op::Reinterpret:
    return x;
  default:
    llvm_unreachable("an instruction with no lowering");
  }
}

} // namespace stacc::codegen
