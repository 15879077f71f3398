stacc_add_library(
  frontend_slang
  SOURCES Lexer.cpp SlangFrontend.cpp
  DEPENDS stacc::frontend_base
  PRIVATE stacc::fmt)
