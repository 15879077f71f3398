// Turns Sofun's expressions and definitions into the common tree.
#pragma once

#include "lib/frontend/sofun/Names.h"
#include "lib/frontend/sofun/Parser.h"

#include <set>
#include <unordered_map>

namespace stacc::frontend::sofun {

class Translator {
public:
  /// `defined` holds every name that the program ever defines. It is null if more inputs may come,
  /// when any word could yet be defined. `checking` is where to report undefined words, if at all.
  Translator(ast::Program &program, Expander &expander, Names &names,
             const std::set<std::string_view> *defined, Diagnostics *checking)
      : program(program), expander(expander), names(names), defined(defined), checking(checking) {}

  /// Runs the line on a stack of its own, and gives what it leaves as a list.
  ast::Node expression(const Line &line);
  /// Pushes the block that the line defines.
  ast::Node definition(const Line &line);

private:
  Nodes evaluated(std::span<const Item> items);
  ast::Node element(const Item &item);
  ast::Node word(const Item &item);
  ast::Node undefined(const Item &item);
  size_t addWithBlock(std::span<const Item> items, Nodes &nodes);
  [[nodiscard]] bool isValue(const Item &item) const;
  [[nodiscard]] bool isNeverDefined(const Item &item) const;

  ast::Program &program;
  Expander &expander;
  Names &names;
  const std::set<std::string_view> *defined;
  Diagnostics *checking;
  std::unordered_map<std::string_view, ast::LocalId> parameters;
  size_t undefinedCount = 0;
};

} // namespace stacc::frontend::sofun
