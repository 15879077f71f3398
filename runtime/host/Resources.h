// What running code holds outside the heap, such as an open file or a child process. Errors and
// abandoned runs skip the code that would give it back, so the runtime keeps a stack of them.
#pragma once

#include <cstdint>

namespace stacc::rt {

/// It must not lie on the call stack or in the runtime's heap, which an abandoned run loses.
struct Resource {
  void (*giveBack)(Resource &);
  /// How many handlers waited when it was taken.
  int64_t handlers = 0;
  Resource *earlier = nullptr;
};

void holdResource(Resource &resource);
void giveBackLatestResource();
/// Gives back all that was taken while more than this many handlers waited.
void giveBackResourcesBeyond(int64_t handlers);

} // namespace stacc::rt
