// Reads the program's arguments into a datastack. Compiled code then evaluates that.
#include "runtime/sofun/Sofun.h"

#include "runtime/host/Error.h"
#include "runtime/host/Image.h"
#include "runtime/io/Process.h"
#include "runtime/values/Decimal.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

namespace stacc::rt {
namespace {

/// A datastack whose `)` is still to come.
struct Open {
  List *list = newList(0, Tag::Integer);
};

List *argumentWords() {
  List *arguments = stacc_args();
  const Str text = stacc_join(arguments, makeString(" "));
  List *words = stacc_words(text);
  release(text);
  release(toValue(arguments));
  return words;
}

Value readAtom(Value token, std::string_view text, const List &known) {
  if (const auto number = readDecimal<int64_t>(text)) {
    if (!number->fits)
      fail("integer overflow in the arguments: `{0}` does not fit in 64 bits", token);
    return integerValue(number->value);
  }
  for (int64_t i = 0; i < known.length; ++i)
    if (spellingOf(known.at(i)) == text)
      return known.at(i);
  return retain(token);
}

/// The first of `open` stands for the arguments as a whole.
void readToken(Value token, const List &known, Vector<Open> &open) {
  const Text text(asString(token));
  if (text == "(") {
    open.push({});
  } else if (text == ")" && open.size() > 1) {
    const Value closed = toValue(open.back().list);
    open.pop();
    push(open.back().list, closed);
  } else if (text == ")" || text == ":" || text == "?") {
    fail("unexpected `{0}` in the arguments", token);
  } else {
    push(open.back().list, readAtom(token, text, known));
  }
}

} // namespace

List *stacc_sofun_arguments(List *known) {
  List *words = argumentWords();
  Vector<Open> open;
  open.push({});
  for (int64_t i = 0; i < words->length && !isFailing(); ++i)
    readToken(words->at(i), *known, open);
  release(toValue(words));
  if (open.size() > 1 && !isFailing())
    fail("unterminated datastack in the arguments: a `(` has no `)`");
  if (!isFailing())
    return open.back().list;
  for (const Open &datastack : open.span())
    release(toValue(datastack.list));
  return nullptr;
}

} // namespace stacc::rt
