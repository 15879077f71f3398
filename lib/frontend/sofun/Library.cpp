// A datastack is a list, and a word in one is an ident. Only a word of the program's arguments that
// nothing defines is a string, since it has no name. Words run as they leave their datastack, so
// the stack itself holds nothing but integers and lists.
#include "lib/frontend/sofun/Library.h"

#include "lib/frontend/sofun/SofunFrontend.h"

namespace stacc::frontend::sofun {
namespace {

using namespace ast;

#define WORDS "lib/frontend/sofun/Words.def"
#include "lib/frontend/WordTables.def"

// clang-format off
constexpr Phrase phrases[] = {
    {"list?", R"(dup type "list" same)"},
    {"ident?", R"(dup type "ident" same)"},
    {"string?", R"(dup type "string" same)"},

    // These check operands, and leave them in place.
    {"integer", "0 bitor"},
    {"positive", R"(dup 1 < [ "{word} expects 1 or more, found {0}" swap 0 fail ] when)"},
    {"ascending",
     R"(2dup > [ "{word} expects a start of at most {1}, found {0}" -rot fail ] when)"},
    {"datastack", R"(list? [ "{word} expects a datastack, found {t0}" swap 0 fail ] unless)"},
    {"datastacks", "swap datastack swap datastack"},
    {"value", "ident? [ is-word ] when string? [ is-word ] when"},
    {"is-word", R"("{word} expects a datastack of values, found the word `{0}`" swap 0 fail)"},

    // ( x -- flag ), and ( list -- flag ) for all that a condition left.
    {"truth", "list? [ len ] when"},
    {"holds", "dup len 1 = [ first truth ] [ len ] if"},

    // ( element -- ... ). The last element of a flattened datastack is a tail call.
    {"run", R"(ident? [ call ] [ string? [ "undefined word `{0}`" swap 0 fail ] when ] if)"},
    {"flatten", "datastack | s | s len [ 0 s len dec [ s swap at run ] for s last run ] when"},
    {"as-block", "datastack | f | [ f [ run ] each ]"},
    {"map-block", "| s f | s datastack [ value f call ] map"},
    {"filter-block", "| s f | s datastack [ value | x | { x f call } holds ] filter"},
    {"fold-block", "| s f e | s datastack reverse e [ value f call ] reduce"},

    // ( s position -- n ): how many elements lie at that position from the top, and beneath it.
    {"below", "| s i | i 0 < i s len > or "
              R"([ "{word} expects a position from 0 to {1}, found {0}" i s len fail ] when )"
              "s len i -"},
};
// clang-format on

struct BlockTaker {
  std::string_view word;
  size_t above;
  std::string_view line;
};

constexpr BlockTaker blockTakers[] = {
    {"flatten", 0, "call"},
    {"map", 0, "map-block"},
    {"filter", 0, "filter-block"},
    {"foldl", 1, "fold-block"},
};

} // namespace

std::span<const Builtin> words() { return descriptions; }

std::span<const Phrase> library() { return meanings; }

const Phrase *findInLibrary(std::string_view name) { return findPhrase(meanings, name); }

std::optional<std::string_view> lineTakingBlock(std::string_view word, size_t above) {
  for (const BlockTaker &taker : blockTakers)
    if (taker.word == word && taker.above == above)
      return taker.line;
  return std::nullopt;
}

Expander makeExpander(Program &program) { return {program, operations, phrases}; }

} // namespace stacc::frontend::sofun
