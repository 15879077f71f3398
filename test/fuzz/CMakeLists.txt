# Every build compiles the target, so that it stays current; only `./dev fuzz` links it.
add_library(stacc_fuzz_target OBJECT Frontends.cpp)
target_compile_options(stacc_fuzz_target PRIVATE -fno-exceptions -fno-rtti)
target_link_libraries(stacc_fuzz_target PUBLIC stacc::frontend stacc::sema)

if(STACC_FUZZ)
  add_executable(stacc_fuzz)
  target_link_libraries(stacc_fuzz PRIVATE stacc_fuzz_target)
  target_link_options(stacc_fuzz PRIVATE -fsanitize=fuzzer LINKER:--wrap=open)
endif()
