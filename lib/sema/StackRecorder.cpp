#include "lib/sema/StackRecorder.h"

#include <algorithm>

namespace stacc::sema {

void StackRecorder::record(SourceSpan after, const Flow &flow) {
  const Stack &stack = flow.stack();
  const size_t count = std::min(stack.items.size(), StackLog::maxSlots);
  const bool hasMore = count < stack.items.size() || stack.base == Stack::Base::Unknown;
  std::optional<size_t> drawn;
  if (!hasMore && stack.base == Stack::Base::Inputs)
    drawn = stack.drawn;
  pictures.push_back({after, slots.size(), count, drawn, hasMore, flow.isDead()});
  for (const ValueId id : std::span(stack.items).last(count))
    slots.push_back({id, {flow.typesOf(id), flow[id].name}});
}

std::vector<StackLog::Entry>
StackRecorder::finish(const Flow &flow, const Summary &summary,
                      std::span<const std::string_view> declared) const {
  const std::vector<ValueId> &ids = flow.drawnInputs();
  // The top first.
  std::vector<StackLog::Slot> inputs(
      std::max({ids.size(), summary.inputs.size(), declared.size()}));
  for (size_t depth = 0; depth < inputs.size(); ++depth) {
    inputs[depth].types = depth < summary.inputs.size() ? summary.shownInput(depth) : types::any;
    if (depth < declared.size())
      inputs[depth].name = declared[declared.size() - 1 - depth];
    else if (depth < ids.size())
      inputs[depth].name = flow[ids[depth]].name;
  }

  std::vector<StackLog::Entry> entries;
  entries.reserve(pictures.size());
  for (const Picture &picture : pictures) {
    StackLog::Entry entry{picture.after, {}, picture.hasMoreBeneath, picture.isDead};
    const size_t drawn = picture.drawn.value_or(inputs.size());
    const size_t end = std::min(inputs.size(), drawn + StackLog::maxSlots - picture.count);
    entry.hasMoreBeneath |= end < inputs.size();
    for (size_t depth = end; depth > drawn; --depth)
      entry.slots.push_back(inputs[depth - 1]);
    for (Slot slot : std::span(slots).subspan(picture.first, picture.count)) {
      if (const auto input = std::ranges::find(ids, slot.id); input != ids.end()) {
        const StackLog::Slot &known = inputs[input - ids.begin()];
        if (slot.seen.types.mayBe(known.types))
          slot.seen.types = slot.seen.types & known.types;
        if (slot.seen.name.empty())
          slot.seen.name = known.name;
      }
      entry.slots.push_back(slot.seen);
    }
    entries.push_back(std::move(entry));
  }
  return entries;
}

} // namespace stacc::sema
