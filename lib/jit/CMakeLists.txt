stacc_add_library(
  jit
  SOURCES Background.cpp Code.cpp Debugger.cpp Engine.cpp Memory.cpp PerfMap.cpp Schedule.cpp
          Symbols.cpp Trampolines.cpp Unit.cpp
  PRIVATE stacc::llvm stacc::runtime)
# gdb looks these up by name, also in a stripped tool.
target_link_options(stacc_jit INTERFACE "LINKER:--export-dynamic-symbol=__jit_debug_*")
