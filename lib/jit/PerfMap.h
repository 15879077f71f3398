// Names generated code for `perf`, in the file that it looks for: /tmp/perf-PID.map.
#pragma once

namespace llvm::orc {
class ObjectLinkingLayer;
} // namespace llvm::orc

namespace stacc::jit {

/// Lists each function that the layer links, if this process runs under `perf record` or
/// STACC_PERF_MAP is 1.
void describeToPerf(llvm::orc::ObjectLinkingLayer &layer);

} // namespace stacc::jit
