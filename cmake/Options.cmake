# The build's switches, and the flags that every target shares.

option(STACC_WERROR "Treat compiler warnings as errors" OFF)
option(STACC_ASSERTIONS "Check the compiler's and the runtime's invariants" OFF)
option(STACC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(STACC_SANITIZE_THREADS "Build with ThreadSanitizer" OFF)
option(STACC_FUZZ "Instrument the code for libFuzzer, and link the fuzzer" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${STACC_WERROR})

# The build tree is laid out as an installed one is, so the tools find the runtime in one way.
set(STACC_RUNTIME_DIR lib/stacc)
# With the prefix /usr, gdb trusts a script here, and loads this one for /usr/bin/stacc unasked.
set(STACC_GDB_SCRIPT share/gdb/auto-load/usr/bin/stacc-gdb.py)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

include_directories("${PROJECT_SOURCE_DIR}")
add_compile_options(-Wall -Wextra -ffunction-sections -fdata-sections)
add_link_options(LINKER:--gc-sections LINKER:--as-needed)

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=lld STACC_HAVE_LLD)
if(STACC_HAVE_LLD)
  set(STACC_LINKER_FLAG -fuse-ld=lld)
  add_link_options(${STACC_LINKER_FLAG})
endif()

if(STACC_ASSERTIONS)
  add_compile_options(-UNDEBUG)
endif()

if(STACC_SANITIZE)
  set(STACC_SANITIZER_FLAG -fsanitize=address,undefined)
  add_compile_options(${STACC_SANITIZER_FLAG} -fno-sanitize=vptr -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1 -O1 -UNDEBUG)
  # This check reads the bytes before a function, which generated code does not have.
  add_compile_options($<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=function>)
  add_link_options(${STACC_SANITIZER_FLAG})
endif()

if(STACC_SANITIZE_THREADS)
  set(STACC_SANITIZER_FLAG -fsanitize=thread)
  add_compile_options(${STACC_SANITIZER_FLAG} -g1 -O0 -UNDEBUG)
  add_link_options(${STACC_SANITIZER_FLAG})
endif()

if(STACC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
