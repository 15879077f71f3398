#include "lib/aot/Cpu.h"

#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Support/TargetSelect.h>
#include <llvm/TargetParser/Host.h>

namespace stacc::aot {

std::vector<std::string> cpuNames() {
  llvm::InitializeNativeTarget();
  const llvm::Triple triple(llvm::sys::getProcessTriple());
  std::string ignored;
  const llvm::Target *target = llvm::TargetRegistry::lookupTarget(triple.str(), ignored);
  auto describe = [&](const char *cpu) {
    return std::unique_ptr<llvm::MCSubtargetInfo>(
        target->createMCSubtargetInfo(triple.str(), cpu, ""));
  };

  std::vector<std::string> names;
  const auto generic = describe("");
  for (const llvm::SubtargetSubTypeKV &cpu : generic->getAllProcessorDescriptions())
    // The x86 back end also knows 32-bit CPUs, and aborts when asked for 64-bit code for one.
    if (!triple.isX86() || describe(cpu.Key)->checkFeatures("+64bit"))
      names.emplace_back(cpu.Key);
  return names;
}

} // namespace stacc::aot
