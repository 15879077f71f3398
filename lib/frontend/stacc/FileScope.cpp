#include "lib/frontend/stacc/FileScope.h"

#include "lib/ast/Checked.h"

#include <algorithm>
#include <utility>

namespace stacc::frontend::stacc_syntax {

using ast::NameId;

FileScope::Quoted &FileScope::entryOf(std::string_view spelling) {
  if (const auto found = entries.find(spelling); found != entries.end())
    return found->second;
  names.push_back(program.addName({std::string(spelling), {}, ast::findCoreWord(spelling)}));
  return entries.emplace(spelling, Quoted{names.back(), {}}).first->second;
}

NameId FileScope::mention(std::string_view spelling) { return entryOf(spelling).id; }

NameId FileScope::quote(std::string_view spelling, SourceSpan span) {
  Quoted &entry = entryOf(spelling);
  if (!entry.span.isValid()) {
    entry.span = span;
    quotedNames.push_back(entry.id);
  }
  return entry.id;
}

void FileScope::noteUse(NameId id, Use use) {
  Use &known = entryOf(program.names[id].spelling).use;
  if (use <= known)
    return;
  earlierUses.emplace_back(id, std::exchange(known, use));
  if (program.names[id].builtin)
    linked = 0;
}

void FileScope::noteComputedBinding() {
  if (!std::exchange(bindsTravellers, true))
    linked = 0;
}

NameId FileScope::checkedTwinOf(NameId id) {
  const std::string spelling = program.names[id].spelling;
  std::optional<NameId> &twin = entryOf(spelling).checkedTwin;
  if (!twin) {
    twin = program.addName({spelling, {}, ast::checkedFormOf(*program.names[id].builtin)});
    twinned.push_back(id);
    link(id);
  }
  return *twin;
}

void FileScope::addImport(const FileScope &module) {
  bindsTravellers |= module.bindsTravellers;
  std::erase(imports, &module);
  imports.insert(imports.begin(), &module);
  linked = 0;
}

void FileScope::exportOnly(const std::vector<std::string> &spellings) {
  std::erase_if(quotedNames, [&](NameId id) {
    const std::string &spelling = program.names[id].spelling;
    return std::ranges::find(spellings, spelling) == spellings.end() && entries.erase(spelling) > 0;
  });
}

void FileScope::link() {
  for (; linked < names.size(); ++linked)
    link(names[linked]);
}

void FileScope::link(NameId id) {
  ast::Name &name = program.names[id];
  name.fallbacks.clear();
  if (isPrivate(name.spelling))
    return;
  for (const FileScope *module : imports) {
    if (const Quoted *theirs = module->findQuoted(name.spelling)) {
      name.fallbacks.push_back(theirs->id);
      if (theirs->checkedTwin)
        name.fallbacks.push_back(*theirs->checkedTwin);
    }
  }
  if (const std::optional<NameId> twin = entryOf(name.spelling).checkedTwin) {
    name.fallbacks.insert(name.fallbacks.begin(), *twin);
    program.names[*twin].fallbacks = name.fallbacks;
    program.names[*twin].fallbacks.front() = id;
  }
  if (const ast::Builtin *word = ast::findCoreWord(name.spelling);
      word && word->traits & ast::Yields)
    name.builtin = mayBeBound(id) ? nullptr : word;
}

const FileScope::Quoted *FileScope::findQuoted(std::string_view spelling) const {
  const auto found = entries.find(spelling);
  return found != entries.end() && found->second.span.isValid() ? &found->second : nullptr;
}

bool FileScope::isDefined(NameId id) const {
  const ast::Name &name = program.names[id];
  return name.builtin || !name.fallbacks.empty() || findQuoted(name.spelling);
}

bool FileScope::mayBeBound(NameId id) const {
  const std::string &spelling = program.names[id].spelling;
  const auto binds = [&](const FileScope *file) {
    const Quoted *name = file->findQuoted(spelling);
    return name && name->use >= (bindsTravellers ? Use::Travels : Use::Bound);
  };
  return binds(this) ||
         (!program.names[id].fallbacks.empty() && std::ranges::any_of(imports, binds));
}

std::vector<NameId> FileScope::reachableNames() const {
  std::vector<NameId> reachable = quotedNames;
  for (const FileScope *module : imports)
    for (const NameId id : module->quotedNames)
      if (!isPrivate(program.names[id].spelling))
        reachable.push_back(id);
  return reachable;
}

void FileScope::rollBackImports(const Mark &mark) {
  checksIntegers = mark.checksIntegers;
  if (imports != mark.imports)
    linked = 0;
  imports = mark.imports;
  link();
}

void FileScope::rollBackNames(const Mark &mark) {
  for (; earlierUses.size() > mark.changedUses; earlierUses.pop_back())
    entryOf(program.names[earlierUses.back().first].spelling).use = earlierUses.back().second;
  for (; twinned.size() > mark.twins; twinned.pop_back())
    entryOf(program.names[twinned.back()].spelling).checkedTwin.reset();
  bindsTravellers = mark.bindsTravellers;
  for (; quotedNames.size() > mark.quotedNames; quotedNames.pop_back())
    entries.at(program.names[quotedNames.back()].spelling).span = {};
  for (; names.size() > mark.names; names.pop_back())
    entries.erase(program.names[names.back()].spelling);
  linked = 0;
}

} // namespace stacc::frontend::stacc_syntax
