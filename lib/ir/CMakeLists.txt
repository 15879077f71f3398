file(GLOB sources CONFIGURE_DEPENDS *.cpp analysis/*.cpp types/*.cpp)
stacc_add_library(
  ir
  SOURCES ${sources}
  DEPENDS stacc::ast stacc::image
  PRIVATE stacc::fmt)
