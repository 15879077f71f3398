// The end of a value's life: freeing it when its last holder lets go, or after an abandoned run.
#include "runtime/values/Value.h"

#include "runtime/host/Host.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"
#include "runtime/values/StringIndex.h"

namespace stacc::rt {
namespace {

/// A stack of objects that costs no memory: each one's count holds the tag and address of the next.
class Worklist {
public:
  [[nodiscard]] bool empty() const { return top == 0; }

  void push(Value value) {
    Object *object = asObject(value);
    object->count = static_cast<int64_t>(top | (object->count & viewBit));
    top = value.bits | value.tag << tagShift;
  }

  /// The object's count is junk, except that `isView` still holds.
  Value pop() {
    const Value value{top % granule >> tagShift, top & -granule};
    top = asObject(value)->count & ~viewBit;
    return value;
  }

private:
  static constexpr unsigned tagShift = 1;
  static_assert((static_cast<size_t>(Tag::Block) << tagShift) < granule);

  uint64_t top = 0;
};

size_t blockSizeOf(Value value) {
  switch (tagOf(value)) {
  case Tag::String:
    return isView(asObject(value)) ? sizeof(String) : storedString(asString(value))->blockSize;
  case Tag::List:
    return isView(asObject(value)) ? sizeof(List) : asList(value)->blockSize;
  case Tag::Dict:
    return asDict(value)->blockSize();
  default:
    return closureBlockSize(asClosure(value)->size);
  }
}

/// Calls `visit` on every value that an object holds a count on, and perhaps on uncounted ones.
template <typename Visit>
void forEachHeld(Value value, Visit visit) {
  if (isView(asObject(value)))
    visit(tagOf(value) == Tag::List ? toValue(asList(value)->owner)
                                    : toValue(toStr(storedString(asString(value))->owner)));
  else if (tagOf(value) != Tag::List || mayBeCounted(asList(value)->tags))
    forEachChild(value, visit);
}

StringIndex *indexOf(Value value) {
  const bool mayHaveOne = tagOf(value) == Tag::String && !isView(asObject(value));
  return mayHaveOne ? storedString(asString(value))->index : nullptr;
}

[[gnu::noinline]] Worklist destroyOne(Value value, Worklist dead) {
  forEachHeld(value, [&](Value held) {
    if (letGo(held))
      dead.push(held);
  });
  if (StringIndex *index = indexOf(value))
    index->destroy();
  deallocate(asObject(value), blockSizeOf(value));
  return dead;
}

using Roots = std::initializer_list<std::span<const Value>>;

/// Marks what `roots` reach, and leaves each such object with no holders.
void markReachable(Roots roots) {
  Worklist pending;
  const auto reach = [&](Value value) {
    if (isCounted(value) && mark(asObject(value), blockSizeOf(value)))
      pending.push(value);
  };
  for (const std::span<const Value> values : roots)
    for (const Value value : values)
      reach(value);
  while (!pending.empty()) {
    const Value value = pending.pop();
    asObject(value)->count &= viewBit;
    if (StringIndex *index = indexOf(value))
      index->markBlocks();
    forEachHeld(value, reach);
  }
}

void countHolders(Roots roots) {
  Vector<Value> pending;
  const auto hold = [&](Value value) {
    if (isCounted(value) && asObject(value)->count < countStep)
      pending.push(value);
    retain(value);
  };
  for (const std::span<const Value> values : roots)
    for (const Value value : values)
      hold(value);
  while (!pending.empty()) {
    const Value value = pending.back();
    pending.pop();
    forEachHeld(value, hold);
  }
}

} // namespace

void stacc_destroy(Value value) {
  Worklist dead;
  for (;; value = dead.pop()) {
    // Most deaths are of lists, which get loops of their own.
    const List *list = asList(value);
    if (tagOf(value) == Tag::List && !isView(list)) [[likely]] {
      const auto drop = [&](Value item) {
        if (!letGo(item))
          return;
        // A list of numbers goes at once, while it is in the cache.
        const List *inner = asList(item);
        if (tagOf(item) == Tag::List && !isView(inner) && !mayBeCounted(inner->tags))
          deallocate(asObject(item), inner->blockSize);
        else
          dead.push(item);
      };
      if (!hasUniformTag(*list))
        for (const uint8_t *tag = list->tagBytes(); const uint64_t bits : list->payloads())
          drop({*tag++, bits});
      else if (const uint64_t tag = list->tags; mayBeCounted(tag))
        for (const uint64_t bits : list->payloads())
          drop({tag, bits});
      deallocate(asObject(value), list->blockSize);
    } else if (tagOf(value) == Tag::List) {
      if (letGo(toValue(list->owner)))
        dead.push(toValue(list->owner));
      deallocate(asObject(value), sizeof(List));
    } else {
      dead = destroyOne(value, dead);
    }
    if (dead.empty())
      return;
  }
}

void stacc_retain(Value value) { retain(value); }
void stacc_release(Value value) { release(value); }

int64_t stacc_closure_new(int64_t shape, int64_t size) {
  auto *closure = static_cast<Closure *>(allocate(closureBlockSize(size)));
  *closure = {{countStep}, static_cast<uint32_t>(shape), static_cast<uint32_t>(size)};
  return reinterpret_cast<int64_t>(closure);
}

void retainAll(std::span<const Value> values) {
  for (const Value value : values)
    retain(value);
}

void releaseAll(std::span<const Value> values) {
  for (const Value value : values)
    release(value);
}

void recover(Roots roots) {
  // Memory may have just run out, so nothing is allocated until the garbage is gone.
  markReachable(roots);
  sweep();
  countHolders(roots);
}

std::string_view typeName(Tag tag) {
  static constexpr std::string_view names[] = {"nothing", "integer", "float", "ident",
                                               "string",  "list",    "dict",  "block"};
  return names[static_cast<size_t>(tag)];
}

} // namespace stacc::rt
