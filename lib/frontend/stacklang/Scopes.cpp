#include "lib/frontend/stacklang/Scopes.h"

#include "lib/frontend/stacklang/Words.h"

#include <algorithm>

namespace stacc::frontend::stacklang {
namespace {

/// How many blocks the built-in word of this spelling runs.
size_t blocksRunBy(const Item &item) {
  if (item.is("if") || item.is("?") || item.is("while"))
    return 2;
  return item.is("repeat") ? 1 : 0;
}

class Analysis {
public:
  Analysis(Tree &tree, NameUse &use) : tree(tree), use(use) {}

  void run() && {
    for (const Body &body : tree)
      for (const Item &item : body.items)
        if (item.kind == Item::Kind::Name)
          use.bindable.emplace(item.text);
    use.blocksMoveNames |= !std::all_of(tree.begin(), tree.end() - 1,
                                        [&](const Body &body) { return isBalanced(body); });
    for (Body &body : tree) {
      pairNames(body);
      findScope(body);
    }
    for (const Body &body : std::span(tree).first(tree.size() - 1))
      if (body.role == Role::Loose)
        use.escaping.insert(body.defined.begin(), body.defined.end());
  }

private:
  [[nodiscard]] bool mayBeCall(const Item &item) const {
    return item.kind == Item::Kind::Word &&
           (use.bindable.contains(item.text) || !findWord(item.text));
  }
  [[nodiscard]] bool isDef(const Item &item) const { return mayBeDef(item) && !mayBeCall(item); }

  [[nodiscard]] bool isBalanced(const Body &body) const {
    size_t waiting = 0;
    for (const Item &item : body.items) {
      waiting += item.kind == Item::Kind::Name;
      if (mayBeDef(item) && (!isDef(item) || waiting-- == 0))
        return false;
    }
    return waiting == 0;
  }

  void pairNames(Body &body) {
    std::vector<Item *> waiting;
    const auto letEscape = [&] {
      for (; !waiting.empty(); waiting.pop_back())
        use.escaping.emplace(waiting.back()->text);
    };
    for (Item &item : body.items) {
      if (item.kind == Item::Kind::Name) {
        waiting.push_back(&item);
      } else if (isDef(item) && !waiting.empty()) {
        item.pairedName = waiting.back()->pairedName = waiting.back()->text;
        waiting.pop_back();
      } else if (mayBeDef(item) ||
                 (use.blocksMoveNames && (mayBeCall(item) || blocksRunBy(item) > 0))) {
        letEscape();
      }
    }
    letEscape();
  }

  /// Whether the last `count` of the items are blocks, which then get the role.
  bool claimBlocks(std::span<const Item> items, size_t count, Role role) {
    const auto isBlock = [](const Item &item) { return item.kind == Item::Kind::Block; };
    if (items.size() < count || !std::ranges::all_of(items.last(count), isBlock))
      return false;
    for (const Item &item : items.last(count))
      tree[item.number].role = role;
    return true;
  }

  void findScope(Body &body) {
    for (size_t i = 0; i < body.items.size(); ++i) {
      const Item &item = body.items[i];
      const std::span<const Item> before = std::span(body.items).first(i);
      if (isDef(item))
        claimBlocks(before, 1, Role::Function);
      if (mayBeDef(item) && !item.pairedName.empty())
        body.defined.emplace(item.pairedName);
      else if (mayBeDef(item))
        body.isOpen = true;

      const size_t count = blocksRunBy(item);
      if (count > 0 && (mayBeCall(item) || !claimBlocks(before, count, Role::Inline))) {
        body.isOpen = true;
        continue;
      }
      for (const Item &block : before.last(count)) {
        body.defined.merge(tree[block.number].defined);
        body.isOpen |= tree[block.number].isOpen;
      }
    }
  }

  Tree &tree;
  NameUse &use;
};

} // namespace

bool mayBeDef(const Item &item) { return item.is("def") || item.is("="); }

bool shapesScopes(const Item &item) { return mayBeDef(item) || blocksRunBy(item) > 0; }

void analyseScopes(Tree &tree, NameUse &use) { Analysis(tree, use).run(); }

} // namespace stacc::frontend::stacklang
