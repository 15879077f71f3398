// A program on its way into this process: it joins the compiler to the JIT's engine.
#pragma once

#include "lib/codegen/tiers/Translation.h"
#include "lib/driver/Compilation.h"
#include "lib/jit/Engine.h"

namespace stacc::driver {

class JitProgram : private jit::CodeSource {
public:
  /// The program must outlive it.
  JitProgram(const ast::Program &program, ast::BlockId main, const Settings &settings,
             std::optional<codegen::Session> session = std::nullopt);

  /// All but the program that its code depends on. Gives nothing if it has to be compiled anew for
  /// the sake of a report.
  [[nodiscard]] std::optional<std::string> describeSettings() const;
  [[nodiscard]] const ast::Program &program() const { return request.program(); }

  /// Compiles as much as has to be compiled before anything runs.
  jit::Code compile(PhaseTimer &timer);
  /// Takes what `compile` gave, here or in an earlier process. `names` is for a session's. Gives
  /// false after a message.
  bool load(jit::Code code, PhaseTimer &timer, rt::Value *names = nullptr);

  /// After `load`.
  jit::Engine &engine() { return *loaded; }
  /// After `compile`: the names that the code may bind.
  std::vector<ast::NameId> boundNames;
  /// Called before the process ends because loaded code proves not to fit the program.
  std::function<void()> onMismatch = [] {};

private:
  void withCompiler(const std::function<void()> &work) override;
  std::vector<PointId> calleesOf(PointId point) override { return translation->calleesOf(point); }
  jit::BackgroundTask::Work lower(codegen::Tier tier, const jit::Schedule::Batch &batch) override {
    return translation->lower(tier, batch.points, batch.copies);
  }
  void report(const jit::Piece &piece, Duration taken) override;
  [[noreturn]] void failToLink(const std::string &reason) override;

  Request request;
  const PhaseTimer reporter;
  const bool isTiered;
  uint64_t fingerprint = 0;
  /// After a hit in the cache, it is made only if more code is needed.
  std::optional<codegen::Translation> translation;
  std::optional<jit::Engine> loaded;
};

} // namespace stacc::driver
