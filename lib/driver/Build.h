#pragma once

#include "lib/aot/Depfile.h"
#include "lib/driver/Compilation.h"

namespace stacc::driver {

enum class Product : uint8_t { Executable, Object, Assembly, Llvm, Ir, Ast };

struct BuildRequest {
  std::string input;
  /// Absent to name it after the input.
  std::optional<std::string> output;
  std::optional<std::string> depfile;
  std::optional<aot::DepfileFormat> depfileFormat;
  Product product = Product::Executable;
  std::string cpu;
  bool isStatic = false;
};

/// Compiles a program to a file. Gives the tool's exit status.
int build(const BuildRequest &request, const Settings &settings);

} // namespace stacc::driver
