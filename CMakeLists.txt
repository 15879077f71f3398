cmake_minimum_required(VERSION 3.25)

include(cmake/Toolchain.cmake)
project(
  Stacc
  VERSION 0.1.0
  DESCRIPTION "An optimising compiler for a small concatenative language"
  LANGUAGES C CXX)

include(cmake/Options.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
enable_testing()

# Every folder with a CMakeLists.txt joins the build, and adds its own subfolders.
file(GLOB folders CONFIGURE_DEPENDS runtime/CMakeLists.txt lib/*/CMakeLists.txt
     tools/*/CMakeLists.txt test/CMakeLists.txt)
list(TRANSFORM folders REPLACE "/CMakeLists.txt$" "")
foreach(folder IN LISTS folders)
  add_subdirectory("${folder}")
endforeach()
