#include "lib/jit/PerfMap.h"

#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::jit {
namespace {

namespace jitlink = llvm::jitlink;
namespace orc = llvm::orc;
using llvm::Error;

bool isWanted() {
  if (const char *choice = std::getenv("STACC_PERF_MAP"))
    return std::string_view(choice) == "1";
  // perf sets this for the command that it runs.
  return std::getenv("PERF_BUILDID_DIR") != nullptr;
}

/// Anyone can guess the name, so only a file that this call has made will do. Gives -1 otherwise.
int createMap() {
  const std::string path = "/tmp/perf-" + std::to_string(getpid()) + ".map";
  unlink(path.c_str());
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (file < 0)
    return file;
  // It must not stand in for a standard stream that is closed.
  const int moved = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(file);
  return moved;
}

class MapWriter : public orc::ObjectLinkingLayer::Plugin {
public:
  explicit MapWriter(int map) : map(map) {}

  void modifyPassConfig(orc::MaterializationResponsibility &, jitlink::LinkGraph &,
                        jitlink::PassConfiguration &passes) override {
    // Code refers to a local function by its offset, so the linker would drop the name.
    passes.PrePrunePasses.emplace_back(jitlink::markAllSymbolsLive);
    passes.PostAllocationPasses.emplace_back([this](jitlink::LinkGraph &graph) {
      for (const jitlink::Symbol *symbol : graph.defined_symbols())
        if (symbol->isCallable() && symbol->hasName())
          dprintf(map, "%" PRIx64 " %" PRIx64 " %s\n", symbol->getAddress().getValue(),
                  symbol->getSize(), symbol->getName().str().c_str());
      return Error::success();
    });
  }

  Error notifyFailed(orc::MaterializationResponsibility &) override { return Error::success(); }
  Error notifyRemovingResources(orc::JITDylib &, orc::ResourceKey) override {
    return Error::success();
  }
  void notifyTransferringResources(orc::JITDylib &, orc::ResourceKey, orc::ResourceKey) override {}

private:
  int map;
};

} // namespace

void describeToPerf(orc::ObjectLinkingLayer &layer) {
  static const int map = isWanted() ? createMap() : -1;
  if (map >= 0)
    layer.addPlugin(std::make_shared<MapWriter>(map));
}

} // namespace stacc::jit
