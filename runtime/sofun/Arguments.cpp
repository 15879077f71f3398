// Reads the program's arguments into a datastack. Compiled code then evaluates that.
#include "runtime/sofun/Sofun.h"

#include "runtime/Error.h"
#include "runtime/Image.h"
#include "runtime/List.h"
#include "runtime/Process.h"
#include "runtime/String.h"
#include "runtime/Text.h"

#include <charconv>

namespace stacc::rt {
namespace {

List *argumentWords() {
  List *arguments = stacc_args();
  const Str text = stacc_join(arguments, makeString(" "));
  List *words = stacc_words(text);
  release(text);
  release(toValue(arguments));
  return words;
}

Value readAtom(Value token, std::string_view text, const List &known) {
  int64_t number = 0;
  const char *end = text.data() + text.size();
  if (const auto [stop, error] = std::from_chars(text.data(), end, number); stop == end) {
    if (error != std::errc())
      fail("integer overflow in the arguments: `{0}` does not fit in 64 bits", token);
    return integerValue(number);
  }
  for (int64_t i = 0; i < known.length; ++i)
    if (spellingOf(known.at(i)) == text)
      return known.at(i);
  return retain(token);
}

/// `open` holds the datastacks that are open, inside one that stands for the whole.
void readToken(Value token, const List &known, Vector<List *> &open) {
  const Text text(asString(token));
  if (text == "(") {
    open.push(newList(0, Tag::Integer));
  } else if (text == ")" && open.size() > 1) {
    const Value closed = toValue(open.back());
    open.pop();
    push(open.back(), closed);
  } else if (text == ")" || text == ":" || text == "?") {
    fail("unexpected `{0}` in the arguments", token);
  } else {
    push(open.back(), readAtom(token, text, known));
  }
}

} // namespace

List *stacc_sofun_arguments(List *known) {
  List *words = argumentWords();
  Vector<List *> open;
  open.push(newList(0, Tag::Integer));
  for (int64_t i = 0; i < words->length && !isFailing(); ++i)
    readToken(words->at(i), *known, open);
  release(toValue(words));
  if (open.size() > 1 && !isFailing())
    fail("unterminated datastack in the arguments: a `(` has no `)`");
  if (!isFailing())
    return open.back();
  for (const List *list : open.span())
    release(toValue(list));
  return nullptr;
}

} // namespace stacc::rt
