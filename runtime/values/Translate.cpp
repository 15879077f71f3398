#include "runtime/values/Translate.h"

#include "runtime/values/Bytes.h"
#include "runtime/values/Sequence.h"
#include "runtime/values/String.h"

#include <array>

#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
#define STACC_MAY_HAVE_AVX2 1
// The C library knows the processor already, but its header is written for C.
#define _Bool bool // NOLINT
#include <immintrin.h>
#include <sys/platform/x86.h>
#endif

namespace stacc::rt {
namespace {

/// Shorter text has too few items that repeat.
constexpr int64_t shortestTabulated = 1024;

constexpr size_t byteCount = UINT8_MAX + 1;
constexpr unsigned rowSize = 16;
/// How many bytes are looked up at once.
constexpr size_t stride = 32;
constexpr uint8_t seen = UINT8_MAX;

struct Table {
  std::array<uint8_t, byteCount> entries = {};
  /// A bit for each row in which an entry was set.
  unsigned rows = 0;

  void set(uint8_t key, uint8_t value) {
    entries[key] = value;
    rows |= 1U << key / rowSize;
  }
};

// Both `strides` functions stop at a whole stride, and give how far they came.
#ifdef STACC_MAY_HAVE_AVX2
bool canStride() { return CPU_FEATURE_ACTIVE(AVX2); }

[[gnu::target("avx2")]] __m256i lookUp(const Table &table, const uint8_t *from) {
  const __m256i keys = _mm256_loadu_si256(reinterpret_cast<const __m256i *>(from));
  __m256i values = _mm256_setzero_si256();
  for (unsigned rows = table.rows; rows != 0; rows &= rows - 1) {
    const unsigned first = std::countr_zero(rows) * rowSize;
    const __m256i row = _mm256_broadcastsi128_si256(
        _mm_loadu_si128(reinterpret_cast<const __m128i *>(&table.entries[first])));
    // A key of another row gets its top bit set, for which a shuffle gives zero.
    const __m256i columns =
        _mm256_adds_epu8(_mm256_xor_si256(keys, _mm256_set1_epi8(static_cast<char>(first))),
                         _mm256_set1_epi8(INT8_MAX + 1 - rowSize));
    values = _mm256_or_si256(values, _mm256_shuffle_epi8(row, columns));
  }
  return values;
}

[[gnu::target("avx2")]] size_t skipSeenStrides(const Table &table, std::span<const uint8_t> text) {
  size_t done = 0;
  while (done + stride <= text.size() && _mm256_movemask_epi8(lookUp(table, &text[done])) == -1)
    done += stride;
  return done;
}

[[gnu::target("avx2")]] size_t translateStrides(const Table &table, std::span<const uint8_t> text,
                                                uint8_t *out) {
  size_t done = 0;
  for (; done + stride <= text.size(); done += stride)
    _mm256_storeu_si256(reinterpret_cast<__m256i *>(out + done), lookUp(table, &text[done]));
  return done;
}
#else
bool canStride() { return false; }
size_t skipSeenStrides(const Table &, std::span<const uint8_t>) { return 0; }
size_t translateStrides(const Table &, std::span<const uint8_t>, uint8_t *) { return 0; }
#endif

/// Of bytes, or of a long string that is ASCII.
std::span<uint8_t> itemsOf(Value text) {
  if (tagOf(text) == Tag::Bytes)
    return asBytes(text)->span();
  const String *string = storedString(asString(text));
  return {reinterpret_cast<uint8_t *>(string->bytes), static_cast<size_t>(string->size)};
}

bool hasByteItems(Value text) {
  return tagOf(text) == Tag::Bytes || Text(asString(text)).isAllAscii();
}

Table tableOf(std::string_view keys, std::string_view values) {
  Table table;
  for (size_t i = 0; i < keys.size(); ++i)
    table.set(keys[i], values[i]);
  return table;
}

/// Consumes `text`.
Value translateBytes(Value text, const Table &table) {
  const std::span<const uint8_t> items = itemsOf(text);
  Value result = text;
  if (isUnique(asObject(text))) {
    retain(result);
  } else if (tagOf(text) == Tag::String) {
    result = toValue(toStr(newString(items.size(), std::ssize(items))));
  } else {
    result = toValue(newBytes(std::ssize(items)));
    asBytes(result)->length = std::ssize(items);
  }
  uint8_t *out = itemsOf(result).data();
  for (size_t i = canStride() ? translateStrides(table, items, out) : 0; i < items.size(); ++i)
    out[i] = table.entries[items[i]];
  release(text);
  return result;
}

/// Consumes ASCII `text`, for images that are not all ASCII.
Value translateToWider(Value text, std::string_view alphabet, const Text &images) {
  std::array<std::string_view, byteCount> table;
  const char *next = images.data();
  for (const uint8_t key : alphabet) {
    table[key] = {next, characterSize(*next)};
    next += table[key].size();
  }
  const std::span<const uint8_t> items = itemsOf(text);
  size_t size = 0;
  for (const uint8_t item : items)
    size += table[item].size();
  const Str result = buildString(size, std::ssize(items), [&](char *out) {
    for (const uint8_t item : items)
      out = copyText(out, table[item]);
  });
  release(text);
  return toValue(result);
}

[[gnu::noinline]] Value findAlphabet(Value text) {
  const std::span<const uint8_t> items = itemsOf(text);
  const bool strides = canStride();
  Table table;
  std::array<char, byteCount> found;
  size_t count = 0;
  for (size_t i = 0; i < items.size() && count < byteCount;) {
    if (strides)
      i += skipSeenStrides(table, items.subspan(i));
    for (const size_t end = std::min(i + stride, items.size()); i < end; ++i) {
      if (table.entries[items[i]] != seen) {
        table.set(items[i], seen);
        found[count++] = static_cast<char>(items[i]);
      }
    }
  }
  const std::string_view alphabet(found.data(), count);
  return tagOf(text) == Tag::Bytes ? toValue(makeBytes(alphabet)) : toValue(makeString(alphabet));
}

[[gnu::noinline]] Value translate(Value text, Value alphabet, Value images) {
  if (tagOf(text) == Tag::Bytes)
    return translateBytes(text, tableOf(asBytes(alphabet)->view(), asBytes(images)->view()));
  const Text keys(asString(alphabet));
  const Text values(asString(images));
  return values.isAllAscii() ? translateBytes(text, tableOf(keys, values))
                             : translateToWider(text, keys, values);
}

} // namespace

Value stacc_alphabet(Value text) {
  const bool pays = sequenceLength(text) >= shortestTabulated && hasByteItems(text);
  return pays ? findAlphabet(text) : retain(text);
}

Value stacc_translate(Value text, Value alphabet, Value images) {
  if (alphabet.bits == text.bits) {
    release(text);
    return images;
  }
  const Value result = translate(text, alphabet, images);
  release(images);
  return result;
}

} // namespace stacc::rt
