// Work on a thread of its own.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>

namespace stacc::jit {

/// Nobody has to wait for it: when this is destroyed or the process ends, the work is left behind.
/// So the work must own all that it touches.
class BackgroundTask {
public:
  using Work = std::function<std::string()>;

  /// The thread takes no signals. Gives null if the system has no thread to give.
  static std::unique_ptr<BackgroundTask> start(const Work &work);

  [[nodiscard]] bool isDone() const { return shared->isDone.load(std::memory_order_acquire); }
  /// Waits if it must. Call it once.
  std::string takeResult();

private:
  struct Shared {
    Work work;
    std::string result;
    std::atomic<bool> isDone = false;
  };
  static void *run(void *argument);

  std::shared_ptr<Shared> shared = std::make_shared<Shared>();
};

/// How many this process may run on at a time.
unsigned countProcessors();

} // namespace stacc::jit
