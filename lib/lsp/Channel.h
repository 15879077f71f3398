// JSON messages on standard input and output, each after a header that gives its length.
#pragma once

#include "lib/lsp/Protocol.h"

#include <vector>

namespace stacc::lsp {

/// A message, or why what arrived is none.
using Incoming = Reply;

class Channel {
public:
  /// All that has arrived in full. With `wait`, that is something, unless the input has ended.
  std::vector<Incoming> receive(bool wait);
  void send(json::Object message);
  void respond(const json::Value &id, const Reply &reply);
  /// Whether the editor has stopped listening.
  [[nodiscard]] bool isBroken() const { return writeFailed; }

private:
  /// False if nothing more is there.
  bool readMore(bool wait);
  void takeMessages(std::vector<Incoming> &messages);
  void sendBody(std::string_view body);

  std::string input;
  /// The length of the body that `input` starts with, once its header has been taken off.
  std::optional<size_t> bodySize;
  bool writeFailed = false;
};

} // namespace stacc::lsp
