stacc_add_library(
  frontend_stacklang
  SOURCES Parser.cpp Scopes.cpp StacklangFrontend.cpp Translator.cpp Words.cpp
  DEPENDS stacc::frontend_base
  PRIVATE stacc::utf8proc)
