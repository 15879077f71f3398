// Words that reach a computed distance into the data stack, and local stacks.
#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/stacklang/Blocks.h"
#include "runtime/stacklang/Words.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

int64_t depth() { return stacc_state.top - stacc_state.floor; }

/// The value that far beneath the top, or null after failing.
Value *reach(int64_t distance) {
  if (distance >= 0 && distance < depth())
    return stacc_state.top - 1 - distance;
  fail(distance < 0 ? "{word} expects an integer from 0 up, found {0}"
                    : "stack underflow: {word} reaches {0} beneath the top, but the depth is {1}",
       integerValue(distance), integerValue(depth()));
  return nullptr;
}

void makeRoomFor(int64_t count) {
  if (count > stacc_state.limit - stacc_state.top)
    stacc_fail_data_overflow();
}

void unpackString(Str string) {
  const Text text(string);
  makeRoomFor(text.characters());
  forEachCharacter(text, [&](char32_t code) {
    *stacc_state.top++ =
        text.characters() == 1 ? integerValue(code) : toValue(stacc_encode_character(code));
  });
}

} // namespace

void stacc_stacklang_exchange(int64_t distance) {
  if (Value *other = reach(distance))
    std::swap(*other, stacc_state.top[-1]);
}

Value stacc_stacklang_copy(int64_t distance) {
  const Value *value = reach(distance);
  return value ? retain(*value) : integerValue(0);
}

List *stacc_stacklang_pack(int64_t count) {
  if (count > depth()) {
    stacc_fail_underflow(count, depth());
    return nullptr;
  }
  Value *first = stacc_state.top - std::max<int64_t>(count, 0);
  List *pack = listOf({first, stacc_state.top});
  stacc_state.top = first;
  return pack;
}

void stacc_stacklang_unpack(Value value) {
  if (tagOf(value) == Tag::String)
    return unpackString(asString(value));
  if (tagOf(value) != Tag::List)
    return fail("{word} expects a pack or a string, found {t0}", value);
  makeRoomFor(asList(value)->length);
  forEachChild(value, [](Value item) { *stacc_state.top++ = retain(item); });
}

int64_t stacc_stacklang_takes(Value block) { return stacklang::factsOf(block).takes; }

int64_t stacc_stacklang_gives(Value block) { return stacklang::factsOf(block).gives; }

int64_t stacc_stacklang_enter(int64_t count) {
  const int64_t hidden = depth() - std::min(count, depth());
  stacc_state.floor += hidden;
  return hidden;
}

void stacc_stacklang_leave(int64_t hidden, int64_t count) {
  if (count < depth()) {
    Value *kept = stacc_state.top - count;
    releaseAll({stacc_state.floor, kept});
    stacc_state.top = std::copy(kept, stacc_state.top, stacc_state.floor);
  }
  stacc_state.floor -= hidden;
}

} // namespace stacc::rt
