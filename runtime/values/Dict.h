// Dicts. A dict is one block: its header, its entries in insertion order, and a table of more
// slots that is probed in equal steps. A slot holds an entry's number, and as many bits of its hash
// as are left over, so a probe seldom looks at a wrong entry.
#pragma once

#include "runtime/values/Keys.h"

namespace stacc::rt {

/// Any other slot has one more than its entry's number in the bits of `slotMask`.
inline constexpr uint32_t emptySlot = 0;
/// Steps over a run of keys, which would otherwise be probed one by one. It is odd, so that a probe
/// reaches every slot.
inline constexpr uint32_t probeStep = keysInRun + 1;

/// The last entry in use is never a removed one. If the first is, its `keyBits` are the number of
/// the first that is not.
struct Dict : DictHead {
  /// A sparse table saves collisions, for as long as it fits in the cache.
  static constexpr size_t slotsFor(size_t capacity) {
    return capacity * (capacity <= 8192 ? 4 : 2);
  }
  static constexpr size_t blockSizeFor(size_t capacity) {
    return sizeof(Dict) + capacity * sizeof(DictEntry) + slotsFor(capacity) * sizeof(uint32_t);
  }
  [[nodiscard]] size_t blockSize() const { return blockSizeFor(capacity); }
  DictEntry *firstEntry() { return reinterpret_cast<DictEntry *>(this + 1); }
  uint32_t *slots() { return reinterpret_cast<uint32_t *>(firstEntry() + capacity); }
};

extern "C" {
Dict *stacc_dict_new();
Value stacc_dict_find(Dict *dict, Value key);
Dict *stacc_dict_set(Dict *dict, Value key, Value value);
Dict *stacc_dict_unshare(Dict *dict);
Dict *stacc_dict_remove(Dict *dict, Value key);
List *stacc_dict_keys(Dict *dict);
List *stacc_dict_values(Dict *dict);
int64_t stacc_dict_position(Dict *dict, Value key);
Value stacc_dict_first_key(Dict *dict);
Value stacc_dict_first_value(Dict *dict);
Value stacc_dict_last_key(Dict *dict);
Value stacc_dict_last_value(Dict *dict);
Dict *stacc_to_dict(List *list);
List *stacc_entries(Value dictOrRecord);
}

} // namespace stacc::rt
