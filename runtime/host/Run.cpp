// Both stacks lie in one mapping, and grow away from its middle:
//
//   guard | margin | <- call stack | data stack -> | margin | guard
#include "runtime/host/Run.h"

#include "runtime/host/Diagnostic.h"
#include "runtime/host/Error.h"
#include "runtime/host/Resources.h"
#include "runtime/host/Stack.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Input.h"
#include "runtime/io/Process.h"
#include "runtime/memory/MemoryLimit.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#ifdef STACC_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

stacc::rt::State stacc_state;

namespace stacc::rt {

volatile std::sig_atomic_t isInterruptRequested;

namespace {

constexpr size_t mebibyte = size_t{1} << 20;
constexpr size_t largestCallStack = 1024 * mebibyte;
constexpr size_t smallestCallStack = 4 * mebibyte;
/// With the largest call stack, that is 2^24 values.
constexpr size_t callStackPerDataStack = 4;
/// Beyond each limit, for the runtime's frames and for code that checks only after it has pushed.
constexpr size_t margin = mebibyte;
constexpr size_t guardSize = mebibyte;
/// How much of each stack an ordinary program touches, in small pages that stay mapped.
constexpr size_t shallowDepth = mebibyte;

char *middle;
size_t callStackSize;
StackSizes currentBounds;

ucontext_t hostContext;
void (*volatile runningBody)();
volatile Outcome lastOutcome;
volatile bool didReturn = true;

size_t dataStackSize() { return callStackSize / callStackPerDataStack; }
char *callStackEnd() { return middle - callStackSize - margin; }

void adviseDeepParts(int advice) {
  madvise(callStackEnd(), callStackSize + margin - shallowDepth, advice);
  madvise(middle + shallowDepth, dataStackSize() + margin - shallowDepth, advice);
}

bool mapStacks() {
  const size_t usable = callStackSize + dataStackSize() + 2 * margin;
  const size_t total = usable + 2 * guardSize;
  void *mapping =
      mmap(nullptr, total, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED)
    return false;
  char *start = static_cast<char *>(mapping) + guardSize;
  if (mprotect(start, usable, PROT_READ | PROT_WRITE) != 0) {
    munmap(mapping, total);
    return false;
  }
  middle = start + margin + callStackSize;
  adviseDeepParts(MADV_HUGEPAGE);
  return true;
}

/// Leaves most of a capped address space to the heap.
size_t affordableCallStack() {
  size_t size = largestCallStack;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      size = std::min<size_t>(size, std::bit_floor(limit.rlim_cur / 3));
  return std::max(size, smallestCallStack);
}

/// Tells AddressSanitizer which stack is in use.
struct StackSwitch {
#ifdef STACC_ADDRESS_SANITIZER
  STACC_LEAVES_STACK void beforeEntering() {
    __sanitizer_start_switch_fiber(&hostFakeStack, callStackEnd(), middle - callStackEnd());
  }
  STACC_LEAVES_STACK void afterEntering() {
    __sanitizer_finish_switch_fiber(nullptr, &hostBottom, &hostSize);
  }
  STACC_LEAVES_STACK void beforeLeaving() {
    __sanitizer_start_switch_fiber(nullptr, hostBottom, hostSize);
  }
  STACC_LEAVES_STACK void afterLeaving() {
    __sanitizer_finish_switch_fiber(hostFakeStack, nullptr, nullptr);
    if (!didReturn)
      __asan_unpoison_memory_region(callStackEnd(), middle - callStackEnd());
  }

