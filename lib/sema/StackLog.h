// What the checker saw on the stack at each place in one file, for an editor to show.
#pragma once

#include "lib/sema/Types.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stacc::sema {

struct StackPicture {
  struct Slot {
    std::string type;
    /// Empty if the program calls it nothing.
    std::string name;
  };

  /// The node, or the opening bracket, that left the stack so.
  SourceSpan after;
  /// The top last.
  std::vector<Slot> slots;
  /// The checker lost count, or there are too many to show.
  bool hasMoreBeneath = false;

  /// Such as `... n:integer list`. A name stands alone if its value may be anything.
  [[nodiscard]] std::string describe() const;
};

class StackLog {
public:
  static constexpr size_t maxSlots = 12;

  struct Slot {
    TypeSet types;
    std::string_view name;
  };
  struct Entry {
    SourceSpan after;
    std::vector<Slot> slots;
    bool hasMoreBeneath = false;
    /// The program does not go on from here.
    bool isDead = false;
  };

  /// Of two entries for one place, the later counts. The program must outlive the log.
  StackLog(const ast::Program &program, std::vector<Entry> all);

  /// After the last node or opening bracket that ends at or before the offset. None where the
  /// program cannot come.
  [[nodiscard]] std::optional<StackPicture> at(uint32_t offset) const;

private:
  const ast::Program *program;
  /// By where they end.
  std::vector<Entry> entries;
};

} // namespace stacc::sema
