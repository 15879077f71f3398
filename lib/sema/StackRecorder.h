// Takes pictures of the stack during one walk of a block.
#pragma once

#include "lib/sema/Flow.h"
#include "lib/sema/StackLog.h"

#include <span>

namespace stacc::sema {

class StackRecorder {
public:
  void record(SourceSpan after, const Flow &flow);
  /// Only now is it known which inputs lay beneath each picture, and what is asked of them.
  /// `declared` has their names, the top last.
  std::vector<StackLog::Entry> finish(const Flow &flow, const Summary &summary,
                                      std::span<const std::string_view> declared) const;

private:
  struct Slot {
    ValueId id;
    StackLog::Slot seen;
  };
  struct Picture {
    SourceSpan after;
    /// A range of `slots`.
    size_t first, count;
    /// How many inputs were in view, if the others lay directly beneath.
    std::optional<size_t> drawn;
    bool hasMoreBeneath, isDead;
  };

  std::vector<Picture> pictures;
  std::vector<Slot> slots;
};

} // namespace stacc::sema
