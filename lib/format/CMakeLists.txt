stacc_add_library(
  format
  SOURCES Format.cpp Layout.cpp Pieces.cpp SavedForm.cpp Spacing.cpp
  DEPENDS stacc::ast stacc::support
  PRIVATE stacc::frontend_stacc stacc::runtime)
