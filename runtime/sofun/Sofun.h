// The runtime words of Sofun.
#pragma once

#include "runtime/values/Value.h"

namespace stacc::rt {

extern "C" {
/// Makes results and messages use Sofun's notation.
void stacc_sofun_start();
/// Prints each value and a space, then a newline.
void stacc_sofun_show(List *values);
/// The program's arguments, read as the inside of a datastack. A word becomes the ident in `known`
/// that is spelled so, or else a string.
List *stacc_sofun_arguments(List *known);

/// The position of the last item that is `wanted`, if the very last is at `top`; or -1.
int64_t stacc_sofun_find_from_top(List *list, int64_t wanted, int64_t top);
int64_t stacc_sofun_equal_integers(List *left, List *right);
}

} // namespace stacc::rt
