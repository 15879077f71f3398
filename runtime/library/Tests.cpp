#include "runtime/library/Tests.h"

#include "runtime/host/Error.h"
#include "runtime/values/String.h"

namespace stacc::rt {
namespace {

TestCounts *current;

} // namespace

void countTestsIn(TestCounts &counts) { current = &counts; }

int64_t stacc_begin_test() {
  if (current)
    ++current->begun;
  return toFlag(current);
}

void stacc_pass_test() { ++current->passed; }

void stacc_fail_test(Str message) {
  ++current->failed;
  reportAtLastError(Text(message));
}

} // namespace stacc::rt
