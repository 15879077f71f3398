#include "runtime/values/Dict.h"

#include "runtime/values/Keys.h"
#include "runtime/values/List.h"

#include <cstring>

namespace stacc::rt {
namespace {

constexpr uint32_t smallestCapacity = 4;
constexpr uint64_t largestCapacity = uint64_t{1} << 31;
constexpr uint32_t emptySlot = 0;
/// Steps over a run of keys, which would otherwise be probed one by one. It is odd, so that a probe
/// reaches every slot, and multiplying by its inverse turns a distance into a number of steps.
constexpr uint32_t probeStep = keysInRun + 1;
constexpr uint32_t inverseOfProbeStep = 0x38E38E39;
static_assert(probeStep * inverseOfProbeStep == 1);

DictEntry &entryIn(Dict *dict, uint32_t slot) {
  return dict->firstEntry()[(slot & dict->slotMask) - 1];
}

/// The first slot whose entry has that hash and `matches`, or else the empty one where it belongs.
template <typename Matches>
uint32_t *probe(Dict *dict, uint32_t hash, Matches matches) {
  const uint32_t mask = dict->slotMask;
  uint32_t *slots = dict->slots();
  for (uint32_t i = hash & mask;; i = (i + probeStep) & mask)
    if (slots[i] == emptySlot || ((slots[i] ^ hash) <= mask && matches(entryIn(dict, slots[i]))))
      return &slots[i];
}

bool hasSameBits(const DictEntry &entry, Value key) {
  return entry.keyBits == key.bits && entry.keyTag == tagOf(key);
}

[[gnu::noinline]] uint32_t *findCompoundSlot(Dict *dict, Value key, uint32_t hash) {
  return probe(dict, hash, [&](const DictEntry &entry) {
    return entry.hash == hash && (hasSameBits(entry, key) || isSameKey(entry.key(), key));
  });
}

inline uint32_t *findSlot(Dict *dict, Value key, uint32_t hash) {
  if (!isPlainKey(key))
    return findCompoundSlot(dict, key, hash);
  return probe(dict, hash, [&](const DictEntry &entry) { return hasSameBits(entry, key); });
}

inline DictEntry *remember(Dict *dict, uint32_t slot) {
  if (slot == emptySlot)
    return nullptr;
  dict->lastFound = (slot & dict->slotMask) - 1;
  return &entryIn(dict, slot);
}

[[gnu::always_inline]] inline DictEntry *findEntry(Dict *dict, Value key) {
  return remember(dict, *findSlot(dict, key, hashKey(key)));
}

Value valueOf(const DictEntry *entry) { return entry ? entry->value() : Value{}; }

[[gnu::noinline]] Value findCompoundKey(Dict *dict, Value key) {
  return valueOf(findEntry(dict, key));
}

uint32_t *findEmptySlot(Dict *dict, uint32_t hash) {
  return probe(dict, hash, [](const DictEntry &) { return false; });
}

void fillSlot(Dict *dict, uint32_t *slot, uint32_t hash, uint32_t entry) {
  *slot = (hash & ~dict->slotMask) | (entry + 1);
}

/// The dict must have room, and `slot` must be the empty one where the key belongs.
void addEntry(Dict *dict, uint32_t *slot, const DictEntry &entry) {
  dict->firstEntry()[dict->used] = entry;
  fillSlot(dict, slot, entry.hash, dict->used++);
  ++dict->length;
}

/// Empties a slot, and moves up those that had to probe past it, so that none is left as a marker.
void clearSlot(Dict *dict, uint32_t hole) {
  const uint32_t mask = dict->slotMask;
  uint32_t *slots = dict->slots();
  const auto steps = [&](uint32_t from, uint32_t to) {
    return (to - from) * inverseOfProbeStep & mask;
  };
  for (uint32_t i = (hole + probeStep) & mask; slots[i] != emptySlot; i = (i + probeStep) & mask) {
    if (steps(entryIn(dict, slots[i]).hash, i) >= steps(hole, i)) {
      slots[hole] = slots[i];
      hole = i;
    }
  }
  slots[hole] = emptySlot;
}

size_t checkedBlockSize(uint64_t capacity) {
  if (capacity > largestCapacity)
    outOfMemory();
  return Dict::blockSizeFor(capacity);
}

void resetSlots(Dict *dict, uint64_t capacity) {
  const size_t slots = Dict::slotsFor(capacity);
  dict->capacity = static_cast<uint32_t>(capacity);
  dict->slotMask = static_cast<uint32_t>(slots - 1);
  std::memset(dict->slots(), 0, slots * sizeof(uint32_t));
}

Dict *newDict(uint64_t capacity) {
  auto *dict = static_cast<Dict *>(allocate(checkedBlockSize(capacity)));
  *dict = {{countStep}, 0, 0, 0, 0, 0};
  resetSlots(dict, capacity);
  return dict;
}

/// Doubles a unique dict with no removed entries. A large one is remapped, and not copied.
[[gnu::noinline]] Dict *grow(Dict *dict) {
  const uint64_t capacity = uint64_t{dict->capacity} * 2;
  dict = static_cast<Dict *>(reallocate(dict, dict->blockSize(), checkedBlockSize(capacity)));
  resetSlots(dict, capacity);
  constexpr uint32_t lookAhead = 64;
  const DictEntry *entry = dict->firstEntry();
  for (uint32_t i = 0; i < dict->used; ++i) {
    if (i + lookAhead < dict->used)
      __builtin_prefetch(&dict->slots()[entry[i + lookAhead].hash & dict->slotMask]);
    fillSlot(dict, findEmptySlot(dict, entry[i].hash), entry[i].hash, i);
  }
  heap.itemsCopied += dict->length;
  return dict;
}

/// Consumes a dict, and gives a unique one with no removed entries and room for half as many again.
[[gnu::noinline]] Dict *rebuild(Dict *dict) {
  const auto wanted = static_cast<uint64_t>(dict->length + dict->length / 2 + 1);
  Dict *fresh = newDict(std::bit_ceil(std::max<uint64_t>(wanted, smallestCapacity)));
  for (const DictEntry &entry : entries(*dict))
    if (!entry.isRemoved())
      addEntry(fresh, findEmptySlot(fresh, entry.hash), entry);
  heap.itemsCopied += dict->length;
  if (isUnique(dict)) {
    deallocate(dict, dict->blockSize());
  } else {
    forEachChild(toValue(fresh), retain);
    release(toValue(dict));
  }
  return fresh;
}

Dict *unshare(Dict *dict) { return isUnique(dict) ? dict : rebuild(dict); }

void replaceValue(DictEntry &entry, Value value) {
  const Value old = entry.value();
  entry.valueBits = value.bits;
  entry.valueTag = tagOf(value);
  release(old);
}

[[gnu::noinline]] Dict *setBySearch(Dict *dict, Value key, Value value) {
  dict = unshare(dict);
  const uint32_t hash = hashKey(key);
  uint32_t *slot = findSlot(dict, key, hash);
  if (DictEntry *entry = remember(dict, *slot)) {
    replaceValue(*entry, value);
    return dict;
  }
  if (dict->used == dict->capacity) {
    dict = dict->length == dict->used ? grow(dict) : rebuild(dict);
    slot = findEmptySlot(dict, hash);
  }
  addEntry(dict, slot, {retain(key).bits, value.bits, hash, tagOf(key), tagOf(value)});
  return dict;
}

List *column(const Dict &dict, Value (DictEntry::*field)() const) {
  List *list = newList(dict.length, Tag::Integer);
  for (const DictEntry &entry : entries(dict))
    if (!entry.isRemoved())
      push(list, retain((entry.*field)()));
  return list;
}

} // namespace

std::span<const DictEntry> entries(const Dict &dict) {
  return {reinterpret_cast<const DictEntry *>(&dict + 1), dict.used};
}

Dict *stacc_dict_new() { return newDict(smallestCapacity); }

int64_t stacc_dict_length(Dict *dict) { return dict->length; }

Value stacc_dict_find(Dict *dict, Value key) {
  // Split so that the search for a plain key makes no call, and saves no registers.
  return isPlainKey(key) ? valueOf(findEntry(dict, key)) : findCompoundKey(dict, key);
}

Dict *stacc_dict_set(Dict *dict, Value key, Value value) {
  DictEntry &last = dict->firstEntry()[dict->lastFound];
  if (!isUnique(dict) || dict->lastFound >= dict->used || !hasSameBits(last, key))
    return setBySearch(dict, key, value);
  replaceValue(last, value);
  return dict;
}

Dict *stacc_dict_vacate(Dict *dict, Value key) {
  const DictEntry *entry = findEntry(dict, key);
  return entry ? stacc_dict_set(dict, entry->key(), integerValue(0)) : dict;
}

Dict *stacc_dict_remove(Dict *dict, Value key) {
  const uint32_t hash = hashKey(key);
  uint32_t *slot = findSlot(dict, key, hash);
  if (*slot == emptySlot)
    return dict;
  if (!isUnique(dict)) {
    dict = rebuild(dict);
    slot = findSlot(dict, key, hash);
  }
  DictEntry &entry = entryIn(dict, *slot);
  clearSlot(dict, static_cast<uint32_t>(slot - dict->slots()));
  release(entry.key());
  release(entry.value());
  entry.keyTag = entry.valueTag = Tag::Unbound;
  --dict->length;
  return dict->length < dict->used / 8 ? rebuild(dict) : dict;
}

List *stacc_dict_keys(Dict *dict) { return column(*dict, &DictEntry::key); }
List *stacc_dict_values(Dict *dict) { return column(*dict, &DictEntry::value); }

} // namespace stacc::rt
