#include "lib/support/SourceLoader.h"

#include "lib/support/Text.h"
#include "runtime/io/Encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc {
namespace {

using namespace std::string_view_literals;

/// Why a source is refused as a whole.
using Refusal = std::optional<std::string>;

/// Stops once past the size limit, so that an endless device ends too.
Refusal readAll(int fd, std::string &bytes) {
  char chunk[1 << 16];
  while (bytes.size() <= maxSourceSize) {
    const ssize_t count = read(fd, chunk, sizeof chunk);
    if (count == 0)
      break;
    if (count > 0) {
      bytes.append(chunk, static_cast<size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd readable{fd, POLLIN, 0};
      poll(&readable, 1, -1);
    } else if (errno != EINTR) {
      return std::strerror(errno);
    }
  }
  return std::nullopt;
}

Refusal readFile(SourceFile &file) {
  if (file.path.find('\0') != std::string::npos)
    return "a path cannot hold a NUL character";
  const int fd = open(file.path.c_str(), O_RDONLY | O_CLOEXEC);
  if (fd < 0)
    return std::strerror(errno);
  struct stat status{};
  file.onDisk = fstat(fd, &status) == 0 && S_ISREG(status.st_mode);
  Refusal refusal = readAll(fd, file.text);
  close(fd);
  return refusal;
}

Refusal fetch(const SourceInput &input, SourceFile &file) {
  if (input.kind == SourceInput::Kind::File)
    return readFile(file);
  if (input.kind == SourceInput::Kind::StandardInput)
    return readAll(STDIN_FILENO, file.text);
  file.text = input.code;
  return std::nullopt;
}

/// How much of a file's start is looked at to guess what it is.
constexpr size_t sampleSize = 4096;

/// Mostly ASCII in UTF-16 has a zero in most of its high bytes, and in hardly any low one.
bool looksLikeUtf16(std::string_view bytes) {
  const std::string_view sample = bytes.substr(0, sampleSize);
  size_t zeros[2] = {};
  for (size_t i = 0; i < sample.size(); ++i)
    zeros[i % 2] += sample[i] == '\0';
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return more > sample.size() / 3 && fewer <= more / 16;
}

bool looksBinary(std::string_view text) {
  if (text.find('\0') != std::string_view::npos)
    return true;
  const std::string_view sample = text.substr(0, sampleSize);
  const size_t controls = std::ranges::count_if(sample, [](unsigned char byte) {
    return byte < ' ' && "\t\n\v\f\r\x1b"sv.find(static_cast<char>(byte)) == std::string_view::npos;
  });
  return controls > sample.size() / 20 && rt::validUtf8Prefix(text) < text.size();
}

/// Removes the byte order mark, and turns UTF-16 into UTF-8.
Refusal decode(std::string &text) {
  if (text.starts_with("\xFF\xFE\0\0"sv) || text.starts_with("\0\0\xFE\xFF"sv))
    return "it is encoded in UTF-32; save it as UTF-8";
  const rt::ByteOrderMark mark = rt::findByteOrderMark(text);
  text.erase(0, mark.size);
  if (mark.encoding != rt::Encoding::Utf8) {
    rt::Buffer utf8;
    const rt::Transcoded result = rt::transcodeUtf16(text, mark.encoding, utf8);
    if (!result.wellFormed || result.consumed != text.size())
      return "it starts as UTF-16, but is damaged or cut short";
    text = utf8.view();
  } else if (looksLikeUtf16(text)) {
    return "it seems to be encoded in UTF-16 with no byte order mark; save it as UTF-8";
  }
  if (looksBinary(text))
    return "it is a binary file, not source text";
  return std::nullopt;
}

const std::string *findUnsaved(const std::string &path, const SourceManager &sources) {
  return sources.unsavedText ? sources.unsavedText(path) : nullptr;
}

bool isPipeOrDevice(const std::string &path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

Refusal readText(const SourceInput &input, const SourceManager &sources, SourceFile &file) {
  const bool isFile = input.kind == SourceInput::Kind::File;
  if (const std::string *unsaved = isFile ? findUnsaved(input.path, sources) : nullptr) {
    file.text = *unsaved;
    file.onDisk = true;
  } else if (isFile && sources.unsavedText && isPipeOrDevice(input.path)) {
    return "an editor reads no pipe or device, which could keep it waiting";
  } else if (Refusal refusal = fetch(input, file)) {
    return refusal;
  }
  if (file.text.size() <= maxSourceSize)
    return decode(file.text);
  return fmt::format("it is {}larger than the {} MiB that a source may be",
                     file.text.find('\0') == std::string::npos ? "" : "a binary file, and ",
                     maxSourceSize >> 20);
}

/// Makes every line end an LF, and removes what editors leave at the two ends of a file.
void tidy(std::string &text) {
  size_t from = 0;
  while (std::string_view(text).substr(from).starts_with(byteOrderMark))
    from += byteOrderMark.size();
  if (text.ends_with(dosEndOfFile))
    text.pop_back();

  size_t to = 0;
  for (; from < text.size(); ++from) {
    if (text[from] != '\r')
      text[to++] = text[from];
    else if (text[from + 1] != '\n')
      text[to++] = '\n';
  }
  text.resize(to);
}

void reportUnreadable(std::string_view path, const std::string &reason, Diagnostics &diagnostics) {
  diagnostics.fileError(path, "cannot read the source: " + reason);
}

} // namespace

std::optional<uint32_t> loadSource(const SourceInput &input, SourceManager &sources,
                                   Diagnostics &diagnostics, SourceSpan importedAt) {
  SourceFile file{input.path, {}, input.firstLine};
  file.command = input.command;
  if (const Refusal refusal = readText(input, sources, file)) {
    if (importedAt.isValid())
      diagnostics.error(importedAt, fmt::format("cannot import {:?}: {}", file.path, *refusal));
    else
      reportUnreadable(file.path, *refusal, diagnostics);
    return std::nullopt;
  }
  tidy(file.text);

  const uint32_t index = sources.add(std::move(file));
  const std::string_view text = sources.file(index).text;
  const size_t valid = rt::validUtf8Prefix(text);
  if (valid == text.size())
    return index;
  diagnostics.error(
      {index, static_cast<uint32_t>(valid), 1},
      fmt::format("cannot read the source: byte 0x{:02X} is not UTF-8, so the encoding is probably "
                  "a legacy code page such as Windows-1252",
                  static_cast<unsigned char>(text[valid])),
      {{"save it as UTF-8, or convert it with `iconv -f WINDOWS-1252 -t UTF-8`"}});
  return std::nullopt;
}

std::optional<std::string> readSourceBytes(const SourceInput &input, Diagnostics &diagnostics) {
  SourceFile file{input.path, {}};
  const Refusal refusal = fetch(input, file);
  if (!refusal)
    return std::move(file.text);
  reportUnreadable(input.path, *refusal, diagnostics);
  return std::nullopt;
}

bool sourceExists(const std::string &path, const SourceManager &sources) {
  return findUnsaved(path, sources) || access(path.c_str(), F_OK) == 0;
}

} // namespace stacc
