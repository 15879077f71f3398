#include "lib/driver/Run.h"

#include "lib/driver/Process.h"
#include "lib/jit/Unit.h"
#include "runtime/host/Start.h"

namespace stacc::driver {

int run(const SourceInput &input, std::vector<std::string> arguments, const Settings &settings) {
  Compilation compilation(settings);
  if (!compilation.parse(input, arguments))
    return failureStatus;
  codegen::Options options;
  options.cpu = "native";
  const codegen::Compiled compiled = compilation.compile(std::move(options));

  std::vector<rt::Value> names(compilation.program().names.size());
  std::vector<rt::Value> constants(compiled.constantCount);
  std::string error;
  const auto unit =
      jit::Unit::link(compiled.output, {names.data(), constants.data(), settings.debugInfo}, error);
  if (!unit)
    return reportError("cannot load the compiled code: " + error);
  compilation.endPhase("link");

  arguments.insert(arguments.begin(), input.path);
  std::vector<char *> argv;
  argv.reserve(arguments.size() + 1);
  for (std::string &argument : arguments)
    argv.push_back(argument.data());
  argv.push_back(nullptr);
  const int status =
      stacc_start(static_cast<int>(arguments.size()), argv.data(), unit->entry(),
                  compiled.image.data(), names.data(), std::ssize(names), constants.data());
  compilation.endLastPhase("run");
  return status;
}

} // namespace stacc::driver
