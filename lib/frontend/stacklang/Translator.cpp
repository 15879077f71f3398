#include "lib/frontend/stacklang/Translator.h"

#include "lib/frontend/Nodes.h"
#include "lib/frontend/stacklang/Words.h"

#include <algorithm>
#include <array>

namespace stacc::frontend::stacklang {
namespace {

using namespace ast;

/// A missing marker lets every value through.
constexpr int64_t allValues = INT64_MAX;
/// Up to this literal count, `exch`, `getpush` and `pack` work on the compile-time stack.
constexpr int64_t maxShuffled = 16;
/// Each costs a look at every name.
constexpr size_t maxSuggestions = 50;

// These take the ident of the name stack on top.
constexpr std::string_view pushName = "| name names | names call name append names :";
constexpr std::string_view popName =
    "| names | names call dup len "
    R"([ "name stack underflow: {word} needs a `/name` before it" reject ] unless )"
    "dup last swap dup len dec take names :";

/// The line for a word whose count is a literal, if it is one that has a count.
std::optional<std::string> shuffleCode(std::string_view word, int64_t count) {
  const auto values = [](int64_t first, int64_t end) {
    std::string names;
    for (; first < end; ++first)
      names += " v" + std::to_string(first);
    return names;
  };
  const auto taking = [&](int64_t taken) { return "drop |" + values(0, taken) + " |"; };
  if (word == "pack")
    return taking(count) + " {" + values(0, count) + " }";
  if (word == "getpush")
    return taking(count + 1) + values(0, count + 1) + " v0";
  if (word == "exch" && count > 0)
    return taking(count + 1) + values(count, count + 1) + values(1, count) + " v0";
  return std::nullopt;
}

class Translator {
public:
  Translator(const Tree &tree, Session &session, Program &program, Expander &expander)
      : tree(tree), session(session), program(program), expander(expander) {}

  BlockId run() && {
    Nodes main = translateItems(tree.back());
    if (session.runInOpenScope)
      define(*session.runInOpenScope, node::block(program, openScope()));
    if (session.showVariables)
      define(*session.showVariables, node::block(program, variableListing()));
    session.blockCount += std::ssize(tree) - 1;
    if (!blockTable.empty())
      append(prelude,
             {node::list(program, std::move(blockTable)), expander.use("register-blocks")});
    append(prelude, main);
    return node::run(program, std::move(prelude)).index;
  }

private:
  [[nodiscard]] bool mayMention(std::string_view word) const {
    const auto isIt = [&](const Item &item) { return item.is(word); };
    return session.interactive || std::ranges::any_of(tree, [&](const Body &body) {
             return std::ranges::any_of(body.items, isIt);
           });
  }

  NameId nameOf(std::string_view spelling) {
    auto found = session.names.find(spelling);
    if (found == session.names.end())
      found = session.names.emplace(spelling, program.addName({std::string(spelling), {}, nullptr}))
                  .first;
    return found->second;
  }

  void define(NameId name, Node value) {
    prelude.push_back(value);
    append(prelude, binding(name));
  }

  /// With no `initial` line, `run` binds it.
  NameId hidden(std::optional<NameId> &name, const char *spelling, std::string_view initial = {}) {
    if (!name) {
      name = program.addName({spelling, {}, nullptr});
      if (!initial.empty())
        define(*name, expander.use(initial));
    }
    return *name;
  }
  NameId nameStack() { return hidden(session.nameStack, "name stack", "{ }"); }
  NameId hasLocalStacks() { return hidden(session.hasLocalStacks, "local stacks", "false"); }
  Node runInOpenScope() { return node::word(hidden(session.runInOpenScope, "open scope")); }

  Nodes translateItems(const Body &body) {
    Nodes nodes;
    const Item *previous = nullptr;
    for (const Item &item : body.items) {
      append(nodes, translateItem(item, previous));
      previous = &item;
    }
    return nodes;
  }

  Nodes translateItem(const Item &item, const Item *previous) {
    switch (item.kind) {
    case Item::Kind::Integer:
      return {node::integer(item.number, item.span)};
    case Item::Kind::HugeInteger:
      return {expander.use(R"("integer overflow: {word} does not fit in 64 bits" 0 0 fail)",
                           item.span)};
    case Item::Kind::String:
      return {node::string(program, item.text, item.span)};
    case Item::Kind::Name:
      if (!item.pairedName.empty())
        return {};
      return {node::run(
          program,
          {node::ident(nameOf(item.text)), node::ident(nameStack()), expander.use(pushName)},
          item.span)};
    case Item::Kind::Block:
      return {translateBlock(item.number)};
    case Item::Kind::Word:
      break;
    }
    Node word = translateWord(item, previous);
    word.span = item.span;
    return {word};
  }

  Node translateWord(const Item &item, const Item *previous) {
    const Phrase *meaning = findWord(item.text);
    const bool mayBeBound =
        session.use.bindable.contains(item.text) || (session.interactive && !shapesScopes(item));
    if (!meaning)
      return mayBeBound ? node::word(nameOf(item.text)) : undefined(item);
    const Node builtin = translateBuiltin(item, meaning->code, previous);
    if (!mayBeBound)
      return builtin;
    const NameId name = nameOf(item.text);
    return node::run(program,
                     {node::fetch(name), expander.use(R"(type "unbound" =)"),
                      node::block(program, {builtin}), node::block(program, {node::word(name)}),
                      node::builtin(Lowering::If)});
  }

  Node undefined(const Item &item) {
    std::vector<std::string_view> known;
    if (++undefinedWords <= maxSuggestions) {
      known.assign(session.use.bindable.begin(), session.use.bindable.end());
      for (const Builtin &word : words())
        known.push_back(word.name);
    }
    return expander.undefined(item.span, known);
  }

