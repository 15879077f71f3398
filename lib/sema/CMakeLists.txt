stacc_add_library(
  sema
  SOURCES Captures.cpp Undefined.cpp
  DEPENDS stacc::ast stacc::support
  PRIVATE stacc::fmt stacc::utf8proc)
