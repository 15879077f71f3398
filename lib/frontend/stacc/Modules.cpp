#include "lib/frontend/stacc/Modules.h"

#include "lib/frontend/stacc/LibraryModules.h"
#include "lib/library/Folder.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace stacc::frontend::stacc_syntax {
namespace {

namespace fs = std::filesystem;

constexpr size_t maxImportDepth = 200;

/// The same text for every path that leads to one file.
std::string identityOf(const std::string &path) {
  std::error_code error;
  const fs::path canonical = fs::canonical(path, error);
  return error ? path : canonical.string();
}

/// Imports lie beside the file itself, not beside a link to it. Text that comes from no file
/// imports from the working directory.
std::string resolve(const std::string &written, const SourceFile &importer) {
  if (!importer.onDisk)
    return written;
  std::error_code error;
  const fs::path file =
      fs::is_symlink(importer.path, error) ? identityOf(importer.path) : importer.path;
  return (file.parent_path() / written).string();
}

} // namespace

ParsedSource Modules::parseWithImports(uint32_t file, FileScope &scope, Diagnostics &diagnostics,
                                       const ParseOptions &options) {
  recovers = options.recovers;
  const SourceFile &source = program.sources.file(file);
  importers.push_back({source.onDisk ? identityOf(source.path) : "", file});
  if (library::isModuleFile(importers.back().identity))
    offerPrimitives(program, file, scope);
  const auto importHere = [&](const std::string &written, SourceSpan at) {
    return import(written, at, diagnostics);
  };
  ParsedSource parsed = parse({program, diagnostics, scope, importHere, options}, file);
  importers.pop_back();
  return parsed;
}

std::optional<ImportedModule> Modules::import(const std::string &written, SourceSpan at,
                                              Diagnostics &diagnostics) {
  std::string path = resolve(written, program.sources.file(at.file));
  const bool isFromLibrary =
      written.starts_with(library::modulePrefix) && !sourceExists(path, program.sources);
  if (isFromLibrary && !findInLibrary(written, at, diagnostics, path))
    return std::nullopt;
  const std::string identity = identityOf(path);
  if (diagnostics.isFull() || !mayEnter(path, identity, at, diagnostics))
    return std::nullopt;
  if (const auto known = byIdentity.find(identity); known != byIdentity.end()) {
    if (!known->second->isSound)
      return std::nullopt;
    return ImportedModule{&known->second->scope, std::nullopt};
  }

  Module &module = modules.emplace_back(Module{identity, FileScope(program)});
  byIdentity.emplace(identity, &module);
  const std::optional<uint32_t> file =
      loadSource(SourceInput::file(path), program.sources, diagnostics, at);
  if (!file)
    return std::nullopt;
  const ast::BlockId firstBlock = program.mark().blocks;
  const ParseResult result =
      parseWithImports(*file, module.scope, diagnostics, {.recovers = recovers}).result;
  if (!result)
    return std::nullopt;
  if (isFromLibrary)
    hideInsides(program, *file, firstBlock, module.scope);
  module.isSound = true;
  return ImportedModule{&module.scope, result.block};
}

bool Modules::mayEnter(const std::string &path, const std::string &identity, SourceSpan at,
                       Diagnostics &diagnostics) const {
  if (importers.size() > maxImportDepth) {
    diagnostics.error(at, fmt::format("cannot import {:?}: imports nest too deep; the limit is {}",
                                      path, maxImportDepth));
    return false;
  }
  auto link = std::ranges::find(importers, identity, &Importer::identity);
  if (identity.empty() || link == importers.end())
    return true;
  std::string cycle;
  for (; link != importers.end(); ++link)
    cycle += program.sources.file(link->file).path + " -> ";
  diagnostics.error(at, fmt::format("cannot import {:?}: the imports form a cycle", path),
                    {{cycle + path}});
  return false;
}

void Modules::rollBack(size_t count) {
  for (; modules.size() > count; modules.pop_back())
    byIdentity.erase(modules.back().identity);
}

} // namespace stacc::frontend::stacc_syntax
