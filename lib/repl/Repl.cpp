#include "lib/repl/Repl.h"

#include "lib/driver/LargeStack.h"
#include "lib/driver/Process.h"
#include "lib/repl/Commands.h"
#include "lib/repl/Completion.h"
#include "lib/repl/Editor.h"
#include "lib/repl/Interrupts.h"
#include "lib/repl/Terminal.h"
#include "runtime/host/Host.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <unistd.h>
#include <utility>

namespace stacc::repl {
namespace {

/// One input, as its lines arrive.
class InputReader {
public:
  explicit InputReader(Session &session) : session(session) {}

  [[nodiscard]] bool isWaiting() const { return !text.empty(); }

  /// `line` is not empty. From the history, it may be several.
  Reply addLine(std::string_view line) {
    const bool continues = isWaiting();
    text += line;
    lineCount += 1 + std::count(line.begin(), line.end() - 1, '\n');
    if (continues && text.size() <= maxSourceSize && session.staysIncomplete(line))
      return Reply::Incomplete;
    const Reply reply = respond(session, text, firstLine, frontend::Mode::Prompt);
    if (reply != Reply::Incomplete)
      clear();
    return reply;
  }

  /// No more lines will come, so what is still open is an error.
  Reply end() { return respond(session, text, firstLine, frontend::Mode::File); }

  void clear() {
    text.clear();
    firstLine += std::exchange(lineCount, 0);
  }

private:
  Session &session;
  std::string text;
  uint32_t firstLine = 1;
  uint32_t lineCount = 0;
};

bool endsSession(Reply reply) { return reply == Reply::Quit || reply == Reply::Exited; }

int finish(Session &session, Reply last, bool hasFailed) {
  if (last == Reply::Exited)
    return rt::exitStatus();
  return session.finish(hasFailed ? driver::failureStatus : 0);
}

/// The line is copied because a run may free the buffer.
std::string readPipedLine() {
  rt::Buffer line;
  rt::readInputLine(line, maxSourceSize);
  return std::string(line.view());
}

/// Takes off the first line of text that was read up to an LF: old Macs end a line with a lone CR.
std::string_view takeLine(std::string_view &text) {
  const size_t cr = text.find('\r');
  const bool isLone = cr != std::string_view::npos && !text.substr(cr).starts_with("\r\n");
  const std::string_view line = isLone ? text.substr(0, cr + 1) : text;
  text.remove_prefix(line.size());
  return line;
}

int readPipe(Session &session, Reply reply) {
  InputReader reader(session);
  bool hasFailed = reply == Reply::Failed;
  while (!endsSession(reply)) {
    const std::string text = readPipedLine();
    // The rest of such a line may never end, and the rest of a binary file is no program.
    const bool isRefused = text.size() > maxSourceSize || text.find('\0') != std::string::npos;
    for (std::string_view rest = text; !rest.empty() && !endsSession(reply);) {
      reply = reader.addLine(isRefused ? std::exchange(rest, {}) : takeLine(rest));
      hasFailed |= reply == Reply::Failed;
    }
    if (text.empty() || isRefused)
      break;
  }
  if (reader.isWaiting())
    hasFailed |= (reply = reader.end()) == Reply::Failed;
  if (const int error = rt::inputError())
    return driver::reportError(fmt::format("cannot read standard input: {}", std::strerror(error)));
  return finish(session, reply, hasFailed);
}

void showStack(const Session &session) {
  if (session.language().echoesResults)
    return;
  // Room for the depth, and for a last item that is shown whole.
  constexpr size_t margin = 16;
  rt::Buffer line;
  rt::showStackLine(line, rt::dataStack(), std::max(terminalWidth(), 2 * margin) - margin);
  print((line << '\n').view());
}

/// `  ...> `, as wide as the first prompt.
std::string continuationOf(std::string_view prompt) {
  return fmt::format("{:>{}}", "...> ", prompt.size());
}

int readTerminal(Session &session, Reply reply) {
  const frontend::Language &language = session.language();
  Editor editor(language.name, [&](std::string_view line) { return complete(session, line); });
  InputReader reader(session);
  while (!endsSession(reply)) {
    if (reply == Reply::Ran || (reply == Reply::Failed && !rt::dataStack().empty()))
      showStack(session);
    const Editor::Line line = editor.read(reader.isWaiting() ? continuationOf(language.prompt)
                                                             : std::string(language.prompt),
                                          reader.isWaiting());
    if (line.status == Editor::Status::Ended) {
      reply = reader.isWaiting() ? reader.end() : Reply::Quit;
      break;
    }
    if (line.status == Editor::Status::Cancelled) {
      reader.clear();
      reply = Reply::Answered;
      continue;
    }
    reply = reader.addLine(line.text);
    if (reply == Reply::Interrupted) {
      editor.dropWaitingText();
      reply = Reply::Failed;
    }
  }
  return finish(session, reply, false);
}

int converse(const std::optional<SourceInput> &first, std::vector<std::string> arguments,
             driver::Settings settings) {
  const bool onTerminal = isatty(STDIN_FILENO);
  settings.language = &settings.languageOf(first.value_or(SourceInput::standardInput()));
  Session session(settings, std::move(arguments), onTerminal);
  if (onTerminal)
    catchInterrupts();
  if (onTerminal && !first)
    print(fmt::format("Stacc " STACC_VERSION "{}. Type :help for help, and Ctrl-D to leave.\n",
                      settings.language == frontend::languages().data()
                          ? ""
                          : fmt::format(", reading {}", settings.language->name)));
  const Reply reply = first ? session.evaluate(*first, frontend::Mode::File) : Reply::Answered;
  return onTerminal ? readTerminal(session, reply) : readPipe(session, reply);
}

} // namespace

int run(const std::optional<SourceInput> &first, std::vector<std::string> arguments,
        const driver::Settings &settings) {
  std::vector<char *> argv;
  argv.reserve(arguments.size());
  for (std::string &argument : arguments)
    argv.push_back(argument.data());
  int status = driver::failureStatus;
  if (rt::initialize(argv))
    driver::onLargeStack([&] { status = converse(first, arguments, settings); });
  return status;
}

} // namespace stacc::repl
