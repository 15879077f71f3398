#include "lib/sema/Symbols.h"

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <unordered_map>

namespace stacc::sema {
namespace {

using namespace ast;
using Kind = Symbol::Kind;

uint32_t endOf(SourceSpan span) { return span.offset + span.length; }

bool bindsAt(std::span<const Node> nodes, size_t at) {
  return at + 1 < nodes.size() && nodes[at].kind == NodeKind::Ident && nodes[at + 1].builtin &&
         nodes[at + 1].builtin->lowering == Lowering::Bind;
}

class Finder {
public:
  explicit Finder(const Program &program)
      : program(program), ofName(program.names.size()), ofLocal(program.locals.size()) {}

  Symbols run() {
    for (const Block &block : program.blocks)
      for (size_t at = 0; at < block.nodes.size(); ++at)
        if (bindsAt(block.nodes, at))
          define(block.nodes, at);
        else if (block.nodes[at].kind == NodeKind::BindLocals)
          defineLocals(block.nodes[at], block);
    for (const Block &block : program.blocks)
      noteUses(block);

    // A declaration binds several names at one place.
    std::ranges::sort(found.occurrences, {}, [](const Occurrence &occurrence) {
      return std::tuple(occurrence.span, !occurrence.isDefinition, occurrence.symbol);
    });
    const auto repeats = std::ranges::unique(found.occurrences, {}, &Occurrence::span);
    found.occurrences.erase(repeats.begin(), repeats.end());
    return std::move(found);
  }

private:
  /// By Name::symbol.
  using BySpelling = std::unordered_map<NameId, uint32_t>;

  uint32_t add(Symbol symbol) {
    found.symbols.push_back(std::move(symbol));
    return static_cast<uint32_t>(found.symbols.size() - 1);
  }

  uint32_t intern(BySpelling &table, NameId id, Kind kind, SourceSpan extent = {}) {
    const Name &name = program.names[id];
    const auto [entry, isNew] = table.try_emplace(name.symbol);
    if (isNew)
      entry->second =
          add({kind, name.spelling, kind == Kind::Builtin ? name.builtin : nullptr, {}, extent});
    return entry->second;
  }

  /// Notes the symbol's spelling within a token, if it is there.
  void note(uint32_t id, SourceSpan token, bool isDefinition = false) {
    Symbol &symbol = found.symbols[id];
    const size_t start =
        token.isValid() ? findSpelling(symbol, program.sources.text(token)) : std::string::npos;
    if (start == std::string::npos)
      return;
    const SourceSpan span{token.file, token.offset + static_cast<uint32_t>(start),
                          static_cast<uint32_t>(symbol.spelling.size())};
    found.occurrences.push_back({span, id, isDefinition});
    if (isDefinition && (!symbol.definition.isValid() ||
                         (span.file == symbol.definition.file && span < symbol.definition)))
      symbol.definition = span;
  }

  static size_t findSpelling(const Symbol &symbol, std::string_view token) {
    // In a prototype, the name is the last thing before the parameters.
    return token.rfind(symbol.spelling,
                       symbol.kind == Kind::Foreign ? token.find('(') : std::string::npos);
  }

  void define(std::span<const Node> nodes, size_t at) {
    const Node &ident = nodes[at];
    const Block *body = at > 0 && nodes[at - 1].kind == NodeKind::Block
                            ? &program.blocks[nodes[at - 1].index]
                            : nullptr;
    std::optional<uint32_t> &symbol = ofName[ident.index];
    if (body && body->declaration.isValid()) {
      symbol = declare(ident.index, *body);
    } else if (!symbol) {
      SourceSpan extent = body && body->span.isValid() ? body->span : ident.span;
      if (extent.isValid() && nodes[at + 1].span.isValid())
        extent.length = endOf(nodes[at + 1].span) - extent.offset;
      symbol = add({body ? Kind::Word : Kind::Variable, program.names[ident.index].spelling,
                    nullptr, ident.span.isValid() ? SourceSpan() : extent, extent});
    }
    note(*symbol, ident.span, true);
  }

