// Sofun's one scope, which every loaded file and every input shares.
#pragma once

#include "lib/frontend/Expander.h"
#include "lib/frontend/Frontend.h"
#include "lib/frontend/Nodes.h"

namespace stacc::frontend::sofun {

/// A name that the library also has falls back on a hidden name, which holds the library's meaning.
/// So a definition replaces the word for the program, and not for the rest of the library.
class Names {
public:
  Names(ast::Program &program, Expander &expander) : program(program), expander(expander) {}

  ast::NameId idOf(std::string_view spelling);
  /// As `idOf`, for code that may run the name.
  ast::NameId mention(std::string_view spelling);
  /// Code that binds the hidden names which this input is the first to need.
  Nodes bindLibrary();

  [[nodiscard]] std::vector<VisibleName> all() const;

  void startInput() { newlyNeeded.clear(); }
  /// What the input bound is unbound again. Names from `firstErased` on cease to exist.
  void undoInput(ast::NameId firstErased);

private:
  struct Entry {
    ast::NameId id = 0;
    bool isNeeded = false;
  };

  Entry &entryOf(std::string_view spelling);

  ast::Program &program;
  Expander &expander;
  TextMap<Entry> entries;
  std::vector<const Phrase *> newlyNeeded;
};

} // namespace stacc::frontend::sofun
