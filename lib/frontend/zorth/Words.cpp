#include "lib/frontend/zorth/Words.h"

namespace stacc::frontend::zorth {
namespace {

using namespace ast;

#define WORDS "lib/frontend/zorth/Words.def"
#include "lib/frontend/WordTables.def"

} // namespace

std::span<const Builtin> words() { return descriptions; }

const Phrase *findWord(std::string_view word) { return findPhrase(meanings, word); }

Expander makeExpander(Program &program) { return {program, operations, {}}; }

} // namespace stacc::frontend::zorth
