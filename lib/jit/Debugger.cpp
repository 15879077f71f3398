#include "lib/jit/Debugger.h"

#include <llvm/ExecutionEngine/Orc/TargetProcess/JITLoaderGDB.h>

// gdb finds these by name, and keeps a breakpoint in the function. LLVM defines them.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" jit_descriptor __jit_debug_descriptor;
extern "C" void __jit_debug_register_code();
// NOLINTEND(readability-identifier-naming)

namespace stacc::jit {
namespace {

void notify(jit_actions_t action, jit_code_entry &entry) {
  __jit_debug_descriptor.action_flag = action;
  __jit_debug_descriptor.relevant_entry = &entry;
  __jit_debug_register_code();
}

} // namespace

DebuggerEntry::DebuggerEntry(AddressRange object) : entry(std::make_unique<jit_code_entry>()) {
  entry->symfile_addr = reinterpret_cast<const char *>(object.begin);
  entry->symfile_size = object.end - object.begin;
  entry->next_entry = __jit_debug_descriptor.first_entry;
  if (entry->next_entry)
    entry->next_entry->prev_entry = entry.get();
  __jit_debug_descriptor.first_entry = entry.get();
  notify(JIT_REGISTER_FN, *entry);
}

DebuggerEntry::~DebuggerEntry() {
  if (entry->next_entry)
    entry->next_entry->prev_entry = entry->prev_entry;
  (entry->prev_entry ? entry->prev_entry->next_entry : __jit_debug_descriptor.first_entry) =
      entry->next_entry;
  notify(JIT_UNREGISTER_FN, *entry);
}

} // namespace stacc::jit
