#include "lib/codegen/Backend.h"

#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/Module.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/Target/TargetMachine.h>
#include <llvm/TargetParser/Host.h>

#include <map>
#include <mutex>

namespace stacc::codegen {
namespace {

/// Sets one of the options that LLVM offers only on its command line, if it has that one.
void setOption(std::string_view name, std::string_view value) {
  if (llvm::cl::Option *option = llvm::cl::getRegisteredOptions().lookup(name))
    option->addOccurrence(0, name, value);
}

/// LLVM's globals are written here and never again, so any thread may read them.
void initializeLlvm() {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  // Joined tests are mostly of tags and counts, which a processor predicts well one by one.
  setOption("x86-br-merging-base-cost", "-1");
  // It only runs for AVX-512, and can take most of a minute on a long chain of arithmetic.
  setOption("disable-x86-domain-reassignment", "true");
  // The default suits C, whose loops have no slow paths to count towards their size.
  setOption("unswitch-threshold", "150");
}

struct IdleMachines {
  IdleMachines() { initializeLlvm(); }

  std::mutex lock;
  std::multimap<std::pair<std::string, bool>, llvm::TargetMachine *> byKind;
};

IdleMachines &idleMachines() {
  static auto &idle = *new IdleMachines;
  return idle;
}

llvm::TargetMachine *makeMachine(std::string cpu, bool optimizes) {
  const llvm::Triple triple(llvm::sys::getProcessTriple());
  std::string features;
  if (cpu == "native") {
    cpu = llvm::sys::getHostCPUName();
    for (const auto &feature : llvm::sys::getHostCPUFeatures())
      features +=
          (features.empty() ? "" : ",") + ((feature.second ? "+" : "-") + feature.first()).str();
  }
  if (cpu.empty())
    cpu = triple.isX86() ? "x86-64" : "generic";
  std::string error;
  const llvm::Target *target = llvm::TargetRegistry::lookupTarget(triple.str(), error);
  if (!target)
    llvm::report_fatal_error(llvm::StringRef(error));
  llvm::TargetOptions options;
  options.AllowFPOpFusion = llvm::FPOpFusion::Strict;
  options.MCOptions.AsmVerbose = true;
  options.MCOptions.MCUseDwarfDirectory = llvm::MCTargetOptions::DisableDwarfDirectory;
  return target->createTargetMachine(
      triple.str(), cpu, features, options, llvm::Reloc::PIC_, llvm::CodeModel::Small,
      optimizes ? llvm::CodeGenOptLevel::Default : llvm::CodeGenOptLevel::None);
}

} // namespace

Machine::Machine(const std::string &cpu, bool optimizes) : kind(cpu, optimizes) {
  IdleMachines &idle = idleMachines();
  const std::lock_guard guard(idle.lock);
  const auto kept = idle.byKind.extract(kind);
  machine = kept ? kept.mapped() : makeMachine(cpu, optimizes);
}

Machine::~Machine() {
  IdleMachines &idle = idleMachines();
  const std::lock_guard guard(idle.lock);
  idle.byKind.emplace(std::move(kind), machine);
}

void configure(llvm::Module &module, const llvm::TargetMachine &machine) {
  module.setTargetTriple(machine.getTargetTriple().str());
  module.setDataLayout(machine.createDataLayout());
  module.setPICLevel(llvm::PICLevel::BigPIC);
}

void tune(llvm::Module &module, const llvm::TargetMachine &machine) {
  // As Clang does: x86-64 names a set of instructions, and no processor to tune for.
  if (machine.getTargetCPU() == "x86-64")
    for (llvm::Function &function : module)
      function.addFnAttr("tune-cpu", "generic");
}

std::string emit(llvm::Module &module, llvm::TargetMachine &machine, Output output) {
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  if (output == Output::Llvm) {
    module.print(stream, nullptr);
    return std::string(bytes);
  }
  llvm::legacy::PassManager passes;
  const auto type = output == Output::Assembly ? llvm::CodeGenFileType::AssemblyFile
                                               : llvm::CodeGenFileType::ObjectFile;
  if (machine.addPassesToEmitFile(passes, stream, nullptr, type))
    llvm::report_fatal_error("LLVM cannot generate code for this machine");
  passes.run(module);
  return std::string(bytes);
}

} // namespace stacc::codegen
