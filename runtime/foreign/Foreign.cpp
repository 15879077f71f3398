#include "runtime/foreign/Foreign.h"

#include "runtime/host/Error.h"
#include "runtime/io/Output.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/String.h"

namespace stacc::rt {

ForeignErrno foreignErrno;

namespace {

std::string_view bytesOf(const Text &text, Buffer &scratch) {
  return text.isAllAscii() ? std::string_view(text) : toBytes(text, scratch);
}

/// With a NUL after them.
Str holdBytes(std::string_view bytes) {
  const size_t size = std::max<size_t>(bytes.size(), shortCapacity) + 1;
  String *holder = newString(size, static_cast<int64_t>(size));
  *std::ranges::copy(bytes, holder->bytes).out = '\0';
  return toStr(holder);
}

} // namespace

Str stacc_foreign_copy_string(Str string) {
  const Text text(string);
  if (text.find('\0') != std::string_view::npos) {
    fail("{word} cannot convert {0} to a C string: it holds a NUL", toValue(string));
    return emptyString;
  }
  Buffer scratch;
  return holdBytes(bytesOf(text, scratch));
}

Str stacc_foreign_lend_string(Str string) {
  const Text text(string);
  Buffer scratch;
  const std::string_view bytes = bytesOf(text, scratch);
  return !isShort(string) && bytes.data() == text.data() ? retain(string) : holdBytes(bytes);
}

Value stacc_foreign_read_string(int64_t address) {
  return address == 0 ? integerValue(0)
                      : toValue(stringFromBytes(reinterpret_cast<const char *>(address)));
}

void stacc_foreign_flush() { flushOutput(); }

int64_t stacc_errno() { return foreignErrno.saved; }

} // namespace stacc::rt
