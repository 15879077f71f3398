// Words on the process and its surroundings.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

void setArguments(std::span<char *const> given);

extern "C" {
List *stacc_args();
Str stacc_getenv(Str name);
void stacc_exit(int64_t status);
double stacc_now();
int64_t stacc_rand(int64_t limit);
void stacc_seed(int64_t seed);
}

} // namespace stacc::rt
