// Stable sorting. Whatever can be ranked by 64 bits is sorted by radix: numbers, characters, and
// one stretch after another of strings, lists and records. The rest is sorted by merging, which
// stays within bounds whatever a comparison answers, since one may fail.
#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Compare.h"
#include "runtime/values/Parts.h"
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

struct Ranked {
  uint64_t rank;
  int64_t position;
};

/// Where keys are looked at next, when they are known to agree before it.
struct Stretch {
  /// In lists or records, which part. Negative for the key itself.
  int64_t part = -1;
  /// In a string, from which byte.
  size_t offset = 0;
};

/// Orders strings as far as their eight bytes from `offset` do.
uint64_t textRank(Str string, size_t offset) {
  const Text text(string);
  const size_t end = std::min(offset + sizeof(uint64_t), text.size());
  return __builtin_bswap64(packBytes(slice(text, std::min(offset, end), end)));
}

/// Puts positions in the order of the keys at them.
class KeySorter {
public:
  explicit KeySorter(const List &keys) : keys(keys) {}

  /// `rounds` counts the stretches ranked so far, which bounds the recursion.
  void sort(std::span<Ranked> order, Stretch stretch = {}, int rounds = 0) {
    constexpr size_t fewestRanked = 4;
    constexpr int mostRounds = 16;
    if (order.size() < fewestRanked || rounds == mostRounds)
      return sortByComparing(order);
    if (stretch.part < 0 && hasParts(keyOf(order.front())))
      stretch.part = 0;
    const Tag tag = rank(order, stretch);
    if (tag == mixedTags)
      return sortByComparing(order);
    sortByRank(order, [](const Ranked &key) { return key.rank; });
    if (stretch.part < 0 && tag != Tag::String)
      return;
    for (size_t first = 0, end = 0; first < order.size(); first = end) {
      while (end < order.size() && order[end].rank == order[first].rank)
        ++end;
      if (end - first > 1)
        breakTie(order.subspan(first, end - first), tag, stretch, rounds + 1);
    }
  }

private:
  [[nodiscard]] Value keyOf(const Ranked &entry) const { return keys.at(entry.position); }

  /// Tag::Unbound if the key has no such part, or is not of the type of `sample`.
  static Value valueAt(Value key, Value sample, Stretch stretch) {
    if (stretch.part < 0)
      return key;
    const bool isAlike = key.tag == sample.tag &&
                         (tagOf(key) == Tag::List || recordTypeOf(key) == recordTypeOf(sample));
    return isAlike && stretch.part < partCount(key) ? partAt(key, stretch.part) : Value{};
  }

  /// Sets every rank. Gives the tag that all have at the stretch, or `mixedTags` if ranks are of no
  /// use there.
  [[nodiscard]] Tag rank(std::span<Ranked> order, Stretch stretch) const {
    const Value sample = keyOf(order.front());
    const Tag tag = tagOf(valueAt(sample, sample, stretch));
    if (tag != Tag::Integer && tag != Tag::Float && tag != Tag::String)
      return mixedTags;
    for (size_t ahead = prefetchDistance; Ranked & entry : order) {
      if (ahead < order.size())
        keys.prefetch(order[ahead++].position);
      const Value value = valueAt(keyOf(entry), sample, stretch);
      if (tagOf(value) != tag)
        return mixedTags;
      entry.rank = tag == Tag::String  ? textRank(asString(value), stretch.offset)
                   : tag == Tag::Float ? floatRank(value.bits)
                                       : integerRank(value.bits);
    }
    return tag;
  }

  void breakTie(std::span<Ranked> tied, Tag tag, Stretch stretch, int rounds) {
    if (tag == Tag::String) {
      const auto sizeOf = [&](const Ranked &entry) {
        return Text(asString(valueAt(keyOf(entry), keyOf(entry), stretch))).size();
      };
      const size_t size = sizeOf(tied.front());
      stretch.offset += sizeof(uint64_t);
      // Strings that end at different places go on too: a NUL ranks as the end does.
      if (size > stretch.offset ||
          std::ranges::any_of(tied, [&](const Ranked &entry) { return sizeOf(entry) != size; }))
        return sort(tied, stretch, rounds);
    }
    if (stretch.part >= 0)
      sort(tied, {stretch.part + 1, 0}, rounds);
  }

  void sortByComparing(std::span<Ranked> order) const {
    mergeSort(order, [&](const Ranked &left, const Ranked &right) {
      return !isFailing() && orderForSorting(keyOf(left), keyOf(right)) < 0;
    });
  }

  const List &keys;
};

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
  for (int64_t i = 0; Ranked & entry : std::span(order.extend(keys->length), keys->length))
    entry.position = i++;
  KeySorter(*keys).sort(order.span());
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
  const Tag tag = commonTag(*list);
  const bool areShort =
      tag == Tag::String &&
      std::ranges::all_of(list->payloads(), [](uint64_t bits) { return isShort(Str{bits}); });
  if (tag != Tag::Integer && tag != Tag::Float && !areShort)
    return toValue(stacc_sort_by_keys(list, list));
  list = stacc_list_unshare(list);
  if (tag == Tag::Integer)
    sortByRank(list->payloads(), integerRank);
  else if (areShort)
    sortByRank(list->payloads(), [](uint64_t bits) { return rankOfShort(Str{bits}); });
  else
    sortByRank(list->payloads(), floatRank);
  return toValue(list);
}

} // namespace stacc::rt
