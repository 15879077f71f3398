#include "lib/jit/Background.h"

#include <csignal>
#include <pthread.h>
#include <sched.h>

namespace stacc::jit {
namespace {

/// LLVM recurses along chains of instructions. Only what it touches takes memory.
constexpr size_t stackSize = size_t{256} << 20;

} // namespace

void *BackgroundTask::run(void *argument) {
  const std::unique_ptr<std::shared_ptr<Shared>> holder(
      static_cast<std::shared_ptr<Shared> *>(argument));
  Shared &task = **holder;
  task.result = task.work();
  task.isDone.store(true, std::memory_order_release);
  task.isDone.notify_one();
  return nullptr;
}

std::unique_ptr<BackgroundTask> BackgroundTask::start(const Work &work) {
  auto task = std::make_unique<BackgroundTask>();
  task->shared->work = work;
  auto *holder = new std::shared_ptr<Shared>(task->shared);

  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackSize);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  // A thread starts with the mask of the one that makes it.
  sigset_t all;
  sigset_t earlier;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &earlier);
  pthread_t thread;
  const bool hasStarted = pthread_create(&thread, &attributes, run, holder) == 0;
  pthread_sigmask(SIG_SETMASK, &earlier, nullptr);
  pthread_attr_destroy(&attributes);
  if (hasStarted)
    return task;
  delete holder;
  return nullptr;
}

std::string BackgroundTask::takeResult() {
  shared->isDone.wait(false, std::memory_order_acquire);
  return std::move(shared->result);
}

unsigned countProcessors() {
  cpu_set_t allowed;
  // It fails only where there are too many to fit.
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : CPU_SETSIZE;
}

} // namespace stacc::jit
