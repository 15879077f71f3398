#include "lib/codegen/Stages.h"

#include "lib/builder/Build.h"
#include "lib/codegen/Reusable.h"
#include "lib/ir/Remarks.h"

#include <llvm/IR/Verifier.h>

namespace stacc::codegen {

std::shared_ptr<const ir::Module> specialize(const ast::Program &program, ast::BlockId main,
                                             const Options &options, const ir::Effort &effort) {
  Reusable *reusable = options.session ? options.session->reusable : nullptr;
  std::optional<ir::Existing> existing;
  if (options.session)
    existing = {options.session->stack, options.session->names,
                reusable ? &reusable->assumptions : nullptr};
  auto source = std::make_shared<ir::Module>(ir::build(program, main, existing, options.switches));
  options.phaseEnded("specialise");
  ir::runPasses(*source, effort, options.verify);
  if (options.remark)
    ir::forEachRemark(*source, program, options.remark);
  options.phaseEnded("passes");
  if (reusable)
    reusable->source = source;
  return source;
}

std::string finishImage(ImageBuilder &image, const ast::Program &program, const Options &options) {
  const image::Contents &contents = image.finish();
  if (options.session && options.session->reusable)
    options.session->reusable->contents = contents;
  return image::serialize(program, contents);
}

Lowered::Lowered(const Options &options, Urgency urgency)
    : module("stacc", context), cpu(options.cpu), urgency(urgency), verifies(options.verify),
      copiesLoops(options.optimization >= 2) {
  context.setDiscardValueNames(options.output == Output::Object);
  configure(module, *Machine(cpu, false));
}

void Lowered::finishLowering(const ir::Module &source, bool hasSmallFrames) {
  this->hasSmallFrames = hasSmallFrames;
  tune(module, *Machine(cpu, false), urgency);
  for (llvm::Function &function : module) {
    if (function.hasOptNone())
      shrinkColdCode(function);
    // The one function that is no part of the program is an executable's `main`.
    else if (!function.isDeclaration() && function.getName() != "main")
      hasHotCode = true;
  }
  for (llvm::Function &function : module)
    if (function.hasOptNone() && (hasHotCode || hasSmallFrames))
      shortenLives(function);
  if (verifies && llvm::verifyModule(module, &llvm::errs()))
    llvm::report_fatal_error("internal error: malformed LLVM IR");
  if (hasHotCode)
    inlineSmallLoops(module, source);
}

bool Lowered::optimize() {
  if (hasHotCode && codegen::optimize(module, *Machine(cpu, true), copiesLoops, urgency) > 0)
    fired.note(ir::Optimization::HoistChecks);
  return hasHotCode;
}

std::string Lowered::generate(Output output) {
  return emit(module, *Machine(cpu, hasHotCode || hasSmallFrames), output, urgency);
}

} // namespace stacc::codegen
