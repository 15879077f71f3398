stacc_add_library(
  frontend_zorth
  SOURCES Lexer.cpp Memory.cpp Parser.cpp Words.cpp ZorthFrontend.cpp
  DEPENDS stacc::frontend_base
  PRIVATE stacc::sema)
