#include "runtime/slang/Slang.h"

#include "runtime/host/Error.h"
#include "runtime/io/Descriptor.h"
#include "runtime/io/Input.h"
#include "runtime/io/Output.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/Decimal.h"
#include "runtime/values/String.h"
#include "runtime/values/Text.h"

#include <unistd.h>

namespace stacc::rt {

void stacc_slang_show_stack() {
  writeOutput("-- Top of Stack:\n");
  for (const Value *value = stacc_state.top; value != stacc_state.floor;)
    stacc_print(*--value);
  writeOutput("-- Bottom\n");
}

Str stacc_slang_ask(Str prompt) {
  const Text text(prompt);
  Buffer scratch;
  flushOutput();
  writeAll(STDERR_FILENO, toBytes(text, scratch));
  if (stacc_has_input())
    return stacc_next_line();
  // The message needs a line of its own.
  if (!text.empty() && !text.ends_with('\n'))
    writeAll(STDERR_FILENO, "\n");
  if (!isFailing())
    fail("{word} needs a line, found the end of input");
  return emptyString;
}

int64_t stacc_slang_to_integer(Str line) {
  const Text text(line);
  const auto number = readSignedDecimal<int32_t>(trimmed(text));
  return number ? number->value : 0;
}

} // namespace stacc::rt
