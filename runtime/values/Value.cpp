// The end of a value's life: freeing it when its last holder lets go, or after an abandoned run.
#include "runtime/values/Value.h"

#include "runtime/host/Host.h"
#include "runtime/host/Image.h"
#include "runtime/values/Big.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/Record.h"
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
    const Value value{top >> tagShift, top & addressMask};
    top = asObject(value)->count & ~viewBit;
    return value;
  }

private:
  static constexpr unsigned tagShift = 56;
  static constexpr uint64_t addressMask = (uint64_t{1} << tagShift) - 1;

  uint64_t top = 0;
};

size_t blockSizeOf(Value value) {
  switch (tagOf(value)) {
  case Tag::String:
    return isView(asObject(value)) ? sizeof(String) : storedString(asString(value))->blockSize;
  case Tag::List:
    return asList(value)->blockSize;
  case Tag::Dict:
    return asDict(value)->blockSize();
  case Tag::Block:
    return closureBlockSize(asClosure(value)->size);
  case Tag::Record:
    return recordBlockSize(fieldCount(value));
  case Tag::Bytes:
    return isView(asObject(value)) ? sizeof(Bytes) : asBytes(value)->blockSize;
  case Tag::Big:
    return Big::blockSizeFor(asBig(value)->capacity);
  case Tag::Unbound:
  case Tag::Integer:
  case Tag::Float:
  case Tag::Ident:
    break;
  }
  __builtin_unreachable();
}

Value ownerOf(Value view) {
  if (tagOf(view) == Tag::String)
    return toValue(toStr(storedString(asString(view))->owner));
  return tagOf(view) == Tag::List ? toValue(asList(view)->owner()) : toValue(asBytes(view)->owner);
}

/// Calls `visit` on every value that an object holds a count on, and perhaps on uncounted ones.
template <typename Visit>
void forEachHeld(Value value, Visit visit) {
  if (isView(asObject(value)))
    visit(ownerOf(value));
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

template <bool IsOutermost>
[[gnu::noinline]] void destroy(Value value);

/// Frees a string, bytes, or a list that holds no other object, with no call. False for anything
/// else.
[[gnu::always_inline]] inline bool tryDestroyLeaf(Value value) {
  if (isView(asObject(value)))
    return false;
  if (tagOf(value) == Tag::String && !indexOf(value))
    deallocate(asObject(value), storedString(asString(value))->blockSize);
  else if (tagOf(value) == Tag::List && !mayBeCounted(asList(value)->tags))
    deallocate(asObject(value), asList(value)->blockSize);
  else if (tagOf(value) == Tag::Bytes)
    deallocate(asObject(value), asBytes(value)->blockSize);
  else
    return false;
  return true;
}

/// Frees each item that dies while it is in the cache, and does not come back for it. Backwards, so
/// that the blocks are next allocated in the order in which they were before.
[[gnu::noinline]] void releaseManyItems(const List &dying) {
  // A copy, which the compiler knows that no release changes.
  const List list = dying;
  for (int64_t i = list.length; i-- > 0;) {
    const Value item = list.at(i);
    if (!isCounted(item))
      continue;
    if (i >= prefetchDistance)
      __builtin_prefetch(reinterpret_cast<const void *>(list.items[i - prefetchDistance]));
    if (letGo(item) && !tryDestroyLeaf(item))
      destroy<false>(item);
  }
}

/// Calls itself only for the items of a long list, and only from the outermost call.
template <bool IsOutermost>
void destroy(Value value) {
  constexpr int64_t manyItems = 64;
  Worklist dead;
  const auto drop = [&](Value held) {
    if (letGo(held))
      dead.push(held);
  };
  for (;; value = dead.pop()) {
    // Most deaths are of records, lists and strings, which get code of their own.
    Object *object = asObject(value);
    if (tagOf(value) == Tag::Record) {
      const std::span<uint64_t> fields = fieldPayloads(value);
      for (const uint8_t *tag = fieldTags(value); const uint64_t bits : fields)
        drop({*tag++, bits});
      deallocate(object, recordBlockSize(fields.size()));
    } else if (tagOf(value) == Tag::List) {
      const List &list = *asList(value);
      if (const uint64_t commonTag = list.tags; isView(object))
        drop(toValue(list.owner()));
      else if (IsOutermost && mayBeCounted(commonTag) && list.length >= manyItems)
        releaseManyItems(list);
      else if (!hasUniformTag(list))
        for (const uint8_t *tag = list.tagBytes(); const uint64_t bits : list.payloads())
          drop({*tag++, bits});
      else if (mayBeCounted(commonTag))
        for (const uint64_t bits : list.payloads())
          drop({commonTag, bits});
      deallocate(object, list.blockSize);
    } else if (tagOf(value) == Tag::String && isView(object)) {
      drop(ownerOf(value));
      deallocate(object, sizeof(String));
    } else if (!tryDestroyLeaf(value)) {
      dead = destroyOne(value, dead);
    }
    if (dead.empty())
      return;
  }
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
  if (!tryDestroyLeaf(value))
    destroy<true>(value);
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

std::string_view typeName(Value value) {
  static constexpr std::string_view names[] = {"nothing", "integer", "float", "ident",
                                               "string",  "list",    "dict",  "block",
                                               "record",  "bytes",   "big"};
  static_assert(std::size(names) == static_cast<size_t>(Tag::Big) + 1);
  return tagOf(value) == Tag::Record ? spellingOf(stacc_record_ident(value)) : names[value.tag];
}

} // namespace stacc::rt
