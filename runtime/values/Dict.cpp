#include "runtime/values/Dict.h"

#include "runtime/host/Error.h"
#include "runtime/values/Big.h"
#include "runtime/values/Compare.h"
#include "runtime/values/List.h"
#include "runtime/values/Record.h"
#include "runtime/values/Sequence.h"

#include <cstring>

namespace stacc::rt {
namespace {

constexpr uint32_t smallestCapacity = 4;
constexpr uint64_t largestCapacity = uint64_t{1} << 31;
/// Multiplying by it turns a distance into a number of steps.
constexpr uint32_t inverseOfProbeStep = 0xC0FC0FC1;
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
  return entry.keyBits == key.bits && entry.key().tag == key.tag;
}

/// Where a key is, or else belongs.
struct Place {
  uint32_t *slot;
  uint32_t hash;
};

[[gnu::always_inline]] inline Place findPlainKey(Dict *dict, Value key) {
  const uint32_t hash = hashPlainKey(key);
  const auto matches = [&](const DictEntry &entry) {
    return hasSameBits(entry, key) ||
           (tagOf(entry.key()) == Tag::Big && tagOf(key) == Tag::Integer &&
            bigToInteger(*asBig(entry.key())) == asInteger(key));
  };
  return {probe(dict, hash, matches), hash};
}

uint32_t hashIdent(Value ident) { return hashOfSymbol(symbolOfIdent(ident.bits)); }

bool hasIdent(const DictEntry &entry, Value ident) {
  return tagOf(entry.key()) == Tag::Ident &&
         symbolOfIdent(entry.keyBits) == symbolOfIdent(ident.bits);
}

[[gnu::always_inline]] inline Place findIdent(Dict *dict, Value key) {
  const uint32_t hash = hashIdent(key);
  return {probe(dict, hash, [&](const DictEntry &entry) { return hasIdent(entry, key); }), hash};
}

[[gnu::noinline]] Place findLongString(Dict *dict, Value key) {
  const Text text(asString(key));
  const uint32_t hash = foldHash(hashText(text));
  const auto matches = [&](const DictEntry &entry) {
    return entry.hash() == hash && tagOf(entry.key()) == Tag::String &&
           (entry.keyBits == key.bits || isSameText(text, Text(asString(entry.key()))));
  };
  return {probe(dict, hash, matches), hash};
}

[[gnu::noinline]] Place findAnyCompoundKey(Dict *dict, Value key) {
  const uint32_t hash = hashCompoundKey(key);
  const auto matches = [&](const DictEntry &entry) {
    return entry.hash() == hash && (hasSameBits(entry, key) || stacc_equal(entry.key(), key) != 0);
  };
  return {probe(dict, hash, matches), hash};
}

/// The commonest are a few integers, such as the coordinates of a point. Those take no call, unless
/// the first entry with their hash proves to have other bits.
[[gnu::noinline]] Place findCompoundKey(Dict *dict, Value key) {
  const std::span<const uint64_t> parts = integersIn(key);
  if (parts.empty())
    return findAnyCompoundKey(dict, key);
  const uint32_t hash = hashIntegers(key, parts);
  uint32_t *slot = probe(dict, hash, [&](const DictEntry &entry) { return entry.hash() == hash; });
  if (*slot == emptySlot)
    return {slot, hash};
  const Value other = entryIn(dict, *slot).key();
  const std::span<const uint64_t> otherParts = integersIn(other);
  const bool isSame = other.tag == key.tag && otherParts.size() == parts.size() &&
                      (tagOf(key) == Tag::List || recordTypeOf(other) == recordTypeOf(key)) &&
                      std::ranges::mismatch(parts, otherParts).in1 == parts.end();
  return isSame ? Place{slot, hash} : findAnyCompoundKey(dict, key);
}

[[gnu::always_inline]] inline Place findKey(Dict *dict, Value key) {
  if (isPlainKey(key))
    return findPlainKey(dict, key);
  if (tagOf(key) == Tag::Ident)
    return findIdent(dict, key);
  return tagOf(key) == Tag::String ? findLongString(dict, key) : findCompoundKey(dict, key);
}

inline DictEntry *remember(Dict *dict, Place place) {
  const uint32_t slot = *place.slot;
  if (slot == emptySlot)
    return nullptr;
  dict->lastFound = (slot & dict->slotMask) - 1;
  return &entryIn(dict, slot);
}

bool wasLastFound(Dict *dict, Value key) {
  return dict->lastFound < dict->used && hasSameBits(dict->firstEntry()[dict->lastFound], key);
}

[[gnu::noinline]] int64_t positionBySearch(Dict *dict, Value key) {
  return remember(dict, findKey(dict, key)) ? int64_t{dict->lastFound} : -1;
}

/// Calls `found` with the number of the key's entry if the first slot that it could have leads
/// there, `missing` if that slot is empty, and otherwise `search`. Most look-ups end at the first
/// slot, and this way they make no call and save no registers.
template <typename Found, typename Missing, typename Search>
[[gnu::always_inline]] inline auto tryFirstSlot(Dict *dict, Value key, Found found, Missing missing,
                                                Search search) {
  const auto look = [&](uint32_t hash, auto matches) __attribute__((always_inline)) {
    const uint32_t slot = dict->slots()[hash & dict->slotMask];
    if (slot == emptySlot)
      return missing();
    if ((slot ^ hash) > dict->slotMask || !matches(entryIn(dict, slot), key))
      return search();
    return found((slot & dict->slotMask) - 1);
  };
  if (tagOf(key) == Tag::Ident)
    return look(hashIdent(key), hasIdent);
  return isPlainKey(key) ? look(hashPlainKey(key), hasSameBits) : search();
}

/// Of a dict that is not empty.
DictEntry &oldestEntry(Dict *dict) {
  DictEntry *first = dict->firstEntry();
  return first[first->isRemoved() ? first->keyBits : 0];
}

DictEntry &newestEntry(Dict *dict) { return dict->firstEntry()[dict->used - 1]; }

/// Keeps both ends of the entries quick to find.
void markRemoved(Dict *dict, DictEntry &entry) {
  DictEntry *oldest = &oldestEntry(dict);
  entry.signature = 0;
  if (--dict->length == 0) {
    dict->used = 0;
    return;
  }
  while (newestEntry(dict).isRemoved())
    --dict->used;
  while (oldest->isRemoved())
    ++oldest;
  if (DictEntry *first = dict->firstEntry(); oldest != first)
    first->keyBits = oldest - first;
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
  fillSlot(dict, slot, entry.hash(), dict->used++);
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
    if (steps(entryIn(dict, slots[i]).hash(), i) >= steps(hole, i)) {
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
  *dict = {{{countStep}, 0, 0, 0, 0, 0}};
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
      __builtin_prefetch(&dict->slots()[entry[i + lookAhead].hash() & dict->slotMask]);
    fillSlot(dict, findEmptySlot(dict, entry[i].hash()), entry[i].hash(), i);
  }
  heap.itemsCopied += dict->length;
  return dict;
}

/// Consumes a unique dict, and gives one with no removed entries and room for half as many again.
[[gnu::noinline]] Dict *rebuild(Dict *dict) {
  const auto wanted = static_cast<uint64_t>(dict->length + dict->length / 2 + 1);
  Dict *fresh = newDict(std::bit_ceil(std::max<uint64_t>(wanted, smallestCapacity)));
  for (const DictEntry &entry : entries(*dict))
    if (!entry.isRemoved())
      addEntry(fresh, findEmptySlot(fresh, entry.hash()), entry);
  heap.itemsCopied += dict->length;
  deallocate(dict, dict->blockSize());
  return fresh;
}

/// Consumes a shared dict, and gives a copy with every entry where it was.
[[gnu::noinline]] Dict *duplicate(Dict *dict) {
  auto *copy = static_cast<Dict *>(allocate(dict->blockSize()));
  std::memcpy(static_cast<void *>(copy), dict, sizeof(Dict) + entries(*dict).size_bytes());
  std::memcpy(copy->slots(), dict->slots(), (size_t{dict->slotMask} + 1) * sizeof(uint32_t));
  copy->count = countStep;
  dict->count -= countStep;
  forEachChild(toValue(copy), [](Value child) { retain(child); });
  heap.itemsCopied += copy->length;
  return copy;
}

Dict *unshare(Dict *dict) { return isUnique(dict) ? dict : duplicate(dict); }

void replaceValue(DictEntry &entry, Value value) {
  const Value old = entry.value();
  entry.valueBits = value.bits;
  entry.signature ^= (old.tag ^ value.tag) << entryValueTagShift;
  release(old);
}

[[gnu::noinline]] Dict *setBySearch(Dict *dict, Value key, Value value) {
  dict = unshare(dict);
  Place place = findKey(dict, key);
  if (DictEntry *entry = remember(dict, place)) {
    replaceValue(*entry, value);
    return dict;
  }
  if (dict->used == dict->capacity) {
    dict = dict->length == dict->used ? grow(dict) : rebuild(dict);
    place.slot = findEmptySlot(dict, place.hash);
  }
  addEntry(dict, place.slot,
           {retain(key).bits, value.bits, entrySignature(place.hash, tagOf(key), tagOf(value))});
  return dict;
}

/// For a unique dict, and a key that is not plain.
[[gnu::noinline]] Dict *setOtherKey(Dict *dict, Value key, Value value) {
  const auto search = [&] { return setBySearch(dict, key, value); };
  const auto found = [&](uint32_t number) {
    replaceValue(dict->firstEntry()[number], value);
    return dict;
  };
  return wasLastFound(dict, key) ? found(dict->lastFound)
                                 : tryFirstSlot(dict, key, found, search, search);
}

template <Value (DictEntry::*Field)() const>
List *column(Dict *dict) {
  List *list =
      newList(dict->length, dict->length ? tagOf((newestEntry(dict).*Field)()) : Tag::Integer);
  for (const DictEntry &entry : entries(*dict))
    if (!entry.isRemoved())
      push(list, retain((entry.*Field)()));
  return list;
}

} // namespace

