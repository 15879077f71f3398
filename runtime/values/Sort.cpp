// Stable sorting. Numbers and characters are sorted by radix, and everything else by merging,
// which stays within bounds whatever a comparison answers, since one may fail.
#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Compare.h"
#include "runtime/values/List.h"
#include "runtime/values/Sequence.h"
#include "runtime/values/String.h"

#include <utility>

namespace stacc::rt {
namespace {

constexpr size_t longestInsertionSort = 12;
constexpr size_t shortestRadixSort = 200;
constexpr uint64_t signBit = uint64_t{1} << 63;

template <typename T, typename Less>
void insertionSort(std::span<T> items, Less less) {
  for (size_t i = 1; i < items.size(); ++i) {
    const T item = items[i];
    size_t place = i;
    for (; place > 0 && less(item, items[place - 1]); --place)
      items[place] = items[place - 1];
    items[place] = item;
  }
}

/// `spare` has room for half of the items.
template <typename T, typename Less>
void mergeSort(std::span<T> items, T *spare, Less less) {
  if (items.size() <= longestInsertionSort)
    return insertionSort(items, less);
  pollInterrupt();
  const size_t half = items.size() / 2;
  mergeSort(items.first(half), spare, less);
  mergeSort(items.subspan(half), spare, less);
  if (!less(items[half], items[half - 1]))
    return;

  T *out = items.data();
  const T *left = spare;
  const T *leftEnd = std::copy_n(out, half, spare);
  const T *right = out + half;
  for (const T *rightEnd = out + items.size(); left != leftEnd && right != rightEnd;) {
    const bool takesRight = less(*right, *left);
    *out++ = *(takesRight ? right : left);
    right += takesRight;
    left += !takesRight;
  }
  std::copy(left, leftEnd, out);
}

template <typename T, typename Less>
void mergeSort(std::span<T> items, Less less) {
  Vector<T> spare;
  mergeSort(items, spare.extend(items.size() / 2), less);
}

/// Sorts by an unsigned rank, from the lowest digit up, over only the range that the ranks span.
template <typename T, typename Rank>
void sortByRank(std::span<T> items, Rank rank) {
  const auto less = [&](const T &left, const T &right) { return rank(left) < rank(right); };
  if (items.size() < shortestRadixSort)
    return mergeSort(items, less);
  if (std::is_sorted(items.begin(), items.end(), less))
    return;

  uint64_t lowest = UINT64_MAX;
  uint64_t highest = 0;
  for (const T &item : items) {
    lowest = std::min(lowest, rank(item));
    highest = std::max(highest, rank(item));
  }
  const int width = static_cast<int>(std::bit_width(highest - lowest));
  const int widestDigit = items.size() < 4096 ? 8 : 11;
  const int passes = (width + widestDigit - 1) / widestDigit;
  const int digitWidth = (width + passes - 1) / passes;

  Vector<T> spare;
  Vector<size_t> places;
  std::span<T> source = items;
  std::span<T> target(spare.extend(items.size()), items.size());
  size_t *place = places.extend(size_t{1} << digitWidth);
  const uint64_t digitMask = places.size() - 1;
  for (int shift = 0; shift < width; shift += digitWidth) {
    pollInterrupt();
    const auto digit = [=](const T &item) { return (rank(item) - lowest) >> shift & digitMask; };
    std::ranges::fill(places.span(), 0);
    for (const T &item : source)
      ++place[digit(item)];
    for (size_t total = 0; size_t &count : places.span())
      total += std::exchange(count, total);
    for (const T &item : source)
      target[place[digit(item)]++] = item;
    std::swap(source, target);
  }
  if (source.data() != items.data())
    std::ranges::copy(source, items.begin());
}

constexpr auto integerRank = [](uint64_t bits) { return bits ^ signBit; };
/// The two zeros are equal, so they rank alike. So do all nans, after everything else.
constexpr auto floatRank = [](uint64_t bits) {
  if (__builtin_isnan(std::bit_cast<double>(bits)))
    return UINT64_MAX;
  return (bits & signBit) ? -bits : bits | signBit;
};

/// Orders strings as far as their first eight bytes do.
uint64_t prefixRank(Str string) {
  const Text text(string);
  uint64_t prefix = bitsOf(string) >> shortTextShift;
  if (!isShort(string))
    std::memcpy(&prefix, text.data(), sizeof prefix);
  return __builtin_bswap64(prefix);
}

/// The tag of all the keys if their ranks order them, and otherwise `mixedTags`.
Tag rankedTag(const List &keys) {
  const Tag tag = commonTag(keys);
  return tag == Tag::Integer || tag == Tag::Float || tag == Tag::String ? tag : mixedTags;
}

struct Ranked {
  uint64_t rank;
  int64_t position;
};

/// Fills `order` with the keys' positions, in the order of the keys.
void sortPositions(const List &keys, std::span<Ranked> order) {
  const Tag tag = rankedTag(keys);
  for (int64_t i = 0; i < keys.length; ++i) {
    const uint64_t bits = keys.items[i];
    order[i] = {tag == Tag::String  ? prefixRank(Str{bits})
                : tag == Tag::Float ? floatRank(bits)
                                    : integerRank(bits),
                i};
  }
  const auto less = [&](const Ranked &left, const Ranked &right) {
    return !isFailing() && orderForSorting(keys.at(left.position), keys.at(right.position)) < 0;
  };
  if (tag == mixedTags)
    return mergeSort(order, less);

  sortByRank(order, [](const Ranked &key) { return key.rank; });
  if (tag != Tag::String)
    return;
  for (size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && order[end].rank == order[first].rank)
      ++end;
    mergeSort(order.subspan(first, end - first), less);
  }
}

Str sortCharacters(const Text &text) {
  Vector<char32_t> characters;
  forEachCharacter(text, [&](char32_t character) { characters.push(character); });
  sortByRank(characters.span(), [](char32_t character) { return uint64_t{character}; });
  return buildString(text.size(), text.characters(), [&](char *out) {
    for (const char32_t character : characters.span())
      out = encode(character, out);
  });
}

Bytes *sortBytes(Bytes *bytes) {
  bytes = stacc_bytes_unshare(bytes);
  size_t counts[UINT8_MAX + 1] = {};
  for (const uint8_t byte : bytes->span())
    ++counts[byte];
  uint8_t *next = bytes->items;
  for (size_t byte = 0; byte < std::size(counts); ++byte)
    next = std::fill_n(next, counts[byte], static_cast<uint8_t>(byte));
  return bytes;
}

} // namespace

