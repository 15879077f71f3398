# What the languages share; then each language; then the registry, which the tools link.
stacc_add_library(
  frontend_base
  SOURCES Expander.cpp Frontend.cpp
  DEPENDS stacc::ast stacc::support
  PRIVATE stacc::sema)
stacc_add_library(frontend Language.cpp DEPENDS stacc::frontend_base)

foreach(language IN ITEMS stacc stacklang zorth sofun slang)
  add_subdirectory(${language})
  target_link_libraries(stacc_frontend PRIVATE stacc::frontend_${language})
endforeach()
