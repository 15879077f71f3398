stacc_add_library(
  repl
  SOURCES Commands.cpp Completion.cpp Describe.cpp Editor.cpp History.cpp Interrupts.cpp
          KeyBindings.cpp KeptCode.cpp Keyboard.cpp Repl.cpp Session.cpp Snapshot.cpp Steps.cpp Terminal.cpp TerminalGuard.cpp
  DEPENDS stacc::driver
  PRIVATE stacc::edit stacc::fmt stacc::jit stacc::library stacc::runtime stacc::sema)
set_source_files_properties(Repl.cpp PROPERTIES COMPILE_DEFINITIONS
                                                "STACC_VERSION=\"${PROJECT_VERSION}\"")
