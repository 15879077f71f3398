stacc_add_library(
  lsp
  SOURCES Analysis.cpp Channel.cpp Completion.cpp Description.cpp Documents.cpp Formatting.cpp
          Hover.cpp Imports.cpp Lines.cpp Navigation.cpp Outline.cpp Problems.cpp Protocol.cpp
          Rename.cpp Server.cpp Uses.cpp Workspace.cpp
  PRIVATE stacc::fmt stacc::format stacc::frontend stacc::frontend_stacc stacc::library stacc::llvm
          stacc::runtime stacc::sema)
