#include "lib/ast/Builtin.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <iterator>

namespace stacc::ast {
namespace {

constexpr Builtin words[] = {
#define SHUFFLE(name, signature, ...) {name, Lowering::Shuffle, signature, Pure, "", __VA_ARGS__},
#define INTRINSIC(id, name, signature, ...) {name, Lowering::id, signature, Pure, "", __VA_ARGS__},
#define YIELDING(id, name, signature, ...) {name, Lowering::id, signature, Yields, "", __VA_ARGS__},
#define RUNTIME(name, symbol, signature, traits, ...)                                              \
  {name, Lowering::Runtime, signature, traits, #symbol, __VA_ARGS__},
#include "lib/ast/Words.def"
};

constexpr Builtin primitives[] = {
#define PRIMITIVE(id, symbol, signature, traits)                                                   \
  {"", Lowering::Runtime, signature, traits, #symbol, "", "", "", ""},
#include "lib/ast/Primitives.def"
};

constexpr auto nameOf = [](const Builtin *word) { return word->name; };

constexpr auto wordsByName = [] {
  std::array<const Builtin *, std::size(words)> sorted{};
  for (size_t i = 0; i < sorted.size(); ++i)
    sorted[i] = &words[i];
  std::ranges::sort(sorted, {}, nameOf);
  return sorted;
}();

constexpr auto wordsByLowering = [] {
  std::array<const Builtin *, std::size(words)> table{};
  for (const Builtin &word : words)
    if (word.lowering != Lowering::Runtime && word.lowering != Lowering::Shuffle)
      table[static_cast<size_t>(word.lowering)] = &word;
  return table;
}();

} // namespace

std::span<const Builtin> coreWords() { return words; }

const Builtin *findCoreWord(std::string_view name) {
  const auto *found = std::ranges::lower_bound(wordsByName, name, {}, nameOf);
  return !name.empty() && found != wordsByName.end() && (*found)->name == name ? *found : nullptr;
}

const Builtin &intrinsic(Lowering lowering) {
  const Builtin *word = wordsByLowering[static_cast<size_t>(lowering)];
  assert(word && "many words share this lowering");
  return *word;
}

const Builtin &primitive(Primitive id) { return primitives[static_cast<size_t>(id)]; }

} // namespace stacc::ast
