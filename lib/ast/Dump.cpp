#include "lib/ast/Dump.h"

#include "lib/ast/Checked.h"

#include <fmt/format.h>

#include <bit>

namespace stacc::ast {
namespace {

class Dumper {
public:
  explicit Dumper(const Program &program) : program(program) {}

  std::string run(BlockId main) {
    open.push_back({&program.blocks[main], 0});
    while (!open.empty()) {
      auto &[block, next] = open.back();
      if (next == block->nodes.size()) {
        open.pop_back();
        continue;
      }
      text.append(2 * (open.size() - 1), ' ');
      text += describe(block->nodes[next++]);
      text += '\n';
    }
    return std::move(text);
  }

private:
  std::string describe(const Node &node) {
    switch (node.kind) {
    case NodeKind::Integer:
      return fmt::format("integer {}", node.bits);
    case NodeKind::Float:
      return fmt::format("float {}", std::bit_cast<double>(node.bits));
    case NodeKind::String:
      return fmt::format("string {:?}", program.strings[node.index]);
    case NodeKind::Ident:
      return "ident " + name(node.index);
    case NodeKind::Block:
      return "block" + enter(node.index);
    case NodeKind::List:
      return "list" + enter(node.index);
    case NodeKind::Run:
      return "run" + enter(node.index);
    case NodeKind::BindLocals: {
      std::string line = "bind";
      for (LocalId i = 0; i < node.bits; ++i)
        line += ' ' + local(node.index + i);
      return line;
    }
    case NodeKind::Local:
      return "local " + local(node.index);
    case NodeKind::Word:
      return "word " + name(node.index) + (node.builtin ? " or " + builtin(*node.builtin) : "");
    case NodeKind::Fetch:
      return "fetch " + name(node.index);
    case NodeKind::Builtin:
      return builtin(*node.builtin);
    case NodeKind::MakeRecord:
      return "make " + name(program.records[node.index].name);
    case NodeKind::IsRecord:
      return "is " + name(program.records[node.index].name);
    case NodeKind::Unpack:
      return fmt::format("unpack {}", node.bits);
    }
    return {};
  }

  /// Has the block's nodes listed next, and gives the rest of its heading.
  std::string enter(BlockId id) {
    const Block &block = program.blocks[id];
    open.push_back({&block, 0});
    std::string heading;
    if (block.declaredEffect.isValid())
      heading = fmt::format(" declares {:?}", program.sources.text(block.declaredEffect));
    if (!block.captures.empty())
      heading += " captures";
    for (const LocalId captured : block.captures)
      heading += ' ' + local(captured);
    return heading;
  }

  [[nodiscard]] std::string name(NameId id) const {
    std::string line = fmt::format("{}@{}", program.names[id].spelling, id);
    for (const NameId fallback : program.names[id].fallbacks)
      line += fmt::format(" or @{}", fallback);
    return line;
  }

  [[nodiscard]] std::string local(LocalId id) const {
    return fmt::format("{}%{}", program.locals[id], id);
  }

  static std::string builtin(const Builtin &word) {
    static constexpr std::string_view lowerings[] = {
        "Runtime",
        "Shuffle",
#define INTRINSIC(id, ...) #id,
#include "lib/ast/Words.def"
    };
    if (!word.name.empty())
      return fmt::format("builtin {}{}", isChecked(word) ? "checked " : "", word.name);
    return fmt::format("builtin <{}>", word.symbol.empty()
                                           ? lowerings[static_cast<size_t>(word.lowering)]
                                           : word.symbol);
  }

  struct Cursor {
    const Block *block;
    size_t next;
  };

  const Program &program;
  std::vector<Cursor> open;
  std::string text;
};

} // namespace

std::string dump(const Program &program, BlockId main) { return Dumper(program).run(main); }

} // namespace stacc::ast
