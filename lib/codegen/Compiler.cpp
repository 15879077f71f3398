#include "lib/codegen/Compiler.h"

#include "lib/codegen/ModuleLowering.h"
#include "lib/codegen/Stages.h"
#include "lib/ir/Printer.h"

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
  const auto owner = specialize(program, main, options, effortFor(options));
  const ir::Module &source = *owner;

  Compiled compiled;
  compiled.boundNames = source.boundNames;
  if (options.output == Output::Ir) {
    compiled.output = ir::print(source, program);
    compiled.fired = source.fired;
    return compiled;
  }

  Lowered lowered(options, Urgency::Ahead);
  ImageBuilder image(source);
  compiled.image = ModuleLowering(program, source, options, image, lowered.module).run();
  compiled.constantCount = image.constantCount();
  lowered.finishLowering(source, llvm::any_of(source.functions, needsSmallFrames));
  options.phaseEnded("lower");
  if (lowered.optimize())
    options.phaseEnded("optimise");
  compiled.output = lowered.generate(options.output);
  compiled.fired = source.fired;
  compiled.fired.add(lowered.fired);
  options.phaseEnded("generate");
  return compiled;
}

} // namespace stacc::codegen
