#include "runtime/library/Lines.h"

#include "runtime/host/Resources.h"
#include "runtime/host/Run.h"
#include "runtime/io/Files.h"
#include "runtime/io/Input.h"
#include "runtime/io/TextReader.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/String.h"

#include <cerrno>
#include <cstdlib>
#include <fcntl.h>
#include <new>
#include <unistd.h>

namespace stacc::rt {
namespace {

struct OpenFile : Resource {
  TextReader reader;
};

void closeFile(Resource &resource) {
  auto &file = static_cast<OpenFile &>(resource);
  if (file.reader.descriptor() != STDIN_FILENO)
    close(file.reader.descriptor());
  std::free(&file);
}

/// Gives a descriptor, or -1 after it has failed.
int openToRead(Str path) {
  Buffer name;
  if (!appendSystemName(name, path)) {
    failOnFile("read", path, nulInPath);
    return -1;
  }
  // Opening a pipe waits for its writer, who may be waiting for our output.
  flushOutput();
  int fd = 0;
  while ((fd = open(name.cString(), O_RDONLY | O_CLOEXEC | O_NOCTTY)) < 0 && errno == EINTR)
    pollInterrupt();
  if (fd < 0)
    failOnFile("read", path, errno);
  return fd;
}

/// False after it has failed.
bool checkReading(TextReader &reader, Str path) {
  const int error = reader.takeError();
  if (error != 0)
    failOnFile("read", path, error);
  return error == 0;
}

} // namespace

int64_t stacc_open_lines(Str path) {
  const int fd = isStandardInput(path) ? STDIN_FILENO : openToRead(path);
  if (fd < 0)
    return 0;
  void *block = std::malloc(sizeof(OpenFile));
  if (!block)
    outOfMemory();
  auto *file = new (block) OpenFile{{closeFile}, {}};
  file->reader.readFrom(fd);
  holdResource(*file);
  return reinterpret_cast<int64_t>(fd == STDIN_FILENO ? &standardInput() : &file->reader);
}

int64_t stacc_has_line(int64_t reader, Str path) {
  auto &lines = *reinterpret_cast<TextReader *>(reader);
  const bool hasMore = !lines.peek().empty();
  return toFlag(checkReading(lines, path) && hasMore);
}

Str stacc_take_line(int64_t reader, Str path) {
  auto &lines = *reinterpret_cast<TextReader *>(reader);
  Buffer scratch;
  const std::string_view line = lines.takeLine(scratch);
  return checkReading(lines, path) ? stringFromBytes(line) : emptyString;
}

void stacc_close_lines() { giveBackLatestResource(); }

} // namespace stacc::rt
