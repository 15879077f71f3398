#include "lib/codegen/Compiler.h"

#include "lib/builder/Build.h"
#include "lib/codegen/Backend.h"
#include "lib/codegen/ModuleLowering.h"
#include "lib/ir/Printer.h"
#include "lib/ir/Remarks.h"
#include "lib/passes/Passes.h"

#include <llvm/IR/Verifier.h>

namespace stacc::codegen {
namespace {

/// LLVM optimises an instruction in about the time that it takes to run it this often.
constexpr double breakEvenRuns = 5000;

ir::Effort effortFor(const Options &options) {
  constexpr size_t jitBudget = 20'000;
  constexpr size_t executableBudget = 100'000;
  switch (options.optimization) {
  case 0:
    return {0, 0};
  case 1:
    return {ir::manyTimes / 1000, jitBudget / 4};
  case 2:
    return {breakEvenRuns, options.standalone ? executableBudget : jitBudget};
  default:
    return {0, SIZE_MAX, SIZE_MAX};
  }
}

/// Calls must nest a million deep at every level, so a frame that can repeat has to be small.
bool needsSmallFrames(const ir::Function &function) {
  return !function.isTopLevel && llvm::any_of(function.values, [](const ir::Instruction &value) {
    return value.op == ir::Op::CheckCallDepth;
  });
}

} // namespace

Compiled compile(const ast::Program &program, ast::BlockId main, const Options &options) {
  const auto endPhase = [&](std::string_view name) {
    if (options.phaseEnded)
      options.phaseEnded(name);
  };
  std::optional<ir::Existing> existing;
  if (options.session)
    existing = {options.session->stack, options.session->names};
  ir::Module source = ir::build(program, main, existing, options.switches);
  endPhase("specialise");
  ir::runPasses(source, effortFor(options), options.verify);
  if (options.remark)
    ir::forEachRemark(source, program, options.remark);
  endPhase("passes");

  Compiled compiled;
  compiled.boundNames = source.boundNames;
  if (options.output == Output::Ir) {
    compiled.output = ir::print(source, program);
    compiled.fired = source.fired;
    return compiled;
  }

  const bool hasHotCode = llvm::any_of(source.functions, [](const auto &f) { return f.isHot; });
  llvm::TargetMachine &machine =
      targetMachine(options.cpu, hasHotCode || llvm::any_of(source.functions, needsSmallFrames));
  llvm::LLVMContext context;
  llvm::Module module("stacc", context);
  configure(module, machine);
  ModuleLowering lowering(program, source, options, module);
  compiled.image = lowering.run();
  compiled.constantCount = lowering.image.constantCount();
  tune(module, machine);
  if (options.verify && llvm::verifyModule(module, &llvm::errs()))
    llvm::report_fatal_error("internal error: malformed LLVM IR");
  endPhase("lower");
  if (hasHotCode) {
    inlineSmallLoops(module, source);
    optimize(module, machine, options.optimization >= (options.standalone ? 2 : 3));
    endPhase("optimise");
  }
  compiled.output = emit(module, machine, options.output);
  compiled.fired = source.fired;
  endPhase("generate");
  return compiled;
}

} // namespace stacc::codegen
