// A switch of stacks rather than a thread: signals, the allocator and the kernel's scheduler then
// go on seeing one thread.
#include "lib/driver/LargeStack.h"

#include "lib/driver/Process.h"

#include <llvm/Support/Compiler.h>

#include <sys/mman.h>
#include <ucontext.h>

#if LLVM_ADDRESS_SANITIZER_BUILD
#include <sanitizer/common_interface_defs.h>
#else
// NOLINTBEGIN(readability-identifier-naming)
#define __sanitizer_start_switch_fiber(...)
#define __sanitizer_finish_switch_fiber(...)
// NOLINTEND(readability-identifier-naming)
#endif

namespace stacc::driver {
namespace {

constexpr size_t stackSize = size_t{LLVM_ADDRESS_SANITIZER_BUILD ? 1024 : 256} << 20;
constexpr size_t guardSize = size_t{1} << 20;

/// Null while the ordinary stack is in use.
const std::function<void()> *running = nullptr;

void runWork() {
  [[maybe_unused]] const void *outerBottom = nullptr;
  [[maybe_unused]] size_t outerSize = 0;
  __sanitizer_finish_switch_fiber(nullptr, &outerBottom, &outerSize);
  (*running)();
  running = nullptr;
  __sanitizer_start_switch_fiber(nullptr, outerBottom, outerSize);
}

} // namespace

void onLargeStack(const std::function<void()> &work) {
  if (running)
    return work();
  // What grows down does not count against `ulimit -d`.
  void *stack =
      mmap(nullptr, stackSize, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_GROWSDOWN, -1, 0);
  if (stack == MAP_FAILED)
    failOutOfMemory();
  mprotect(stack, guardSize, PROT_NONE);
  // Most programs touch a few pages, far less than one huge page takes to clear.
  madvise(stack, stackSize, MADV_NOHUGEPAGE);

  ucontext_t outer;
  ucontext_t inner;
  getcontext(&inner);
  inner.uc_stack = {.ss_sp = stack, .ss_flags = 0, .ss_size = stackSize};
  inner.uc_link = &outer;
  makecontext(&inner, runWork, 0);
  [[maybe_unused]] void *fakeStack = nullptr;
  running = &work;
  // This returns a second time when the work is done. swapcontext would do the same, but the
  // sanitizers warn of each program that calls it.
  getcontext(&outer);
  if (running) {
    __sanitizer_start_switch_fiber(&fakeStack, stack, stackSize);
    setcontext(&inner);
  }
  __sanitizer_finish_switch_fiber(fakeStack, nullptr, nullptr);
  munmap(stack, stackSize);
}

} // namespace stacc::driver
