// The code of recent steps, each kept while the bindings and types that it assumed still hold.
#pragma once

#include "lib/codegen/Reusable.h"
#include "lib/driver/JitProgram.h"
#include "lib/repl/Steps.h"

#include <list>

namespace stacc::repl {

class KeptCode {
public:
  /// Code that is ready to run, and the image that places its errors in the present input.
  struct Loaded {
    std::shared_ptr<driver::JitProgram> program;
    std::string image;
  };

  /// These must outlive it.
  KeptCode(const ast::Program &program, const driver::Settings &settings)
      : program(program), settings(settings) {}

  /// Finds or compiles code for a step of the input that began at `start`, for these names and the
  /// data stack as it is. Gives nothing after a message.
  std::optional<Loaded> codeFor(Step step, const ast::Program::Mark &start,
                                std::span<rt::Value> names, driver::PhaseTimer &timer);
  /// Forgets the code that may refer to what the program has gained since `mark`.
  void rollBack(const ast::Program::Mark &mark);

private:
  struct Entry {
    Wording wording;
    /// The start of the input that it was compiled for.
    ast::Program::Mark start;
    codegen::Reusable reusable;
    /// Holds the words of the image's sites.
    std::set<std::string, std::less<>> words;
    std::shared_ptr<driver::JitProgram> code;
  };

  std::optional<Loaded> compile(ast::BlockId block, std::span<rt::Value> names,
                                codegen::Reusable *reusable, driver::PhaseTimer &timer);
  Entry *find(const Wording &wording, std::span<const rt::Value> names);
  [[nodiscard]] std::string imageFor(const Entry &entry, const Wording &wording) const;

  const ast::Program &program;
  const driver::Settings &settings;
  /// The one that was used last comes first.
  std::list<Entry> entries;
};

} // namespace stacc::repl
