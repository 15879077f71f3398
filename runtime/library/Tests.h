// What std/test tells `stacc --test`.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

/// A test that has begun and has neither passed nor failed was cut short with its program.
struct TestCounts {
  int64_t begun = 0;
  int64_t passed = 0;
  int64_t failed = 0;
};

/// Until this is called, no test runs.
void countTestsIn(TestCounts &counts);

extern "C" {
/// False if tests are not being run.
int64_t stacc_begin_test();
void stacc_pass_test();
/// Reports the message at the place of the error that was last caught.
void stacc_fail_test(Str message);
}

} // namespace stacc::rt
