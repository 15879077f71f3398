// The libFuzzer target for the front end that `--lang=NAME` names, and for the checker.
//
// An input is parsed as a file, checked, and typed at the prompt line by line. What follows its
// first form feed is the text of every file that it imports.
#include "lib/ast/Dump.h"
#include "lib/frontend/Language.h"
#include "lib/sema/Checker.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <random>
#include <sys/mman.h>
#include <unistd.h>
#include <utility>

using namespace stacc;
using namespace stacc::ast;
using namespace stacc::frontend;

namespace {

const Language *language = nullptr;
/// Set while a front end runs.
std::optional<std::string_view> importedText;

void require(bool holds, const char *rule) {
  if (holds)
    return;
  std::fprintf(stderr, "broken rule: %s\n", rule);
  std::abort();
}

bool liesInSource(const Program &program, SourceSpan span) {
  return !span.isValid() ||
         (span.file < program.sources.size() &&
          size_t{span.offset} + span.length <= program.sources.file(span.file).text.size());
}

bool refersToProgram(const Program &program, const Node &node) {
  switch (node.kind) {
  case NodeKind::Integer:
  case NodeKind::Float:
  case NodeKind::Unpack:
    return true;
  case NodeKind::MakeRecord:
  case NodeKind::IsRecord:
    return node.index < program.records.size();
  case NodeKind::String:
    return node.index < program.strings.size();
  case NodeKind::Ident:
  case NodeKind::Word:
  case NodeKind::Fetch:
    return node.index < program.names.size();
  case NodeKind::Block:
  case NodeKind::List:
  case NodeKind::Run:
    return node.index < program.blocks.size();
  case NodeKind::BindLocals:
    return node.index + static_cast<size_t>(node.bits) <= program.locals.size();
  case NodeKind::Local:
    return node.index < program.locals.size();
  case NodeKind::Builtin:
    return node.builtin != nullptr;
  }
  return false;
}

void verify(const Program &program) {
  for (const Block &block : program.blocks) {
    require(liesInSource(program, block.span), "a block lies in its source");
    for (const Node &node : block.nodes) {
      require(liesInSource(program, node.span), "a node lies in its source");
      require(refersToProgram(program, node), "a node refers to what the program holds");
    }
  }
  for (const Name &name : program.names)
    for (const NameId fallback : name.fallbacks)
      require(fallback < program.names.size(), "a name falls back on names that exist");
}

ParseResult parse(Frontend &frontend, const Program &program, std::string_view text, Mode mode) {
  Diagnostics diagnostics(program.sources);
  const size_t blocks = program.blocks.size();
  const ParseResult result =
      frontend.parse(SourceInput::text("<input>", std::string(text)), mode, diagnostics);
  const bool hasFailed = result.status == ParseResult::Status::Failed;
  const bool hasErrors = diagnostics.errorCount() > 0;
  require(hasFailed == hasErrors || (result && mode == Mode::Check), "a failure has its message");
  require(result || hasFailed || mode == Mode::Prompt, "a file is ready or has failed");
  require(result || program.blocks.size() == blocks, "a failure leaves no trace");
  require(!result || program.blocks[result.block].captures.empty(), "an input captures nothing");
  verify(program);
  return result;
}

void parseFile(std::string_view text, Mode mode) {
  Program program;
  const ParseResult result = parse(*language->makeFrontend(program, {}), program, text, mode);
  Diagnostics diagnostics(program.sources);
  if (result && mode == Mode::Check)
    sema::check(program, result.block, diagnostics);
  else if (result)
    dump(program, result.block);
}

void typeAtPrompt(std::string_view text) {
  Program program;
  const auto frontend = language->makeFrontend(program, {.interactive = true, .arguments = {}});
  for (size_t end = 0; end < text.size();) {
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
    const ParseResult result = parse(*frontend, program, text.substr(0, end), Mode::Prompt);
    if (result.status == ParseResult::Status::Incomplete)
      continue;
    if (result) {
      Diagnostics diagnostics(program.sources);
      sema::inferEffect(program, result.block, {}, diagnostics);
      // The input's length stands in for how its run ended.
      if (end % 4 == 0)
        frontend->retractInput();
      if (end % 8 < 2)
        frontend->discardInput();
    }
    for (const VisibleName &name : frontend->visibleNames())
      require(name.id < program.names.size(), "a visible name exists");
    text.remove_prefix(std::exchange(end, 0));
  }
}

} // namespace

extern "C" {

int __real_open(const char *path, int flags, mode_t mode);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t maxSize);

/// The linker sends every `open` here, so that no input can reach a real file.
int __wrap_open(const char *path, int flags, mode_t mode) {
  if (!importedText)
    return __real_open(path, flags, mode);
  const int fd = memfd_create("import", 0);
  require(pwrite(fd, importedText->data(), importedText->size(), 0) >= 0, "memory can be written");
  return fd;
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
  constexpr std::string_view flag = "--lang=";
  for (const std::string_view argument : std::span(*argv, *argc))
    if (argument.starts_with(flag))
      language = findLanguage(argument.substr(flag.size()));
  if (language)
    return 0;
  std::string names;
  for (const Language &known : languages())
    (names += ' ') += known.name;
  std::fprintf(stderr, "name one language of:%s\n", names.c_str());
  std::exit(2);
}

/// Adds to libFuzzer's own mutations one that inserts a word of the language between two others.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t maxSize, unsigned seed) {
  std::mt19937 random(seed);
  const std::span<const Builtin> words = language->words();
  const std::string word = ' ' + std::string(words[random() % words.size()].name);
  if (random() % 3 != 0 || size + word.size() > maxSize)
    return LLVMFuzzerMutate(data, size, maxSize);
  uint8_t *place = std::find(data + random() % (size + 1), data + size, ' ');
  std::rotate(place, data + size, std::ranges::copy(word, data + size).out);
  return size + word.size();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const std::string_view input(reinterpret_cast<const char *>(data), size);
  const std::string_view text = input.substr(0, input.find('\f'));
  importedText = input.substr(text.size());
  parseFile(text, Mode::File);
  parseFile(text, Mode::Check);
  typeAtPrompt(text);
  importedText.reset();
  return 0;
}

} // extern "C"
