// Short ways to make nodes, for front ends whose constructs have no node of their own.
#pragma once

#include "lib/ast/Program.h"

#include <vector>

namespace stacc::frontend {

using Nodes = std::vector<ast::Node>;

inline void append(Nodes &nodes, const Nodes &more) {
  nodes.insert(nodes.end(), more.begin(), more.end());
}

namespace node {

inline ast::Node of(ast::NodeKind kind, uint32_t index, SourceSpan span = {}) {
  return {kind, index, 0, nullptr, span};
}
inline ast::Node integer(int64_t value, SourceSpan span = {}) {
  return {ast::NodeKind::Integer, 0, value, nullptr, span};
}
inline ast::Node builtin(ast::Lowering word, SourceSpan span = {}) {
  return {ast::NodeKind::Builtin, 0, 0, &ast::intrinsic(word), span};
}
inline ast::Node bindLocals(ast::LocalId first, int64_t count = 1) {
  return {ast::NodeKind::BindLocals, first, count, nullptr, {}};
}
inline ast::Node local(ast::LocalId id) { return of(ast::NodeKind::Local, id); }
inline ast::Node ident(ast::NameId name) { return of(ast::NodeKind::Ident, name); }
inline ast::Node fetch(ast::NameId name) { return of(ast::NodeKind::Fetch, name); }
inline ast::Node word(ast::NameId name, SourceSpan span = {}) {
  return of(ast::NodeKind::Word, name, span);
}

inline ast::Node string(ast::Program &program, std::string_view text, SourceSpan span = {}) {
  return of(ast::NodeKind::String, program.addString(std::string(text)), span);
}
inline ast::Node block(ast::Program &program, Nodes nodes, SourceSpan span = {}) {
  return of(ast::NodeKind::Block, program.addBlock({std::move(nodes), {}, span, {}}), span);
}
/// Runs them on a stack of their own, and pushes what they leave as a list.
inline ast::Node list(ast::Program &program, Nodes nodes, SourceSpan span = {}) {
  return of(ast::NodeKind::List, program.addBlock({std::move(nodes), {}, span, {}}), span);
}
/// One node that runs them all, as the word at `span`.
inline ast::Node run(ast::Program &program, Nodes nodes, SourceSpan span = {}) {
  return of(ast::NodeKind::Run, program.addBlock({std::move(nodes), {}, {}, {}}), span);
}

} // namespace node

/// Binds the name to the top value.
inline Nodes binding(ast::NameId name) {
  return {node::ident(name), node::builtin(ast::Lowering::Bind)};
}

} // namespace stacc::frontend
