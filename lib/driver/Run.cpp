#include "lib/driver/Run.h"

#include "lib/cache/Store.h"
#include "lib/driver/JitProgram.h"
#include "lib/driver/Process.h"
#include "runtime/host/Start.h"

namespace stacc::driver {
namespace {

struct CacheEntry {
  cache::Store store;
  cache::Key key;
};

std::optional<CacheEntry> entryFor(const JitProgram &program, ast::BlockId main,
                                   const Settings &settings) {
  if (!settings.usesCache || isRequested("STACC_NO_CACHE"))
    return std::nullopt;
  const std::optional<cache::Store> store = cache::Store::ofUser();
  const std::optional<std::string> described = program.describeSettings();
  if (!store || !described)
    return std::nullopt;
  const std::optional<cache::Key> key = cache::keyOf(program.program(), main, *described);
  return key ? std::optional(CacheEntry{*store, *key}) : std::nullopt;
}

int start(jit::Engine &engine, std::vector<std::string> &arguments, size_t nameCount) {
  std::vector<char *> argv;
  argv.reserve(arguments.size() + 1);
  for (std::string &argument : arguments)
    argv.push_back(argument.data());
  argv.push_back(nullptr);
  return stacc_start(static_cast<int>(arguments.size()), argv.data(), engine.enter(),
                     engine.image(), engine.names(), static_cast<int64_t>(nameCount),
                     engine.constants());
}

} // namespace

int run(const SourceInput &input, std::vector<std::string> arguments, const Settings &settings) {
  // Parsing is quick, and is done in every run: it gives the warnings, and finds the imports.
  Compilation compilation(settings);
  if (!compilation.parse(input, arguments))
    return failureStatus;
  JitProgram program(compilation.program(), compilation.main(), settings);

  const std::optional<CacheEntry> entry = entryFor(program, compilation.main(), settings);
  std::optional<jit::Code> code;
  if (entry) {
    if (const std::optional<std::string> bytes = entry->store.load(entry->key))
      code = jit::deserialize(*bytes);
    program.onMismatch = [&] { entry->store.remove(entry->key); };
    compilation.endPhase(code ? "cache hit" : "cache miss");
  }
  const bool isHit = code.has_value();
  if (!program.load(isHit ? std::move(*code) : program.compile(compilation), compilation))
    return failureStatus;

  arguments.insert(arguments.begin(), input.path);
  jit::Engine &engine = program.engine();
  const int status = start(engine, arguments, compilation.program().names.size());
  if (entry && (engine.takeStock() || !isHit))
    entry->store.save(entry->key, jit::serialize(engine.allCode()));
  compilation.endPhase("run");
  compilation.reportTotal();
  return status;
}

} // namespace stacc::driver
