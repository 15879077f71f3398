#include "runtime/host/Start.h"

#include "runtime/host/Run.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Output.h"
#include "runtime/values/Numbers.h"

#include <cstdlib>
#include <unistd.h>

namespace stacc::rt {
namespace {

/// EX_SOFTWARE: the fault is ours, not the program's.
constexpr int leakStatus = 70;

bool isSwitchedOn(const char *variable) {
  const char *value = std::getenv(variable);
  return value && *value && std::string_view(value) != "0";
}

} // namespace

int finish(std::span<Value> names, int status) {
  flushOutput();
  if (status == 0 && wasOutputLost())
    status = 1;
  const bool wantsStats = isSwitchedOn("STACC_STATS");
  const bool checksLeaks = isSwitchedOn("STACC_CHECK_LEAKS");
  if (!wantsStats && !checksLeaks)
    return status;

  releaseAll(names);
  std::ranges::fill(names, Value{});
  resetStack();
  unloadImage();
  const size_t live = countLiveBlocks();
  const bool leaks = checksLeaks && live != 0;
  if (wantsStats || leaks) {
    Buffer line;
    appendInteger(line << "stacc: live objects ", static_cast<int64_t>(live));
    appendInteger(line << ", allocations ", static_cast<int64_t>(heap.allocations));
    appendInteger(line << ", items copied ", static_cast<int64_t>(heap.itemsCopied));
    writeAll(STDERR_FILENO, (line << '\n').view());
  }
  return leaks ? leakStatus : status;
}

} // namespace stacc::rt

int stacc_start(int argc, char **argv, void (*entry)(), const char *image, stacc::rt::Value *names,
                int64_t nameCount, stacc::rt::Value *constants) {
  using namespace stacc::rt;
  if (!initialize({argv + std::min(argc, 1), argv + argc}))
    return 1;
  const Outcome outcome = loadImage(image, constants) ? runGuarded(entry, 0) : Outcome::Fatal;
  if (outcome == Outcome::Finished)
    return finish({names, names + nameCount}, 0);
  reportError();
  return outcome == Outcome::Exited ? exitStatus() : 1;
}
