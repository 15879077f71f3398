#include "lib/repl/History.h"

#include "runtime/io/Descriptor.h"

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <fstream>
#include <sys/stat.h>
#include <unistd.h>

namespace stacc::repl {
namespace {

/// The XDG specification says to ignore a relative path.
std::string stateFolder() {
  if (const char *state = std::getenv("XDG_STATE_HOME"); state && *state == '/')
    return state;
  const char *home = std::getenv("HOME");
  return home && *home ? std::string(home) + "/.local/state" : "";
}

/// What is typed may be secret, so only its owner can read it.
constexpr mode_t privateMode = S_IRUSR | S_IWUSR;
constexpr std::string_view join = "\t";

std::string encode(std::string_view input) {
  std::string text;
  for (const char byte : input) {
    text += byte;
    if (byte == '\n')
      (text += join) += '\n';
  }
  return text + '\n';
}

std::vector<std::string> readInputs(const std::string &path) {
  std::vector<std::string> inputs;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line != join || inputs.empty())
      inputs.push_back(std::move(line));
    else if (std::getline(file, line))
      (inputs.back() += '\n') += line;
  }
  return inputs;
}

void replaceInputs(const std::string &path, const std::vector<std::string> &inputs) {
  std::string text;
  for (const std::string &input : inputs)
    text += encode(input);
  const std::string draft = fmt::format("{}.{}", path, getpid());
  rt::File file(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC, privateMode);
  if (file.fd() < 0 || rt::writeAll(file.fd(), text) != 0 || fsync(file.fd()) != 0 ||
      file.close() != 0 || std::rename(draft.c_str(), path.c_str()) != 0)
    std::remove(draft.c_str());
}

} // namespace

HistoryFile::HistoryFile(std::string_view language) {
  const std::string folder = stateFolder();
  if (folder.empty())
    return;
  path = fmt::format("{}/stacc/{}_history", folder, language);
  for (size_t end = 0; (end = path.find('/', end + 1)) != std::string::npos;)
    mkdir(path.substr(0, end).c_str(), S_IRWXU);
}

std::vector<std::string> HistoryFile::load() const {
  std::vector<std::string> inputs = readInputs(path);
  const bool hasGrownLong = inputs.size() > 2 * keptInputs;
  inputs.erase(inputs.begin(), inputs.end() - std::min<ptrdiff_t>(std::ssize(inputs), keptInputs));
  if (hasGrownLong)
    replaceInputs(path, inputs);
  return inputs;
}

void HistoryFile::append(std::string_view input) {
  const std::string text = encode(input);
  write(text, text);
}

void HistoryFile::extend(std::string_view input, std::string_view line) {
  const std::string addition = fmt::format("{}\n{}", join, encode(line));
  write(addition, encode(input) + addition);
}

void HistoryFile::write(std::string_view ifLast, std::string_view otherwise) {
  const rt::File file(path.c_str(), O_WRONLY | O_CREAT | O_APPEND, privateMode);
  if (file.fd() < 0)
    return;
  const bool isLast = lseek(file.fd(), 0, SEEK_END) == ourEnd;
  const bool isWritten = rt::writeAll(file.fd(), isLast ? ifLast : otherwise) == 0;
  ourEnd = isWritten ? lseek(file.fd(), 0, SEEK_CUR) : -1;
}

} // namespace stacc::repl
