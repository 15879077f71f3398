#include "runtime/values/Keys.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/values/Big.h"
#include "runtime/values/Bytes.h"

namespace stacc::rt {
namespace {

/// Calls `visit` on a value and on its parts at every depth, until one gives false.
template <typename Visit>
void walkParts(Value value, Visit visit) {
  struct Place {
    Value whole;
    int64_t next;
    int64_t end;
  };
  Vector<Place> outer;
  Place place{};
  while (visit(value)) {
    if (hasParts(value)) {
      pollInterrupt();
      if (place.next < place.end)
        outer.push(place);
      place = {value, 0, partCount(value)};
    }
    if (place.next == place.end) {
      if (outer.empty())
        return;
      place = outer.back();
      outer.pop();
    }
    value = partAt(place.whole, place.next++);
  }
}

/// One that fits an integer is the same key as that integer.
uint64_t digestBig(const Big &big) {
  if (const std::optional<int64_t> integer = bigToInteger(big))
    return *integer;
  return hashText({reinterpret_cast<const char *>(big.limbs()), big.magnitude().size_bytes()}) +
         big.size;
}

/// Stands for a key, leaving out its parts.
[[gnu::always_inline]] inline uint64_t digest(Value value) {
  switch (tagOf(value)) {
  case Tag::String:
    return isCounted(value) ? hashText(Text(asString(value))) : value.bits;
  case Tag::Ident:
    return mixBits(symbolOfIdent(value.bits));
  case Tag::List:
  case Tag::Record:
    return digestWhole(value);
  case Tag::Bytes:
    return hashText(asBytes(value)->view());
  case Tag::Big:
    return digestBig(*asBig(value));
  case Tag::Integer:
  // The rest are no keys.
  case Tag::Unbound:
  case Tag::Float:
  case Tag::Dict:
  case Tag::Block:
    break;
  }
  return value.bits;
}

[[gnu::noinline]] uint64_t hashFurther(uint64_t hash, Value part) {
  walkParts(part, [&](Value value) {
    hash = mixBits(hash + digest(value));
    return true;
  });
  return hash;
}

bool canBeInKey(Value value) {
  const Tag tag = tagOf(value);
  return tag != Tag::Unbound && tag != Tag::Float && tag != Tag::Dict && tag != Tag::Block;
}

} // namespace

uint32_t hashCompoundKey(Value key) {
  if (!hasParts(key))
    return hashInteger(digest(key));
  uint64_t hash = digestWhole(key);
  for (int64_t i = 0, count = partCount(key); i < count; ++i) {
    const Value part = partAt(key, i);
    hash = hasParts(part) ? hashFurther(hash, part) : mixBits(hash + digest(part));
  }
  return foldHash(hash);
}

void stacc_check_key(Value key) {
  const Value sample = tagOf(key) == Tag::List ? makeValue(commonTag(*asList(key)), 0) : key;
  if (canBeInKey(sample) && !hasParts(sample))
    return;
  walkParts(key, [&](Value value) {
    if (canBeInKey(value))
      return true;
    Buffer pattern;
    pattern
        << "{word} expects a key (an integer, string, ident, bytes, or a record or list of keys)"
        << (hasParts(key) ? ", found {t0} in {1}" : ", found {t0}");
    fail(pattern.view(), value, key);
    return false;
  });
}

} // namespace stacc::rt
