file(GLOB sources CONFIGURE_DEPENDS *.cpp tiers/*.cpp)
stacc_add_library(
  codegen
  SOURCES ${sources}
  DEPENDS stacc::ast
  PRIVATE stacc::builder stacc::foreign stacc::passes stacc::llvm)
