stacc_add_library(
  sema
  SOURCES Bindings.cpp Captures.cpp Checker.cpp Choices.cpp Combinators.cpp Containers.cpp Flow.cpp
          PlainWords.cpp Records.cpp StackLog.cpp StackRecorder.cpp Summary.cpp Suspicions.cpp
          Symbols.cpp Traps.cpp Types.cpp Undefined.cpp Walker.cpp
  DEPENDS stacc::ast stacc::support
  PRIVATE stacc::fmt stacc::library stacc::utf8proc)
