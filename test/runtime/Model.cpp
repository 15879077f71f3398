// Applies seeded random updates to a few holders of lists, strings, bytes and dicts, and to a plain
// container beside each. Holders often share, so views, copies and updates in place all occur. Now
// and then it leaks on purpose and has `recover` mend the counts.
#include "runtime/Runtime.h"

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using namespace stacc::rt;

namespace {

constexpr int rounds = 60000;
constexpr int holderCount = 3;

int64_t below(size_t limit) { return stacc_rand(static_cast<int64_t>(limit)); }
bool oneIn(size_t chances) { return below(chances) == 0; }
/// Mostly small, so that sequences get the time to grow.
int64_t amountUpTo(size_t size) { return below(std::min<size_t>(size, oneIn(8) ? size : 3) + 1); }

void require(bool holds, const char *what) {
  if (holds)
    return;
  std::printf("mismatch: %s\n", what);
  std::exit(1);
}

/// A distinct value for each number: an integer, a long string or a list, by its remainder. The
/// highest are all integers, since consecutive ones have related hashes.
Value itemFor(int64_t number) {
  if (number % 3 == 0 || number >= 150)
    return integerValue(number);
  if (number % 3 == 1)
    return toValue(makeString("a long string " + std::to_string(number)));
  return toValue(stacc_list_range(number, 2));
}

bool isItem(Value value, int64_t number) {
  const Value expected = itemFor(number);
  const bool same = stacc_equal(value, expected) != 0;
  release(expected);
  return same;
}

struct Lists {
  using Plain = std::vector<int64_t>;
  static Value empty() { return toValue(newList(0, Tag::Integer)); }

  static void update(Value &value, Plain &plain, Value other, const Plain &otherPlain) {
    const auto size = std::ssize(plain);
    const int64_t kind = plain.empty() || oneIn(40) ? below(3) : plain.front() % 3;
    const int64_t number = 3 * below(100) + kind;
    const int64_t place = below(size + 1);
    const int64_t amount = amountUpTo(size);
    List *list = asList(value);
    switch (below(9)) {
    case 0:
      list = stacc_list_append(list, itemFor(number));
      plain.push_back(number);
      break;
    case 1:
      list = stacc_list_prepend(list, itemFor(number));
      plain.insert(plain.begin(), number);
      break;
    case 2:
      list = stacc_list_insert(list, place, itemFor(number));
      plain.insert(plain.begin() + place, number);
      break;
    case 3:
      if (place < size) {
        list = stacc_list_set(list, place, itemFor(number));
        plain[place] = number;
      }
      break;
    case 4:
      list = stacc_list_slice(list, 0, size - amount);
      plain.resize(size - amount);
      break;
    case 5:
      list = stacc_list_slice(list, amount, size);
      plain.erase(plain.begin(), plain.begin() + amount);
      break;
    case 6:
      if (size + otherPlain.size() < 300) {
        const bool isFirst = oneIn(2);
        List *second = asList(retain(other));
        list = isFirst ? stacc_list_concat(list, second) : stacc_list_concat(second, list);
        plain.insert(isFirst ? plain.end() : plain.begin(), otherPlain.begin(), otherPlain.end());
      }
      break;
    case 7:
      list = asList(stacc_reverse(value));
      std::ranges::reverse(plain);
      break;
    default:
      list = stacc_list_shrink(list);
    }
    value = toValue(list);
  }

  static void check(Value value, const Plain &plain) {
    require(asList(value)->length == std::ssize(plain), "a list's length");
    for (int64_t i = 0; i < std::ssize(plain); i += 1 + below(20))
      require(isItem(asList(value)->at(i), plain[i]), "a list's item");
  }
};

struct Strings {
  using Plain = std::u32string;
  static Value empty() { return toValue(emptyString); }

  static char32_t character(bool ascii) {
    constexpr char32_t firstOfSize[] = {U'a', U'\u00E0', U'\u4E00', U'\U0001F600'};
    return firstOfSize[ascii ? 0 : below(4)] + below(20);
  }

  static Str encoded(const Plain &plain) {
    Buffer text;
    for (const char32_t character : plain)
      appendCharacter(text, character);
    return makeString(text.view());
  }

