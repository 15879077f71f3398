#include "runtime/io/Process.h"

#include "runtime/host/Error.h"
#include "runtime/host/Run.h"
#include "runtime/io/Transcode.h"
#include "runtime/values/List.h"
#include "runtime/values/String.h"

#include <cstdlib>
#include <ctime>
#include <unistd.h>

namespace stacc::rt {
namespace {

std::span<char *const> arguments;
int requestedStatus;
uint64_t randomState;
bool isSeeded;

/// SplitMix64, by Steele, Lea and Flood.
uint64_t nextRandom() {
  uint64_t bits = randomState += 0x9E3779B97F4A7C15;
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

void seedUnpredictably() {
  int64_t seed = 0;
  if (getentropy(&seed, sizeof seed) != 0)
    seed = std::bit_cast<int64_t>(stacc_now()) ^ getpid();
  stacc_seed(seed);
}

} // namespace

void setArguments(std::span<char *const> given) { arguments = given; }

int exitStatus() { return requestedStatus; }

List *stacc_args() {
  List *list = newList(std::ssize(arguments), Tag::String);
  for (const char *argument : arguments)
    push(list, toValue(stringFromBytes(argument)));
  return list;
}

Str stacc_getenv(Str name) {
  Buffer bytes;
  const char *value = appendSystemName(bytes, name) ? std::getenv(bytes.cString()) : nullptr;
  return value ? stringFromBytes(value) : emptyString;
}

void stacc_exit(int64_t status) {
  if (status < 0 || status > UINT8_MAX)
    return fail("{word} takes a status from 0 to 255, so {0} is out of range",
                integerValue(status));
  flushOutput();
  requestedStatus = static_cast<int>(status);
  leave(Outcome::Exited);
}

double stacc_now() {
  timespec time{};
  clock_gettime(CLOCK_REALTIME, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

int64_t stacc_rand(int64_t limit) {
  if (limit <= 0) {
    fail("{word} takes a limit of at least 1, so {0} is out of range", integerValue(limit));
    return 0;
  }
  if (!isSeeded)
    seedUnpredictably();
  // Lemire's method: scale by multiplying, and reject the few draws that would bias the result.
  const auto range = static_cast<uint64_t>(limit);
  for (;;) {
    const auto product = static_cast<unsigned __int128>(nextRandom()) * range;
    const auto low = static_cast<uint64_t>(product);
    if (low >= range || low >= -range % range)
      return static_cast<int64_t>(product >> 64);
  }
}

void stacc_seed(int64_t seed) {
  randomState = seed;
  isSeeded = true;
}

} // namespace stacc::rt
