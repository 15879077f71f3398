#include "lib/jit/Engine.h"

#include "lib/codegen/Compiler.h"

#include <llvm/ADT/ScopeExit.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <sys/mman.h>
#include <utility>

namespace stacc::jit {
namespace {

using codegen::Plan;
using codegen::Tier;

/// Quick frames are large. Beyond this much stack, a function waits for its optimised code, so how
/// deep calls can nest does not depend on how fast the optimiser is.
constexpr uintptr_t deepStack = uintptr_t{4} << 20;
/// A program that keeps ending before the optimiser does would start it again in every run. After
/// this many, one run waits, and the cache has the result from then on.
constexpr uint32_t mostOutruns = 2;

Engine *running = nullptr;

auto keepErrno() {
  return llvm::make_scope_exit([saved = errno] { errno = saved; });
}

void forbid(const Unit &unit) {
  const AddressRange range = unit.code();
  mprotect(reinterpret_cast<void *>(range.begin), range.end - range.begin, PROT_READ);
}

} // namespace

Engine::Engine(Code code, CodeSource &source, rt::Value *names, size_t nameCount,
               bool tellsDebugger)
    : code(std::move(code)), source(source), nameCount(names ? 0 : nameCount) {
  addresses.names = names;
  addresses.poll = pollRunningEngine;
  addresses.debugger = tellsDebugger;
}

Engine::~Engine() {
  for (Linked *next = latest; next;)
    delete std::exchange(next, next->earlier);
}

bool Engine::mapData() {
  const size_t values = nameCount + code.constantCount;
  const size_t words = code.plan.boardWords();
  auto *start = reinterpret_cast<rt::Value *>(
      data.map((values + 1) * sizeof(rt::Value) + words * sizeof(uintptr_t)));
  if (!start)
    return false;
  addresses.constants = start + nameCount;
  if (!addresses.names)
    addresses.names = start;
  board = {reinterpret_cast<uintptr_t *>(start + values), words};
  addresses.board = board.data();
  return true;
}

std::optional<std::string> Engine::load(const std::function<void(std::string_view)> &endPhase,
                                        bool guessesAtOnce) {
  if (!mapData())
    return std::strerror(errno);
  const std::vector<codegen::Point> &points = code.plan.points;
  if (points.empty())
    return link(code.pieces.front());

  keepNearMemoryInReserve();
  schedule.emplace(
      code.plan, pace,
      std::span(reinterpret_cast<int64_t *>(&board[code.plan.counterOf(0)]), points.size()));
  pace.waits |= code.outrunCount >= mostOutruns;
  for (const Piece &piece : code.pieces)
    if (std::optional<std::string> fault = link(piece))
      return fault;
  if (code.pieces.empty() && guessesAtOnce)
    optimizeGuess();
  if (code.pieces.empty())
    if (std::optional<std::string> fault = add(compileFirstCode(0, endPhase)))
      return fault;

  for (PointId id = 0; id < points.size() && !points[id].isLoop(); ++id) {
    if (schedule->hasCode(id))
      continue;
    if (!trampolines)
      trampolines = Trampolines::make(points.size(), [this](size_t i) { return supply(i); });
    if (!trampolines)
      return std::strerror(errno);
    board[Plan::slotOf(id)] = trampolines->addressOf(id);
  }
  refreshCells();
  return std::nullopt;
}

Unit::Entry Engine::enter() {
  running = this;
  shallowestFrame = 0;
  return reinterpret_cast<Unit::Entry>(board.empty() ? latest.load()->unit->symbol()
                                                     : board[Plan::slotOf(0)]);
}

std::optional<std::string> Engine::link(const Piece &piece) {
  std::string fault;
  std::unique_ptr<Unit> unit =
      Unit::link(piece.object, piece.points.empty() ? codegen::entrySymbol : codegen::entriesSymbol,
                 addresses, fault);
  if (!unit)
    return fault;
  const Unit &linked = *unit;
  latest = new Linked{std::move(unit), latest};
  if (forbidden)
    forbid(linked);
  if (piece.points.empty())
    return std::nullopt;
  const auto *entry = reinterpret_cast<const uintptr_t *>(linked.symbol());
  for (const PointId point : piece.points)
    board[Plan::slotOf(point)] = *entry++;
  refreshCells();
  schedule->noteCode(piece.tier, piece.points);
  return std::nullopt;
}

void Engine::refreshCells() {
  for (size_t cell = code.plan.firstCell(); const PointId function : code.plan.cells)
    board[cell++] = function == codegen::noPoint ? 0 : board[Plan::slotOf(function)];
}

std::optional<std::string> Engine::add(Piece piece) {
  if (std::optional<std::string> fault = link(piece))
    return fault;
  code.pieces.push_back(std::move(piece));
  hasNewPieces = true;
  return std::nullopt;
}

Piece Engine::compileFirstCode(PointId function,
                               const std::function<void(std::string_view)> &endPhase) {
  Piece piece;
  piece.tier = schedule->skipsQuickCode() ? Tier::Optimized : Tier::Quick;
  source.withCompiler([&] {
    // A debugger cannot step into a trampoline.
    const Schedule::Batch batch =
        addresses.debugger && piece.tier == Tier::Quick
            ? schedule->allFunctions()
            : schedule->quickBatch(function, std::bind_front(&CodeSource::calleesOf, &source));
    const BackgroundTask::Work generate = source.lower(piece.tier, batch);
    endPhase("lower");
    piece.points = batch.points;
    piece.object = generate();
    endPhase("generate");
  });
  return piece;
}

uintptr_t Engine::supply(PointId function) {
  const auto guard = keepErrno();
  if (collect(false) && schedule->hasCode(function))
    return board[Plan::slotOf(function)];
  const Clock::time_point start = Clock::now();
  if (std::optional<std::string> fault = add(compileFirstCode(function, [](std::string_view) {})))
    source.failToLink(*fault);
  source.report(code.pieces.back(), Clock::now() - start);
  return board[Plan::slotOf(function)];
}

uintptr_t Engine::pollRunningEngine(int64_t point) {
  return running->poll(static_cast<PointId>(point));
}

uintptr_t Engine::poll(PointId point) {
  const auto guard = keepErrno();
  const bool isLoop = code.plan.points[point].isLoop();
  const bool isDeep = isStackDeep() && !isLoop;
  const bool hasCollected = collect(isDeep);
  const bool isHot = schedule->notePoll(point);
  if (canOptimize && (isHot || (isDeep && !schedule->isOptimized(point))))
    optimize(point, pace.waits || isDeep);
  if (hasCollected && pending.empty())
    optimizeGuess();
  return isLoop ? board[Plan::slotOf(point)] : 0;
}

bool Engine::isStackDeep() {
  const auto frame = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  shallowestFrame = std::max(shallowestFrame, frame);
  return shallowestFrame - frame > deepStack;
}

void Engine::optimize(PointId hot, bool waits) {
  const PointId root = schedule->rootFor(hot);
  for (Pending &started : pending) {
    if (std::ranges::count(started.piece.points, root) > 0) {
      started.isGuess = false;
      return;
    }
  }
  // A guess may be wrong, so hot code does not queue behind one.
  if (std::ranges::count(pending, false, &Pending::isGuess) >= pace.threads)
    return;
  const Clock::time_point start = Clock::now();
  std::optional<Piece> finished;
  source.withCompiler([&] {
    const Schedule::Batch batch =
        schedule->hotBatch(root, std::bind_front(&CodeSource::calleesOf, &source));
    const BackgroundTask::Work generate = source.lower(Tier::Optimized, batch);
    if (waits || !startTask(batch, generate, false))
      finished = {Tier::Optimized, batch.points, generate()};
  });
  if (finished)
    addOptimized(std::move(*finished), start);
}

void Engine::optimizeGuess() {
  // A debugger shows more of quick code.
  if (pace.waits || addresses.debugger || !canOptimize)
    return;
  source.withCompiler([&] {
    if (const auto batch = schedule->guess(std::bind_front(&CodeSource::calleesOf, &source)))
      startTask(*batch, source.lower(Tier::Optimized, *batch), true);
  });
}

bool Engine::startTask(const Schedule::Batch &batch, const BackgroundTask::Work &work,
                       bool isGuess) {
  std::unique_ptr<BackgroundTask> task = BackgroundTask::start(work);
  if (!task)
    return false;
  pending.push_back({{Tier::Optimized, batch.points, {}}, Clock::now(), std::move(task), isGuess});
  schedule->noteOrder(batch.points);
  return true;
}

bool Engine::collect(bool waits) {
  const size_t count = pending.size();
  for (auto next = pending.begin(); next != pending.end();) {
    if (!waits && !next->task->isDone()) {
      ++next;
      continue;
    }
    next->piece.object = next->task->takeResult();
    addOptimized(std::move(next->piece), next->start);
    next = pending.erase(next);
  }
  return pending.size() < count;
}

void Engine::addOptimized(Piece piece, Clock::time_point start) {
  // Quick code does the same, so the program goes on without the piece.
  if (add(std::move(piece)))
    canOptimize = false;
  else
    source.report(code.pieces.back(), Clock::now() - start);
}

bool Engine::takeStock() {
  bool isOutrun = false;
  for (Pending &started : std::exchange(pending, {})) {
    if (started.isGuess)
      continue;
    if (!started.task->isDone()) {
      isOutrun = true;
      continue;
    }
    started.piece.object = started.task->takeResult();
    code.pieces.push_back(std::move(started.piece));
    hasNewPieces = true;
  }
  if (!isOutrun && !hasNewPieces)
    return false;
  code.outrunCount = isOutrun ? code.outrunCount + 1 : 0;
  return true;
}

void Engine::forbidExecution() {
  forbidden = true;
  for (const Linked *linked = latest; linked; linked = linked->earlier)
    forbid(*linked->unit);
}

bool Engine::holds(uintptr_t address) const {
  for (const Linked *linked = latest; linked; linked = linked->earlier)
    if (linked->unit->code().contains(address))
      return true;
  return false;
}

} // namespace stacc::jit
