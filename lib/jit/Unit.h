// Links a compiled object into this process.
#pragma once

#include "runtime/Layout.h"

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace stacc::jit {

struct LinkOptions {
  /// The arrays behind codegen::namesSymbol and codegen::constantsSymbol.
  rt::Value *names = nullptr;
  rt::Value *constants = nullptr;
  /// What codegen::boardSymbol and codegen::pollSymbol stand for.
  uintptr_t *board = nullptr;
  uintptr_t (*poll)(int64_t) = nullptr;
  /// Tell an attached gdb about the code.
  bool debugger = false;
};

struct AddressRange {
  uintptr_t begin = 0;
  uintptr_t end = 0;

  [[nodiscard]] bool contains(uintptr_t address) const { return begin <= address && address < end; }
};

/// One object's code and data. Units share no symbols, and each frees its memory when destroyed.
class Unit {
public:
  using Entry = void (*)();

  /// The object must define `symbol`. Gives null, with the reason in `error`, if the system has no
  /// executable memory to give.
  static std::unique_ptr<Unit> link(std::string_view object, std::string_view symbol,
                                    const LinkOptions &options, std::string &error);
  virtual ~Unit() = default;

  /// The address of the symbol that it was linked for.
  [[nodiscard]] virtual uintptr_t symbol() const = 0;
  /// Where the unit's instructions are, the stubs through which it calls the runtime included.
  [[nodiscard]] virtual AddressRange code() const = 0;
};

} // namespace stacc::jit
