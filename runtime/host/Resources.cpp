#include "runtime/host/Resources.h"

#include "runtime/host/Start.h"

#include <utility>

namespace stacc::rt {
namespace {

Resource *latest;

} // namespace

void holdResource(Resource &resource) {
  resource.handlers = stacc_state.handlers;
  resource.earlier = std::exchange(latest, &resource);
}

void giveBackLatestResource() {
  Resource &resource = *std::exchange(latest, latest->earlier);
  resource.giveBack(resource);
}

void giveBackResourcesBeyond(int64_t handlers) {
  while (latest && latest->handlers > handlers)
    giveBackLatestResource();
}

} // namespace stacc::rt
