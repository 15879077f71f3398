#include "lib/frontend/zorth/Words.h"

#include <algorithm>

namespace stacc::frontend::zorth {
namespace {

using namespace ast;

constexpr Builtin documented[] = {
#define WORD(name, code, ...) {name, Lowering::Runtime, ">", Pure, "", __VA_ARGS__},
#include "lib/frontend/zorth/Words.def"
};

constexpr Phrase meanings[] = {
#define WORD(name, code, ...) {name, code},
#include "lib/frontend/zorth/Words.def"
};

constexpr Builtin functions[] = {
#define RUNTIME(name, symbol, signature, traits)                                                   \
  {name, Lowering::Runtime, signature, traits, #symbol, "", "", "", ""},
#include "lib/frontend/zorth/Words.def"
};

} // namespace

std::span<const Builtin> words() { return documented; }

const std::string_view *findCode(std::string_view word) {
  const Phrase *found = std::ranges::find(meanings, word, &Phrase::name);
  return found == std::end(meanings) ? nullptr : &found->code;
}

Expander makeExpander(Program &program) { return {program, functions, {}}; }

} // namespace stacc::frontend::zorth
