file(GLOB sources CONFIGURE_DEPENDS *.cpp)
stacc_add_library(
  passes
  SOURCES ${sources}
  DEPENDS stacc::ir
  PRIVATE stacc::fmt)
