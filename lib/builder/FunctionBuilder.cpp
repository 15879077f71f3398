#include "lib/builder/FunctionBuilder.h"

#include "lib/ir/Hash.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {

FunctionBuilder::FunctionBuilder(ProgramBuilder &whole, Version &version)
    : Builder(whole.program, whole.module, whole.pool, whole.fields), whole(whole),
      version(version), summary(version.signature) {
  function.name = version.request.name;
  function.span = program.blocks[version.request.block].span;
  state.flow.below = types.any;
  moveTo({});
}

Function FunctionBuilder::buildMain() && {
  function.isTopLevel = true;
  function.boundaries = {current};
  state.flow.below = types.never;
  const std::vector<ast::Node> &nodes = program.blocks[version.request.block].nodes;
  if (!nodes.empty())
    moveTo({nodes.back().span, {}, noSite});
  if (whole.existing)
    stack.loadExisting();
  calls.runInline(version.request.block, {}, false);
  if (whole.existing) {
    whole.noteUnusedOperands(state.lowestHeight);
    stack.spillTo(0);
  }
  names.putBack();
  terminate(Op::Return);
  return std::move(function);
}

Function FunctionBuilder::buildEntry(Type code) && {
  function.isEntry = true;
  if (code->is(kind::block))
    function.span = program.blocks[code->blocks[0].block].span;
  calls.invoke(addParameter(current, code), true);
  exits.finish();
  return std::move(function);
}

std::optional<Function> FunctionBuilder::buildVersion() && {
  ++version.attempts;
  std::vector<ValueId> captures;
  captures.reserve(version.request.captures.size());
  for (const Type type : version.request.captures)
    captures.push_back(addParameter(current, type));
  stack.receiveArguments();
  function.callerSite = here.place.caller = whole.newCallerSite();
  calls.runInline(version.request.block, captures, true);
  if (!exits.finish())
    return std::nullopt;
  return std::move(function);
}

void FunctionBuilder::restore(const Checkpoint &checkpoint) {
  rewind(checkpoint.emitted);
  state = checkpoint.state;
}

void FunctionBuilder::moveTo(const image::Site &place) {
  here.place = place;
  site = whole.siteFor(place);
}

void FunctionBuilder::runAt(const image::Site &place, Action code) {
  const image::Site outer = here.place;
  const SiteId outerSite = site;
  moveTo(place);
  code();
  here.place = outer;
  site = outerSite;
}

void FunctionBuilder::onPath(uint64_t step, Action code) {
  const uint64_t outer = std::exchange(here.path, mix(here.path, step));
  code();
  here.path = outer;
}

Conduct FunctionBuilder::observe(Action code) {
  const unsigned effectsBefore = state.effects;
  const unsigned overflowsBefore = state.overflows;
  const unsigned readsBefore = state.variableReads;
  const size_t start = stack.height();
  const size_t outerLowest = std::exchange(state.lowestHeight, start);
  code();
  const bool reachedBeneath = state.lowestHeight < start;
  state.lowestHeight = std::min(state.lowestHeight, outerLowest);
  return {state.effects != effectsBefore || reachedBeneath, state.variableReads != readsBefore,
          state.overflows != overflowsBefore};
}

} // namespace stacc::ir
