// Each function here gives false after it has failed.
#include "runtime/host/Error.h"
#include "runtime/host/Image.h"
#include "runtime/host/Run.h"
#include "runtime/library/Json.h"
#include "runtime/values/Dict.h"
#include "runtime/values/List.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/Record.h"
#include "runtime/values/Show.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

class JsonWriter {
public:
  explicit JsonWriter(int64_t indent) : indent(indent) {}

  Str writeDocument(Value value) { return write(value) ? makeString(out.view()) : emptyString; }

private:
  bool write(Value value) {
    switch (tagOf(value)) {
    case Tag::Float:
      if (!__builtin_isfinite(asFloat(value)))
        return refuse("{word} cannot convert {0}: JSON has only finite numbers", value);
      [[fallthrough]];
    case Tag::Integer:
    case Tag::Big:
      show(out, value);
      return true;
    case Tag::String:
      return writeString(Text(asString(value)));
    case Tag::Ident:
      return writeIdent(spellingOf(value));
    case Tag::List:
      return writeArray(*asList(value));
    case Tag::Dict:
      return writeDict(*asDict(value));
    case Tag::Record:
      return writeRecord(value);
    default:
      return refuse("{word} cannot convert {t0}: JSON has nothing like it", value);
    }
  }

  bool writeIdent(std::string_view spelling) {
    if (spelling != "true" && spelling != "false" && spelling != "null")
      return writeString(spelling);
    out << spelling;
    return true;
  }

  bool writeString(std::string_view text) {
    out << '"';
    const char *unwritten = text.data();
    const char *end = unwritten + text.size();
    for (const char *next = unwritten; next != end;) {
      const char *here = next;
      const char32_t character = decodeNext(next);
      if ((character & ~0xFFU) == strayByteBase)
        return refuse("{word} cannot convert a string that is not UTF-8: it has the byte {0}",
                      integerValue(character - strayByteBase));
      if (character < ' ' || character == '"' || character == '\\') {
        out << std::string_view(unwritten, here);
        writeEscape(*here);
        unwritten = next;
      }
    }
    out << std::string_view(unwritten, end) << '"';
    return true;
  }

  void writeEscape(char character) {
    constexpr std::string_view digits = "0123456789abcdef";
    if (const size_t index = jsonEscapedCharacters.find(character); index != std::string_view::npos)
      out << '\\' << jsonEscapeLetters[index];
    else
      out << "\\u00" << digits[character / 16] << digits[character % 16];
  }

  bool writeArray(const List &list) {
    return writeMembers("[]", list.length, [&](int64_t i) { return write(list.at(i)); });
  }

  bool writeDict(const Dict &dict) {
    const DictEntry *entry = entries(dict).data();
    return writeMembers("{}", dict.length, [&](int64_t) {
      while (entry->isRemoved())
        ++entry;
      const DictEntry &member = *entry++;
      return writeKey(member.key()) && write(member.value());
    });
  }

  bool writeRecord(Value record) {
    const List *names = stacc_record_keys(record);
    const bool isWritten = writeMembers("{}", names->length, [&](int64_t i) {
      return writeKey(names->at(i)) && write(fieldAt(record, i));
    });
    release(toValue(names));
    return isWritten;
  }

  bool writeKey(Value key) {
    if (isNumber(key)) {
      show(out << '"', key);
      out << '"';
    } else if (tagOf(key) == Tag::Ident) {
      writeString(spellingOf(key));
    } else if (tagOf(key) != Tag::String) {
      return refuse("{word} cannot convert the key {0}: a key in JSON is a string", key);
    } else if (!write(key)) {
      return false;
    }
    out << (indent > 0 ? ": " : ":");
    return true;
  }

  template <typename WriteMember>
  bool writeMembers(std::string_view brackets, int64_t count, WriteMember writeMember) {
    if (++depth > deepestJson)
      return refuse("{word} cannot convert the value: the nesting is too deep; the limit is {0}",
                    integerValue(deepestJson));
    pollInterrupt();
    out << brackets.front();
    for (int64_t i = 0; i < count; ++i) {
      if (i > 0)
        out << ',';
      startLine();
      if (!writeMember(i))
        return false;
    }
    --depth;
    if (count > 0)
      startLine();
    out << brackets.back();
    return true;
  }

  void startLine() {
    if (indent > 0)
      std::memset((out << '\n').extend(depth * indent), ' ', depth * indent);
  }

  static bool refuse(std::string_view pattern, Value value) {
    fail(pattern, value);
    return false;
  }

  int64_t indent;
  int64_t depth = 0;
  Buffer out;
};

} // namespace

Str stacc_write_json(Value value, int64_t indent) {
  return JsonWriter(indent).writeDocument(value);
}

} // namespace stacc::rt
