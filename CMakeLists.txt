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

stacc_add_folders(runtime lib/* tools test packaging)
