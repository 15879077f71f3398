#include "runtime/host/Error.h"

#include "runtime/host/Diagnostic.h"
#include "runtime/host/Hints.h"
#include "runtime/host/Image.h"
#include "runtime/host/Resources.h"
#include "runtime/host/Run.h"
#include "runtime/io/Transcode.h"
#include "runtime/memory/MemoryLimit.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"

#include <utility>

namespace stacc::rt {
namespace {

/// In bytes.
constexpr size_t longestOperand = 48;
constexpr size_t longestWord = 64;
constexpr size_t longestThrownValue = 4096;
constexpr size_t mostCallsShown = 8;

/// The error that is travelling, or waits to be reported.
Value thrown;
uint64_t errorSite;
/// A fatal error's message is kept off the heap, which may be full.
char fatalText[256];
std::string_view fatalMessage;

/// The first site along the calls from `index` for which `accepts` holds.
template <typename Accepts>
std::optional<Site> findAlongCalls(uint64_t index, Accepts accepts) {
  std::optional<Site> site = findSite(index);
  while (site && !accepts(*site))
    site = findSite(site->caller);
  return site;
}

std::optional<Site> findWrittenSite(uint64_t index) {
  return findAlongCalls(index, [](const Site &site) { return site.isWritten(); });
}

/// The words of the library call each other at the place of the user's call, which is shown once.
std::optional<Site> findCallerElsewhere(const Site &callee) {
  return findAlongCalls(callee.caller, [&](const Site &site) {
    return site.isWritten() &&
           (site.place.offset != callee.place.offset || site.place.text != callee.place.text);
  });
}

void appendRunningWord(Buffer &out) {
  const auto site =
      findAlongCalls(stacc_state.site, [](const Site &found) { return !found.word.empty(); });
  if (!site) {
    out << "the program";
    return;
  }
  const std::string_view word = site->word;
  const std::string_view kept = cutShort(word, std::min(word.find('\n'), longestWord));
  out << '`' << kept << (kept.size() < word.size() ? "...`" : "`");
}

void appendTyped(Buffer &out, Value value) {
  const Tag tag = tagOf(value);
  if (tag == Tag::Block || tag == Tag::Unbound)
    out << (tag == Tag::Block ? "a " : "") << typeName(value);
  else if (tag == Tag::List)
    show(out << notation.listName << ' ', value, longestOperand);
  else if (tag == Tag::Dict || tag == Tag::Record || tag == Tag::Bytes)
    show(out, value, longestOperand); // These show their types themselves.
  else
    show(out << typeName(value) << ' ', value, longestOperand);
}

void reportAt(const std::optional<Site> &site, Severity severity, std::string_view text) {
  Diagnostic diagnostic = site ? site->place : Diagnostic{};
  Buffer scratch;
  diagnostic.severity = severity;
  diagnostic.message = toBytes(text, scratch);
  report(diagnostic);
}

void reportHint(std::string_view message) {
  // A language that writes its lists in another way has no use for advice on Stacc's.
  if (notation.listOpening != Notation().listOpening)
    return;
  const bool isInList =
      findAlongCalls(errorSite, [](const Site &site) { return site.isInList; }).has_value();
  if (const std::string_view hint = hintFor(message, isInList); !hint.empty())
    reportAt(std::nullopt, Severity::Note, hint);
}

void reportWithCalls(std::string_view message) {
  std::optional<Site> site = findWrittenSite(errorSite);
  reportAt(site, Severity::Error, message);
  reportHint(message);
  size_t calls = 0;
  while (site && (site = findCallerElsewhere(*site)))
    if (++calls <= mostCallsShown)
      reportAt(site, Severity::Note, "called from here");
  if (calls > mostCallsShown) {
    Buffer rest;
    appendInteger(rest << "called from ", static_cast<int64_t>(calls - mostCallsShown));
    reportAt(std::nullopt, Severity::Note, (rest << " more").view());
  }
}

} // namespace

void formatMessage(Buffer &out, std::string_view pattern, Value first, Value second) {
  const auto take = [&](std::string_view field) {
    const bool found = pattern.starts_with(field);
    pattern.remove_prefix(found ? field.size() : 0);
    return found;
  };
  while (!pattern.empty()) {
    if (take("{word}")) {
      appendRunningWord(out);
    } else if (take("{0}")) {
      show(out, first, longestOperand);
    } else if (take("{1}")) {
      show(out, second, longestOperand);
    } else if (take("{t0}")) {
      appendTyped(out, first);
    } else if (take("{t1}")) {
      appendTyped(out, second);
    } else {
      out << pattern.front();
      pattern.remove_prefix(1);
    }
  }
}

void fail(std::string_view pattern, Value first, Value second) {
  Buffer message;
  formatMessage(message, pattern, first, second);
  failWithText(message.view());
}

void failWithText(std::string_view message) { stacc_throw(toValue(makeString(message))); }

STACC_LEAVES_STACK void failFatally(std::string_view pattern) {
  Buffer message;
  formatMessage(message, pattern);
  const std::string_view kept = cutShort(message.view(), sizeof fatalText);
  fatalMessage = {fatalText, std::ranges::copy(kept, fatalText).out};
  errorSite = stacc_state.site;
  leave(Outcome::Fatal);
}

void reportAtLastError(std::string_view message) { reportWithCalls(message); }

void abandonError() { thrown = {}; }

void reportError() {
  if (!fatalMessage.empty())
    return reportWithCalls(std::exchange(fatalMessage, {}));
  if (tagOf(thrown) == Tag::Unbound)
    return;
  const Value value = stacc_catch();
  if (tagOf(value) == Tag::String) {
    reportWithCalls(Text(asString(value)));
  } else {
    Buffer message;
    show(message, value, longestThrownValue);
    reportWithCalls(message.view());
  }
  release(value);
}

STACC_LEAVES_STACK void stacc_throw(Value value) {
  release(std::exchange(thrown, value));
  errorSite = stacc_state.site;
  stacc_state.failing = 1;
  if (stacc_state.handlers == 0)
    leave(Outcome::Failed);
}

Value stacc_catch() {
  stacc_state.failing = 0;
  giveBackResourcesBeyond(stacc_state.handlers);
  return std::exchange(thrown, {});
}

void stacc_fail(Str pattern, Value first, Value second) { fail(Text(pattern), first, second); }

void stacc_fail_underflow(int64_t needed, int64_t found) {
  fail(needed == 1 ? "stack underflow: {word} needs {0} value, found {1}"
                   : "stack underflow: {word} needs {0} values, found {1}",
       integerValue(needed), integerValue(found));
}

STACC_LEAVES_STACK void stacc_fail_fatally(Str pattern) { failFatally(Text(pattern)); }

STACC_LEAVES_STACK void stacc_fail_data_overflow() {
  failFatally(
      isMemoryShort()
          ? "data stack overflow at {word}: too many values were pushed for the memory limit"
          : "data stack overflow at {word}: too many values were pushed");
}

STACC_LEAVES_STACK void stacc_fail_call_overflow() {
  failFatally(
      isMemoryShort()
          ? "call stack overflow at {word}: too many calls are in progress for the memory limit"
          : "call stack overflow at {word}: too many calls are in progress");
}

} // namespace stacc::rt
