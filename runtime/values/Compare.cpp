// An object is not simply equal to itself: it may hold a nan, or a block.
#include "runtime/values/Compare.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// Two lists or two dicts that are being walked side by side.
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

bool areIntegerLists(const List &left, const List &right) {
  constexpr auto integers = static_cast<uintptr_t>(Tag::Integer);
  return left.tags == integers && right.tags == integers;
}

/// Compares all but what is inside lists and dicts, whose pair it adds to `pending`.
bool equalOutside(Value left, Value right, Vector<Pair> &pending) {
  if (left.tag != right.tag)
    return isNumber(left) && isNumber(right) && toFloat(left) == toFloat(right);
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
    if (areIntegerLists(*asList(left), *asList(right)))
      return std::ranges::equal(asList(left)->payloads(), asList(right)->payloads());
    break;
  case Tag::Dict:
    if (asDict(left)->length != asDict(right)->length)
      return false;
    break;
  case Tag::Block:
    fail("{word} expects values that can be compared, found two blocks");
    return false;
  default:
    return left.bits == right.bits;
  }
  pollInterrupt();
  pending.push({left, right, 0});
  return true;
}

/// Takes the next two children from a pair. A key that the right lacks gives Tag::Unbound.
bool takeChildren(Pair &pair, Value &left, Value &right) {
  if (tagOf(pair.left) == Tag::List) {
    if (pair.next == std::min(asList(pair.left)->length, asList(pair.right)->length))
      return false;
    left = asList(pair.left)->at(pair.next);
    right = asList(pair.right)->at(pair.next++);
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

/// For anything but two lists.
int64_t orderScalars(Value left, Value right) {
  if (areBoth(Tag::Integer, left, right))
    return orderOf(asInteger(left), asInteger(right));
  if (isNumber(left) && isNumber(right))
    return orderOf(toFloat(left), toFloat(right));
  if (areBoth(Tag::String, left, right))
    return stacc_string_order(asString(left), asString(right));
  fail("{word} expects two numbers, two strings or two lists, found {t0} and {t1}", left, right);
  return unordered;
}

int64_t orderLists(Value left, Value right) {
  Vector<Pair> outer;
  for (Pair pair{left, right, 0};;) {
    if (!takeChildren(pair, left, right)) {
      const int64_t order = orderOf(asList(pair.left)->length, asList(pair.right)->length);
      if (order != 0 || outer.empty())
        return order;
      pair = outer.back();
      outer.pop();
    } else if (areBoth(Tag::List, left, right)) {
      pollInterrupt();
      outer.push(pair);
      pair = {left, right, 0};
    } else if (areBoth(Tag::Integer, left, right) ? left.bits != right.bits
                                                  : stacc_equal(left, right) == 0) {
      return isFailing() ? unordered : orderScalars(left, right);
    }
  }
}

} // namespace

int64_t stacc_equal(Value left, Value right) {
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
  return areBoth(Tag::List, left, right) ? orderLists(left, right) : orderScalars(left, right);
}

int64_t stacc_string_equal(Str left, Str right) {
  if (left == right || isShort(left) || isShort(right))
    return toFlag(left == right);
  return toFlag(lengthOf(left) == lengthOf(right) && Text(left) == Text(right));
}

// UTF-8 orders by byte as it does by code point.
int64_t stacc_string_order(Str left, Str right) {
  if (isShort(left) && isShort(right)) {
    // The text becomes the high bytes, in reading order, above the size that breaks a tie.
    const auto key = [](Str string) {
      return __builtin_bswap64(bitsOf(string) >> shortTextShift) | shortSize(string);
    };
    return orderOf(key(left), key(right));
  }
  return orderOf(Text(left).compare(Text(right)), 0);
}

} // namespace stacc::rt
