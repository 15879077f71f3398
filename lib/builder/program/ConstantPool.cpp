#include "lib/builder/program/ConstantPool.h"

#include <climits>

namespace stacc::ir {

uint32_t ConstantPool::add(image::Constant constant) {
  constants.push_back(std::move(constant));
  return static_cast<uint32_t>(constants.size() - 1);
}

Known ConstantPool::text(std::string_view text) {
  if (text.size() > rt::shortCapacity) {
    const auto [place, isNew] = texts.try_emplace(std::string(text));
    if (isNew)
      place->second = add({rt::Tag::String, 0, std::string(text), {}});
    return {Op::Literal, types.of(kind::heapString), place->second};
  }
  uint64_t bits = rt::shortStringBit | text.size() << rt::shortSizeShift;
  uint64_t length = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const uint64_t byte = static_cast<unsigned char>(text[i]);
    bits |= byte << (rt::shortTextShift + CHAR_BIT * i);
    length += (byte & 0xC0) != 0x80;
  }
  const Kinds kinds = length == 0   ? kind::emptyString
                      : length == 1 ? kind::character
                                    : kind::fewCharacters;
  return {Op::Constant, types.of(kinds),
          static_cast<int64_t>(bits | length << rt::shortLengthShift)};
}

Known ConstantPool::block(ast::BlockId block) {
  const Type type = types.closure(block, {});
  return {Op::Literal, type, indexOf({Op::Constant, type, block})};
}

uint32_t ConstantPool::indexOf(Known item) {
  if (item.op == Op::Literal)
    return static_cast<uint32_t>(item.imm);
  const rt::Tag tag = *item.type->tag();
  if (tag == rt::Tag::Record)
    return indexOfRecord(item.type->records[0], {});
  const auto [place, isNew] = scalars.try_emplace({tag, item.imm});
  const auto bits = static_cast<uint64_t>(item.imm);
  if (isNew)
    place->second = tag == rt::Tag::String ? add({tag, 0, unpackShortString(bits), {}})
                                           : add({tag, bits, {}, {}});
  return place->second;
}

Known ConstantPool::list(const std::vector<Known> &items) {
  std::vector<uint32_t> indices;
  std::vector<Type> itemTypes;
  for (const Known item : items) {
    indices.push_back(indexOf(item));
    itemTypes.push_back(item.type);
  }
  const auto [place, isNew] = lists.try_emplace(indices);
  if (isNew) {
    place->second = {Op::Literal, types.listWith(itemTypes),
                     add({rt::Tag::List, 0, {}, std::move(indices)})};
    contents[place->second.imm] = items;
  }
  return place->second;
}

uint32_t ConstantPool::indexOfRecord(ast::RecordId record, const std::vector<Known> &fields) {
  std::vector<uint32_t> indices;
  indices.reserve(fields.size());
  for (const Known field : fields)
    indices.push_back(indexOf(field));
  const auto [place, isNew] = records.try_emplace({record, indices});
  if (isNew) {
    place->second = add({rt::Tag::Record, record, {}, std::move(indices)});
    contents[place->second] = fields;
  }
  return place->second;
}

Known ConstantPool::record(ast::RecordId record, const std::vector<Known> &fields) {
  const Type type = types.record(record, !fields.empty());
  if (fields.empty())
    return {Op::Constant, type, static_cast<int64_t>(rt::emptyRecordBits(record))};
  return {Op::Literal, type, indexOfRecord(record, fields)};
}

} // namespace stacc::ir
