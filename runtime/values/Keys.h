// The values that can be a dict's keys: integers, bigs, strings, bytes, idents, and lists and
// records of keys.
#pragma once

#include "runtime/values/Parts.h"
#include "runtime/values/String.h"

namespace stacc::rt {

extern "C" void stacc_check_key(Value key);

/// Whether a key equals no other of its type but the one with the same bits.
constexpr bool isPlainKey(Value key) {
  return tagOf(key) == Tag::Integer || (tagOf(key) == Tag::String && !isCounted(key));
}

inline constexpr uint64_t hashSeed = 0x243F6A8885A308D3;
inline constexpr uint64_t hashMultiplier = 0x9E3779B97F4A7C15;

/// Folds a wide product, so that every bit of the input reaches every bit of the result.
inline uint64_t mixBits(uint64_t bits) {
  const auto product = static_cast<unsigned __int128>(bits ^ hashSeed) * hashMultiplier;
  return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64);
}

constexpr uint32_t foldHash(uint64_t hash) { return static_cast<uint32_t>(hash + (hash >> 32)); }

/// This many consecutive integers get consecutive hashes, so that a large dict serves them from
/// neighbouring lines of the cache.
inline constexpr uint32_t keysInRun = 64;

// Generated code computes the next two as well.

inline uint32_t hashInteger(uint64_t bits) {
  return foldHash(mixBits(bits / keysInRun)) + bits % keysInRun;
}

/// An ASCII character stands for itself, so that a table of them seldom has a collision.
inline uint32_t hashShortString(Str string) {
  return isAsciiCharacter(string) ? shortText(string) : foldHash(mixBits(bitsOf(string)));
}

inline uint32_t hashPlainKey(Value key) {
  return tagOf(key) == Tag::Integer ? hashInteger(key.bits) : hashShortString(asString(key));
}

inline uint64_t hashText(std::string_view text) {
  uint64_t hash = text.size();
  if (text.size() < sizeof hash)
    return mixBits(packBytes(text) << 8 | text.size());
  // The last word overlaps the one before it, unless the size is a multiple.
  const char *last = text.data() + text.size() - sizeof hash;
  for (const char *next = text.data(); next < last; next += sizeof hash)
    hash = mixBits(hash + eightBytesAt(next));
  return mixBits(hash + eightBytesAt(last));
}

/// For a key that is no integer, string or ident.
uint32_t hashCompoundKey(Value key);

/// Stands for a list or a record, leaving out its parts.
inline uint64_t digestWhole(Value whole) {
  return (tagOf(whole) == Tag::List ? ~asList(whole)->length : recordTypeOf(whole)) *
         hashMultiplier;
}

/// As `hashCompoundKey`, for a key whose parts are those integers.
inline uint32_t hashIntegers(Value key, std::span<const uint64_t> parts) {
  uint64_t hash = digestWhole(key);
#pragma GCC unroll 1
  for (const uint64_t bits : parts)
    hash = mixBits(hash + bits);
  return foldHash(hash);
}

} // namespace stacc::rt
