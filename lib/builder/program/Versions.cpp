// Finding and building the version of a block that a call needs.
#include "lib/builder/FunctionBuilder.h"
#include "lib/builder/program/ProgramBuilder.h"
#include "lib/ir/Budgets.h"

#include <algorithm>

namespace stacc::ir {
namespace {

bool serves(const Version &version, const Request &request) {
  const Signature &signature = version.signature;
  const auto arity = static_cast<ptrdiff_t>(signature.arity);
  const std::vector<Type> &taken = version.request.offered;
  return version.request.captures == request.captures &&
         version.request.isCatchable == request.isCatchable &&
         signature.notBefore <= request.time && signature.arity <= request.offered.size() &&
         !(signature.isStarved && signature.arity < request.offered.size()) &&
         std::equal(taken.end() - arity, taken.end(), request.offered.end() - arity);
}

} // namespace

Version &ProgramBuilder::newVersion(Request request) {
  Version &version = versions.emplace_back();
  version.id = static_cast<FunctionId>(module.functions.size());
  version.request = std::move(request);
  version.signature.spills = types.never;
  module.functions.emplace_back();
  return version;
}

Version &ProgramBuilder::sealedVersion(Request request) {
  request.offered.clear();
  request.time = 0;
  Version &version = newVersion(std::move(request));
  version.isSealed = true;
  version.state = Version::State::Done;
  Signature &signature = version.signature;
  signature.returns = signature.hasTailCalls = signature.callsUnknown = true;
  signature.touchesAllNames = true;
  signature.mayFail = version.request.isCatchable;
  signature.stackUse = StackUse::Changes;
  signature.spills = types.any;
  return version;
}

Version *ProgramBuilder::find(const Request &request) {
  const std::vector<Version *> &candidates = versionsOfBlock[request.block];
  const auto found = std::ranges::find_if(
      candidates, [&](const Version *version) { return serves(*version, request); });
  return found == candidates.end() ? nullptr : *found;
}

void ProgramBuilder::generalize(Request &request) {
  const size_t count = versionsOfBlock[request.block].size();
  const bool isAllowed = module.switches.allows(Optimization::Versions);
  // Several kinds with items of any say too little to pay for more than one version.
  for (Type &type : request.offered)
    if (count > 0 && !type->tag() && type->item == types.any)
      type = types.join(type, types.any);
  if (isAllowed && count < budget::fewestVersions)
    return;
  const size_t exactVersions =
      std::clamp(budget::versionWeight / (inlining.weight(request.block) + 1),
                 budget::fewestVersions, budget::mostVersions);
  if (isAllowed && count < exactVersions)
    return;
  const bool summarizes = isAllowed && count < exactVersions + budget::summarizedVersions;
  for (std::vector<Type> *group : {&request.captures, &request.offered})
    for (Type &type : *group)
      type = summarizes ? types.widen(type) : types.join(type, types.any);
}

const Version &ProgramBuilder::versionFor(Request request) {
  for (std::vector<Type> *group : {&request.captures, &request.offered})
    for (Type &type : *group)
      if (const Type wider = fields.withFamilies(type);
          wider != type && module.fires(Optimization::RecordFamilies))
        type = wider;
  trees.tie(request, versionsOfBlock[request.block].size() > 1);
  Version *version = find(request);
  if (!version) {
    generalize(request);
    version = find(request);
  }
  // Rebuilding may show that it takes more arguments, and so no longer serves.
  for (; version && version->state == Version::State::Stale; version = find(request)) {
    version->request.time = request.time;
    buildVersion(*version);
  }
  if (!version) {
    const bool isTooDeep = building.size() >= budget::buildDepth;
    version = isTooDeep ? &sealedVersion(request) : &newVersion(request);
    versionsOfBlock[request.block].push_back(version);
    if (isTooDeep)
      deferred.push_back(version);
    else
      buildVersion(*version);
  }
  if (version->state == Version::State::Done)
    return *version;
  size_t reliesOn = version->reliesOn;
  if (version->state == Version::State::Building) {
    reliesOn = std::ranges::find(building, version) - building.begin();
    if (!version->assumed)
      version->assumed = version->signature;
  }
  building.back()->reliesOn = std::min(building.back()->reliesOn, reliesOn);
  return *version;
}

void ProgramBuilder::buildVersion(Version &version) {
  const size_t depth = building.size();
  const size_t firstDependent = provisional.size();
  const auto settleDependents = [&](Version::State state) {
    for (; provisional.size() > firstDependent; provisional.pop_back())
      provisional.back()->state = state;
  };
  building.push_back(&version);
  version.reliesOn = SIZE_MAX;
  if (!version.isSealed)
    version.state = Version::State::Building;
  for (;; settleDependents(Version::State::Stale)) {
    version.assumed.reset();
    std::optional<Function> function = FunctionBuilder(*this, version).buildVersion();
    if (function && (!version.assumed || *version.assumed == version.signature)) {
      if (&version != versionsOfBlock[version.request.block].front() &&
          module.switches.allows(Optimization::Versions))
        function->fired.note(Optimization::Versions);
      module.functions[version.id] = std::move(*function);
      break;
    }
  }
  building.pop_back();
  if (version.reliesOn >= depth) {
    settleDependents(Version::State::Done);
    version.state = Version::State::Done;
    return;
  }
  version.state = Version::State::Provisional;
  provisional.push_back(&version);
  for (Version *dependent : std::span(provisional).subspan(firstDependent))
    dependent->reliesOn = version.reliesOn;
}

} // namespace stacc::ir
