file(GLOB sources CONFIGURE_DEPENDS *.cpp analysis/*.cpp builder/*.cpp passes/*.cpp)
stacc_add_library(
  ir
  SOURCES ${sources}
  DEPENDS stacc::ast stacc::image
  PRIVATE stacc::fmt)
