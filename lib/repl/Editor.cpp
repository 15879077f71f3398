#include "lib/repl/Editor.h"

#include "lib/driver/Process.h"
#include "lib/repl/KeyBindings.h"
#include "lib/repl/Terminal.h"
#include "lib/repl/TerminalGuard.h"
#include "lib/support/Text.h"
#include "runtime/io/Input.h"
#include "runtime/values/Utf8.h"

#include <histedit.h>

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <langinfo.h>
#include <unistd.h>
#include <utility>

namespace stacc::repl {
namespace {

/// Source is UTF-8 in any locale, but libedit draws only what the locale has.
void useUtf8() {
  if (!std::setlocale(LC_CTYPE, "") || std::string_view(nl_langinfo(CODESET)) != "UTF-8")
    std::setlocale(LC_CTYPE, "C.UTF-8");
}

bool isCapableTerminal(std::FILE *output) {
  const char *kind = std::getenv("TERM");
  return isatty(fileno(output)) && kind && *kind && std::string_view(kind) != "dumb";
}

std::string toUtf8(const wchar_t *begin, const wchar_t *end) {
  std::string text;
  for (; begin != end; ++begin)
    appendCharacter(text, *begin);
  return text;
}

/// Drops what is not UTF-8, as for typed text.
std::wstring toWide(std::string_view text) {
  std::wstring wide;
  for (std::mbstate_t shift{}; !text.empty();) {
    wchar_t character = 0;
    const size_t size = std::mbrtowc(&character, text.data(), text.size(), &shift);
    const bool isValid = size > 0 && size <= text.size();
    if (isValid)
      wide += character;
    else
      shift = {};
    text.remove_prefix(isValid ? size : 1);
  }
  return wide;
}

std::string_view commonStart(const std::vector<std::string> &words) {
  std::string_view common = words.front();
  for (const std::string &word : words)
    common = rt::cutShort(common, std::ranges::mismatch(common, word).in1 - common.begin());
  return common;
}

} // namespace

Editor::Editor(std::string_view language, Completer completer)
    : completer(std::move(completer)), historyFile(language),
      output(isatty(STDOUT_FILENO) ? stdout : stderr), takesControls(isCapableTerminal(output)) {
  useUtf8();
  state = el_init("stacc", stdin, output, stderr);
  lines = history_init();
  if (!state || !lines)
    driver::failOutOfMemory();

  HistEvent event;
  history(lines, &event, H_SETSIZE, static_cast<int>(HistoryFile::keptInputs));
  history(lines, &event, H_SETUNIQUE, 1);
  for (const std::string &input : historyFile.load())
    history(lines, &event, H_ENTER, input.c_str());

  el_set(state, EL_CLIENTDATA, this);
  el_set(state, EL_HIST, history, lines);
  el_set(state, EL_PROMPT, +[](EditLine *state) { return of(state).prompt.data(); });
  el_wset(
      state, EL_GETCFN,
      +[](EditLine *state, wchar_t *character) { return of(state).readCharacter(*character); });
  // The keyboard must see line ends as they were sent, to tell CRLF from an empty line.
  el_set(state, EL_SETTY, "-d", "-icrnl", "-inlcr", nullptr);
  addCommands();
  bindKeys(state);
  // With `edit off` the terminal stays in its line mode, which would echo the marks of a paste.
  int isEditing = 1;
  el_get(state, EL_EDITMODE, &isEditing);
  takesControls = takesControls && isEditing != 0;
  rt::setTypedAhead(this, [](void *editor, std::span<char> into) {
    return static_cast<Editor *>(editor)->giveLineToProgram(into);
  });
}

Editor::~Editor() {
  rt::setTypedAhead(nullptr, nullptr);
  el_end(state);
  history_end(lines);
}

Editor &Editor::of(EditLine *state) {
  void *editor = nullptr;
  el_get(state, EL_CLIENTDATA, &editor);
  return *static_cast<Editor *>(editor);
}

void Editor::addCommands() {
  el_wset(
      state, EL_ADDFN, L"stacc-complete", L"Complete a word",
      +[](EditLine *state, wint_t) { return of(state).complete(); });
  el_wset(
      state, EL_ADDFN, L"stacc-paste", L"Take in pasted text",
      +[](EditLine *state, wint_t) { return of(state).insertPaste(); });
  el_wset(
      state, EL_ADDFN, L"stacc-cancel", L"Give up the line",
      +[](EditLine *state, wint_t) -> unsigned char {
        of(state).isCancelled = true;
        el_cursor(state, static_cast<int>(el_wline(state)->lastchar - el_wline(state)->cursor));
        return CC_CURSOR;
      });
}

Editor::Line Editor::read(std::string newPrompt, bool continuesInput) {
  prompt = std::move(newPrompt);
  isCancelled = false;
  const TerminalGuard guard(takesControls ? fileno(output) : -1);
  // Before the prompt shows, so that what is typed in answer to it is not echoed twice.
  el_set(state, EL_PREP_TERM, 1);
  keyboard.beginLine();
  sendToTerminal(Keyboard::markPastes);
  int length = 0;
  const wchar_t *typed = el_wgets(state, &length);
  sendToTerminal(Keyboard::stopMarkingPastes);

  if (isCancelled) {
    std::fputs("^C\n", output);
    return {Status::Cancelled, {}};
  }
  if (!typed) {
    std::fputs("\n", output);
    return {Status::Ended, {}};
  }
  keyboard.endLine();
  std::string text = toUtf8(typed, typed + length);
  if (text.ends_with('\n'))
    text.pop_back();
  remember(text, continuesInput);
  return {Status::Entered, text + '\n'};
}

int Editor::readCharacter(wchar_t &character) {
  using Kind = Keyboard::Event::Kind;
  while (!isCancelled) {
    const Keyboard::Event event = keyboard.next();
    switch (event.kind) {
    case Kind::Character:
      character = static_cast<wchar_t>(event.character);
      return 1;
    case Kind::Pasted:
      // Left untaken, the key went to a command that reads keys itself, which has no use for text.
      if (std::exchange(isPasteOffered, true)) {
        isPasteOffered = false;
        keyboard.dropWaiting();
        break;
      }
      character = pasteKey;
      return 1;
    case Kind::Interrupted:
      keyboard.dropWaiting();
      isPasteOffered = false;
      isCancelled = true;
      character = cancelKey;
      return 1;
    case Kind::Resized:
      el_resize(state);
      break;
    case Kind::Resumed:
      // The shell has had the terminal meanwhile.
      el_set(state, EL_PREP_TERM, 0);
      el_set(state, EL_PREP_TERM, 1);
      sendToTerminal(Keyboard::markPastes);
      el_set(state, EL_REFRESH);
      break;
    case Kind::Ended:
      return 0;
    }
  }
  return 0;
}

unsigned char Editor::complete() {
  const LineInfoW &info = *el_wline(state);
  const std::string line = toUtf8(info.buffer, info.cursor);
  const Completions found = completer(line);
  // Input that is already waiting is a paste that the terminal did not mark.
  const bool isSpace = (found.words.size() != 1 && keyboard.hasMoreWaiting()) ||
                       (found.words.empty() && line.find_last_of(" \t\n") + 1 == line.size());
  if (isSpace) {
    el_winsertstr(state, L"\t");
    return CC_REFRESH;
  }
  if (found.words.empty())
    return CC_ERROR;

  std::string rest(commonStart(found.words).substr(found.typed));
  if (found.words.size() == 1 && found.endsWord)
    rest += ' ';
  if (!rest.empty()) {
    el_insertstr(state, rest.c_str());
    return CC_REFRESH;
  }
  std::fputs(('\n' + inColumns(found.words)).c_str(), output);
  return CC_REDISPLAY;
}

unsigned char Editor::insertPaste() {
  isPasteOffered = false;
  el_winsertstr(state, toWide(keyboard.takePastedText()).c_str());
  return CC_REFRESH;
}

std::optional<size_t> Editor::giveLineToProgram(std::span<char> into) {
  const std::optional<std::string> line = keyboard.takeLine(into.size());
  if (!line)
    return std::nullopt;
  // The terminal did not echo it.
  std::fwrite(line->data(), 1, line->size(), output);
  std::fflush(output);
  return line->copy(into.data(), into.size());
}

void Editor::remember(const std::string &line, bool continuesInput) {
  HistEvent event;
  if (continuesInput && history(lines, &event, H_FIRST) == 0) {
    historyFile.extend(event.str, line);
    history(lines, &event, H_ADD, ('\n' + line).c_str());
    return;
  }
  const bool isBlank = line.find_first_not_of(" \t\n") == std::string::npos;
  // libedit gives zero for an input that repeats the last one.
  if (!isBlank && history(lines, &event, H_ENTER, line.c_str()) > 0)
    historyFile.append(line);
}

void Editor::sendToTerminal(std::string_view control) const {
  if (takesControls)
    std::fwrite(control.data(), 1, control.size(), output);
  std::fflush(output);
}

} // namespace stacc::repl