Dict *stacc_dict_new() { return newDict(smallestCapacity); }

int64_t stacc_dict_position(Dict *dict, Value key) {
  return tryFirstSlot(
      dict, key, [&](uint32_t number) -> int64_t { return dict->lastFound = number; },
      []() -> int64_t { return -1; }, [&] { return positionBySearch(dict, key); });
}

Value stacc_dict_find(Dict *dict, Value key) {
  const int64_t position = stacc_dict_position(dict, key);
  return position < 0 ? Value{} : dict->firstEntry()[position].value();
}

Dict *stacc_dict_set(Dict *dict, Value key, Value value) {
  if (!isUnique(dict))
    return setBySearch(dict, key, value);
  if (!isPlainKey(key))
    return setOtherKey(dict, key, value);
  const uint32_t hash = hashPlainKey(key);
  uint32_t *slot = probe(dict, hash, [&](const DictEntry &entry) { return entry.hash() == hash; });
  if (*slot != emptySlot && hasSameBits(entryIn(dict, *slot), key))
    replaceValue(entryIn(dict, *slot), value);
  else if (*slot == emptySlot && dict->used < dict->capacity)
    addEntry(dict, slot, {key.bits, value.bits, entrySignature(hash, tagOf(key), tagOf(value))});
  else
    return setBySearch(dict, key, value);
  return dict;
}

