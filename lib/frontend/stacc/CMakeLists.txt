stacc_add_library(
  frontend_stacc
  SOURCES Brackets.cpp BuiltinWords.cpp Declarations.cpp FileScope.cpp Hints.cpp Lexer.cpp
          LibraryModules.cpp Literals.cpp Modules.cpp Parser.cpp StaccFrontend.cpp UndefinedWords.cpp
  DEPENDS stacc::frontend_base
  PRIVATE stacc::fmt stacc::foreign stacc::library stacc::sema stacc::utf8proc)
