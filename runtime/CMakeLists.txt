# Executables link this archive with plain `cc`, so it must need nothing but libc and libm.

add_executable(stacc_make_unicode_tables values/MakeUnicodeTables.cpp)
target_link_libraries(stacc_make_unicode_tables PRIVATE stacc::utf8proc)
set_target_properties(stacc_make_unicode_tables PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                           "${CMAKE_CURRENT_BINARY_DIR}")
add_custom_command(
  OUTPUT UnicodeTables.inc
  COMMAND stacc_make_unicode_tables UnicodeTables.inc
  DEPENDS stacc_make_unicode_tables)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/MakeUnicodeTables\\.cpp$")
stacc_add_library(runtime ${sources} UnicodeTables.inc)
# Only its header: Slang loads the library while it runs.
find_path(STACC_curl_INCLUDE_DIR curl/curl.h REQUIRED)
target_include_directories(stacc_runtime SYSTEM PRIVATE "${STACC_curl_INCLUDE_DIR}")
target_include_directories(stacc_runtime PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_include_directories(stacc_runtime SYSTEM
                           PRIVATE $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_options(stacc_runtime PRIVATE -fPIE -fno-strict-aliasing -fno-math-errno)
set_target_properties(stacc_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY
                                               "${PROJECT_BINARY_DIR}/${STACC_RUNTIME_DIR}")
