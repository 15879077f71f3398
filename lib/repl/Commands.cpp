#include "lib/repl/Commands.h"

#include "lib/repl/Describe.h"
#include "lib/repl/Terminal.h"
#include "lib/sema/Checker.h"
#include "lib/sema/Undefined.h"
#include "runtime/host/Diagnostic.h"
#include "runtime/host/Host.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>

namespace stacc::repl {
namespace {

using frontend::PromptCommand;

constexpr std::string_view sourceName = "<repl>";
constexpr std::string_view spaces = " \t\r\n";

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  return text.substr(0, text.find_last_not_of(spaces) + 1);
}

/// An input, cut after its first word.
struct Request {
  Request(Session &session, std::string_view text, uint32_t firstLine, frontend::Mode mode)
      : session(session), text(text), firstLine(firstLine), mode(mode) {
    const std::string_view trimmed = trim(text);
    word = trimmed.substr(0, trimmed.find_first_of(spaces));
    operand = trim(trimmed.substr(word.size()));
  }

  /// Spaces stand for the command, so that columns in messages are those that were typed.
  [[nodiscard]] SourceInput operandAsCode() const {
    const size_t end = word.data() - text.data() + word.size();
    SourceInput input = SourceInput::text(
        std::string(sourceName), std::string(end, ' ').append(text.substr(end)), firstLine);
    input.command = text.substr(0, end);
    return input;
  }

  /// Reports an error at a part of the text.
  Reply fail(std::string_view part, std::string_view message,
             const std::optional<Note> &hint = {}) const {
    SourceManager sources;
    const SourceSpan span{sources.add({std::string(sourceName), std::string(text), firstLine}),
                          static_cast<uint32_t>(part.data() - text.data()),
                          static_cast<uint32_t>(part.size())};
    Diagnostics diagnostics(sources);
    diagnostics.error(span, message, hint ? std::vector{*hint} : std::vector<Note>());
    diagnostics.print();
    return Reply::Failed;
  }

