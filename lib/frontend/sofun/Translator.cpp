#include "lib/frontend/sofun/Translator.h"

#include "lib/frontend/sofun/Library.h"

#include <algorithm>

namespace stacc::frontend::sofun {

using namespace ast;

Node Translator::expression(const Line &line) {
  parameters = {};
  return node::list(program, evaluated(line.body), line.span);
}

Node Translator::definition(const Line &line) {
  parameters = {};
  const LocalId first = program.mark().locals;
  for (const Item &parameter : line.parameters)
    parameters[parameter.text] = program.addLocal(std::string(parameter.text));

  Nodes nodes = evaluated(line.body);
  for (auto guard = line.guards.rbegin(); guard != line.guards.rend(); ++guard)
    nodes = {node::list(program, evaluated(guard->condition), line.span),
             expander.use("holds", line.span),
             node::block(program, evaluated(guard->body), line.span),
             node::block(program, std::move(nodes), line.span), expander.use("if", line.span)};
  // Having no place, this reports missing arguments at the call.
  if (!line.parameters.empty())
    nodes.insert(nodes.begin(), node::bindLocals(first, std::ssize(line.parameters)));
  return node::block(program, std::move(nodes), line.span);
}

Nodes Translator::evaluated(std::span<const Item> items) {
  Nodes nodes;
  while (!items.empty()) {
    const size_t taken = addWithBlock(items, nodes);
    if (taken == 0)
      nodes.push_back(isValue(items[0]) ? element(items[0]) : word(items[0]));
    items = items.subspan(std::max<size_t>(taken, 1));
  }
  return nodes;
}

/// A datastack that goes straight to a library word which only runs it is compiled as code. Gives
/// the number of items that this took.
size_t Translator::addWithBlock(std::span<const Item> items, Nodes &nodes) {
  if (items[0].kind != Item::Kind::Datastack)
    return 0;
  const size_t above = items.size() > 1 && isValue(items[1]) ? 1 : 0;
  if (items.size() < above + 2)
    return 0;
  const Item &taker = items[above + 1];
  const auto line = lineTakingBlock(taker.text, above);
  if (!line || isValue(taker) || !isNeverDefined(taker))
    return 0;
  nodes.push_back(node::block(program, evaluated(items[0].elements), items[0].span));
  if (above > 0)
    nodes.push_back(element(items[1]));
  nodes.push_back(expander.use(*line, taker.span));
  return above + 2;
}

/// Pushes the item as a datastack holds it.
Node Translator::element(const Item &item) {
  if (item.kind == Item::Kind::Integer)
    return node::integer(item.value, item.span);
  if (item.kind == Item::Kind::Datastack) {
    Nodes nodes;
    for (const Item &inner : item.elements)
      nodes.push_back(element(inner));
    return node::list(program, std::move(nodes), item.span);
  }
  if (const auto parameter = parameters.find(item.text); parameter != parameters.end())
    return node::of(NodeKind::Local, parameter->second, item.span);
  return node::of(NodeKind::Ident, names.mention(item.text), item.span);
}

Node Translator::word(const Item &item) {
  if (!isNeverDefined(item))
    return node::word(names.mention(item.text), item.span);
  const Phrase *meaning = findInLibrary(item.text);
  return meaning ? expander.use(meaning->code, item.span) : undefined(item);
}

Node Translator::undefined(const Item &item) {
  // Each guess costs a pass over all the names.
  std::vector<std::string_view> known;
  if (++undefinedCount <= Diagnostics::defaultLimit) {
    for (const auto &[spelling, local] : parameters)
      known.push_back(spelling);
    known.insert(known.end(), defined->begin(), defined->end());
    for (const Phrase &meaning : library())
      known.push_back(meaning.name);
  }
  return expander.undefined(item.span, known, checking);
}

bool Translator::isValue(const Item &item) const {
  return item.kind != Item::Kind::Word || parameters.contains(item.text);
}

bool Translator::isNeverDefined(const Item &item) const {
  return defined && !defined->contains(item.text);
}

} // namespace stacc::frontend::sofun
