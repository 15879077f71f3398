#include "lib/frontend/stacc/FileScope.h"

#include <algorithm>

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

void FileScope::addImport(const FileScope &module) {
  std::erase(imports, &module);
  imports.insert(imports.begin(), &module);
  linked = 0;
}

void FileScope::link() {
  for (; linked < names.size(); ++linked) {
    ast::Name &name = program.names[names[linked]];
    name.fallbacks.clear();
    if (isPrivate(name.spelling))
      continue;
    for (const FileScope *module : imports)
      if (const Quoted *theirs = module->findQuoted(name.spelling))
        name.fallbacks.push_back(theirs->id);
  }
}

const FileScope::Quoted *FileScope::findQuoted(std::string_view spelling) const {
  const auto found = entries.find(spelling);
  return found != entries.end() && found->second.span.isValid() ? &found->second : nullptr;
}

bool FileScope::isDefined(NameId id) const {
  const ast::Name &name = program.names[id];
  return name.builtin || !name.fallbacks.empty() || findQuoted(name.spelling);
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
  if (imports == mark.imports)
    return;
  imports = mark.imports;
  linked = 0;
  link();
}

void FileScope::rollBackNames(const Mark &mark) {
  for (; quotedNames.size() > mark.quotedNames; quotedNames.pop_back())
    entries.at(program.names[quotedNames.back()].spelling).span = {};
  for (; names.size() > mark.names; names.pop_back())
    entries.erase(program.names[names.back()].spelling);
  linked = std::min(linked, names.size());
}

} // namespace stacc::frontend::stacc_syntax
