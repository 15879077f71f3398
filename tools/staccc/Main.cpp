#include "lib/aot/Cpu.h"
#include "lib/aot/Linker.h"
#include "lib/driver/Build.h"
#include "lib/driver/Process.h"
#include "tools/common/CommandLine.h"

using namespace stacc;
using driver::Product;

namespace {

constexpr const char *synopsis = "Usage: staccc [OPTIONS] FILE\n";

constexpr const char *footer = R"help(A FILE of - is standard input. The linker is $CC, or else cc.
The status is 1 after an error in the program or the build, and 2 for wrong usage.

Examples:
  staccc hello.stacc && ./hello
  staccc --cpu=native nbody.stacc -o bin/nbody
  staccc --emit=ir fib.stacc
  staccc -c hello.stacc && cc hello.o "$(staccc --print-runtime)" -lm -o hello)help";

std::string checkCpu(const std::string &name) {
  if (name == "native")
    return "";
  const std::vector<std::string> names = aot::cpuNames();
  if (std::ranges::find(names, name) != names.end())
    return "";
  return "unknown CPU `" + name + "`; choose from native, " + CLI::detail::join(names, ", ");
}

void addProductFlags(tools::CommandLine &line, Product &product) {
  const std::map<std::string, Product> stages = {
      {"ast", Product::Ast}, {"ir", Product::Ir}, {"llvm", Product::Llvm}};
  auto *object =
      line.add_flag_callback("-c", [&] { product = Product::Object; }, "Write an object file");
  auto *assembly =
      line.add_flag_callback("-S", [&] { product = Product::Assembly; }, "Write assembly");
  auto *emit = line.add_option_function<std::string>(
      "--emit", [&product, stages](const std::string &stage) { product = stages.at(stage); },
      "Print a stage as text: ast, ir or llvm");
  emit->option_text("STAGE")->check(CLI::IsMember(stages));
  object->option_text(" ")->excludes(assembly, emit);
  assembly->option_text(" ")->excludes(emit);
}

int runTool(int argc, char **argv) {
  driver::Settings settings;
  driver::BuildRequest request;
  bool printRuntime = false;
  bool printGdbScript = false;

  tools::CommandLine line("staccc", "Compiles a Stacc program to a native executable.", synopsis);
  line.footer(footer);
  auto addPath = [&](const char *name, std::optional<std::string> &path, const char *help) {
    line.add_option_function<std::string>(
            name, [&path](const std::string &text) { path = text; }, help)
        ->option_text("PATH");
  };
  addPath("-o", request.output, "Write there, or with - to standard output");
  addProductFlags(line, request.product);
  line.addCompilerFlags(settings);
  line.add_option("--cpu", request.cpu, "Use all that a CPU offers: native, or its name")
      ->option_text("NAME")
      ->check(checkCpu);
  line.add_flag("--static", request.isStatic, "Link the C library, and GMP, statically too");
  addPath("--depfile", request.depfile, "List the program's files there, for Make or Ninja");
  line.add_option_function<std::string>(
          "--depfile-format",
          [&](const std::string &name) {
            request.depfileFormat =
                name == "make" ? aot::DepfileFormat::Make : aot::DepfileFormat::Ninja;
          },
          "Whose quoting the depfile has: make or ninja")
      ->option_text("NAME")
      ->check(CLI::IsMember({"make", "ninja"}));
  line.add_flag("--print-runtime", printRuntime, "Print the path of the runtime library");
  line.add_flag("--print-gdb-script", printGdbScript, "Print the path of the printers for gdb");
  const std::vector<std::string> operands = line.parseOrExit(argc, argv);

  if (printRuntime || printGdbScript) {
    driver::printOutput((printRuntime ? aot::runtimeLibraryPath() : aot::gdbScriptPath()) + '\n');
    return 0;
  }
  if (operands.empty())
    line.failUsage("no file to compile");
  if (operands.size() > 1)
    line.failUsage("more than one file; name the main one, which imports the others");
  request.input = operands[0];
  return driver::build(request, settings);
}

} // namespace

int main(int argc, char **argv) {
  driver::startProcess("staccc");
  driver::endProcess(runTool(argc, argv));
}
