#include "lib/frontend/stacklang/Words.h"

namespace stacc::frontend::stacklang {
namespace {

using namespace ast;

#define WORDS "lib/frontend/stacklang/Words.def"
#include "lib/frontend/WordTables.def"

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

std::span<const Builtin> words() { return descriptions; }

const Phrase *findWord(std::string_view word) { return findPhrase(meanings, word); }

Expander makeExpander(Program &program) { return {program, operations, phrases}; }

} // namespace stacc::frontend::stacklang
