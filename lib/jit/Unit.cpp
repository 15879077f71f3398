// Each unit is linked by an ORC session of its own, which ends as soon as the code is in place.
#include "lib/jit/Unit.h"

#include "lib/codegen/Compiler.h"
#include "lib/codegen/tiers/Plan.h"
#include "lib/jit/Debugger.h"
#include "lib/jit/Memory.h"
#include "lib/jit/PerfMap.h"
#include "lib/jit/Symbols.h"

#include <llvm/ExecutionEngine/Orc/DebugObjectManagerPlugin.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>

#include <optional>

namespace stacc::jit {
namespace {

namespace orc = llvm::orc;
using llvm::Error;

/// Defines only the symbols that an object asks for.
class HostSymbols : public orc::DefinitionGenerator {
public:
  explicit HostSymbols(const LinkOptions &options) : options(options) {}

  Error tryToGenerate(orc::LookupState &, orc::LookupKind, orc::JITDylib &library,
                      orc::JITDylibLookupFlags, const orc::SymbolLookupSet &wanted) override {
    orc::SymbolMap found;
    for (const auto &[name, flags] : wanted)
      if (std::optional<const void *> address = find(*name))
        found[name] = {orc::ExecutorAddr::fromPtr(*address), llvm::JITSymbolFlags::Exported};
    return library.define(orc::absoluteSymbols(std::move(found)));
  }

private:
  [[nodiscard]] std::optional<const void *> find(std::string_view name) const {
    // An empty array may well be null.
    if (name == codegen::namesSymbol)
      return options.names;
    if (name == codegen::constantsSymbol)
      return options.constants;
    if (name == codegen::boardSymbol)
      return options.board;
    if (name == codegen::pollSymbol)
      return reinterpret_cast<const void *>(options.poll);
    if (const void *address = findSymbol(name))
      return address;
    return std::nullopt;
  }

  LinkOptions options;
};

class Registrar : public orc::DebugObjectRegistrar {
public:
  explicit Registrar(std::optional<DebuggerEntry> &entry) : entry(entry) {}

  Error registerDebugObject(orc::ExecutorAddrRange object, bool) override {
    entry.emplace(AddressRange{object.Start.getValue(), object.End.getValue()});
    return Error::success();
  }

private:
  std::optional<DebuggerEntry> &entry;
};

class LinkedUnit : public Unit {
public:
  Error load(std::string_view object, std::string_view name, const LinkOptions &options) {
    orc::ExecutionSession session(std::make_unique<orc::UnsupportedExecutorProcessControl>());
    std::string cause;
    session.setErrorReporter([&](Error error) { cause = llvm::toString(std::move(error)); });
    orc::ObjectLinkingLayer layer(session, createMemoryManager(pages));
    describeToPerf(layer);
    if (options.debugger)
      layer.addPlugin(std::make_shared<orc::DebugObjectManagerPlugin>(
          session, std::make_unique<Registrar>(debuggerEntry), /*RequireDebugSections=*/false,
          /*AutoRegisterCode=*/true));

    Error error = materialize(layer, object, name, options);
    error = llvm::joinErrors(std::move(error), session.endSession());
    if (cause.empty())
      return error;
    // A failed look-up says only that the symbol could not be made.
    llvm::consumeError(std::move(error));
    return llvm::createStringError(cause);
  }

  [[nodiscard]] uintptr_t symbol() const override { return address; }
  [[nodiscard]] AddressRange code() const override { return pages.code; }

private:
  Error materialize(orc::ObjectLinkingLayer &layer, std::string_view object, std::string_view name,
                    const LinkOptions &options) {
    orc::ExecutionSession &session = layer.getExecutionSession();
    orc::JITDylib &library = session.createBareJITDylib("program");
    library.addGenerator(std::make_unique<HostSymbols>(options));
    if (Error error = layer.add(library, llvm::MemoryBuffer::getMemBufferCopy(object, "program")))
      return error;
    auto found = session.lookup(
        orc::makeJITDylibSearchOrder(&library, orc::JITDylibLookupFlags::MatchAllSymbols),
        session.intern(name));
    if (!found)
      return found.takeError();
    address = found->getAddress().getValue();
    return Error::success();
  }

  Pages pages;
  /// After `pages`, so that gdb is told before they go.
  std::optional<DebuggerEntry> debuggerEntry;
  uintptr_t address = 0;
};

} // namespace

std::unique_ptr<Unit> Unit::link(std::string_view object, std::string_view symbol,
                                 const LinkOptions &options, std::string &error) {
  auto unit = std::make_unique<LinkedUnit>();
  if (Error failure = unit->load(object, symbol, options)) {
    error = llvm::toString(std::move(failure));
    return nullptr;
  }
  return unit;
}

} // namespace stacc::jit
