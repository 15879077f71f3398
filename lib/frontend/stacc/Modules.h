// Finds and parses the files that a program imports, each once.
#pragma once

#include "lib/frontend/stacc/Parser.h"

#include <deque>
#include <unordered_map>

namespace stacc::frontend::stacc_syntax {

class Modules {
public:
  explicit Modules(ast::Program &program) : program(program) {}

  /// Parses a source, with all that it imports, into `scope`.
  ParsedSource parseWithImports(uint32_t file, FileScope &scope, Diagnostics &diagnostics,
                                const ParseOptions &options);

  [[nodiscard]] size_t count() const { return modules.size(); }
  /// Forgets all but the first `count` modules, so that importing one reads and runs it again.
  void rollBack(size_t count);

private:
  struct Module {
    std::string identity;
    FileScope scope;
    bool isSound = false;
  };
  /// A source whose imports are being read.
  struct Importer {
    std::string identity;
    uint32_t file;
  };

  std::optional<ImportedModule> import(const std::string &written, SourceSpan at,
                                       Diagnostics &diagnostics);
  /// Reports an import that would close a cycle, or lengthen the chain past its limit.
  bool mayEnter(const std::string &path, const std::string &identity, SourceSpan at,
                Diagnostics &diagnostics) const;

  ast::Program &program;
  std::deque<Module> modules;
  std::unordered_map<std::string, Module *> byIdentity;
  std::vector<Importer> importers;
  /// As the source that imports them does.
  bool recovers = false;
};

} // namespace stacc::frontend::stacc_syntax
