// The walk over the tree.
#include "lib/builder/FunctionBuilder.h"
#include "lib/builder/words/Words.h"
#include "lib/ir/Hash.h"

#include <algorithm>
#include <utility>

namespace stacc::ir {
namespace {

/// The top level can be cut into functions about this often, in instructions.
constexpr size_t boundarySpacing = 24;

} // namespace

FunctionBuilder::FunctionBuilder(ProgramBuilder &whole, Version &version)
    : Emitter(whole.types, whole.pool), whole(whole), program(whole.program), version(version),
      summary(version.signature) {
  function.name = version.request.name;
  function.span = program.blocks[version.request.block].span;
  flow.below = types.any;
  moveTo({});
}

Function FunctionBuilder::buildMain() && {
  isMain = function.isTopLevel = true;
  function.boundaries = {0};
  flow.below = types.never;
  const std::vector<ast::Node> &nodes = program.blocks[version.request.block].nodes;
  if (!nodes.empty())
    moveTo({nodes.back().span, {}, noSite});
  if (whole.existing)
    loadExistingStack();
  runInline(version.request.block, {}, false);
  if (whole.existing)
    spillTo(0);
  putNames();
  terminate(Op::Return);
  return std::move(function);
}

Function FunctionBuilder::buildEntry(Type code) && {
  function.isEntry = true;
  const ValueId parameter = addParameter(0, code);
  if (code->is(kind::block)) {
    const ClosureType &shape = code->blocks[0];
    function.span = program.blocks[shape.block].span;
    dispatchBlock(parameter, {&shape, 1}, none, true);
  } else {
    invoke(parameter, true);
  }
  finish();
  return std::move(function);
}

std::optional<Function> FunctionBuilder::buildVersion() && {
  ++version.attempts;
  std::vector<ValueId> captures;
  captures.reserve(version.request.captures.size());
  for (const Type type : version.request.captures)
    captures.push_back(addParameter(0, type));
  firstArgument = static_cast<ValueId>(size());
  for (const Type type : version.request.offered)
    push(addParameter(0, type));
  function.callerSite = where.caller = whole.newCallerSite();
  runInline(version.request.block, captures, true);
  if (!finish())
    return std::nullopt;
  return std::move(function);
}

void FunctionBuilder::moveTo(const image::Site &place) {
  where = place;
  site = whole.siteFor(place);
}

void FunctionBuilder::runAt(const image::Site &place, const Action &code) {
  const image::Site outer = where;
  const SiteId outerSite = site;
  moveTo(place);
  code();
  where = outer;
  site = outerSite;
}

void FunctionBuilder::onPath(uint64_t step, const Action &code) {
  const uint64_t outer = std::exchange(path, mix(path, step));
  code();
  path = outer;
}

void FunctionBuilder::runNodes(ast::BlockId block, Locals &locals, bool isTail) {
  const std::span<const ast::Node> nodes = program.blocks[block].nodes;
  const image::Site origin = where;
  const SiteId originSite = site;
  const uint64_t outerPath = path;
  for (size_t i = 0; i < nodes.size() && isReachable();) {
    const ast::Node &node = nodes[i];
    path = mix(mix(outerPath, block), i);
    const bool isNumber = node.kind == ast::NodeKind::Integer || node.kind == ast::NodeKind::Float;
    if (!isNumber)
      moveTo(node.span.isValid() ? image::Site{node.span, {}, origin.caller} : origin);
    const size_t fused = runFused(nodes.subspan(i), locals);
    if (fused == 0)
      runNode(node, locals, isTail && i + 1 == nodes.size());
    i += std::max<size_t>(fused, 1);
    markBoundary();
  }
  where = origin;
  site = originSite;
  path = outerPath;
}

void FunctionBuilder::runNode(const ast::Node &node, Locals &locals, bool isTail) {
  switch (node.kind) {
  case ast::NodeKind::Integer:
    return push(integer(node.bits));
  case ast::NodeKind::Float:
    return push(constant({Op::Constant, types.floating, node.bits}));
  case ast::NodeKind::String:
    return push(text(program.strings[node.index]));
  case ast::NodeKind::Ident:
    return push(constant({Op::Constant, types.ident(node.index),
                          static_cast<int64_t>(program.identBits(node.index))}));
  case ast::NodeKind::Block: {
    std::vector<ValueId> captures;
    for (const ast::LocalId local : program.blocks[node.index].captures)
      captures.push_back(locals[local]);
    return push(makeClosure(node.index, std::move(captures)));
  }
  case ast::NodeKind::List:
    return collectList([&] { runNodes(node.index, locals, false); });
  case ast::NodeKind::Run:
    return runNodes(node.index, locals, isTail);
  case ast::NodeKind::BindLocals: {
    ast::LocalId local = node.index;
    for (const ValueId value : pop(static_cast<size_t>(node.bits)))
      locals[local++] = value;
    return;
  }
  case ast::NodeKind::Local:
    return push(locals[node.index]);
  case ast::NodeKind::Word:
    return runName(node.index, node.builtin, isTail);
  case ast::NodeKind::Fetch:
    return push(fetch(node.index));
  case ast::NodeKind::Builtin:
    return lowerWord(*this, *node.builtin, isTail);
  case ast::NodeKind::MakeRecord:
  case ast::NodeKind::IsRecord:
  case ast::NodeKind::Unpack:
    return fail("{word} cannot be compiled");
  }
}

void FunctionBuilder::markBoundary() {
  if (!isUnconditional() || !isReachable())
    return;
  if (!std::exchange(loopSinceBoundary, false) && size() - sizeAtBoundary < boundarySpacing)
    return;
  // A long run of literals emits nothing, and may yet become one constant.
  if (function.blocks[current].body.empty() && current == function.boundaries.back())
    return;
  if (!std::ranges::all_of(flow.stack, [&](ValueId value) { return known(value).has_value(); }))
    spillIfTall();
  forgetComputations();
  const BlockId next = newBlock();
  terminate(Op::Jump, {}, {next});
  current = next;
  function.boundaries.push_back(next);
  sizeAtBoundary = size();
  nodesAtBoundary = inlinedNodes;
}

FunctionBuilder::Conduct FunctionBuilder::observe(const Action &code) {
  const unsigned effectsBefore = effects;
  const unsigned readsBefore = variableReads;
  const size_t start = height();
  const size_t outerLowest = std::exchange(lowestHeight, start);
  code();
  const bool reachedBeneath = lowestHeight < start;
  lowestHeight = std::min(lowestHeight, outerLowest);
  return {effects != effectsBefore || reachedBeneath, variableReads != readsBefore};
}

} // namespace stacc::ir