  uint32_t declare(NameId name, const Block &body) {
    const Node first = body.nodes.empty() ? Node() : body.nodes.front();
    if (first.kind == NodeKind::MakeRecord || first.kind == NodeKind::IsRecord) {
      fieldLists.emplace(SourceSpan{body.declaration.file, body.declaration.offset, 0},
                         body.declaration);
      return intern(records, program.records[first.index].name, Kind::Record, body.declaration);
    }
    if (first.kind == NodeKind::Ident)
      return intern(fields, first.index, Kind::Field, body.declaration);
    return add({Kind::Foreign, program.names[name].spelling, nullptr, {}, body.declaration});
  }

  void defineLocals(const Node &node, const Block &block) {
    for (LocalId id = node.index; id < node.index + node.bits; ++id) {
      const SourceSpan span = program.localSpans[id];
      if (!span.isValid() || !node.span.isValid())
        continue;
      const uint32_t start = endOf(node.span);
      ofLocal[id] = add({Kind::Local,
                         program.locals[id],
                         nullptr,
                         {},
                         {span.file, start, endOf(block.span) - start}});
      note(*ofLocal[id], span, true);
    }
  }

  void noteUses(const Block &block) {
    // The list of a declaration is no longer run, but is still in the program.
    const auto declaration = fieldLists.find({block.span.file, block.span.offset, 0});
    const bool listsFields =
        declaration != fieldLists.end() && block.span.length < declaration->second.length;
    for (size_t at = 0; at < block.nodes.size(); ++at) {
      const Node &node = block.nodes[at];
      if (!node.span.isValid())
        continue;
      if (node.kind == NodeKind::Local && ofLocal[node.index])
        note(*ofLocal[node.index], node.span);
      else if (node.kind == NodeKind::Word)
        note(symbolOfWord(node.index), node.span);
      else if (node.kind == NodeKind::Ident && listsFields)
        note(intern(fields, node.index, Kind::Field), node.span, true);
      else if (node.kind == NodeKind::Ident && !bindsAt(block.nodes, at))
        note(symbolOfIdent(std::span(block.nodes).subspan(at)), node.span);
    }
  }

  uint32_t symbolOfWord(NameId id) {
    const Name &name = program.names[id];
    if (ofName[id])
      return *ofName[id];
    for (const NameId fallback : name.fallbacks)
      if (ofName[fallback])
        return *ofName[fallback];
    return name.builtin ? intern(builtins, id, Kind::Builtin) : intern(unbound, id, Kind::Unbound);
  }

  /// An ident may name code, a field or a record. The nodes that follow it tell which.
  uint32_t symbolOfIdent(std::span<const Node> nodes) {
    const Builtin *taker = nodes.size() > 1 ? nodes[1].builtin : nullptr;
    if (taker && taker->lowering != Lowering::Shuffle && taker->operands().ends_with('c'))
      return symbolOfWord(nodes[0].index);
    const bool isCase = nodes.size() > 1 && nodes[1].kind == NodeKind::Block &&
                        (nodes.size() == 2 || nodes[2].kind != NodeKind::Word);
    const NameId spelling = program.names[nodes[0].index].symbol;
    if (fields.contains(spelling) && !(isCase && records.contains(spelling)))
      return fields.at(spelling);
    return records.contains(spelling) ? records.at(spelling) : symbolOfWord(nodes[0].index);
  }

  const Program &program;
  Symbols found;
  std::vector<std::optional<uint32_t>> ofName;
  std::vector<std::optional<uint32_t>> ofLocal;
  BySpelling records, fields, builtins, unbound;
  /// Each declaration of a record, by the empty span at its start.
  std::map<SourceSpan, SourceSpan> fieldLists;
};

} // namespace

const Occurrence *Symbols::at(uint32_t file, uint32_t offset) const {
  const auto next = std::ranges::lower_bound(
      occurrences, std::pair(file, offset), {},
      [](const Occurrence &other) { return std::pair(other.span.file, endOf(other.span)); });
  const bool isThere =
      next != occurrences.end() && next->span.file == file && next->span.offset <= offset + 1;
  return isThere ? &*next : nullptr;
}

Symbols findSymbols(const Program &program) { return Finder(program).run(); }

} // namespace stacc::sema