  static Str setMany(Str string, Plain &plain) {
    const bool ascii = oneIn(3);
    const bool everywhere = oneIn(10);
    for (int64_t i = everywhere ? std::ssize(plain) : below(80); i > 0 && !plain.empty(); --i) {
      const int64_t place = everywhere ? i - 1 : below(plain.size());
      plain[place] = character(ascii);
      string = stacc_string_set(string, place, stacc_encode_character(plain[place]));
    }
    return string;
  }

  static void update(Value &value, Plain &plain, Value other, const Plain &otherPlain) {
    const auto size = std::ssize(plain);
    const bool addsOther = oneIn(10) && size + otherPlain.size() < 1500;
    const Plain added = addsOther ? otherPlain : Plain(below(12), character(oneIn(2)));
    const Str piece = addsOther ? retain(asString(other)) : encoded(added);
    const int64_t amount = amountUpTo(size);
    Str string = asString(value);
    switch (below(9)) {
    case 0:
      string = stacc_string_concat(string, piece);
      plain += added;
      break;
    case 1:
      string = stacc_string_prepend(string, piece);
      plain.insert(0, added);
      break;
    case 2:
      string = stacc_string_insert(string, size - amount, piece);
      plain.insert(size - amount, added);
      break;
    case 3:
      string = stacc_string_slice(string, 0, size - amount);
      plain.resize(size - amount);
      break;
    case 4:
      string = stacc_string_slice(string, amount, size);
      plain.erase(0, amount);
      break;
    case 5:
      string = stacc_string_add(string, retain(piece));
      plain += added;
      break;
    case 6:
      string = stacc_string_add(encoded(added), string);
      plain.insert(0, added);
      break;
    case 7: {
      const int64_t first = amountUpTo(size - amount);
      string = stacc_string_slice(string, first, size - amount);
      plain = plain.substr(first, size - amount - first);
      break;
    }
    default:
      string = setMany(string, plain);
    }
    release(piece);
    value = toValue(string);
  }

  static void check(Value value, const Plain &plain) {
    const Str string = asString(value);
    require(lengthOf(string) == std::ssize(plain), "a string's length");
    for (int64_t i = below(plain.size() + 1), left = 4; i < std::ssize(plain) && left > 0; --left) {
      require(stacc_string_at(string, i) == stacc_encode_character(plain[i]), "a character");
      i = oneIn(2) ? i + 1 : below(plain.size());
    }
    if (oneIn(10)) {
      const Str expected = encoded(plain);
      require(stacc_string_equal(string, expected) != 0, "a string's text");
      release(expected);
    }
  }
};

struct ByteSequences {
  using Plain = std::string;
  static Value empty() { return toValue(newBytes(0)); }

  static void update(Value &value, Plain &plain, Value other, const Plain &otherPlain) {
    const auto size = std::ssize(plain);
    const int64_t item = below(256);
    const int64_t place = oneIn(2) ? below(size + 1) : below(2) * size;
    const int64_t amount = amountUpTo(size);
    Bytes *bytes = asBytes(value);
    switch (below(6)) {
    case 0:
      bytes = stacc_bytes_append(bytes, item);
      plain.push_back(static_cast<char>(item));
      break;
    case 1:
      bytes = stacc_bytes_insert(bytes, place, item);
      plain.insert(place, 1, static_cast<char>(item));
      break;
    case 2:
      if (place < size) {
        bytes = stacc_bytes_set(bytes, place, item);
        plain[place] = static_cast<char>(item);
      }
      break;
    case 3: {
      const int64_t first = amountUpTo(size - amount);
      bytes = stacc_bytes_slice(bytes, first, size - amount);
      plain = plain.substr(first, size - amount - first);
      break;
    }
    case 4:
      if (size + otherPlain.size() < 10000) {
        const bool isFirst = oneIn(2);
        Bytes *second = asBytes(retain(other));
        bytes = isFirst ? stacc_bytes_concat(bytes, second) : stacc_bytes_concat(second, bytes);
        plain.insert(isFirst ? size : 0, otherPlain);
      }
      break;
    default:
      bytes = stacc_bytes_shrink(bytes);
    }
    value = toValue(bytes);
  }

