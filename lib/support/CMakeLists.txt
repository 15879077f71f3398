stacc_add_library(
  support
  SOURCES Diagnostics.cpp SourceLoader.cpp Text.cpp
  PRIVATE stacc::fmt stacc::utf8proc stacc::runtime)
