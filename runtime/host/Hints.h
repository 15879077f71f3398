// Advice for the errors that come of mixing up Stacc's brackets, or the order of operands. It is a
// note under the error, so the message that `try` catches does not hold it. The checker and running
// programs both give it.
#pragma once

#include <string_view>

namespace stacc::rt {

/// Empty if there is none. `isInList` tells that the error arose in the code between `{` and `}`.
inline std::string_view hintFor(std::string_view message, bool isInList) {
  const auto says = [&](std::string_view part) {
    return message.find(part) != std::string_view::npos;
  };
  const bool isUnderflow = message.starts_with("stack underflow: ");
  if (says("expects a block") && (says("found list") || says("found a list")))
    return "`{ ... }` runs at once and makes a list; a block is written `[ ... ]`";
  if (says("expects a list") && says("found a block"))
    return "`[ ... ]` is a block of code; a list is written `{ ... }`";
  if (message.starts_with("`if` expects") || (isUnderflow && says("`if` needs 3")))
    return "`if` takes a flag and two blocks; for one block, write `when`";
  if (message.starts_with("`when` expects an integer, found a block"))
    return "`when` takes a flag and one block; for two blocks, write `if`";
  if (message.starts_with("`:` expects an ident"))
    return "the value comes first, and then the name: `5 'x :`";
  if (isUnderflow && isInList)
    return "the code of a list starts on an empty stack of its own; a block is written `[ ... ]`";
  return {};
}

} // namespace stacc::rt
