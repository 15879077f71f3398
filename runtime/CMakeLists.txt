# Executables link this archive with plain `cc`, so it must need nothing but libc and libm.

add_executable(stacc_make_unicode_tables MakeUnicodeTables.cpp)
target_link_libraries(stacc_make_unicode_tables PRIVATE stacc::utf8proc)
set_target_properties(stacc_make_unicode_tables PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                           "${CMAKE_CURRENT_BINARY_DIR}")
add_custom_command(
  OUTPUT UnicodeTables.inc
  COMMAND stacc_make_unicode_tables UnicodeTables.inc
  DEPENDS stacc_make_unicode_tables)

stacc_add_library(
  runtime
  Bytes.cpp
  Compare.cpp
  Descriptor.cpp
  Diagnostic.cpp
  Dict.cpp
  Encoding.cpp
  Error.cpp
  Files.cpp
  FormatFloat.cpp
  Image.cpp
  Input.cpp
  Keys.cpp
  List.cpp
  Math.cpp
  Memory.cpp
  MemoryLimit.cpp
  Numbers.cpp
  Output.cpp
  Process.cpp
  Run.cpp
  Sequence.cpp
  Show.cpp
  Sort.cpp
  Stack.cpp
  Start.cpp
  String.cpp
  StringIndex.cpp
  Text.cpp
  Trace.cpp
  Unicode.cpp
  UnicodeTables.inc
  Value.cpp)
target_sources(stacc_runtime PRIVATE stacklang/Operators.cpp stacklang/Printing.cpp
                                     stacklang/Shuffles.cpp zorth/Characters.cpp)
target_sources(stacc_runtime PRIVATE sofun/Arguments.cpp sofun/Datastacks.cpp slang/Console.cpp
                                     slang/Curl.cpp slang/Read.cpp)
# Only its header: Slang loads the library while it runs.
find_path(STACC_curl_INCLUDE_DIR curl/curl.h REQUIRED)
target_include_directories(stacc_runtime SYSTEM PRIVATE "${STACC_curl_INCLUDE_DIR}")
target_include_directories(stacc_runtime PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_include_directories(stacc_runtime SYSTEM
                           PRIVATE $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_options(stacc_runtime PRIVATE -fPIE -fno-strict-aliasing -fno-math-errno)
set_target_properties(stacc_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY
                                               "${PROJECT_BINARY_DIR}/${STACC_RUNTIME_DIR}")