  void *hostFakeStack;
  const void *hostBottom;
  size_t hostSize;
#else
  void beforeEntering() {}
  void afterEntering() {}
  void beforeLeaving() {}
  void afterLeaving() {}
#endif
} stackSwitch;

STACC_LEAVES_STACK void runBody() {
  // This stack has no frame further out, so a backtrace should end here and not in `??`.
#if defined(__GCC_HAVE_DWARF2_CFI_ASM) && defined(__x86_64__)
  asm(".cfi_undefined rip");
#elif defined(__GCC_HAVE_DWARF2_CFI_ASM) && defined(__aarch64__)
  asm(".cfi_undefined x30");
#endif
  stackSwitch.afterEntering();
  runningBody();
  if (!isFailing())
    flushOutput();
  didReturn = true;
  leave(isFailing() ? Outcome::Failed : Outcome::Finished);
}

// getcontext and setcontext, unlike siglongjmp, may cross between stacks in a hardened build.
[[gnu::noinline]] STACC_LEAVES_STACK void switchToBody(void (*body)()) {
  static ucontext_t context;
  getcontext(&context);
  context.uc_stack.ss_sp = callStackEnd();
  context.uc_stack.ss_size = middle - callStackEnd();
  makecontext(&context, runBody, 0);

  runningBody = body;
  getcontext(&hostContext);
  if (runningBody) {
    stackSwitch.beforeEntering();
    setcontext(&context);
  }
  stackSwitch.afterLeaving();
}

} // namespace

bool initialize(std::span<char *const> arguments) {
  for (callStackSize = affordableCallStack(); !mapStacks(); callStackSize /= 2) {
    if (callStackSize == smallestCallStack) {
      Diagnostic diagnostic;
      diagnostic.message = "out of memory: there is no room for the stacks";
      report(diagnostic);
      return false;
    }
  }
  placeDataStack(reinterpret_cast<Value *>(middle));
  limitMemory();
  holdClosedStandardStreams();
  setArguments(arguments);
  configureAllocator();
  // A file that outgrows its limit should be an error like a full disk, not the end of the process.
  std::signal(SIGXFSZ, SIG_IGN);
  return true;
}

Outcome runGuarded(void (*body)(), int64_t handlers) {
  stacc_state.site = nowhereSite;
  stacc_state.handlers = handlers;
  stacc_state.failing = 0;
  isInterruptRequested = 0;
  didReturn = false;
  switchToBody(body);

  stacc_state.floor = dataStack().data();
  giveBackResourcesBeyond(-1);
  if (!didReturn)
    File::closeAbandoned();
  if (!didReturn && lastOutcome != Outcome::Failed)
    abandonError();
  flushOutput();
  return lastOutcome;
}

Outcome run(void (*entry)()) {
  forgetEndOfInput();
  limitMemory();
  const Outcome outcome = runGuarded(entry, 1);
  // An overflow has touched all of a stack. The host rewrites the data stack from its snapshot.
  if (outcome == Outcome::Fatal || outcome == Outcome::Interrupted)
    adviseDeepParts(MADV_DONTNEED);
  return outcome;
}

STACC_LEAVES_STACK void leave(Outcome outcome) {
  lastOutcome = outcome;
  runningBody = nullptr;
  stackSwitch.beforeLeaving();
  setcontext(&hostContext);
  __builtin_trap();
}

StackSizes stacksInUse() {
  const char *frame = static_cast<char *>(__builtin_frame_address(0));
  const bool isOnStack = frame >= callStackEnd() && frame < middle;
  return {.calls = isOnStack ? static_cast<size_t>(middle - frame) : 0,
          .data = dataStack().size_bytes()};
}

StackSizes largestStacks() { return {.calls = callStackSize, .data = dataStackSize()}; }

void boundStacks(StackSizes bounds) {
  // Whole margins keep the ranges on page boundaries, and clear of all that is in use.
  const auto reach = [](size_t bound, size_t largest) {
    return std::min(bound / margin * margin + margin, largest) + margin;
  };
  const size_t calls = reach(bounds.calls, callStackSize);
  if (const size_t old = reach(currentBounds.calls, callStackSize); calls < old)
    madvise(middle - old, old - calls, MADV_DONTNEED);
  const size_t data = reach(bounds.data, dataStackSize());
  if (const size_t old = reach(currentBounds.data, dataStackSize()); data < old)
    madvise(middle + data, old - data, MADV_DONTNEED);
  currentBounds = bounds;
  stacc_state.callStackLimit = reinterpret_cast<uintptr_t>(middle - bounds.calls);
  stacc_state.limit = reinterpret_cast<Value *>(middle) + bounds.data / sizeof(Value);
}

bool isRunning() { return runningBody != nullptr; }
bool wasAbandoned() { return !didReturn; }

void requestInterrupt() { isInterruptRequested = 1; }

STACC_LEAVES_STACK void abandon() { leave(Outcome::Interrupted); }

STACC_LEAVES_STACK void honourInterrupt() {
  if (isRunning())
    abandon();
}

} // namespace stacc::rt
