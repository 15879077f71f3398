// A pass goes by the name of its option, or by its title if it has none. One that a later LLVM
// renames just runs again.
#include "lib/codegen/tiers/LeanPassManager.h"

#include <llvm/Pass.h>
#include <llvm/PassInfo.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace stacc::codegen {
namespace {

// clang-format off
/// These serve what generated code never has. Each still takes time to set up, and most ask for an
/// analysis or walk every instruction.
constexpr auto idlePasses = std::to_array<std::string_view>({
    // Numbers beyond 128 bits, atomic accesses, x87 and matrix registers, and such intrinsics.
    "expand-large-div-rem", "expand-large-fp-convert", "atomic-expand",
    "X86 insert wait instruction", "lower-amx-intrinsics", "lower-amx-type", "tilepreconfig",
    "tileconfig", "lowertilecopy", "lower-constant-intrinsics", "expandvp", "replace-with-veclib",
    // Exceptions, collectors, thread-local data, computed jumps and scoped aliases.
    "dwarf-eh-prepare", "funclet-layout", "gc-lowering", "shadow-stack-gc-lowering", "gc-analysis",
    "fixup-statepoint-caller-saved", "stackmap-liveness", "tlshoist",
    "Local Dynamic TLS Access Clean-up", "indirectbr-expand", "callbrprepare", "scoped-noalias-aa",
    // Instrumentation, hardening and reports.
    "post-inline-ee-instrument", "fentry-insert", "xray-instrumentation", "patchable-function",
    "machine-sanmd", "pseudo-probe-inserter", "safe-stack", "kcfi", "x86-slh", "x86-seses",
    "x86-lvi-load", "x86-lvi-ret", "x86-return-thunks", "X86 Indirect Thunks",
    "X86 Indirect Branch Tracking", "X86 Windows Fixup Buffer Security Check",
    "X86 Discriminate Memory Operands", "X86 Insert Cache Prefetches", "stack-frame-layout",
    "regallocscoringpass"});

/// These only improve code, and by too little to measure on a processor that reorders instructions.
constexpr auto marginalPasses = std::to_array<std::string_view>({
    "mergeicmps", "expand-memcmp", "partially-inline-libcalls", "consthoist",
    "x86-partial-reduction", "x86-domain-reassignment", "early-tailduplication", "stack-coloring",
    "early-ifcvt", "machine-combiner", "lrshrink", "x86-optimize-LEAs", "x86-cf-opt",
    "x86-avoid-SFB", "detect-dead-lanes", "machine-scheduler", "machinelicm", "postra-machine-sink",
    "machine-latecleanup", "post-RA-sched", "x86-execution-domain-fix",
    "X86 Atom pad short functions"});
// clang-format on

} // namespace

void LeanPassManager::add(llvm::Pass *pass) {
  const llvm::PassInfo *info = llvm::Pass::lookupPassInfo(pass->getPassID());
  const std::string_view name = info ? info->getPassArgument() : pass->getPassName();
  if (std::ranges::count(idlePasses, name) + std::ranges::count(marginalPasses, name) > 0)
    delete pass;
  else
    PassManager::add(pass);
}

} // namespace stacc::codegen
