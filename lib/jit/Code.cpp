#include "lib/jit/Code.h"

#include <cstring>
#include <type_traits>

namespace stacc::jit {
namespace {

/// Lists the fields once, for both directions.
template <typename Stream, typename Value>
void transfer(Stream &stream, Value &value) {
  using Plain = std::remove_const_t<Value>;
  const auto fields = [&](auto &...parts) { (transfer(stream, parts), ...); };
  if constexpr (std::is_same_v<Plain, Code>) {
    fields(value.image, value.constantCount, value.plan.points, value.plan.cells,
           value.plan.scratchWords, value.fingerprint, value.pieces, value.outrunCount);
  } else if constexpr (std::is_same_v<Plain, Piece>) {
    fields(value.tier, value.points, value.object);
  } else if constexpr (std::is_same_v<Plain, codegen::Point>) {
    fields(value.function, value.header, value.outer, value.stepSize, value.functionSize,
           value.promise, value.isTopLevel, value.isOptimizable);
  } else if constexpr (std::is_scalar_v<Plain>) {
    stream.bytes(&value, sizeof value);
  } else if constexpr (std::is_same_v<Plain, std::string>) {
    stream.length(value);
    stream.bytes(value.data(), value.size());
  } else {
    stream.length(value);
    for (auto &item : value)
      transfer(stream, item);
  }
}

struct Writer {
  void bytes(const void *data, size_t size) { all.append(static_cast<const char *>(data), size); }
  void length(const auto &items) {
    const uint64_t count = items.size();
    bytes(&count, sizeof count);
  }

  std::string all;
};

struct Reader {
  void bytes(void *data, size_t size) {
    isSound &= size <= rest.size();
    if (!isSound)
      return;
    std::memcpy(data, rest.data(), size);
    rest.remove_prefix(size);
  }
  void length(auto &items) {
    uint64_t count = 0;
    bytes(&count, sizeof count);
    isSound &= count <= rest.size();
    items.resize(isSound ? count : 0);
  }

  std::string_view rest;
  bool isSound = true;
};

} // namespace

std::string serialize(const Code &code) {
  Writer writer;
  transfer(writer, code);
  return std::move(writer.all);
}

std::optional<Code> deserialize(std::string_view bytes) {
  Reader reader{bytes};
  Code code;
  transfer(reader, code);
  if (!reader.isSound || !reader.rest.empty())
    return std::nullopt;
  return code;
}

} // namespace stacc::jit
