#include "lib/lsp/Channel.h"

#include "lib/support/SourceLoader.h"

#include <fmt/format.h>

#include <cerrno>
#include <poll.h>
#include <unistd.h>

namespace stacc::lsp {
namespace {

/// Room for the largest source, with every byte escaped.
constexpr size_t maxBodySize = 8 * maxSourceSize;
/// The JSON reader recurses, and no message of the protocol comes near this.
constexpr size_t maxDepth = 500;

bool nestsTooDeep(std::string_view body) {
  size_t depth = 0;
  bool inString = false;
  for (size_t i = 0; i < body.size() && depth <= maxDepth; ++i) {
    if (body[i] == '"')
      inString = !inString;
    else if (inString)
      i += body[i] == '\\';
    else if (body[i] == '[' || body[i] == '{')
      ++depth;
    else if ((body[i] == ']' || body[i] == '}') && depth > 0)
      --depth;
  }
  return depth > maxDepth;
}

Incoming parseBody(std::string_view body) {
  if (nestsTooDeep(body))
    return Failure{ErrorCode::ParseError, "the JSON nests too deep"};
  // An editor may pass on a file's stray bytes, and to refuse its edit would put the texts out of
  // step.
  llvm::Expected<json::Value> value =
      json::isUTF8(body) ? json::parse(body) : json::parse(json::fixUTF8(body));
  if (!value)
    return Failure{ErrorCode::ParseError, "not JSON: " + llvm::toString(value.takeError())};
  return std::move(*value);
}

/// Whatever comes before the field is passed over, so that the remains of a bad message do not
/// spoil the next.
std::optional<size_t> contentLength(llvm::StringRef header) {
  constexpr llvm::StringLiteral field = "content-length:";
  const size_t at = header.rfind_insensitive(field);
  size_t length = 0;
  if (at == llvm::StringRef::npos ||
      header.substr(at + field.size()).split('\n').first.trim().getAsInteger(10, length) ||
      length > maxBodySize)
    return std::nullopt;
  return length;
}

bool isReady(int fd, short event, bool wait) {
  pollfd watched{fd, event, 0};
  int count = 0;
  do
    count = poll(&watched, 1, wait ? -1 : 0);
  while (count < 0 && errno == EINTR);
  return count > 0;
}

} // namespace

std::vector<Incoming> Channel::receive(bool wait) {
  // Reading ahead finds cancellations, but must not keep a busy editor waiting for ever.
  constexpr size_t enough = 1000;
  std::vector<Incoming> messages;
  while (messages.size() < enough && readMore(wait && messages.empty()))
    takeMessages(messages);
  return messages;
}

bool Channel::readMore(bool wait) {
  if (!isReady(STDIN_FILENO, POLLIN, wait))
    return false;
  char chunk[1 << 16];
  const ssize_t count = read(STDIN_FILENO, chunk, sizeof chunk);
  if (count > 0)
    input.append(chunk, static_cast<size_t>(count));
  return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
}

void Channel::takeMessages(std::vector<Incoming> &messages) {
  constexpr std::string_view headerEnd = "\r\n\r\n";
  constexpr size_t maxHeaderSize = 1 << 16;
  std::string_view rest = input;
  while (true) {
    if (bodySize) {
      if (rest.size() < *bodySize)
        break;
      messages.push_back(parseBody(rest.substr(0, *bodySize)));
      rest.remove_prefix(*bodySize);
    }
    bodySize.reset();
    const size_t end = rest.find(headerEnd);
    if (end == std::string_view::npos) {
      rest.remove_prefix(rest.size() - std::min(rest.size(), maxHeaderSize));
      break;
    }
    bodySize = contentLength(rest.substr(0, end));
    if (!bodySize)
      messages.emplace_back(
          Failure{ErrorCode::ParseError, "the header has no Content-Length that can be used"});
    rest.remove_prefix(end + headerEnd.size());
  }
  input.erase(0, input.size() - rest.size());
}

void Channel::send(json::Object message) {
  message["jsonrpc"] = "2.0";
  std::string body;
  llvm::raw_string_ostream(body) << json::Value(std::move(message));
  sendBody(body);
}

void Channel::respond(const json::Value &id, const Reply &reply) {
  std::string body;
  llvm::raw_string_ostream stream(body);
  json::OStream out(stream);
  out.object([&] {
    out.attribute("jsonrpc", "2.0");
    out.attribute("id", id);
    out.attributeBegin(reply.failure ? "error" : "result");
    if (reply.failure)
      out.value(json::Object{{"code", static_cast<int>(reply.failure->code)},
                             {"message", jsonText(reply.failure->message)}});
    else if (reply.written.empty())
      out.value(reply.result);
    else
      out.rawValue(reply.written);
    out.attributeEnd();
  });
  sendBody(body);
}

void Channel::sendBody(std::string_view body) {
  const std::string framed = fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body);
  for (std::string_view rest = framed; !rest.empty() && !writeFailed;) {
    const ssize_t count = write(STDOUT_FILENO, rest.data(), rest.size());
    if (count >= 0)
      rest.remove_prefix(static_cast<size_t>(count));
    else if (errno != EINTR)
      writeFailed = errno != EAGAIN || !isReady(STDOUT_FILENO, POLLOUT, true);
  }
}

} // namespace stacc::lsp
