#include "runtime/values/Show.h"

#include "runtime/host/Image.h"
#include "runtime/host/Run.h"
#include "runtime/values/Big.h"
#include "runtime/values/Bytes.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

/// A value whose closing brace is still to come. An entry or a field counts as two children.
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
  if (tagOf(open.value) == Tag::Bytes) {
    if (open.next == asBytes(open.value)->length)
      return false;
    child = integerValue(asBytes(open.value)->items[open.next++]);
    return true;
  }
  if (tagOf(open.value) == Tag::Record) {
    const int64_t field = open.next / 2;
    if (field == fieldCount(open.value))
      return false;
    child = open.next++ % 2 == 0
                ? makeValue(Tag::Ident, recordIdents(recordTypeOf(open.value))[1 + field])
                : fieldAt(open.value, field);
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

void appendCutBig(Buffer &out, const Big &big, size_t limit) {
  const size_t start = out.size();
  appendBig(out, big);
  // Never shorter than an integer, which is not cut.
  if (const size_t kept = std::max(limit, integerRoom); out.size() - start > kept) {
    out.truncate(start + kept);
    out << "...";
  }
}

/// Appends all of a value except for what it holds in braces. True if it has those.
bool appendOpening(Buffer &out, Value value, size_t limit) {
  switch (tagOf(value)) {
  case Tag::Unbound:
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
  case Tag::Big:
    appendCutBig(out, *asBig(value), limit);
    break;
  case Tag::List:
    out << notation.listOpening;
    return true;
  case Tag::Dict:
  case Tag::Record:
  case Tag::Bytes:
    out << typeName(value) << '{';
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
  if (tagOf(value) == Tag::String) {
    const Text text(asString(value));
    copyText(out.extend(text.size()), text);
  } else if (tagOf(value) == Tag::Integer) {
    appendInteger(out, asInteger(value));
  } else {
    show(out, value);
  }
}

Str stacc_to_string(Value value) {
  if (tagOf(value) == Tag::String)
    return retain(asString(value));
  if (tagOf(value) == Tag::Integer)
    return integerToString(asInteger(value));
  Buffer out;
  show(out, value);
  return makeString(out.view());
}

} // namespace stacc::rt
