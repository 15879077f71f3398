// The compile-time stack, and its traffic with the data stack in memory. Shuffles emit nothing.
// Memory is touched only where a word needs more values than the builder holds, or where code has
// an effect that it cannot know.
#pragma once

#include "lib/builder/Part.h"
#include "lib/builder/program/Version.h"

namespace stacc::ir {

/// Builder.h describes the methods that words use.
class Stack : Part {
public:
  using Part::Part;

  [[nodiscard]] size_t height() const;
  /// Gives the function a parameter for each value that its caller offers.
  void receiveArguments();
  /// In the REPL: starts from the values that earlier inputs left.
  void loadExisting();

  std::vector<ValueId> pop(size_t count);
  void shuffle(const ast::Builtin &word);
  ValueId depth();
  ValueId holds(size_t count);
  ValueId runForOneValue(Action code);
  /// Runs code on a stack of its own, and gives what it leaves. If that is not known until the
  /// program runs, pushes the list of it instead.
  std::optional<std::vector<ValueId>> collectItems(Action contents);

  /// Moves all but the top `kept` values to memory.
  void spillTo(size_t kept);
  void spillIfTall();
  /// Runs code that finds the whole stack in memory, and leaves values of type `spills` there.
  void runOnMemory(StackUse use, Type spills, Action code);

private:
  /// Brings the top `count` values onto the compile-time stack, or fails with an underflow.
  void need(size_t count);
  void takeArguments(size_t count);

  /// The other arguments have the ids that follow.
  ValueId firstArgument = none;
};

} // namespace stacc::ir