  static void check(Value value, const Plain &plain) {
    require(asBytes(value)->view() == plain, "the items of bytes");
  }
};

struct Dicts {
  using Plain = std::vector<std::pair<int64_t, int64_t>>;
  static Value empty() { return toValue(stacc_dict_new()); }

  static Dict *remove(Dict *dict, Plain &plain, int64_t number) {
    const Value key = itemFor(number);
    dict = stacc_dict_remove(dict, key);
    std::erase_if(plain, [&](auto entry) { return entry.first == number; });
    release(key);
    return dict;
  }

  static void update(Value &value, Plain &plain, Value, const Plain &) {
    const int64_t number = below(200);
    const Value key = itemFor(number);
    auto entry = std::ranges::find(plain, number, &Plain::value_type::first);
    Dict *dict = asDict(value);
    const Value found = stacc_dict_find(dict, key);
    require(entry == plain.end() ? tagOf(found) == Tag::Unbound : isItem(found, entry->second),
            "a look-up");
    if (oneIn(300)) {
      while (plain.size() > 1)
        dict = remove(dict, plain, plain[below(plain.size())].first);
    } else if (oneIn(10) && !plain.empty()) {
      dict = remove(dict, plain, (oneIn(2) ? plain.front() : plain.back()).first);
    } else if (oneIn(4)) {
      dict = remove(dict, plain, number);
    } else if (oneIn(5)) {
      if (entry != plain.end()) {
        dict = asDict(
            stacc_set_item(toValue(dict), integerValue(0), key, stacc_dict_position(dict, key)));
        entry->second = 0;
      }
    } else {
      if (entry == plain.end())
        entry = plain.insert(entry, {number, 0});
      dict = stacc_dict_set(dict, key, itemFor(entry->second = below(100)));
    }
    release(key);
    value = toValue(dict);
  }

  static void check(Value value, const Plain &plain) {
    List *keys = stacc_dict_keys(asDict(value));
    require(keys->length == std::ssize(plain), "a dict's length");
    for (int64_t i = 0; i < keys->length; i += 1 + below(20))
      require(isItem(keys->at(i), plain[i].first), "the order of keys");
    release(toValue(keys));
    if (plain.empty())
      return;
    const Value ends[] = {stacc_dict_first_key(asDict(value)),
                          stacc_dict_first_value(asDict(value)), stacc_dict_last_key(asDict(value)),
                          stacc_dict_last_value(asDict(value))};
    require(isItem(ends[0], plain.front().first) && isItem(ends[1], plain.front().second) &&
                isItem(ends[2], plain.back().first) && isItem(ends[3], plain.back().second),
            "a dict's first and last entries");
    releaseAll(ends);
  }
};

template <typename Kind>
void exercise(const char *name) {
  Value values[holderCount];
  typename Kind::Plain plains[holderCount];
  std::ranges::generate(values, Kind::empty);
  for (int round = 0; round < rounds; ++round) {
    const int64_t chosen = below(holderCount);
    const int64_t other = (chosen + 1 + below(holderCount - 1)) % holderCount;
    if (oneIn(15)) {
      release(values[chosen]);
      values[chosen] = retain(values[other]);
      plains[chosen] = plains[other];
    }
    Kind::update(values[chosen], plains[chosen], values[other], plains[other]);
    Kind::check(values[chosen], plains[chosen]);
    Kind::check(values[other], plains[other]);
    if (round % (rounds / 4) == rounds / 8) {
      stacc_list_fill(round, values[chosen]);
      recover({values});
    }
  }
  releaseAll(values);
  require(countLiveBlocks() == 0, "live objects at the end");
  std::printf("%s agree\n", name);
}

} // namespace

int main(int argc, char **argv) {
  stacc_seed(argc > 1 ? std::strtoll(argv[1], nullptr, 10) : 1);
  exercise<Lists>("lists");
  exercise<Strings>("strings");
  exercise<ByteSequences>("bytes");
  exercise<Dicts>("dicts");
}
