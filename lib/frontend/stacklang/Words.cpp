#include "lib/frontend/stacklang/Words.h"

#include <algorithm>

namespace stacc::frontend::stacklang {
namespace {

using namespace ast;

constexpr Builtin documented[] = {
#define WORD(name, code, ...) {name, Lowering::Runtime, ">", Pure, "", __VA_ARGS__},
#include "lib/frontend/stacklang/Words.def"
};

constexpr Phrase meanings[] = {
#define WORD(name, code, ...) {name, code},
#include "lib/frontend/stacklang/Words.def"
};

constexpr Builtin typed(std::string_view name, Lowering lowering, std::string_view signature) {
  return {name, lowering, signature, Pure, "", "", "", "", ""};
}

constexpr Builtin functions[] = {
    typed("exact+", Lowering::ExactAdd, "nn>n"),
    typed("exact-", Lowering::ExactSubtract, "nn>n"),
    typed("exact*", Lowering::ExactMultiply, "nn>n"),
    typed("join", Lowering::Add, "ss>s"),
    typed("text<=", Lowering::LessOrEqual, "ss>i"),
    typed("text>=", Lowering::GreaterOrEqual, "ss>i"),
    typed("number=", Lowering::Equal, "nn>i"),
    typed("number<=", Lowering::LessOrEqual, "nn>i"),
    typed("number>=", Lowering::GreaterOrEqual, "nn>i"),
    typed("float/", Lowering::Divide, "ff>f"),
#define RUNTIME(name, symbol, signature, traits)                                                   \
  {name, Lowering::Runtime, signature, traits, #symbol, "", "", "", ""},
#include "lib/frontend/stacklang/Words.def"
};

constexpr Phrase phrases[] = {
    {"integer?", R"(type "integer" =)"},
    {"string?", R"(type "string" =)"},
    {"pack?", R"(type "list" =)"},
    {"block?", R"(type "block" =)"},
    {"integers?", "over integer? over integer? and"},

    // Each of these checks what is on top of the stack, and leaves it there.
    {"reject", "swap 0 fail"},
    {"a-block", R"(dup block? [ "{word} expects a block, found {t0}" reject ] unless)"},
    {"a-sequence", "dup string? over pack? or "
                   R"([ "{word} expects a string or a pack, found {t0}" reject ] unless)"},
    {"a-positive", "dup integer? [ dup 0 > ] [ false ] if "
                   R"([ "{word} expects an integer from 1 up, found {t0}" reject ] unless)"},

    {"choose", "| flag then else | flag 0 != then a-block else a-block if"},
    // The core rounds an integer beside a double, which can make unequal numbers equal.
    {"tied?", "integers? [ false ] [ 2dup number= ] if"},
    {"same", "integers? [ = ] [ over string? [ = ] [ equal ] if ] if"},
    // Only a divisor of -1 can overflow.
    {"divide-integers",
     "| a b | a b mod [ a b quotient ] [ b -1 = [ 0 a exact- ] [ a b / ] if ] if"},
    {"divide-floats", R"(| a b | a b float/ b 0 = [ "division by zero in {word}" reject ] when)"},
};

} // namespace

std::span<const Builtin> words() { return documented; }

const std::string_view *findCode(std::string_view word) {
  const Phrase *found = std::ranges::find(meanings, word, &Phrase::name);
  return found == std::end(meanings) ? nullptr : &found->code;
}

Expander makeExpander(Program &program) { return {program, functions, phrases}; }

} // namespace stacc::frontend::stacklang
