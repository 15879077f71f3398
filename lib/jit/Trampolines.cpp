#include "lib/jit/Trampolines.h"

#include <llvm/ExecutionEngine/Orc/OrcABISupport.h>
#include <llvm/Support/MathExtras.h>
#include <llvm/Support/Memory.h>

namespace stacc::jit {
namespace {

#ifdef __aarch64__
using Abi = llvm::orc::OrcAArch64;
#elif defined(__x86_64__)
using Abi = llvm::orc::OrcX86_64_SysV;
#else
#error "the JIT has no trampolines for this processor"
#endif

} // namespace

std::unique_ptr<Trampolines> Trampolines::make(size_t count, Resolve resolve) {
  const size_t offset = llvm::alignTo(Abi::ResolverCodeSize, Abi::PointerSize);
  // The resolver's address follows the last trampoline, aligned.
  const size_t size = offset + count * Abi::TrampolineSize + 2 * Abi::PointerSize;
  auto self = std::make_unique<Trampolines>();
  char *resolver = self->pages.map(size);
  if (!resolver)
    return nullptr;
  self->resolve = std::move(resolve);
  self->first = reinterpret_cast<uintptr_t>(resolver + offset);

  using Address = llvm::orc::ExecutorAddr;
  Abi::writeResolverCode(resolver, Address::fromPtr(resolver), Address::fromPtr(&enter),
                         Address::fromPtr(self.get()));
  Abi::writeTrampolines(resolver + offset, Address(self->first), Address::fromPtr(resolver), count);
  using llvm::sys::Memory;
  if (Memory::protectMappedMemory({resolver, size}, Memory::MF_READ | Memory::MF_EXEC))
    return nullptr;
  return self;
}

uintptr_t Trampolines::addressOf(size_t index) const { return first + index * Abi::TrampolineSize; }

uintptr_t Trampolines::enter(const Trampolines *self, uintptr_t trampoline) {
  return self->resolve((trampoline - self->first) / Abi::TrampolineSize);
}

} // namespace stacc::jit
