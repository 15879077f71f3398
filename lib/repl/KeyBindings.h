// Which key does what in the editor: libedit's bindings, then ours, then the user's.
#pragma once

struct editline;

namespace stacc::repl {

/// Keys that the editor makes up for an event. Nobody types U+009F, a control character.
inline constexpr wchar_t cancelKey = L'\003';
inline constexpr wchar_t pasteKey = L'\237';

/// Also carries out the user's `.editrc`. The commands `stacc-cancel`, `stacc-complete` and
/// `stacc-paste` must have been added.
void bindKeys(editline *state);

} // namespace stacc::repl
