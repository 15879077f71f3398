// From the tree to machine code: the one way in for the JIT, the REPL and executables.
#pragma once

#include "lib/ast/Program.h"
#include "lib/ir/Optimizations.h"
#include "runtime/Layout.h"

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace stacc::codegen {

/// `void()`: runs the program. Defined by an object that is not standalone.
inline constexpr std::string_view entrySymbol = "stacc_main";
/// Arrays of rt::Value, one for each name and constant. The host defines them for such an object.
inline constexpr std::string_view namesSymbol = "stacc_names";
inline constexpr std::string_view constantsSymbol = "stacc_constants";

enum class Output : uint8_t { Ir, Llvm, Assembly, Object };

struct Reusable;

/// What earlier REPL inputs left behind. The code is made for these values, and hands an error back
/// to the host as it would to a handler.
struct Session {
  std::span<const rt::Value> stack;
  /// By NameId; it may be shorter than the program's names.
  std::span<const rt::Value> names;
  /// Filled in if it is set. Otherwise the code may run only once.
  Reusable *reusable = nullptr;
};

struct Options {
  unsigned optimization = 2;
  Output output = Output::Object;
  /// Define `main`, and carry the image, the names and the constants in the object.
  bool standalone = false;
  /// The host's data, but for a session's names, will lie within 2 GB of the code.
  bool isHostNear = false;
  /// A CPU's name, "native", or empty for any CPU of the architecture.
  std::string cpu;
  bool debugInfo = false;
  /// The path of the printers that gdb should load with an executable.
  std::string debuggerScript;
  ir::Switches switches;
  /// Check the IR after every pass.
  bool verify = false;
  std::optional<Session> session;
  /// Called with its name as each phase ends.
  std::function<void(std::string_view)> phaseEnded = [](std::string_view) {};
  /// Called for each word at which the code is slower than it could be.
  std::function<void(SourceSpan, std::string_view)> remark;
};

struct Compiled {
  /// Text or an object file, as `Options::output` asks.
  std::string output;
  std::string image;
  size_t constantCount = 0;
  /// The names that the code may bind.
  std::vector<ast::NameId> boundNames;
  ir::Tally fired;
};

/// Compiles the block `main` of a program that has no errors, and all that it reaches.
Compiled compile(const ast::Program &program, ast::BlockId main, const Options &options);

} // namespace stacc::codegen
