#include "lib/frontend/sofun/Names.h"

#include "lib/frontend/sofun/Library.h"

#include <algorithm>
#include <utility>

namespace stacc::frontend::sofun {

using namespace ast;

Names::Entry &Names::entryOf(std::string_view spelling) {
  if (const auto found = entries.find(spelling); found != entries.end())
    return found->second;
  Name name{std::string(spelling), {}, nullptr};
  if (findInLibrary(spelling))
    name.fallbacks.push_back(program.addName(name));
  return entries[std::string(spelling)] = {program.addName(name)};
}

NameId Names::idOf(std::string_view spelling) { return entryOf(spelling).id; }

NameId Names::mention(std::string_view spelling) {
  Entry &entry = entryOf(spelling);
  if (!program.names[entry.id].fallbacks.empty() && !std::exchange(entry.isNeeded, true))
    newlyNeeded.push_back(findInLibrary(spelling));
  return entry.id;
}

Nodes Names::bindLibrary() {
  Nodes nodes;
  for (const Phrase *word : newlyNeeded) {
    const NameId hidden = program.names[idOf(word->name)].fallbacks.front();
    nodes.push_back(node::of(NodeKind::Block, expander.blockOf(word->code)));
    append(nodes, binding(hidden));
  }
  return nodes;
}

std::vector<VisibleName> Names::all() const {
  std::vector<VisibleName> names;
  for (const auto &[spelling, entry] : entries)
    names.push_back({spelling, entry.id});
  std::ranges::sort(names, {}, &VisibleName::id);
  return names;
}

void Names::undoInput(NameId firstErased) {
  for (const Phrase *word : std::exchange(newlyNeeded, {}))
    entryOf(word->name).isNeeded = false;
  if (firstErased < program.names.size())
    std::erase_if(entries, [&](const auto &entry) { return entry.second.id >= firstErased; });
}

} // namespace stacc::frontend::sofun
