#include "lib/driver/Build.h"

#include "lib/aot/Depfile.h"
#include "lib/aot/Linker.h"
#include "lib/aot/OutputFile.h"
#include "lib/ast/Dump.h"
#include "lib/driver/LargeStack.h"
#include "lib/driver/Process.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <unistd.h>

namespace stacc::driver {
namespace {

namespace fs = std::filesystem;

std::string defaultOutput(const BuildRequest &request) {
  const bool unnamed = request.input == "-";
  std::string stem = unnamed ? "a" : fs::path(request.input).stem().string();
  switch (request.product) {
  case Product::Executable:
    return unnamed ? "a.out" : stem == "-" ? "./-" : stem;
  case Product::Object:
    return stem + ".o";
  case Product::Assembly:
    return stem + ".s";
  default:
    return "-";
  }
}

/// The program's sources that are files, which a library built into a front end is not.
std::vector<std::string> sourceFiles(const SourceManager &sources) {
  std::vector<std::string> paths;
  for (uint32_t i = 0; i < sources.size(); ++i)
    if (sources.file(i).onDisk)
      paths.push_back(sources.file(i).path);
  return paths;
}

/// Whether `path` is, under any of its names, a source of this program or of another.
bool isSource(const std::string &path, std::span<const std::string> sources) {
  std::error_code error;
  if (path == "-" || !fs::is_regular_file(path, error))
    return false;
  auto isSameFile = [&](const std::string &other) { return fs::equivalent(path, other, error); };
  auto hasExtension = [&](const frontend::Language &language) {
    return path.ends_with(language.extension) ||
           fs::canonical(path, error).string().ends_with(language.extension);
  };
  return std::ranges::any_of(sources, isSameFile) ||
         std::ranges::any_of(frontend::languages(), hasExtension);
}

aot::Error checkOutputs(const BuildRequest &request, const std::string &output,
                        std::vector<std::string> sources) {
  if (request.input == "-")
    sources.emplace_back("/dev/stdin");
  for (const std::string &path : {output, request.depfile.value_or("-")})
    if (isSource(path, sources))
      return fmt::format("refusing to overwrite the source file `{}`; name another output", path);

  std::error_code ignored;
  auto resolve = [&](const std::string &path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  if (request.depfile && resolve(*request.depfile) == resolve(output))
    return fmt::format("`{}` cannot be both the output and the depfile", output);

  const bool isBinary =
      request.product == Product::Executable || request.product == Product::Object;
  if (isBinary && output == "-" && isatty(STDOUT_FILENO))
    return "refusing to write machine code to a terminal";
  return std::nullopt;
}

codegen::Output outputFor(Product product) {
  switch (product) {
  case Product::Assembly:
    return codegen::Output::Assembly;
  case Product::Llvm:
    return codegen::Output::Llvm;
  case Product::Ir:
    return codegen::Output::Ir;
  default:
    return codegen::Output::Object;
  }
}

aot::Error produce(Compilation &compilation, const BuildRequest &request, std::string &bytes) {
  if (request.product == Product::Ast) {
    onLargeStack([&] { bytes = ast::dump(compilation.program(), compilation.main()); });
    return std::nullopt;
  }
  codegen::Options options;
  options.output = outputFor(request.product);
  options.standalone = true;
  options.cpu = request.cpu;
  options.debuggerScript = aot::gdbScriptPath();
  bytes = compilation.compile(std::move(options)).output;
  if (request.product != Product::Executable)
    return std::nullopt;

  const std::string object = std::move(bytes);
  const auto linkage = request.isStatic ? aot::Linkage::Static : aot::Linkage::Dynamic;
  aot::Error error = aot::link(object, linkage, bytes);
  compilation.endPhase("link");
  return error;
}

aot::Error buildParsed(Compilation &compilation, const BuildRequest &request) {
  const std::string output = request.output.value_or(defaultOutput(request));
  const std::vector<std::string> sources = sourceFiles(compilation.program().sources);
  if (aot::Error error = checkOutputs(request, output, sources))
    return error;
  std::string bytes;
  if (aot::Error error = produce(compilation, request, bytes))
    return error;
  // The depfile comes first, so that a new output never stands beside an old list of imports.
  if (request.depfile)
    if (aot::Error error = aot::writeDepfile(
            *request.depfile, request.depfileFormat.value_or(aot::likelyDepfileFormat()), output,
            sources))
      return error;
  const bool isExecutable = request.product == Product::Executable;
  return aot::writeOutput(output, bytes,
                          isExecutable ? aot::FileKind::Executable : aot::FileKind::Data);
}

} // namespace

int build(const BuildRequest &request, const Settings &settings) {
  Compilation compilation(settings);
  if (!compilation.parse(inputNamed(request.input)))
    return failureStatus;
  if (aot::Error error = buildParsed(compilation, request))
    return reportError(*error);
  compilation.endPhase("write");
  compilation.reportTotal();
  return 0;
}

} // namespace stacc::driver
