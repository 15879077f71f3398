#include "runtime/host/Stack.h"

#include "runtime/io/Output.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Sequence.h"

namespace stacc::rt {
namespace {

Value *bottom;

void popDownTo(Value *position) {
  while (stacc_state.top > position)
    release(*--stacc_state.top);
}

std::span<Value> aboveFloor() { return {stacc_state.floor, stacc_state.top}; }

void appendSummary(Buffer &out, Value value) {
  const Tag tag = tagOf(value);
  if (tag != Tag::List && tag != Tag::Dict && tag != Tag::Bytes && tag != Tag::Record)
    return show(out, value);
  out << "{<";
  if (tag != Tag::Record) {
    appendInteger(out, tag == Tag::Dict ? asDict(value)->length : sequenceLength(value));
    out << '-';
  }
  out << typeName(value) << ">}";
}

} // namespace

void placeDataStack(Value *start) { bottom = stacc_state.top = stacc_state.floor = start; }

std::span<Value> dataStack() { return {bottom, stacc_state.top}; }

void overwriteStack(std::span<const Value> values) {
  stacc_state.floor = bottom;
  stacc_state.top = std::ranges::copy(values, bottom).out;
}

void resetStack() { popDownTo(stacc_state.floor = bottom); }

void stacc_clear() { popDownTo(stacc_state.floor); }

void stacc_show_stack() {
  Buffer line;
  appendInteger(line << '<', std::ssize(aboveFloor()));
  writeText((line << ">\n").view());
  for (const Value value : aboveFloor()) {
    line.truncate(0);
    appendSummary(line, value);
    writeText((line << '\n').view());
  }
}

void stacc_unwind_stack(int64_t position, int64_t floor) {
  popDownTo(reinterpret_cast<Value *>(position));
  stacc_state.top = reinterpret_cast<Value *>(position);
  stacc_state.floor = reinterpret_cast<Value *>(floor);
}

List *stacc_collect_stack() {
  List *list = listOf(aboveFloor());
  stacc_state.top = stacc_state.floor;
  return list;
}

void stacc_discard_stack(int64_t count) { popDownTo(stacc_state.top - count); }

} // namespace stacc::rt
