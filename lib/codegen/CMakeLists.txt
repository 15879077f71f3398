stacc_add_library(
  codegen
  SOURCES Backend.cpp
          Calls.cpp
          Compiler.cpp
          DebugInfo.cpp
          FunctionLowering.cpp
          Heap.cpp
          ImageBuilder.cpp
          Inliner.cpp
          Lists.cpp
          ModuleLowering.cpp
          Objects.cpp
          Optimizer.cpp
          Scalars.cpp
          ViewPlan.cpp
  DEPENDS stacc::ast
  PRIVATE stacc::ir stacc::llvm)
