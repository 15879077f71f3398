#include "runtime/io/Files.h"

#include "runtime/host/Error.h"
#include "runtime/host/Host.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Encoding.h"
#include "runtime/io/Input.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Numbers.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <climits>
#include <fcntl.h>
#include <optional>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::rt {
namespace {

using Status = struct stat;

constexpr size_t readSize = 65536;

/// Gives zero or an `errno`.
int readWhole(const char *path, const Status &status, Buffer &out) {
  if (!S_ISREG(status.st_mode))
    flushOutput();
  const File file(path, O_RDONLY);
  if (file.fd() < 0)
    return errno;
  // One byte more than the size lets the read that finds the end use the same buffer.
  for (size_t room = status.st_size + 1;;) {
    const size_t kept = out.size();
    checkLength(kept + room);
    const ssize_t size = readSome(file.fd(), {out.extend(room), room});
    if (size < 0)
      return errno;
    out.truncate(kept + size);
    if (size == 0)
      return 0;
    room = static_cast<size_t>(size) < room ? room - size : readSize;
  }
}

void storeOrFail(Value content, Str path, int (*store)(const char *, std::string_view)) {
  Buffer name;
  Buffer scratch;
  int error = 0;
  if (!appendSystemName(name, path))
    error = nulInPath;
  else if (tagOf(content) == Tag::Bytes)
    error = store(name.cString(), asBytes(content)->view());
  else
    error = store(name.cString(), toBytes(Text(asString(content)), scratch));
  if (error != 0)
    failOnFile("write", path, error);
}

/// Leaves `out` empty if it fails.
void readOrFail(Str path, Buffer &out) {
  Buffer name;
  Status status{};
  int error = 0;
  if (!appendSystemName(name, path))
    error = nulInPath;
  else if (isStandardInput(path))
    error = readRestOfInput(out);
  else
    error = stat(name.cString(), &status) == 0 ? readWhole(name.cString(), status, out) : errno;
  if (error != 0) {
    out.truncate(0);
    failOnFile("read", path, error);
  }
}

/// Reads a large file of plain UTF-8 straight into its string, and so in half the memory. Gives
/// nothing for any other file, or after any trouble, which the usual way of reading then meets.
std::optional<Str> readLargeText(Str path) {
  Buffer name;
  Status status{};
  if (!appendSystemName(name, path) || stat(name.cString(), &status) != 0 ||
      !S_ISREG(status.st_mode) || static_cast<size_t>(status.st_size) < readSize)
    return std::nullopt;
  const File file(name.cString(), O_RDONLY);
  if (file.fd() < 0)
    return std::nullopt;
  // The byte to spare shows whether the file has grown.
  String *string = newString(status.st_size + 1, status.st_size);
  std::span<char> room(string->bytes, string->size);
  for (ssize_t size = 0; !room.empty() && (size = readSome(file.fd(), room)) > 0;)
    room = room.subspan(size);
  const std::string_view text(string->bytes, room.data());
  if (room.size() != 1 || findByteOrderMark(text).size > 0 || validUtf8Prefix(text) < text.size()) {
    release(toStr(string));
    return std::nullopt;
  }
  string->size = std::ssize(text);
  string->length = countCharacters(text);
  return toStr(string);
}

Str readFile(Str path, bool decodes) {
  if (isStandardInput(path))
    return stacc_read_all();
  if (const std::optional<Str> text = readLargeText(path))
    return *text;
  Buffer bytes;
  readOrFail(path, bytes);
  Buffer scratch;
  return stringFromBytes(decodes ? decodeFile(bytes.view(), scratch) : bytes.view());
}

} // namespace

bool isStandardInput(Str path) {
  Buffer name;
  Status status{};
  return appendSystemName(name, path) && isSystemPath(name.view()) &&
         stat(name.cString(), &status) == 0 && isOpenAs(STDIN_FILENO, status);
}

void failOnFile(std::string_view verb, Str path, int error) {
  Buffer message;
  formatMessage(message, "{word} cannot ");
  Buffer quoted;
  show(quoted, toValue(path), PATH_MAX);
  message << verb << ' ';
  for (const char &byte : quoted.view())
    message << (byte == '\0' ? "\\0" : std::string_view(&byte, 1));
  if (error == nulInPath)
    message << ": a path may not hold the character NUL";
  else
    appendReason(message << ": ", error);
  failWithText(message.view());
}

Str readFileExactly(Str path) { return readFile(path, false); }
Str stacc_read_file(Str path) { return readFile(path, true); }

Bytes *stacc_read_bytes(Str path) {
  Buffer bytes;
  readOrFail(path, bytes);
  return isFailing() ? nullptr : makeBytes(bytes.view());
}

void stacc_write_file(Value content, Str path) { storeOrFail(content, path, writeWholeFile); }
void stacc_append_file(Value content, Str path) { storeOrFail(content, path, appendToFile); }

int64_t stacc_exists(Str path) {
  Buffer name;
  return toFlag(appendSystemName(name, path) && access(name.cString(), F_OK) == 0);
}

} // namespace stacc::rt