  Session &session;
  std::string_view text;
  uint32_t firstLine;
  frontend::Mode mode;
  std::string_view word;
  std::string_view operand;
};

Reply answer(std::string_view text) {
  print(text);
  return Reply::Answered;
}

std::string synopsisOf(const PromptCommand &command) {
  return fmt::format("{} {}", command.name, command.operand);
}

template <auto Describe>
Reply showWord(const Request &request) {
  const Session &session = request.session;
  std::string_view name = request.operand;
  if (name.size() > 1 && name.starts_with('\''))
    name.remove_prefix(1);
  if (const std::optional<std::string> text = Describe(session, name))
    return answer(*text);
  const std::vector<std::string> known = helpTopics(session);
  return request.fail(
      name, "undefined word " + quote(name),
      sema::suggestSpelling(name, std::vector<std::string_view>(known.begin(), known.end())));
}

Reply help(const Request &request) {
  const frontend::Language &language = request.session.language();
  const auto describe = [](const PromptCommand &command) {
    return fmt::format("  {:15}{}\n", synopsisOf(command), command.help);
  };
  if (const std::optional<PromptCommand> command = findCommand(language, request.operand))
    return answer(describe(*command));
  if (!request.operand.empty()) {
    const std::vector<PromptCommand> all = commandsOf(language);
    const auto bare =
        std::ranges::find(all, fmt::format(":{}", request.operand), &PromptCommand::name);
    const bool isCommand = bare != all.end() && !describeWord(request.session, request.operand);
    return isCommand ? answer(describe(*bare)) : showWord<explainWord>(request);
  }

  std::string text =
      "Type code to run it. The stack and the names carry over to the next input.\n\n";
  for (const PromptCommand &command : commandsOf(language))
    text += describe(command);
  return answer(text + "\nTab completes a name, Ctrl-R searches the history, Ctrl-C stops a "
                       "program,\nand Ctrl-D leaves.\n");
}

Reply listWords(const Request &request) { return answer(describeAllWords(request.session)); }

Reply showEffect(const Request &request) {
  const auto infer = [&](const ast::Program &program, ast::BlockId code) {
    Diagnostics diagnostics(program.sources);
    const std::string effect =
        sema::inferEffect(program, code, request.session.names(), diagnostics);
    const bool hasErrors = diagnostics.errorCount() > 0;
    diagnostics.print();
    return hasErrors ? Reply::Failed : answer(effect + '\n');
  };
  return request.session.examine(request.operandAsCode(), request.mode, infer);
}

/// Stands for whatever a caller may have put on the stack. Code that calls it is only ever shown.
constexpr ast::Builtin unknownOperands{"",
                                       ast::Lowering::Runtime,
                                       ">",
                                       ast::Effect | ast::ChangesStack,
                                       "unknown_operands",
                                       "",
                                       "",
                                       "",
                                       ""};

template <codegen::Output Form>
Reply showCode(const Request &request) {
  const auto compile = [&](ast::Program &program, ast::BlockId code) {
    codegen::Options options;
    options.optimization = 3;
    options.output = Form;
    options.cpu = "native";
    options.session = {rt::dataStack(), request.session.names()};
    if (!sema::hasOperandsFor(program, code, options.session->names, options.session->stack)) {
      std::vector<ast::Node> &nodes = program.blocks[code].nodes;
      nodes.insert(nodes.begin(), {ast::NodeKind::Builtin, 0, 0, &unknownOperands, {}});
      options.session->stack = {};
    }
    return answer(codegen::compile(program, code, options).output);
  };
  return request.session.examine(request.operandAsCode(), request.mode, compile);
}

Reply timeCode(const Request &request) {
  const auto start = std::chrono::steady_clock::now();
  const Reply reply = request.session.evaluate(request.operandAsCode(), request.mode);
  const Session::Duration total = std::chrono::steady_clock::now() - start;
  const Session::Duration running = request.session.runTime();
  if (reply == Reply::Ran)
    print(fmt::format("ran in {:.3f} ms, after {:.3f} ms of compiling\n", running.count(),
                      (total - running).count()));
  return reply;
}

Reply load(const Request &request) {
  return request.session.evaluate(SourceInput::file(pathOf(request.operand)), frontend::Mode::File);
}

Reply toggleTracing(const Request &request) {
  request.session.toggleTracing();
  return Reply::Answered;
}

Reply quit(const Request &) { return Reply::Quit; }

struct Command : PromptCommand {
  Reply (*carryOut)(const Request &);
};

/// An abbreviation means the first that it fits. An operand in brackets may be left out.
constexpr Command commands[] = {
    {{":help", "[WORD]", "show this list, or a word's effect, meaning and example"}, help},
    {{":words", "", "list the built-in words, the modules and the bound names"}, listWords},
    {{":see", "NAME", "show what a name is bound to"}, showWord<describeWord>},
    {{":effect", "CODE", "infer what the code takes and leaves, without running it"}, showEffect},
    {{":load", "FILE", "run a file, and keep its names and what it leaves"}, load},
    {{":llvm", "NAME", "show a word's optimised LLVM IR"}, showCode<codegen::Output::Llvm>},
    {{":asm", "NAME", "show a word's machine code"}, showCode<codegen::Output::Assembly>},
    {{":time", "CODE", "run the code, and say how long that took"}, timeCode},
    {{":trace", "", "start or stop showing each word with the stack after it"}, toggleTracing},
    {{":quit", "", "leave"}, quit},
};

bool looksLikeCommand(std::string_view word) {
  return word.size() > 1 && word[0] == ':' && std::isalpha(static_cast<unsigned char>(word[1]));
}

Reply carryOut(const Command &command, const Request &request) {
  if (command.operand.empty() && !request.operand.empty())
    return request.fail(request.operand, quote(command.name) + " expects nothing after it");
  if (request.operand.empty() && !command.operand.empty() && !command.operand.starts_with('['))
    return request.fail(request.word, fmt::format("{} expects an operand: {}", quote(command.name),
                                                  quote(synopsisOf(command))));
  return command.carryOut(request);
}

Reply refuseCommand(const Request &request) {
  std::vector<std::string_view> known;
  for (const PromptCommand &command : commandsOf(request.session.language()))
    known.push_back(command.name);
  return request.fail(
      request.word, "unknown command " + quote(request.word),
      sema::suggestSpelling(request.word, known).value_or(Note{"`:help` lists the commands"}));
}

/// For an input that has failed, and is what other prompts take as a command.
void pointToCommand(const Request &request) {
  constexpr std::string_view leaving[] = {"exit", "quit", "bye", "exit()", "quit()"};
  constexpr std::string_view asking[] = {"help", "help()", "?"};
  const bool leaves = request.operand.empty() && std::ranges::count(leaving, request.word) > 0;
  if ((!leaves && std::ranges::count(asking, request.word) == 0) ||
      request.session.lookUp(request.word))
    return;
  rt::Diagnostic note;
  note.severity = rt::Severity::Note;
  note.message = leaves ? "`:quit` or Ctrl-D leaves the REPL"
                        : "`:help` lists the commands, and `:help WORD` explains a word";
  rt::report(note);
}

} // namespace

std::string pathOf(std::string_view operand) {
  if (operand.size() > 1 && operand.front() == operand.back() &&
      (operand.front() == '"' || operand.front() == '\''))
    operand = operand.substr(1, operand.size() - 2);
  const char *home = std::getenv("HOME");
  if (home && operand.starts_with("~/"))
    return home + std::string(operand.substr(1));
  return std::string(operand);
}

std::vector<PromptCommand> commandsOf(const frontend::Language &language) {
  std::vector<PromptCommand> all(std::begin(commands), std::end(commands));
  all.insert(all.end(), language.commands.begin(), language.commands.end());
  return all;
}

std::optional<PromptCommand> findCommand(const frontend::Language &language,
                                         std::string_view word) {
  if (!looksLikeCommand(word))
    return std::nullopt;
  const std::vector<PromptCommand> all = commandsOf(language);
  auto found = std::ranges::find(all, word, &PromptCommand::name);
  if (found == all.end())
    found = std::ranges::find_if(
        all, [&](const PromptCommand &command) { return command.name.starts_with(word); });
  return found == all.end() ? std::nullopt : std::optional(*found);
}

Reply respond(Session &session, std::string_view text, uint32_t firstLine, frontend::Mode mode) {
  const Request request(session, text, firstLine, mode);
  if (looksLikeCommand(request.word) && !session.lookUp(request.word)) {
    const std::optional<PromptCommand> found = findCommand(session.language(), request.word);
    if (!found)
      return refuseCommand(request);
    if (const Command *own = std::ranges::find(commands, found->name, &Command::name);
        own != std::end(commands))
      return carryOut(*own, request);
  }
  const Reply reply = session.evaluate(
      SourceInput::text(std::string(sourceName), std::string(text), firstLine), mode);
  if (reply == Reply::Failed)
    pointToCommand(request);
  return reply;
}

} // namespace stacc::repl
