#include "lib/frontend/Expander.h"

#include "lib/frontend/Nodes.h"
#include "lib/sema/Undefined.h"
#include "runtime/values/Decimal.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace stacc::frontend {
namespace {

using namespace ast;

/// Empty at the end. A string keeps its opening quote.
std::string_view takeToken(std::string_view &rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
  const std::string_view token = rest.substr(0, rest.find(rest.starts_with('"') ? '"' : ' ', 1));
  rest.remove_prefix(std::min(token.size() + 1, rest.size()));
  return token;
}

Node running(const Builtin &word) { return {NodeKind::Builtin, 0, 0, &word, {}}; }

} // namespace

const Phrase *findPhrase(std::span<const Phrase> phrases, std::string_view name) {
  const auto found = std::ranges::find(phrases, name, &Phrase::name);
  return found == phrases.end() ? nullptr : &*found;
}

BlockId Expander::blockOf(std::string_view code) {
  if (const auto found = blocks.find(code); found != blocks.end())
    return found->second;
  std::string_view rest = code;
  const BlockId block = readBlock(rest, {});
  blocks.emplace(code, block);
  return block;
}

Node Expander::use(std::string_view code, SourceSpan span) {
  const BlockId block = blockOf(code);
  const std::vector<Node> &nodes = program.blocks[block].nodes;
  Node result = nodes.size() == 1 ? nodes[0] : node::of(NodeKind::Run, block);
  result.span = span;
  return result;
}

Node Expander::undefined(SourceSpan span, std::span<const std::string_view> known,
                         Diagnostics *checking) {
  const std::optional<Note> hint = sema::suggestSpelling(program.sources.text(span), known);
  if (checking)
    sema::reportUndefined(program.sources.text(span), span, hint, *checking);
  // A name could hold anything, a quote or a field of the message included.
  if (!hint || hint->message.find_first_of("\"{") != std::string::npos)
    return use(R"("undefined word {word}" 0 0 fail)", span);
  return use("\"undefined word {word}; " + hint->message + "\" 0 0 fail", span);
}

void Expander::rollBack(const Program::Mark &mark) {
  std::erase_if(blocks, [&](const auto &entry) { return entry.second >= mark.blocks; });
}

BlockId Expander::readBlock(std::string_view &rest, Locals locals) {
  Block block;
  for (auto token = takeToken(rest); !token.empty() && token != "]" && token != "}";
       token = takeToken(rest))
    block.nodes.push_back(readNode(token, rest, locals));
  return program.addBlock(std::move(block));
}

Node Expander::readNode(std::string_view token, std::string_view &rest, Locals &locals) {
  if (token == "[" || token == "{")
    return node::of(token == "[" ? NodeKind::Block : NodeKind::List, readBlock(rest, locals));
  if (token.starts_with('"'))
    return node::string(program, token.substr(1));
  if (token == "|") {
    Node bind = node::bindLocals(program.mark().locals, 0);
    for (token = takeToken(rest); token != "|"; token = takeToken(rest), ++bind.bits)
      locals.push_back(program.addLocal(std::string(token)));
    return bind;
  }
  const auto number = rt::readDecimal<int64_t>(token);
  return number ? node::integer(number->value) : resolve(token, locals);
}

Node Expander::resolve(std::string_view word, const Locals &locals) {
  const auto isSpelledSo = [&](LocalId id) { return program.locals[id] == word; };
  if (const auto local = std::find_if(locals.rbegin(), locals.rend(), isSpelledSo);
      local != locals.rend())
    return node::local(*local);
  if (const Phrase *phrase = findPhrase(phrases, word))
    return use(phrase->code);
  if (const auto own = std::ranges::find(words, word, &Builtin::name); own != words.end())
    return running(*own);
  if (const Builtin *core = word == "fail" ? &primitive(Primitive::Fail) : findCoreWord(word))
    return running(*core);
  std::fprintf(stderr, "internal error: `%s` in an expansion\n", std::string(word).c_str());
  std::abort();
}

} // namespace stacc::frontend
