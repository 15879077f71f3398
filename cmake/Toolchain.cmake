# Defaults that must be set before project() looks for compilers. A choice by the user wins.

if(NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX} AND NOT DEFINED CMAKE_TOOLCHAIN_FILE)
  find_program(STACC_CLANGXX clang++-19)
  if(STACC_CLANGXX)
    set(CMAKE_CXX_COMPILER "${STACC_CLANGXX}")
  endif()
endif()

set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Compiler flags of a Release build")

find_program(STACC_CCACHE ccache)
if(STACC_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  # With a base directory, checkouts in different places share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${CMAKE_SOURCE_DIR}" "${STACC_CCACHE}")
endif()
