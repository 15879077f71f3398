// Where generated code finds the parts of the headers in runtime/Layout.h.
#pragma once

#include "runtime/Layout.h"

#include <cstddef>

namespace stacc::codegen {

/// Of a list, bytes, a long string and a dict.
inline constexpr size_t lengthOffset = sizeof(rt::Object);
/// Of a list, bytes and a long string.
inline constexpr size_t itemsOffset = lengthOffset + sizeof(int64_t);

inline constexpr size_t tagsOffset = itemsOffset + sizeof(uint64_t *);
inline constexpr size_t capacityOffset = tagsOffset + sizeof(uintptr_t);
inline constexpr size_t blockSizeOffset = capacityOffset + sizeof(uint32_t);
static_assert(blockSizeOffset + sizeof(uint32_t) == sizeof(rt::ListHead));

inline constexpr size_t bytesCapacityOffset = itemsOffset + sizeof(uint8_t *);
static_assert(bytesCapacityOffset + sizeof(int64_t) == sizeof(rt::BytesHead));

inline constexpr size_t stringSizeOffset = itemsOffset + sizeof(char *);
static_assert(stringSizeOffset + sizeof(int64_t) == sizeof(rt::StringHead));
inline constexpr size_t stringBlockSizeOffset = sizeof(rt::StringHead);

inline constexpr size_t usedEntriesOffset = lengthOffset + sizeof(int64_t);
inline constexpr size_t entryCapacityOffset = usedEntriesOffset + sizeof(uint32_t);
inline constexpr size_t slotMaskOffset = entryCapacityOffset + 2 * sizeof(uint32_t);
static_assert(slotMaskOffset + sizeof(uint32_t) == sizeof(rt::DictHead));

inline constexpr size_t shapeOffset = sizeof(rt::Object);
inline constexpr size_t recordTypeOffset = sizeof(rt::Object);
inline constexpr size_t recordSizeOffset = recordTypeOffset + sizeof(uint16_t);
static_assert(recordSizeOffset + sizeof(uint8_t) == rt::recordTagsOffset);

} // namespace stacc::codegen
