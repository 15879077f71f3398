// Values as text, in the forms that Python gave the original.
#include "runtime/host/Run.h"
#include "runtime/host/Start.h"
#include "runtime/io/Output.h"
#include "runtime/stacklang/Blocks.h"
#include "runtime/stacklang/Words.h"
#include "runtime/values/List.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"
#include "runtime/values/Unicode.h"

namespace stacc::rt {
namespace {

/// Controls, spaces other than the plain one, stray bytes, and the common format characters.
bool isUnprintable(char32_t code) {
  const auto isIn = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  return code < ' ' || isIn(0x7F, 0xA0) || code == 0xAD || isIn(0x200B, 0x200F) ||
         isIn(0x202A, 0x202E) || isIn(0x2060, 0x206F) || isIn(0xD800, 0xDFFF) || code == 0xFEFF ||
         (code != ' ' && isWhiteSpace(code));
}

void appendEscape(Buffer &out, char32_t code) {
  if (const size_t at = std::u32string_view(U"\n\r\t").find(code); at != std::string_view::npos) {
    out << '\\' << "nrt"[at];
    return;
  }
  const bool isByte = code <= 0xFF;
  out << (isByte ? "\\x" : "\\u");
  for (int shift = isByte ? 4 : 12; shift >= 0; shift -= 4)
    out << "0123456789abcdef"[code >> shift & 0xF];
}

void appendQuoted(Buffer &out, std::string_view text) {
  const auto holds = [&](char byte) { return text.find(byte) != std::string_view::npos; };
  const char quote = holds('\'') && !holds('"') ? '"' : '\'';
  out << quote;
  forEachCharacter(text, [&](char32_t code) {
    if (isUnprintable(code))
      return appendEscape(out, code);
    if (code == '\\' || code == static_cast<char32_t>(quote))
      out << '\\';
    appendCharacter(out, code);
  });
  out << quote;
}

void appendBlockNumber(Buffer &out, Value block) {
  appendInteger(out, stacklang::factsOf(block).number);
}

/// A pack whose closing bracket is still to come.
struct OpenPack {
  const List *pack;
  int64_t next;
};

/// Appends all but the items of a pack, which it leaves in `open`.
void appendOpening(Buffer &out, Value value, Vector<OpenPack> &open) {
  switch (tagOf(value)) {
  case Tag::String:
    return appendQuoted(out, Text(asString(value)));
  case Tag::Block:
    return appendBlockNumber(out << "blo_ref ", value);
  case Tag::List:
    out << "pack [";
    return open.push({asList(value), 0});
  default:
    return show(out, value);
  }
}

/// As an item of a pack or of the stack.
void appendItem(Buffer &out, Value value) {
  Vector<OpenPack> open;
  appendOpening(out, value, open);
  while (!open.empty()) {
    pollInterrupt();
    const auto [pack, index] = open.back();
    if (index == pack->length) {
      out << ']';
      open.pop();
    } else {
      ++open.back().next;
      appendOpening(out << (index > 0 ? ", " : ""), pack->at(index), open);
    }
  }
}

/// Whether the core prints it as Stacklang does.
bool isPlain(Value value) { return isNumber(value) || tagOf(value) == Tag::String; }

} // namespace

void stacc_stacklang_start() { notation = {"pack", "[", "]"}; }

Str stacc_stacklang_to_string(Value value) {
  if (tagOf(value) == Tag::String)
    return retain(asString(value));
  Buffer text;
  appendItem(text, value);
  return makeString(text.view());
}

void stacc_stacklang_output(Value value) {
  if (isPlain(value))
    return stacc_write(value);
  Buffer text;
  appendItem(text, value);
  writeText(text.view());
}

void stacc_stacklang_show_stack() {
  Buffer line;
  line << '[';
  for (const Value *value = stacc_state.floor; value != stacc_state.top; ++value)
    appendItem(line << (value == stacc_state.floor ? "" : ", "), *value);
  writeText((line << "]\n").view());
}

Str stacc_stacklang_add_variable(Str entries, Str name, Value value) {
  const Tag tag = tagOf(value);
  if (tag == Tag::Unbound)
    return entries;
  Buffer entry;
  entry << (entries == emptyString ? "\"" : ", \"") << Text(name) << "\": ";
  if (tag == Tag::String)
    entry << "str " << Text(asString(value));
  else if (tag == Tag::Block)
    appendBlockNumber(entry << "func ", value);
  else
    appendItem(entry << (tag == Tag::Integer ? "int " : tag == Tag::Float ? "float " : ""), value);
  const Str added = makeString(entry.view());
  entries = stacc_string_concat(entries, added);
  release(added);
  return entries;
}

} // namespace stacc::rt
