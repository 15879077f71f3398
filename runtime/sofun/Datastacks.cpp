#include "runtime/sofun/Sofun.h"

#include "runtime/host/Error.h"
#include "runtime/io/Output.h"
#include "runtime/values/List.h"
#include "runtime/values/Show.h"

namespace stacc::rt {
namespace {

bool checkIntegers(const List &list) {
  if (commonTag(list) != Tag::Integer)
    fail("{word} expects integers, found {t0}", toValue(&list));
  return !isFailing();
}

} // namespace

void stacc_sofun_start() { notation = {"datastack", "(", ")", false}; }

void stacc_sofun_show(List *values) {
  Buffer text;
  for (int64_t i = 0; i < values->length; ++i) {
    text.truncate(0);
    show(text, values->at(i));
    writeText((text << ' ').view());
  }
  stacc_newline();
}

int64_t stacc_sofun_find_from_top(List *list, int64_t wanted, int64_t top) {
  for (int64_t depth = 0; depth < list->length; ++depth)
    if (const Value item = list->at(list->length - 1 - depth);
        tagOf(item) == Tag::Integer && asInteger(item) == wanted)
      return static_cast<int64_t>(static_cast<uint64_t>(top) + depth);
  return -1;
}

int64_t stacc_sofun_equal_integers(List *left, List *right) {
  return left->length == right->length && checkIntegers(*left) && checkIntegers(*right) &&
         std::ranges::equal(left->payloads(), right->payloads());
}

} // namespace stacc::rt
