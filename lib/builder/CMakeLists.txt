file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
stacc_add_library(
  builder
  SOURCES ${sources}
  DEPENDS stacc::ir stacc::llvm
  PRIVATE stacc::fmt stacc::foreign)
