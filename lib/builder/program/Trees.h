// Trees that are made of short lists. Their types would deepen with each call, and each depth would
// get a version. So once a block has been handed a tuple that holds others like it, all of its
// versions take one knot that covers every such tree so far. A wider type is always safe.
#pragma once

#include "lib/builder/program/Version.h"

namespace stacc::ir {

class Trees {
public:
  explicit Trees(Module &module) : module(module), types(*module.types) {}

  /// `hasVersions`: the block has already needed several.
  void tie(Request &request, bool hasVersions);
  /// Whether it is worth building the program again, with the knots that are now known.
  bool takeNews();

private:
  Type tie(Type type, bool isTied);

  Module &module;
  TypeTable &types;
  std::vector<Type> knots;
  std::set<ast::BlockId> blocks;
  bool hasNews = false;
  unsigned rounds = 0;
};

} // namespace stacc::ir
