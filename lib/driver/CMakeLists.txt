stacc_add_library(
  driver
  SOURCES Build.cpp Check.cpp Compilation.cpp JitProgram.cpp Format.cpp
          LargeStack.cpp LineStops.cpp Process.cpp Run.cpp Test.cpp
  DEPENDS stacc_codegen stacc::frontend stacc::jit
  PRIVATE stacc::aot stacc::cache stacc::fmt stacc::format stacc::jit stacc::llvm stacc::runtime stacc::sema)
