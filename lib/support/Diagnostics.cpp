#include "lib/support/Diagnostics.h"

#include "lib/support/Text.h"
#include "runtime/io/Descriptor.h"

#include <fmt/format.h>

#include <unistd.h>

namespace stacc {
namespace {

void render(const Message &message, rt::Buffer &out) {
  rt::Diagnostic diagnostic;
  diagnostic.severity = message.severity;
  diagnostic.message = message.text;
  if (message.source)
    diagnostic.path = message.source->path;
  std::string scratch;
  if (message.span.isValid()) {
    diagnostic.text = message.source->shownText(scratch);
    diagnostic.firstLine = message.source->firstLine;
    diagnostic.offset = message.span.offset;
    diagnostic.length = message.span.length;
  }
  rt::render(diagnostic, rt::wantsColour(STDERR_FILENO), out);
  for (const Message &note : message.notes)
    render(note, out);
}

} // namespace

void Diagnostics::error(SourceSpan span, std::string_view message, const std::vector<Note> &notes) {
  if (++errors <= limit)
    add(rt::Severity::Error, span, message, notes);
}

void Diagnostics::warning(SourceSpan span, std::string_view message,
                          const std::vector<Note> &notes) {
  if (++warnings <= limit)
    add(rt::Severity::Warning, span, message, notes);
}

void Diagnostics::fileError(std::string_view path, std::string_view message) {
  const auto source = std::make_shared<const SourceFile>(SourceFile{std::string(path), {}});
  if (++errors <= limit)
    messages.emplace(SourceSpan(), Message{rt::Severity::Error, std::string(message), source, {}});
}

void Diagnostics::add(rt::Severity severity, SourceSpan span, std::string_view message,
                      const std::vector<Note> &notes) {
  Message &added = messages.emplace(span, messageAt(severity, span, message))->second;
  for (const Note &note : notes)
    added.notes.push_back(messageAt(rt::Severity::Note, note.span, note.message));
}

Message Diagnostics::messageAt(rt::Severity severity, SourceSpan span,
                               std::string_view text) const {
  return {severity, std::string(text), span.isValid() ? sources.share(span.file) : nullptr, span};
}

std::vector<Message> Diagnostics::takeMessages() {
  std::vector<Message> taken;
  for (auto &[span, message] : messages)
    taken.push_back(std::move(message));
  for (const auto &[count, kind] : {std::pair(errors, "errors"), std::pair(warnings, "warnings")})
    if (count > limit)
      taken.push_back(
          messageAt(rt::Severity::Note, {}, fmt::format("only {} {} are shown", limit, kind)));
  messages.clear();
  errors = warnings = 0;
  return taken;
}

std::string Diagnostics::take() {
  rt::Buffer text;
  for (const Message &message : takeMessages())
    render(message, text);
  return std::string(text.view());
}

void Diagnostics::print() {
  const std::string text = take();
  rt::writeAll(STDERR_FILENO, text);
}

std::string quote(std::string_view text) {
  constexpr size_t maxCharacters = 48;
  std::string quoted = "`";
  for (size_t count = 0; !text.empty(); ++count) {
    const Character next = firstCharacter(text);
    if (count == maxCharacters || next.code == '\n')
      return quoted + "...`";
    if (isInvisible(next.code))
      quoted += fmt::format("<U+{:04X}>", static_cast<uint32_t>(next.code));
    else
      quoted += text.substr(0, next.size);
    text.remove_prefix(next.size);
  }
  return quoted + '`';
}

} // namespace stacc
