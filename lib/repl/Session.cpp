#include "lib/repl/Session.h"

#include "lib/repl/Interrupts.h"
#include "lib/repl/KeptCode.h"
#include "lib/repl/Snapshot.h"
#include "lib/repl/Terminal.h"
#include "runtime/values/Value.h"

#include <cstdio>

namespace stacc::repl {
namespace {

using Status = frontend::ParseResult::Status;

Reply reportInterrupt() {
  // The terminal has echoed `^C`.
  std::fputs("\ninterrupted\n", stderr);
  return Reply::Interrupted;
}

} // namespace

Session::Session(const driver::Settings &settings, std::vector<std::string> arguments,
                 bool onTerminal)
    : settings(settings), onTerminal(onTerminal),
      frontend(settings.language->makeFrontend(tree, {true, std::move(arguments)})),
      kept(std::make_unique<KeptCode>(tree, this->settings)) {}

Session::~Session() = default;

Reply Session::evaluate(const SourceInput &input, frontend::Mode mode) {
  driver::PhaseTimer timer(settings);
  lastRunTime = {};
  const frontend::ParseResult parsed = parse(input, mode);
  if (!parsed)
    return replyWithoutCode(parsed.status);
  if (tree.blocks[parsed.block].nodes.empty())
    return Reply::Ran;
  timer.endPhase("parse");
  return compileAndRun(parsed.block, timer);
}

Reply Session::examine(const SourceInput &input, frontend::Mode mode,
                       const std::function<Reply(ast::Program &, ast::BlockId)> &inspect) {
  const frontend::ParseResult parsed = parse(input, mode);
  if (!parsed)
    return replyWithoutCode(parsed.status);
  const Reply reply = inspect(tree, parsed.block);
  discardInput();
  return reply;
}

frontend::ParseResult Session::parse(const SourceInput &input, frontend::Mode mode) {
  inputStart = tree.mark();
  Diagnostics diagnostics(tree.sources);
  frontend::ParseResult parsed = frontend->parse(input, mode, diagnostics);
  if (parsed.status != Status::Incomplete)
    diagnostics.print();
  stillOpen = parsed.stillOpen;
  return parsed;
}

bool Session::staysIncomplete(std::string_view line) {
  if (stillOpen.empty())
    return false;
  Diagnostics ignored(tree.sources);
  const frontend::ParseResult parsed = frontend->parse(
      SourceInput::text("", stillOpen + std::string(line)), frontend::Mode::Prompt, ignored);
  frontend->discardInput();
  stillOpen = parsed.stillOpen;
  return parsed.status == Status::Incomplete;
}

Reply Session::replyWithoutCode(Status status) {
  switch (status) {
  case Status::Incomplete:
    return Reply::Incomplete;
  case Status::Quit:
    return Reply::Quit;
  case Status::ToggleTrace:
    toggleTracing();
    return Reply::Answered;
  default:
    return Reply::Failed;
  }
}

Reply Session::compileAndRun(ast::BlockId main, driver::PhaseTimer &timer) {
  values.resize(tree.names.size());
  // With these flags, the user wants to see the input as it was typed, or to see it compiled.
  const std::vector<Step> steps = settings.trace || settings.debugInfo || settings.remarks
                                      ? std::vector{Step{main}}
                                      : cutIntoSteps(tree, main, values);
  Snapshot snapshot(values);
  rt::Outcome outcome = rt::Outcome::Finished;
  for (size_t i = 0; i < steps.size() && outcome == rt::Outcome::Finished; ++i)
    outcome = runStep(steps[i], snapshot, timer);
  if (outcome == rt::Outcome::Finished)
    endLine();
  timer.reportTotal();

  if (outcome == rt::Outcome::Exited)
    return Reply::Exited;
  if (outcome == rt::Outcome::Failed && settings.language->failureRestoresNames)
    snapshot.restoreNames();
  const bool mayDiscard = outcome != rt::Outcome::Failed || !snapshot.namesDependOn(inputStart);
  snapshot.settle(outcome);
  if (outcome == rt::Outcome::Finished)
    return Reply::Ran;
  if (mayDiscard)
    discardInput();
  else
    frontend->retractInput();
  return outcome == rt::Outcome::Interrupted ? reportInterrupt() : Reply::Failed;
}

rt::Outcome Session::runStep(const Step &step, Snapshot &snapshot, driver::PhaseTimer &timer) {
  const std::optional<KeptCode::Loaded> code = kept->codeFor(step, inputStart, values, timer);
  // LLVM cannot be left half-way, so an interrupt has waited until now.
  if (takeInterrupt())
    return rt::Outcome::Interrupted;
  if (!code)
    return rt::Outcome::Failed;
  jit::Engine &engine = code->program->engine();
  snapshot.cover(code->program->boundNames);
  const auto start = std::chrono::steady_clock::now();
  const rt::Outcome outcome = rt::loadImage(code->image.c_str(), engine.constants())
                                  ? runInterruptibly(engine)
                                  : rt::Outcome::Fatal;
  lastRunTime += std::chrono::steady_clock::now() - start;
  if (outcome == rt::Outcome::Interrupted)
    rt::takeUnfinishedLine();
  else if (outcome != rt::Outcome::Finished)
    endLine();
  rt::reportError();
  rt::unloadImage();
  timer.endPhase("run");
  return outcome;
}

void Session::endLine() const {
  if (rt::takeUnfinishedLine() && onTerminal)
    print("\n");
}

void Session::discardInput() {
  kept->rollBack(inputStart);
  rt::forgetSpellings(inputStart.names, tree.names.size());
  frontend->discardInput();
  values.resize(tree.names.size());
}

void Session::toggleTracing() {
  settings.trace = !settings.trace;
  if (onTerminal)
    print(settings.trace ? "tracing is on\n" : "tracing is off\n");
}

int Session::finish(int status) { return rt::finish(values, status); }

std::vector<frontend::VisibleName> Session::boundNames() const {
  std::vector<frontend::VisibleName> visible = frontend->visibleNames();
  std::erase_if(visible, [&](const frontend::VisibleName &name) {
    return name.id >= values.size() || rt::tagOf(values[name.id]) == rt::Tag::Unbound;
  });
  return visible;
}

std::optional<rt::Value> Session::lookUp(std::string_view spelling) const {
  for (const frontend::VisibleName &name : boundNames())
    if (name.spelling == spelling)
      return values[name.id];
  return std::nullopt;
}

} // namespace stacc::repl
