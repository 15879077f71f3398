#include "lib/sema/Traps.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace stacc::sema {
namespace {

using namespace ast;

class Scanner {
public:
  Scanner(const Program &program, const Bindings &bindings, Diagnostics &diagnostics)
      : program(program), bindings(bindings), diagnostics(diagnostics),
        isScanned(program.blocks.size()) {}

  /// Visits the nodes in the order in which they are written.
  void run(BlockId main) {
    for (enter(main); !open.empty();) {
      Cursor &cursor = open.back();
      const std::span<const Node> nodes = program.blocks[cursor.block].nodes;
      if (cursor.next == nodes.size()) {
        leave();
        continue;
      }
      const size_t at = cursor.next++;
      const Node &node = nodes[at];
      if (node.holdsBlock())
        enter(node.index);
      else if (node.kind == NodeKind::BindLocals)
        declareLocals(node);
      else if (node.kind == NodeKind::Ident && node.span.isValid())
        checkHiddenName(nodes, at);
      else if (node.kind == NodeKind::Word && node.span.isValid())
        checkPrintedForm(nodes.subspan(at));
    }
  }

private:
  struct Cursor {
    BlockId block;
    size_t next;
    /// The size of `live` when it was entered.
    size_t outerLocals;
  };

  void enter(BlockId id) {
    if (!isScanned[id])
      open.push_back({id, 0, live.size()});
    isScanned[id] = true;
  }

  void leave() {
    for (; live.size() > open.back().outerLocals; live.pop_back())
      bySpelling[program.locals[live.back()]].pop_back();
    open.pop_back();
  }

  void declareLocals(const Node &node) {
    for (LocalId id = node.index; id < node.index + node.bits; ++id) {
      live.push_back(id);
      bySpelling[program.locals[id]].push_back(id);
    }
  }

  /// `'total :` where `total` is a local. To store that very local under its name is no slip.
  void checkHiddenName(std::span<const Node> nodes, size_t at) {
    const Node &ident = nodes[at];
    if (at + 1 == nodes.size() || !bindings.findStore(nodes[at + 1]) ||
        nodes[at + 1].kind != NodeKind::Word)
      return;
    const std::string &spelling = program.names[ident.index].spelling;
    const auto locals = bySpelling.find(spelling);
    if (locals == bySpelling.end() || locals->second.empty())
      return;
    const LocalId local = locals->second.back();
    const bool storesIt =
        at > 0 && nodes[at - 1].kind == NodeKind::Local && nodes[at - 1].index == local;
    if (storesIt || program.localSpans[local].file != ident.span.file)
      return;
    diagnostics.warning(
        ident.span,
        fmt::format("this binds the name {0}, but a local hides it: {0} keeps its old value here",
                    quote(spelling)),
        {{"a local never changes; keep the value on the stack, or make it a name",
          program.localSpans[local]}});
  }

  /// `dict{ "a" 1 }` and `point{ 'x 1 }` are how values print, but are a word and a list.
  void checkPrintedForm(std::span<const Node> nodes) {
    const Node &word = nodes[0];
    if (nodes.size() < 2 || nodes[1].kind != NodeKind::List ||
        nodes[1].span.offset != word.span.offset + word.span.length)
      return;
    const std::string &spelling = program.names[word.index].spelling;
    const Meaning meaning = bindings.resolve(word.index, word.builtin, {UINT32_MAX, true});
    if (meaning.kind == Meaning::Kind::Builtin && word.builtin->lowering == Lowering::NewDict &&
        !isUsedAsKey(nodes.subspan(2)))
      diagnostics.warning(word.span, "`dict{ ... }` is an empty dict, and then a list",
                          {{"to make a dict of keys and values, write `{ ... } >dict`"}});
    else if (meaning.kind == Meaning::Kind::Definition && makesRecord(meaning.definition))
      diagnostics.warning(
          word.span, fmt::format("`{0}{{ ... }}` is the word `{0}`, and then a list", spelling),
          {{fmt::format("to make the record, write the values of its fields, and then `{}`",
                        spelling)}});
  }

  /// Whether these nodes, which follow a dict and a list, take the list as a key.
  static bool isUsedAsKey(std::span<const Node> nodes) {
    if (!nodes.empty() && onlyPushes(nodes[0]))
      return nodes.size() > 1 && nodes[1].builtin && nodes[1].builtin->lowering == Lowering::Set;
    return !nodes.empty() && nodes[0].builtin && nodes[0].builtin->lowering == Lowering::Has;
  }

  [[nodiscard]] bool makesRecord(BlockId id) const {
    const std::vector<Node> &body = program.blocks[id].nodes;
    return !body.empty() && body[0].kind == NodeKind::MakeRecord;
  }

  const Program &program;
  const Bindings &bindings;
  Diagnostics &diagnostics;
  std::vector<bool> isScanned;
  std::vector<Cursor> open;
  std::vector<LocalId> live;
  /// The innermost last.
  std::unordered_map<std::string_view, std::vector<LocalId>> bySpelling;
};

} // namespace

void warnOfWrittenTraps(const Program &program, BlockId main, const Bindings &bindings,
                        Diagnostics &diagnostics) {
  Scanner(program, bindings, diagnostics).run(main);
}

} // namespace stacc::sema