  Node translateBuiltin(const Item &item, std::string_view code, const Item *previous) {
    if (previous && previous->kind == Item::Kind::Integer && previous->number <= maxShuffled)
      if (const auto shuffle = shuffleCode(item.text, previous->number))
        return expander.use(*shuffle);
    if (!code.empty())
      return expander.use(code);
    if (item.is("variables"))
      return node::word(hidden(session.showVariables, "show variables"));
    if (mayBeDef(item))
      return translateDef(item, previous);
    return node::run(program, {node::integer(item.is("enablelocalstack")),
                               node::ident(hasLocalStacks()), node::builtin(Lowering::Bind)});
  }

  Node translateDef(const Item &item, const Item *previous) {
    const bool isFunction = previous && previous->kind == Item::Kind::Block &&
                            tree[previous->number].role == Role::Function;
    // Either line makes an underflow count the value alone.
    Nodes nodes = {mayHaveLooseBlocks && !isFunction ? makeCallable() : expander.use("dup drop")};
    if (item.pairedName.empty())
      append(nodes, {node::ident(nameStack()), expander.use(popName)});
    else
      nodes.push_back(node::ident(nameOf(item.pairedName)));
    nodes.push_back(node::builtin(Lowering::Bind));
    return node::run(program, std::move(nodes));
  }

  /// If the top value is a block, wraps it in what a call adds: a scope, and a local stack.
  Node makeCallable() {
    if (!callableMaker) {
      const LocalId block = program.addLocal("block");
      const auto marker = [&](std::string_view which) {
        return node::run(program, {node::local(block), expander.use(which)});
      };
      Nodes call = {node::local(block), runInOpenScope()};
      if (mayHaveLocalStacks)
        call = onLocalStack(call, marker("takes"), marker("gives"));
      const Node wrap =
          node::block(program, {node::bindLocals(block), node::block(program, std::move(call))});
      callableMaker =
          node::run(program, {expander.use("dup block?"), wrap, node::builtin(Lowering::When)});
    }
    return *callableMaker;
  }

  Node translateBlock(int64_t index) {
    const Body &body = tree[index];
    Nodes code = translateItems(body);
    const int64_t number = session.blockCount + index;
    const int64_t takes = body.takes.value_or(allValues);
    const int64_t gives = body.gives.value_or(allValues);
    if (body.role == Role::Inline)
      return node::block(program, std::move(code), body.span);
    if (body.role == Role::Loose)
      return registeredBlock(std::move(code), {number, takes, gives}, body.span);

    if (body.isOpen)
      code = {node::block(program, std::move(code), body.span), runInOpenScope()};
    code = inScope(code, body.defined);
    if (mayHaveLocalStacks && (body.takes || body.gives))
      code = onLocalStack(code, node::integer(takes), node::integer(gives));
    return mayShowVariables ? registeredBlock(std::move(code), {number, takes, gives}, body.span)
                            : node::block(program, std::move(code), body.span);
  }

  /// A block whose facts the runtime can look up, as runtime/stacklang/Blocks.h describes.
  Node registeredBlock(Nodes code, const std::array<int64_t, 3> &facts, SourceSpan span) {
    const Node block = node::block(program, std::move(code), span);
    blockTable.push_back(node::integer(block.index));
    for (const int64_t fact : facts)
      blockTable.push_back(node::integer(fact));
    return block;
  }

  /// The code, after which the names are as they were before it.
  Nodes inScope(const Nodes &code, const Spellings &names) {
    Nodes nodes;
    Nodes restore;
    for (const std::string &spelling : names) {
      const LocalId outer = program.addLocal(spelling);
      append(nodes, {node::fetch(nameOf(spelling)), node::bindLocals(outer)});
      restore.push_back(node::local(outer));
      append(restore, binding(nameOf(spelling)));
    }
    append(nodes, code);
    // No call is a tail call, so that endless recursion overflows.
    append(nodes, names.empty() ? Nodes{expander.use("keep-frame")} : restore);
    return nodes;
  }

  Nodes onLocalStack(const Nodes &code, Node takes, Node gives) {
    const LocalId hiddenValues = program.addLocal("hidden");
    Nodes nodes = {takes, node::fetch(hasLocalStacks()), expander.use("[ enter ] [ drop -1 ] if"),
                   node::bindLocals(hiddenValues)};
    append(nodes, code);
    append(nodes,
           {node::local(hiddenValues), gives, expander.use("over 0 < [ 2drop ] [ leave ] if")});
    return nodes;
  }

  Nodes openScope() { return inScope({node::builtin(Lowering::Call)}, session.use.escaping); }

  Nodes variableListing() {
    Nodes nodes = {expander.use(R"("")")};
    for (const std::string &spelling : session.use.bindable)
      append(nodes, {node::string(program, spelling), node::fetch(nameOf(spelling)),
                     expander.use("add-variable")});
    nodes.push_back(expander.use(R"("{" write write "}" .)"));
    return nodes;
  }

  const Tree &tree;
  Session &session;
  Program &program;
  Expander &expander;
  const bool mayHaveLocalStacks = mayMention("enablelocalstack");
  const bool mayShowVariables = mayMention("variables");
  const bool mayHaveLooseBlocks =
      session.interactive || std::any_of(tree.begin(), tree.end() - 1,
                                         [](const Body &body) { return body.role == Role::Loose; });
  /// Also binds the hidden names.
  Nodes prelude = {expander.use("start")};
  Nodes blockTable;
  std::optional<Node> callableMaker;
  size_t undefinedWords = 0;
};

} // namespace

BlockId translate(const Tree &tree, Session &session, Program &program, Expander &expander) {
  return Translator(tree, session, program, expander).run();
}

} // namespace stacc::frontend::stacklang
