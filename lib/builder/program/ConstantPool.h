// The program's literals, each stored once.
#pragma once

#include "lib/ir/Ir.h"

namespace stacc::ir {

/// A value known while compiling, in a form that any function can use.
struct Known {
  Op op = Op::Constant;
  Type type = nullptr;
  int64_t imm = 0;
  auto operator<=>(const Known &) const = default;
};

class ConstantPool {
public:
  explicit ConstantPool(Module &module) : constants(module.constants), types(*module.types) {}

  Known text(std::string_view text);
  /// A block that captures nothing.
  Known block(ast::BlockId block);
  Known list(const std::vector<Known> &items);
  Known record(ast::RecordId record, const std::vector<Known> &fields);
  /// Of a string.
  [[nodiscard]] const std::string &textOf(int64_t literal) const { return constants[literal].text; }
  /// Of a list or a record.
  [[nodiscard]] std::span<const Known> itemsOf(int64_t literal) const {
    return contents.at(literal);
  }

private:
  uint32_t add(image::Constant constant);
  uint32_t indexOf(Known item);
  uint32_t indexOfRecord(ast::RecordId record, const std::vector<Known> &fields);

  std::vector<image::Constant> &constants;
  TypeTable &types;
  std::unordered_map<std::string, uint32_t> texts;
  std::map<std::pair<rt::Tag, int64_t>, uint32_t> scalars;
  std::map<std::vector<uint32_t>, Known> lists;
  std::map<std::pair<ast::RecordId, std::vector<uint32_t>>, uint32_t> records;
  std::unordered_map<int64_t, std::vector<Known>> contents;
};

} // namespace stacc::ir
