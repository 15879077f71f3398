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
  std::vector<std::pair<uint32_t, size_t>> order;
  order.reserve(all.size());
  for (size_t i = 0; i < all.size(); ++i)
    order.emplace_back(endOf(all[i]), i);
  std::ranges::sort(order);
  entries.reserve(all.size());
  for (const auto &[end, i] : order)
    entries.push_back(std::move(all[i]));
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
