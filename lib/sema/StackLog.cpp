#include "lib/sema/StackLog.h"

#include <algorithm>

namespace stacc::sema {
namespace {

uint32_t endOf(const StackLog::Entry &entry) { return entry.after.offset + entry.after.length; }

} // namespace

std::string StackPicture::describe() const {
  std::string text = hasMoreBeneath ? "..." : "";
  for (const Slot &slot : slots) {
    text += text.empty() ? "" : " ";
    text += slot.name;
    if (slot.name.empty())
      text += slot.type;
    else if (slot.type != "any" && slot.type != slot.name)
      text += ':' + slot.type;
  }
  return text;
}

StackLog::StackLog(const ast::Program &program, std::vector<Entry> all) : program(&program) {
  // Each key has the end above the index, which makes the sort both stable and quick.
  std::vector<uint64_t> keys;
  keys.reserve(all.size());
  for (size_t i = 0; i < all.size(); ++i)
    keys.push_back(uint64_t{endOf(all[i])} << 32 | i);
  std::ranges::sort(keys);
  entries.reserve(all.size());
  for (const uint64_t key : keys)
    entries.push_back(std::move(all[key & UINT32_MAX]));
}

std::optional<StackPicture> StackLog::at(uint32_t offset) const {
  const auto next = std::ranges::upper_bound(entries, offset, {}, endOf);
  if (next == entries.begin() || next[-1].isDead)
    return std::nullopt;
  const Entry &entry = next[-1];
  StackPicture picture{entry.after, {}, entry.hasMoreBeneath};
  for (const Slot &slot : entry.slots)
    picture.slots.push_back({slot.types.name(*program), std::string(slot.name)});
  return picture;
}

} // namespace stacc::sema
