#include "lib/codegen/Backend.h"

#include "lib/codegen/tiers/LeanPassManager.h"

#include <llvm/IR/Module.h>
#include <llvm/MC/MCSubtargetInfo.h>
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
  // It turns `min` and `max` into jumps, which the data then makes hard to predict.
  setOption("x86-cmov-converter", "false");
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

/// Only those in which the host differs from its model. LLVM reads the list several times for each
/// machine, and the whole of it would be a fifth of a small program's compile time.
std::string hostFeatures(const llvm::Target &target, const llvm::Triple &triple) {
  const llvm::StringMap<bool> host = llvm::sys::getHostCPUFeatures();
  const std::unique_ptr<llvm::MCSubtargetInfo> model(
      target.createMCSubtargetInfo(triple.str(), llvm::sys::getHostCPUName(), ""));
  llvm::SubtargetFeatures differences;
  // Adding a feature adds those that it implies, so removals come last.
  for (const bool isPresent : {true, false}) {
    for (const llvm::SubtargetFeatureKV &feature : model->getAllProcessorFeatures()) {
      const auto found = host.find(feature.Key);
      if (found == host.end() || found->second != isPresent ||
          model->hasFeature(feature.Value) == isPresent)
        continue;
      differences.AddFeature(feature.Key, isPresent);
      model->ApplyFeatureFlag(differences.getFeatures().back());
    }
  }
  return differences.getString();
}

llvm::TargetMachine *makeMachine(std::string cpu, bool optimizes) {
  const llvm::Triple triple(llvm::sys::getProcessTriple());
  std::string error;
  const llvm::Target *target = llvm::TargetRegistry::lookupTarget(triple.str(), error);
  if (!target)
    llvm::report_fatal_error(llvm::StringRef(error));
  std::string features;
  if (cpu == "native") {
    static const auto &ofHost = *new std::string(hostFeatures(*target, triple));
    cpu = llvm::sys::getHostCPUName();
    features = ofHost;
  }
  if (cpu.empty())
    cpu = triple.isX86() ? "x86-64" : "generic";
  llvm::TargetOptions options;
  options.AllowFPOpFusion = llvm::FPOpFusion::Strict;
  // A short loop that straddles two cache lines can be a tenth slower, and whether it does would
  // otherwise depend on all the code before it.
  options.LoopAlignment = 64;
  options.MCOptions.AsmVerbose = true;
  options.MCOptions.MCUseDwarfDirectory = llvm::MCTargetOptions::DisableDwarfDirectory;
  return target->createTargetMachine(
      triple.str(), cpu, features, options, llvm::Reloc::PIC_, llvm::CodeModel::Small,
      optimizes ? llvm::CodeGenOptLevel::Default : llvm::CodeGenOptLevel::None);
}

} // namespace

Machine::Machine(const std::string &cpu, bool optimizes) : kind(cpu, optimizes) {
  IdleMachines &idle = idleMachines();
  std::unique_lock guard(idle.lock);
  const auto kept = idle.byKind.extract(kind);
  guard.unlock();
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

void tune(llvm::Module &module, const llvm::TargetMachine &machine, Urgency urgency) {
  // As Clang does: x86-64 names a set of instructions, and no processor to tune for. Tuning for a
  // recent one mostly unrolls loops further, which takes long to compile and gains little.
  if (machine.getTargetCPU() != "x86-64" && urgency == Urgency::Ahead)
    return;
  std::string features = machine.getTargetFeatureString().str();
  if (machine.getTargetTriple().isX86())
    features += ",+prefer-no-gather,+prefer-no-scatter";
  for (llvm::Function &function : module) {
    function.addFnAttr("tune-cpu", "generic");
    if (urgency == Urgency::Ahead)
      continue;
    // On some processors wider vectors slow the clock, and gathers and scatters are slower than
    // single accesses. Only their own tuning knows which.
    function.addFnAttr("prefer-vector-width", "256");
    function.addFnAttr("target-features", features);
  }
}

std::string emit(llvm::Module &module, llvm::TargetMachine &machine, Output output,
                 Urgency urgency) {
  llvm::SmallString<0> bytes;
  llvm::raw_svector_ostream stream(bytes);
  if (output == Output::Llvm) {
    module.print(stream, nullptr);
    return std::string(bytes);
  }
  const std::unique_ptr<llvm::legacy::PassManager> passes =
      urgency == Urgency::Ahead ? std::make_unique<llvm::legacy::PassManager>()
                                : std::make_unique<LeanPassManager>();
  const auto type = output == Output::Assembly ? llvm::CodeGenFileType::AssemblyFile
                                               : llvm::CodeGenFileType::ObjectFile;
  if (machine.addPassesToEmitFile(*passes, stream, nullptr, type))
    llvm::report_fatal_error("LLVM cannot generate code for this machine");
  passes->run(module);
  return std::string(bytes);
}

} // namespace stacc::codegen