Dict *stacc_dict_unshare(Dict *dict) { return unshare(dict); }

Dict *stacc_dict_remove(Dict *dict, Value key) {
  const uint32_t *slot = findKey(dict, key).slot;
  if (*slot == emptySlot)
    return dict;
  const auto hole = static_cast<uint32_t>(slot - dict->slots());
  dict = unshare(dict);
  DictEntry &entry = entryIn(dict, dict->slots()[hole]);
  clearSlot(dict, hole);
  release(entry.key());
  release(entry.value());
  markRemoved(dict, entry);
  const bool shrinks = dict->capacity > 2 * smallestCapacity && dict->length < dict->capacity / 8;
  return shrinks ? rebuild(dict) : dict;
}

List *stacc_dict_keys(Dict *dict) { return column<&DictEntry::key>(dict); }
List *stacc_dict_values(Dict *dict) { return column<&DictEntry::value>(dict); }

Value stacc_dict_first_key(Dict *dict) { return retain(oldestEntry(dict).key()); }
Value stacc_dict_first_value(Dict *dict) { return retain(oldestEntry(dict).value()); }
Value stacc_dict_last_key(Dict *dict) { return retain(newestEntry(dict).key()); }
Value stacc_dict_last_value(Dict *dict) { return retain(newestEntry(dict).value()); }

Dict *stacc_to_dict(List *list) {
  if (list->length % 2 != 0)
    fail("{word} expects a value after each key, found none after {0}", list->at(list->length - 1));
  for (int64_t i = 0; i < list->length && !isFailing(); i += 2)
    stacc_check_key(list->at(i));
  if (isFailing())
    return nullptr;
  Dict *dict = newDict(std::bit_ceil(std::max<uint64_t>(list->length / 2, smallestCapacity)));
  for (int64_t i = 0; i < list->length; i += 2)
    dict = setBySearch(dict, list->at(i), retain(list->at(i + 1)));
  return dict;
}

List *stacc_entries(Value dictOrRecord) {
  const bool isDict = tagOf(dictOrRecord) == Tag::Dict;
  Dict *dict = asDict(dictOrRecord);
  const Value keys = toValue(isDict ? stacc_dict_keys(dict) : stacc_record_keys(dictOrRecord));
  const Value values =
      toValue(isDict ? stacc_dict_values(dict) : stacc_record_values(dictOrRecord));
  List *pairs = stacc_zip(keys, values);
  release(keys);
  release(values);
  return pairs;
}

} // namespace stacc::rt
