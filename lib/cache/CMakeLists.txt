stacc_add_library(
  cache
  SOURCES Key.cpp Store.cpp
  DEPENDS stacc::ast
  PRIVATE stacc::llvm)
# Keys name the compiler by it.
target_link_options(stacc_cache INTERFACE LINKER:--build-id=sha1)
