# Executables link this archive with plain `cc`, so it must need nothing but libc and libm.

add_executable(stacc_make_unicode_tables values/MakeUnicodeTables.cpp)
target_link_libraries(stacc_make_unicode_tables PRIVATE stacc::utf8proc)
set_target_properties(stacc_make_unicode_tables PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                           "${CMAKE_CURRENT_BINARY_DIR}")
add_custom_command(
  OUTPUT UnicodeTables.inc
  COMMAND stacc_make_unicode_tables UnicodeTables.inc
  DEPENDS stacc_make_unicode_tables)

# The archive takes in the objects of PCRE2 and utf8proc. A linker leaves out those that a program
# does not reach, and a program that does reach them needs no more libraries than any other.
find_path(STACC_pcre2_INCLUDE_DIR pcre2.h REQUIRED)
foreach(library pcre2-8 utf8proc)
  find_library(STACC_${library}_ARCHIVE lib${library}.a REQUIRED)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${STACC_${library}_ARCHIVE}")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${library}")
  if("${STACC_${library}_ARCHIVE}" IS_NEWER_THAN "${folder}")
    file(REMOVE_RECURSE "${folder}")
    file(MAKE_DIRECTORY "${folder}")
    execute_process(COMMAND "${CMAKE_AR}" x "${STACC_${library}_ARCHIVE}" WORKING_DIRECTORY "${folder}"
                            COMMAND_ERROR_IS_FATAL ANY)
  endif()
  file(GLOB objects "${folder}/*.o")
  list(APPEND adopted_objects ${objects})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER sources EXCLUDE REGEX "/MakeUnicodeTables\\.cpp$")
stacc_add_library(runtime ${sources} UnicodeTables.inc ${adopted_objects})
target_include_directories(stacc_runtime SYSTEM PRIVATE "${STACC_pcre2_INCLUDE_DIR}"
                                                        "${STACC_utf8proc_INCLUDE_DIR}")
# Only its header: Slang loads the library while it runs.
find_path(STACC_curl_INCLUDE_DIR curl/curl.h REQUIRED)
target_include_directories(stacc_runtime SYSTEM PRIVATE "${STACC_curl_INCLUDE_DIR}")
target_include_directories(stacc_runtime PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_include_directories(stacc_runtime SYSTEM
                           PRIVATE $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_options(stacc_runtime PRIVATE -fPIE -fno-strict-aliasing -fno-math-errno)
set_target_properties(stacc_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY
                                               "${PROJECT_BINARY_DIR}/${STACC_RUNTIME_DIR}")

# Executables that use big integers link GMP. Whatever is linked in this build loads it on first use.
find_path(STACC_gmp_INCLUDE_DIR gmp.h REQUIRED)
stacc_add_library(lazy_gmp big/lazy/LazyGmp.cpp DEPENDS stacc_runtime)
target_include_directories(stacc_lazy_gmp SYSTEM PRIVATE "${STACC_gmp_INCLUDE_DIR}")
target_include_directories(stacc_runtime SYSTEM PRIVATE "${STACC_gmp_INCLUDE_DIR}")
target_link_libraries(stacc_runtime INTERFACE stacc_lazy_gmp)
