// Runs one piece of code after another in the same process, as the REPL does. For each:
//
//   retain a snapshot of the stack, and of the names that the code may bind
//   loadImage, run, reportError unless it finished, unloadImage
//   Finished:             release the snapshot
//   Failed:               resetStack, put the snapshot's stack back, and release its names
//   Fatal, Interrupted:   put the snapshot back over what is there, then recover
#pragma once

#include "runtime/Layout.h"
#include "runtime/host/Start.h"
#include "runtime/memory/Buffer.h"

#include <cstdint>
#include <initializer_list>
#include <span>

namespace stacc::rt {

/// Makes the stacks. Call it once. `arguments` is what `args` gives, and must stay alive. False,
/// after a message, if there is no memory for them.
bool initialize(std::span<char *const> arguments);

/// Builds the image's constants in `storage`, and makes its sites the ones that errors refer to.
/// Both must stay alive until `unloadImage`. False if memory ran out, which is then a fatal
/// outcome.
bool loadImage(const char *image, Value *storage);
/// Releases the constants, unless the run was abandoned. The spellings of idents stay known.
void unloadImage();
/// Forgets how the names from `first` up to `end` are spelled, so that their ids can be used again.
void forgetSpellings(size_t first, size_t end);

enum class Outcome : uint8_t {
  Finished,
  /// The code returned with an error, and has released what it held.
  Failed,
  /// These three abandon the code where it is, so counts are wrong until `recover`.
  Fatal,
  Interrupted,
  Exited,
};

/// Runs `entry` with one handler waiting, and flushes its output. Afterwards the floor of the data
/// stack is its bottom again.
Outcome run(void (*entry)());
/// What `exit` was given.
int exitStatus();
/// Writes the error of a failed or fatal run to stderr, and forgets it. Does nothing without one.
void reportError();

/// For a signal handler: makes the run end as interrupted as soon as the runtime reads, writes or
/// is in a long loop. The next `run` forgets it.
void requestInterrupt();
/// For a signal handler that interrupted generated code: ends the run as interrupted, now.
[[noreturn]] void abandon();

/// The whole data stack, from the bottom.
std::span<Value> dataStack();
/// Makes `values` the data stack, with no change to any count.
void overwriteStack(std::span<const Value> values);
/// Releases everything on the data stack.
void resetStack();

/// After an abandoned run: counts one holder for each value in `roots`, recomputes every other
/// count, and frees all that they do not reach. No image may be loaded.
void recover(std::initializer_list<std::span<const Value>> roots);

/// Gives the system what the heap holds and does not use, if that may be much. The heap does so by
/// itself before it grows, so this is for when it is about to rest.
void returnUnusedMemory();

/// Does what STACC_STATS and STACC_CHECK_LEAKS ask, after releasing `names` and the stack. Gives
/// `status`, or 70 for a leak.
int finish(std::span<Value> names, int status);

/// Adds or drops a holder of each value.
void retainAll(std::span<const Value> values);
void releaseAll(std::span<const Value> values);

/// Appends a value as a list would show it. After about `limit` bytes, the rest becomes `...`.
void show(Buffer &out, Value value, size_t limit = SIZE_MAX);

/// Appends `<depth>` and the top values, on one line of about `width` bytes that is safe to show on
/// a terminal.
void showStackLine(Buffer &out, std::span<const Value> values, size_t width);

/// Appends the next line of standard input and its end, through the buffer that `read-line` uses.
/// It stops early once `out` is longer than `limit`. False at the end of input.
bool readInputLine(Buffer &out, size_t limit);
/// The `errno` with which `readInputLine` met the end of input, or zero.
int inputError();
/// Writes through the buffer that `.` uses.
void writeOutput(std::string_view bytes);
void flushOutput();
/// Whether the output so far ends in the middle of a line. Asking forgets it.
bool takeUnfinishedLine();

} // namespace stacc::rt