List *stacc_sort_by_keys(List *items, List *keys) {
  Vector<Ranked> order;
  order.extend(keys->length);
  sortPositions(*keys, order.span());
  if (isFailing()) {
    release(toValue(items));
    return nullptr;
  }
  items = stacc_list_unshare(items);
  // Each rank has done its work, so its place can hold the item while the list is rewritten.
  for (Ranked &entry : order.span()) {
    const Value item = items->at(entry.position);
    entry = {item.bits, static_cast<int64_t>(item.tag)};
  }
  for (int64_t i = 0; const Ranked &entry : order.span())
    items->store(i++, {static_cast<uint64_t>(entry.position), entry.rank});
  return items;
}

Value stacc_sort_sequence_by_keys(Value items, List *keys) {
  if (tagOf(items) == Tag::List)
    return toValue(stacc_sort_by_keys(asList(items), keys));
  List *list = stacc_to_list(items);
  release(items);
  list = stacc_sort_by_keys(list, keys);
  if (!list)
    return {};
  const Bytes *sorted = stacc_to_bytes(toValue(list));
  release(toValue(list));
  return toValue(sorted);
}

Value stacc_sort(Value sequence) {
  if (tagOf(sequence) == Tag::Bytes)
    return toValue(sortBytes(asBytes(sequence)));
  if (tagOf(sequence) == Tag::String) {
    const Str sorted = sortCharacters(Text(asString(sequence)));
    release(sequence);
    return toValue(sorted);
  }
  List *list = asList(sequence);
  const Tag tag = rankedTag(*list);
  if (tag != Tag::Integer && tag != Tag::Float)
    return toValue(stacc_sort_by_keys(list, list));
  list = stacc_list_unshare(list);
  if (tag == Tag::Integer)
    sortByRank(list->payloads(), integerRank);
  else
    sortByRank(list->payloads(), floatRank);
  return toValue(list);
}

} // namespace stacc::rt
