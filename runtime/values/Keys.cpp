#include "runtime/values/Keys.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/values/Compare.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// Calls `visit` on a value and on all that is in it if it is a list, until one gives false.
template <typename Visit>
void walkLists(Value value, Visit visit) {
  struct Place {
    const List *list;
    int64_t next;
  };
  Vector<Place> outer;
  Place place{nullptr, 0};
  while (visit(value)) {
    if (tagOf(value) == Tag::List) {
      pollInterrupt();
      if (place.list && place.next < place.list->length)
        outer.push(place);
      place = {asList(value), 0};
    }
    if (!place.list || place.next == place.list->length) {
      if (outer.empty())
        return;
      place = outer.back();
      outer.pop();
    }
    value = place.list->at(place.next++);
  }
}

uint64_t hashText(std::string_view text) {
  uint64_t hash = text.size();
  uint64_t word = 0;
  if (text.size() < sizeof word) {
    std::memcpy(&word, text.data(), text.size());
    return mixBits(word);
  }
  // The last word overlaps the one before it, unless the size is a multiple.
  const char *last = text.data() + text.size() - sizeof word;
  for (const char *next = text.data(); next < last; next += sizeof word) {
    std::memcpy(&word, next, sizeof word);
    hash = mixBits(hash + word);
  }
  std::memcpy(&word, last, sizeof word);
  return mixBits(hash + word);
}

/// Stands for a value, leaving out a list's items.
uint64_t digest(Value value) {
  if (isPlainKey(value))
    return value.bits;
  if (tagOf(value) == Tag::String)
    return hashText(Text(asString(value)));
  return tagOf(value) == Tag::Ident ? mixBits(symbolOfIdent(value.bits)) : ~asList(value)->length;
}

bool canBeInKey(Value value) {
  const Tag tag = tagOf(value);
  return tag == Tag::Integer || tag == Tag::String || tag == Tag::Ident || tag == Tag::List;
}

} // namespace

uint64_t hashCompoundKey(Value key) {
  if (tagOf(key) != Tag::List)
    return digest(key);
  uint64_t hash = 0;
  walkLists(key, [&](Value value) {
    hash = mixBits(hash + digest(value));
    return true;
  });
  return hash;
}

bool isSameKey(Value left, Value right) { return stacc_equal(left, right) != 0; }

void stacc_check_key(Value key) {
  const Value sample = tagOf(key) == Tag::List ? makeValue(commonTag(*asList(key)), 0) : key;
  if (canBeInKey(sample) && tagOf(sample) != Tag::List)
    return;
  walkLists(key, [&](Value value) {
    if (canBeInKey(value))
      return true;
    fail(tagOf(key) == Tag::List
             ? "{word} expects a key (an integer, string, ident or list of keys), found {t0} in {1}"
             : "{word} expects a key (an integer, string, ident or list of keys), found {t0}",
         value, key);
    return false;
  });
}

} // namespace stacc::rt
