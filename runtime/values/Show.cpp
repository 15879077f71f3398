#include "runtime/values/Show.h"

#include "runtime/host/Image.h"
#include "runtime/host/Run.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// A list or a dict whose closing brace is still to come. A dict's entry counts as two children.
struct Open {
  Value value;
  int64_t next;
};

bool takeChild(Open &open, Value &child) {
  if (tagOf(open.value) == Tag::List) {
    if (open.next == asList(open.value)->length)
      return false;
    child = asList(open.value)->at(open.next++);
    return true;
  }
  for (const auto all = entries(*asDict(open.value)); open.next < 2 * std::ssize(all);) {
    const DictEntry &entry = all[open.next / 2];
    child = open.next++ % 2 == 0 ? entry.key() : entry.value();
    if (!entry.isRemoved())
      return true;
  }
  return false;
}

char escapeLetter(char byte) {
  switch (byte) {
  case '\\':
  case '"':
    return byte;
  case '\n':
    return 'n';
  case '\t':
    return 't';
  case '\r':
    return 'r';
  default:
    return 0;
  }
}

void appendQuoted(Buffer &out, std::string_view text, size_t limit) {
  const std::string_view kept = cutShort(text, limit);
  if (!notation.quotes) {
    out << kept << (kept.size() < text.size() ? "..." : "");
    return;
  }
  out << '"';
  for (const char byte : kept) {
    if (const char letter = escapeLetter(byte))
      out << '\\' << letter;
    else
      out << byte;
  }
  out << (kept.size() < text.size() ? "...\"" : "\"");
}

/// Appends all of a value except for what a list or a dict holds. True if it is one of those.
bool appendOpening(Buffer &out, Value value, size_t limit) {
  switch (tagOf(value)) {
  default:
    out << "<unbound>";
    break;
  case Tag::Integer:
    appendInteger(out, asInteger(value));
    break;
  case Tag::Float:
    appendFloat(out, asFloat(value));
    break;
  case Tag::Ident:
    out << (notation.quotes ? "'" : "") << spellingOf(value);
    break;
  case Tag::String:
    appendQuoted(out, Text(asString(value)), limit);
    break;
  case Tag::Block:
    out << "[<block>]";
    break;
  case Tag::List:
  case Tag::Dict:
    out << (tagOf(value) == Tag::List ? notation.listOpening : "dict{");
    return true;
  }
  return false;
}

} // namespace

Notation notation;

void show(Buffer &out, Value value, size_t limit) {
  const size_t start = out.size();
  const auto room = [&] { return limit - std::min(limit, out.size() - start); };
  Vector<Open> open;
  if (appendOpening(out, value, limit))
    open.push({value, 0});
  for (bool isCut = false; !open.empty();) {
    pollInterrupt();
    if (isCut || !takeChild(open.back(), value)) {
      out << ' ' << notation.closing;
      open.pop();
    } else if (room() == 0) {
      out << " ...";
      isCut = true;
    } else if (appendOpening(out << ' ', value, room())) {
      open.push({value, 0});
    }
  }
}

void display(Buffer &out, Value value) {
  if (tagOf(value) == Tag::String)
    out << Text(asString(value));
  else
    show(out, value);
}

Str stacc_to_string(Value value) {
  if (tagOf(value) == Tag::String)
    return retain(asString(value));
  if (tagOf(value) == Tag::Integer)
    return stacc_integer_to_string(asInteger(value));
  Buffer out;
  show(out, value);
  return makeString(out.view());
}

} // namespace stacc::rt
