#include "lib/frontend/stacc/Declarations.h"

#include "lib/foreign/Function.h"
#include "lib/frontend/Nodes.h"
#include "lib/frontend/stacc/SyntaxHelp.h"
#include "runtime/Layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace stacc::frontend::stacc_syntax {
namespace {

using namespace ast;

constexpr std::string_view builtinTypes[] = {"integer", "float", "ident", "string", "list",
                                             "dict",    "block", "bytes", "big"};

SourceSpan spanning(SourceSpan first, SourceSpan last) {
  return {first.file, first.offset, last.offset + last.length - first.offset};
}

class Declarer {
public:
  Declarer(Program &program, FileScope &scope, Diagnostics &diagnostics)
      : program(program), scope(scope), diagnostics(diagnostics) {}

  Declarations run(BlockId main) {
    if (scope.checksIntegers)
      found.checkedFrom = 0;
    const Nodes written = std::move(program.blocks[main].nodes);
    for (size_t at = 1; at < written.size(); ++at)
      if (written[at].builtin == &intrinsic(Lowering::Bind) &&
          written[at - 1].kind == NodeKind::Ident)
        rebound.insert(written[at - 1].index);

    for (size_t at = 0; at < written.size(); ++at) {
      if (written[at].kind == NodeKind::Word && declare(written[at], std::span(written).first(at)))
        found.words.insert(written[at].span);
      else
        nodes.push_back(written[at]);
    }
    program.blocks[main].nodes = std::move(nodes);
    scope.link();
    return std::move(found);
  }

private:
  /// False if the word, after those nodes, is no declaration.
  bool declare(const Node &word, std::span<const Node> before) {
    const auto is = [&](std::string_view keyword) {
      return program.names[word.index].spelling == keyword && !scope.mayBeBound(word.index);
    };
    const auto takeLiterals = [&](NodeKind first, NodeKind second) {
      if (before.size() < 2 || before.end()[-2].kind != first || before.back().kind != second)
        return false;
      if (first == NodeKind::List && !holdsOnlyIdents(before.end()[-2].index))
        return false;
      nodes.resize(nodes.size() - 2);
      declaration = spanning(before.end()[-2].span, word.span);
      return true;
    };

    if (is("record") && takeLiterals(NodeKind::List, NodeKind::Ident))
      declareRecord(before.back(), Nodes(program.blocks[before.end()[-2].index].nodes));
    else if (is("foreign") && takeLiterals(NodeKind::String, NodeKind::String))
      declareForeign(before.end()[-2], before.back());
    else if (is("checked-integers"))
      checkIntegersFrom(word.span.offset);
    else
      return false;
    return true;
  }

  void checkIntegersFrom(uint32_t offset) {
    scope.checksIntegers = true;
    found.checkedFrom = std::min(found.checkedFrom, offset);
  }

  void declareForeign(const Node &prototype, const Node &library) {
    const foreign::Declared declared =
        foreign::declare(program.strings[prototype.index], program.strings[library.index]);
    Nodes body;
    if (declared.function)
      body.push_back({NodeKind::Builtin, 0, 0, &declared.function->word, {}});
    else
      diagnostics.error(prototype.span, "cannot declare this C function: " + declared.error);
    // A faulty declaration binds its name all the same, so that its uses add no errors.
    if (!declared.name.empty())
      bind(declared.name, prototype.span, std::move(body));
  }

  [[nodiscard]] bool holdsOnlyIdents(BlockId list) const {
    return std::ranges::all_of(program.blocks[list].nodes,
                               [](const Node &item) { return item.kind == NodeKind::Ident; });
  }

  /// A faulty declaration binds its names all the same, so that their uses add no errors.
  void declareRecord(const Node &name, const Nodes &fields) {
    const std::string spelling = program.names[name.index].spelling;
    const auto refuse = [&](SourceSpan span, const std::string &reason) {
      diagnostics.error(span, fmt::format("cannot declare {}: {}", quote(spelling), reason));
    };
    if (std::ranges::count(builtinTypes, spelling) > 0)
      refuse(name.span, "a built-in type has this name");
    if (fields.size() > rt::maxRecordFields)
      refuse(fields[rt::maxRecordFields].span,
             fmt::format("a record has at most {} fields", rt::maxRecordFields));

    RecordType record{name.index, {}};
    std::unordered_set<NameId> seen;
    for (const Node &field : fields) {
      if (!seen.insert(field.index).second)
        refuse(field.span,
               fmt::format("the field {} is repeated", quote(program.names[field.index].spelling)));
      record.fields.push_back(field.index);
    }
    const RecordId type = program.addRecord(std::move(record));
    if (type == rt::maxRecordTypes)
      refuse(name.span, fmt::format("a program has at most {} record types", rt::maxRecordTypes));

    bind(spelling, name.span, {node::of(NodeKind::MakeRecord, type)});
    bind(spelling + '?', name.span, {node::of(NodeKind::IsRecord, type)});
    for (const Node &field : fields)
      bindReader(field);
  }

  /// Records that share a field share its reader, which stays a constant by being bound only once.
  void bindReader(const Node &field) {
    const std::string spelling = '.' + program.names[field.index].spelling;
    if (readers.insert(field.index).second || rebound.contains(scope.mention(spelling)))
      bind(spelling, field.span, {node::ident(field.index), node::builtin(Lowering::At)});
  }

  /// Adds `[ body ] 'spelling :`, as if its ident were written at `span`.
  void bind(const std::string &spelling, SourceSpan span, Nodes body) {
    const NameId name = scope.quote(spelling, span);
    scope.noteUse(name, FileScope::Use::Bound);
    nodes.push_back(node::block(program, std::move(body)));
    program.blocks.back().declaration = declaration;
    nodes.push_back(node::of(NodeKind::Ident, name, span));
    nodes.push_back(node::builtin(Lowering::Bind, span));
  }

  Program &program;
  FileScope &scope;
  Diagnostics &diagnostics;

  Declarations found;
  /// The new top level.
  Nodes nodes;
  /// The whole of the one at hand.
  SourceSpan declaration;
  /// The fields whose readers are bound.
  std::unordered_set<NameId> readers;
  /// The names that the top level binds with `:`.
  std::unordered_set<NameId> rebound;
};

} // namespace

Declarations expandDeclarations(Program &program, BlockId main, FileScope &scope,
                                Diagnostics &diagnostics) {
  return Declarer(program, scope, diagnostics).run(main);
}

std::optional<std::string_view> formOfDeclaration(std::string_view word) {
  if (word != "record" && word != "foreign" && word != "checked-integers")
    return std::nullopt;
  return std::ranges::find(syntaxHelp, word, &SyntaxHelp::spellings)->form;
}

} // namespace stacc::frontend::stacc_syntax
