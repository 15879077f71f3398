// Raising errors. While a handler waits, `fail` and its like return: the caller then releases what
// it holds and gives any result. With none, they end the run.
#pragma once

#include "runtime/host/Start.h"
#include "runtime/memory/Buffer.h"
#include "runtime/values/Value.h"

namespace stacc::rt {

/// As `stacc_state.site`: the error is no word's.
inline constexpr uint64_t nowhereSite = UINT64_MAX;

inline bool isFailing() { return stacc_state.failing != 0; }

/// Appends a message. In `pattern`, `{word}` is the running word in backquotes, `{0}` and `{1}` are
/// the operands as a list would show them, cut short, and `{t0}` and `{t1}` add their types.
void formatMessage(Buffer &out, std::string_view pattern, Value first = {}, Value second = {});

[[gnu::cold]] void fail(std::string_view pattern, Value first = {}, Value second = {});
/// For a message that is no pattern.
[[gnu::cold]] void failWithText(std::string_view message);
/// No handler sees this one.
[[noreturn, gnu::cold]] void failFatally(std::string_view pattern);

/// Reports `message` at the place of the last error, caught or not.
void reportAtLastError(std::string_view message);
/// Drops a travelling error without releasing it, because the run was abandoned.
void abandonError();

extern "C" {
void stacc_throw(Value value);
Value stacc_catch();
void stacc_fail(Str pattern, Value first, Value second);
void stacc_fail_underflow(int64_t needed, int64_t found);
[[noreturn]] void stacc_fail_fatally(Str pattern);
[[noreturn]] void stacc_fail_data_overflow();
[[noreturn]] void stacc_fail_call_overflow();
}

} // namespace stacc::rt
