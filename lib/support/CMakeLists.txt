stacc_add_library(
  support
  SOURCES Diagnostics.cpp SourceLoader.cpp Text.cpp
  PRIVATE stacc::fmt stacc::utf8proc $<TARGET_NAME_IF_EXISTS:stacc::runtime>)
