stacc_add_library(
  sema
  SOURCES Bindings.cpp Captures.cpp Checker.cpp Combinators.cpp Flow.cpp PlainWords.cpp Summary.cpp
          Types.cpp Undefined.cpp Walker.cpp
  DEPENDS stacc::ast stacc::support
  PRIVATE stacc::fmt stacc::utf8proc)
