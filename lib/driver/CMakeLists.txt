stacc_add_library(
  driver
  SOURCES Build.cpp Check.cpp Compilation.cpp Format.cpp
          LargeStack.cpp LineStops.cpp Process.cpp Run.cpp
  DEPENDS stacc_codegen stacc::frontend
  PRIVATE stacc::aot stacc::fmt stacc::format stacc::jit stacc::llvm stacc::runtime stacc::sema)
