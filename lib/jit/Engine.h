// Holds one program's code in this process, and gets more as the program asks for it.
//
// All of it runs on the program's thread, in calls from generated code. Each other thread gets an
// LLVM module and gives back an object file, and shares nothing else.
#pragma once

#include "lib/jit/Background.h"
#include "lib/jit/Code.h"
#include "lib/jit/Schedule.h"
#include "lib/jit/Trampolines.h"

#include <chrono>

namespace stacc::jit {

/// Where an engine's further code comes from.
class CodeSource {
public:
  using PointId = codegen::PointId;
  using Duration = std::chrono::steady_clock::duration;

  virtual ~CodeSource() = default;

  /// Runs `work` where the compiler has enough stack. The next two are called only from there.
  virtual void withCompiler(const std::function<void()> &work) = 0;
  virtual std::vector<PointId> calleesOf(PointId point) = 0;
  /// Gives the work that is left, which any thread may do, and whose result is an object file.
  virtual BackgroundTask::Work lower(codegen::Tier tier, const Schedule::Batch &batch) = 0;
  /// Told of each piece that is added during a run.
  virtual void report(const Piece &piece, Duration taken) = 0;
  /// Ends the process: code that the program has called cannot be linked.
  [[noreturn]] virtual void failToLink(const std::string &reason) = 0;
};

class Engine {
public:
  /// `names` must stay where it is. If it is null, the engine makes room for that many.
  Engine(Code code, CodeSource &source, rt::Value *names, size_t nameCount, bool tellsDebugger);
  Engine(const Engine &) = delete;
  Engine &operator=(const Engine &) = delete;
  ~Engine();

  /// Links the code so far, and makes sure that the program's start is among it. Gives the reason
  /// if it cannot. `endPhase` is called after each step of making code. With `guessesAtOnce`, a
  /// program that has no code yet starts the optimiser too.
  std::optional<std::string> load(const std::function<void(std::string_view)> &endPhase,
                                  bool guessesAtOnce);

  /// Makes this the engine that generated code calls, and gives the program's start.
  Unit::Entry enter();
  [[nodiscard]] const char *image() const { return code.image.c_str(); }
  [[nodiscard]] rt::Value *names() const { return addresses.names; }
  [[nodiscard]] rt::Value *constants() const { return addresses.constants; }

  /// After the last run: notes what the optimiser has finished, or that it has not. Gives whether
  /// `allCode` now differs from what the engine was given.
  bool takeStock();
  [[nodiscard]] const Code &allCode() const { return code; }

  // These are safe in a signal handler.

  /// Makes the next instruction of generated code fault, and so ends the engine's use.
  void forbidExecution();
  [[nodiscard]] bool isForbidden() const { return forbidden; }
  [[nodiscard]] bool holds(uintptr_t address) const;

private:
  using PointId = codegen::PointId;
  using Clock = std::chrono::steady_clock;

  struct Linked {
    std::unique_ptr<Unit> unit;
    Linked *earlier;
  };
  struct Pending {
    Piece piece;
    Clock::time_point start;
    std::unique_ptr<BackgroundTask> task;
    /// Nothing in it has proved hot yet.
    bool isGuess = false;
  };

  static uintptr_t pollRunningEngine(int64_t point);
  uintptr_t poll(PointId point);
  uintptr_t supply(PointId function);
  bool isStackDeep();
  void optimize(PointId hot, bool waits);
  void optimizeGuess();
  /// Gives false if the system has no thread to give.
  bool startTask(const Schedule::Batch &batch, const BackgroundTask::Work &work, bool isGuess);
  /// Links what the optimiser has finished, or with `waits` all that it has started. Gives whether
  /// there was any.
  bool collect(bool waits);
  void addOptimized(Piece piece, Clock::time_point start);
  Piece compileFirstCode(PointId function, const std::function<void(std::string_view)> &endPhase);
  bool mapData();
  /// These two give the reason if they fail.
  std::optional<std::string> link(const Piece &piece);
  std::optional<std::string> add(Piece piece);
  void refreshCells();

  Code code;
  CodeSource &source;
  Pace pace = Pace::fromEnvironment();
  size_t nameCount;
  LinkOptions addresses;
  Pages data;
  std::span<uintptr_t> board;
  std::optional<Schedule> schedule;
  std::unique_ptr<Trampolines> trampolines;
  /// A list, so that a signal handler never finds it half changed.
  std::atomic<Linked *> latest = nullptr;
  std::atomic<bool> forbidden = false;
  std::vector<Pending> pending;
  uintptr_t shallowestFrame = 0;
  bool hasNewPieces = false;
  bool canOptimize = true;
};

} // namespace stacc::jit
