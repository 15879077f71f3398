#include "lib/frontend/stacc/LibraryModules.h"

#include "lib/library/Folder.h"
#include "lib/library/Index.h"
#include "lib/library/Primitives.h"

#include <fmt/format.h>

namespace stacc::frontend::stacc_syntax {

bool findInLibrary(const std::string &name, SourceSpan at, Diagnostics &diagnostics,
                   std::string &path) {
  if (std::optional<std::string> file = library::fileOfModule(name)) {
    path = std::move(*file);
    return true;
  }
  std::vector<std::string_view> known;
  for (const library::Module &module : library::modules())
    known.emplace_back(module.name);
  diagnostics.error(
      at, fmt::format("cannot import {:?}: there is no such file, and no such module", path),
      {{known.empty() ? fmt::format("the library should be in {:?}", library::folder())
                      : fmt::format("the library has {}", fmt::join(known, ", "))}});
  return false;
}

void offerPrimitives(ast::Program &program, uint32_t file, FileScope &scope) {
  for (const ast::Builtin &primitive : library::primitives()) {
    if (program.sources.file(file).text.find(primitive.name) == std::string::npos)
      continue;
    const ast::NameId name = scope.mention(primitive.name);
    program.names[name].builtin = &primitive;
  }
}

void hideInsides(ast::Program &program, uint32_t file, ast::BlockId firstBlock, FileScope &scope) {
  std::vector<std::string> exported;
  for (library::Word &word : library::describedWords(program.sources.file(file).text))
    exported.push_back(std::move(word.name));
  scope.exportOnly(exported);

  for (ast::Block &block : std::span(program.blocks).subspan(firstBlock))
    for (ast::Node &node : block.nodes)
      if (node.span.file == file)
        node.span = {};
}

} // namespace stacc::frontend::stacc_syntax
