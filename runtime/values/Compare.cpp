// An object is not simply equal to itself: it may hold a nan, or a block.
#include "runtime/values/Compare.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/values/Big.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Dict.h"
#include "runtime/values/Parts.h"
#include "runtime/values/String.h"

#include <limits>

namespace stacc::rt {
namespace {

/// Two lists, records or dicts that are being walked side by side.
struct Pair {
  Value left;
  Value right;
  int64_t next;
};

template <typename T>
int64_t orderOf(T left, T right) {
  if (left < right)
    return -1;
  if (left > right)
    return 1;
  return left == right ? 0 : unordered;
}

bool areBoth(Tag tag, Value left, Value right) { return tagOf(left) == tag && tagOf(right) == tag; }

/// For `<` and `=`, an integer or a big that meets a float is first made one. No big is infinite.
int64_t orderRounded(Value left, Value right) {
  const auto isRoundedTo = [](Value number, Value other) {
    return tagOf(number) == Tag::Float &&
           (tagOf(other) != Tag::Big || !__builtin_isinf(asFloat(number)));
  };
  if (isRoundedTo(left, right) || isRoundedTo(right, left))
    return orderOf(toFloat(left), toFloat(right));
  if (tagOf(left) == Tag::Big)
    return orderBig(*asBig(left), right);
  return tagOf(right) == Tag::Big ? -orderBig(*asBig(right), left)
                                  : orderOf(asInteger(left), asInteger(right));
}

/// For sorting, which needs a total order: nothing is rounded, and nans come last.
int64_t orderExactly(Value left, Value right) {
  const auto isNan = [](Value number) {
    return tagOf(number) == Tag::Float && __builtin_isnan(asFloat(number));
  };
  if (isNan(left) || isNan(right))
    return orderOf(isNan(left), isNan(right));
  if (tagOf(left) == Tag::Big)
    return orderBig(*asBig(left), right);
  if (tagOf(right) == Tag::Big)
    return -orderBig(*asBig(right), left);
  // A long double holds every integer and every float.
  static_assert(std::numeric_limits<long double>::digits >= 64);
  const auto widen = [](Value number) -> long double {
    if (tagOf(number) == Tag::Float)
      return asFloat(number);
    return asInteger(number);
  };
  return orderOf(widen(left), widen(right));
}

/// Compares all but what is inside lists, records and dicts, whose pair it adds to `pending`.
bool equalOutside(Value left, Value right, Vector<Pair> &pending) {
  if (left.tag != right.tag)
    return isNumber(left) && isNumber(right) && orderRounded(left, right) == 0;
  switch (tagOf(left)) {
  case Tag::Float:
    return asFloat(left) == asFloat(right);
  case Tag::Ident:
    return symbolOfIdent(left.bits) == symbolOfIdent(right.bits);
  case Tag::String:
    return stacc_string_equal(asString(left), asString(right)) != 0;
  case Tag::List:
    if (asList(left)->length != asList(right)->length)
      return false;
    if (isListOfIntegers(left) && isListOfIntegers(right))
      return std::ranges::equal(asList(left)->payloads(), asList(right)->payloads());
    break;
  case Tag::Dict:
    if (asDict(left)->length != asDict(right)->length)
      return false;
    break;
  case Tag::Block:
    fail("{word} expects values that can be compared, found two blocks");
    return false;
  case Tag::Record:
    if (recordTypeOf(left) != recordTypeOf(right) || isEmptyRecord(left))
      return left.bits == right.bits;
    break;
  case Tag::Bytes:
    return asBytes(left)->view() == asBytes(right)->view();
  case Tag::Big:
    return orderBig(*asBig(left), right) == 0;
  case Tag::Unbound:
  case Tag::Integer:
    return left.bits == right.bits;
  }
  pollInterrupt();
  pending.push({left, right, 0});
  return true;
}

/// Takes the next two children from a pair. A key that the right lacks gives Tag::Unbound.
[[gnu::always_inline]] inline bool takeChildren(Pair &pair, Value &left, Value &right) {
  if (hasParts(pair.left)) {
    if (pair.next == std::min(partCount(pair.left), partCount(pair.right)))
      return false;
    left = partAt(pair.left, pair.next);
    right = partAt(pair.right, pair.next++);
    return true;
  }
  for (const auto all = entries(*asDict(pair.left)); pair.next < std::ssize(all);) {
    const DictEntry &entry = all[pair.next++];
    if (entry.isRemoved())
      continue;
    left = entry.value();
    right = stacc_dict_find(asDict(pair.right), entry.key());
    return true;
  }
  return false;
}

using OrderNumbers = int64_t(Value, Value);

bool areOrderedByParts(Value left, Value right) {
  return areBoth(Tag::List, left, right) ||
         (areBoth(Tag::Record, left, right) && recordTypeOf(left) == recordTypeOf(right));
}

/// For two values that are not ordered by their parts. `areParts` lets equal values of any type
/// tie.
template <OrderNumbers orderNumbers>
int64_t orderScalars(Value left, Value right, bool areParts) {
  if (areBoth(Tag::Integer, left, right))
    return orderOf(asInteger(left), asInteger(right));
  if (isNumber(left) && isNumber(right))
    return orderNumbers(left, right);
  if (areBoth(Tag::String, left, right))
    return stacc_string_order(asString(left), asString(right));
  if (areBoth(Tag::Bytes, left, right))
    return orderOf(asBytes(left)->view().compare(asBytes(right)->view()), 0);
  if (areParts && stacc_equal(left, right) != 0)
    return 0;
  if (!isFailing())
    fail(areBoth(Tag::Record, left, right)
             ? "{word} expects two records of one type, found {t0} and {t1}"
             : "{word} expects two numbers, two strings or two lists, found {t0} and {t1}",
         left, right);
  return unordered;
}

template <OrderNumbers orderNumbers>
[[gnu::noinline]] int64_t orderValues(Value left, Value right) {
  if (!areOrderedByParts(left, right))
    return orderScalars<orderNumbers>(left, right, false);
  Vector<Pair> outer;
  for (Pair pair{left, right, 0};;) {
    if (!takeChildren(pair, left, right)) {
      const int64_t order = orderOf(partCount(pair.left), partCount(pair.right));
      if (order != 0 || outer.empty())
        return order;
      pair = outer.back();
      outer.pop();
    } else if (areBoth(Tag::Integer, left, right)) {
      if (left.bits != right.bits)
        return orderOf(asInteger(left), asInteger(right));
    } else if (areOrderedByParts(left, right)) {
      pollInterrupt();
      outer.push(pair);
      pair = {left, right, 0};
    } else if (const int64_t order = orderScalars<orderNumbers>(left, right, true); order != 0) {
      return order;
    }
  }
}

} // namespace

int64_t stacc_equal(Value left, Value right) {
  if (areBoth(Tag::String, left, right))
    return stacc_string_equal(asString(left), asString(right));
  if (areBoth(Tag::Bytes, left, right))
    return toFlag(asBytes(left)->view() == asBytes(right)->view());
  Vector<Pair> pending;
  while (equalOutside(left, right, pending)) {
    while (!pending.empty() && !takeChildren(pending.back(), left, right))
      pending.pop();
    if (pending.empty())
      return toFlag(true);
  }
  return toFlag(false);
}

int64_t stacc_order(Value left, Value right) {
  // The first parts mostly decide, as in a heap of pairs.
  if (areOrderedByParts(left, right) && partCount(left) > 0 && partCount(right) > 0) {
    const Value first = partAt(left, 0);
    const Value second = partAt(right, 0);
    if (areBoth(Tag::Integer, first, second) && first.bits != second.bits)
      return asInteger(first) < asInteger(second) ? -1 : 1;
    if (areBoth(Tag::Float, first, second) &&
        __builtin_islessgreater(asFloat(first), asFloat(second)))
      return asFloat(first) < asFloat(second) ? -1 : 1;
  }
  return orderValues<orderRounded>(left, right);
}

int64_t orderForSorting(Value left, Value right) { return orderValues<orderExactly>(left, right); }

int64_t stacc_string_equal(Str left, Str right) {
  if (left == right || isShort(left) || isShort(right))
    return toFlag(left == right);
  return toFlag(lengthOf(left) == lengthOf(right) && isSameText(Text(left), Text(right)));
}

// UTF-8 orders by byte as it does by code point.
int64_t stacc_string_order(Str left, Str right) {
  if (isShort(left) && isShort(right))
    return orderOf(rankOfShort(left), rankOfShort(right));
  return orderOf(Text(left).compare(Text(right)), 0);
}

} // namespace stacc::rt
