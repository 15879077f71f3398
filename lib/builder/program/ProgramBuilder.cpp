#include "lib/builder/program/ProgramBuilder.h"

#include "lib/builder/FunctionBuilder.h"
#include "lib/ir/Budgets.h"

#include <utility>

namespace stacc::ir {

Module build(const ast::Program &program, ast::BlockId main, std::optional<Existing> existing,
             const Switches &switches) {
  Kinds universe = kind::any & ~(kind::bytes | kind::big);
  if (program.records.empty())
    universe &= ~kind::record;
  for (;;) {
    Module module;
    module.types = std::make_unique<TypeTable>(universe);
    module.switches = switches;
    ProgramBuilder(program, main, existing, module).build();
    if ((module.types->admittedKinds() & ~universe) == 0)
      return module;
    universe |= module.types->admittedKinds();
  }
}

ProgramBuilder::ProgramBuilder(const ast::Program &program, ast::BlockId main,
                               std::optional<Existing> existing, Module &module)
    : program(program), module(module), types(*module.types), pool(module), fields(program, module),
      liveTypes(types, fields),
      names(types, liveTypes, existing ? existing->names : std::span<const rt::Value>()),
      inlining(program, names, main), existing(existing), main(main), unknownBindings(types.never) {
}

void ProgramBuilder::build() && {
  if (existing)
    existingOperands = std::min(existing->stack.size(), budget::typedExistingValues);
  while (!buildRound()) {
  }
  if (existing && existing->assumptions)
    *existing->assumptions = assumptions();
  module.boundNames.assign(names.boundNames().begin(), names.boundNames().end());
  module.exportsNames = existing.has_value();
}

Assumptions ProgramBuilder::assumptions() {
  Assumptions made{{}, names.assumptions(program), program.records.size(), {}};
  made.extent = Assumptions::Extent::of(module);
  for (const rt::Value value : existing->stack.last(existingOperands))
    made.operands.push_back(liveTypes.typeOf(value));
  return made;
}

/// Whether everything that the round assumed about the whole program held.
bool ProgramBuilder::buildRound() {
  names.startRound();
  fields.startRound();
  inlining.startRound();
  versions.clear();
  versionsOfBlock.clear();
  entryCaptures.clear();
  module.functions.clear();
  module.blockEntries.clear();
  module.identEntries.clear();
  hasUnknownCalls = assumedNoUnknownBlocks = false;

  Version &top = newVersion({main, {}, {}, existing.has_value(), 0, "top level"});
  const size_t operands = existingOperands;
  Function function = FunctionBuilder(*this, top).buildMain();
  if (existingOperands != operands)
    return false;
  module.functions[Module::mainFunction] = std::move(function);

  // Entries are built for one answer to whether a handler can be waiting.
  const bool wereCatchable = areUnknownCallsCatchable;
  for (bool grew = true; grew;) {
    grew = bindLostIdents();
    grew |= hasUnknownCalls && buildEntries();
    while (!deferred.empty()) {
      Version &next = *deferred.back();
      deferred.pop_back();
      buildVersion(next);
      grew = true;
    }
  }
  return !trees.takeNews() && !names.wereFactsWrong() && !fields.wereFactsWrong() &&
         wereCatchable == areUnknownCallsCatchable &&
         !(assumedNoUnknownBlocks && !types.lostBlocks().empty());
}

bool ProgramBuilder::bindLostIdents() {
  if (unknownBindings->isNever())
    return false;
  const std::set<ast::NameId> lost = types.lostIdents();
  const auto lostBlocks = types.lostBlocks();
  for (const ast::NameId name : lost)
    names.noteBinding(name, unknownBindings, std::nullopt, false);
  return lost != types.lostIdents() || lostBlocks != types.lostBlocks();
}

/// Gives each lost block and ident an entry. Whether there was any to build.
bool ProgramBuilder::buildEntries() {
  bool built = false;
  const auto buildEntry = [&](Type code, std::string_view name) {
    Version &entry = sealedVersion({0, {}, {}, areUnknownCallsCatchable, 0, name});
    Function function = FunctionBuilder(*this, entry).buildEntry(code);
    module.functions[entry.id] = std::move(function);
    built = true;
    return entry.id;
  };
  for (const auto &[block, captures] : std::map(types.lostBlocks())) {
    if (module.blockEntries.contains(block) && entryCaptures[block] == captures)
      continue;
    entryCaptures[block] = captures;
    module.blockEntries[block] = buildEntry(types.closure(block, captures), "block");
  }
  for (const ast::NameId name : std::set(types.lostIdents()))
    if (!module.identEntries.contains(name))
      module.identEntries[name] = buildEntry(types.ident(name), program.names[name].spelling);
  return built;
}

SiteId ProgramBuilder::siteFor(const image::Site &site) {
  if (!site.span.isValid())
    return inheritedSite;
  const auto [place, isNew] = siteIds.try_emplace({site.span, site.word.data(), site.caller},
                                                  static_cast<SiteId>(module.sites.size()));
  if (isNew)
    module.sites.push_back(site);
  return place->second;
}

SiteId ProgramBuilder::newCallerSite() {
  module.sites.emplace_back();
  return static_cast<SiteId>(module.sites.size() - 1);
}

bool ProgramBuilder::mayBlocksBeUnknown() {
  assumedNoUnknownBlocks |= types.lostBlocks().empty();
  return !types.lostBlocks().empty();
}

/// Code that is to run again must not depend on what earlier inputs happen to have left.
void ProgramBuilder::noteUnusedOperands(size_t count) {
  if (existing->assumptions && !std::exchange(hasTrimmedOperands, true))
    existingOperands -= count;
}

void ProgramBuilder::noteUnknownCall(bool isCatchable) {
  hasUnknownCalls = true;
  areUnknownCallsCatchable |= isCatchable;
}

void ProgramBuilder::noteUnknownBinding(Type value) {
  unknownBindings = types.join(unknownBindings, value);
}

} // namespace stacc::ir
