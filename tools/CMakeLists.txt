add_library(stacc_command_line STATIC common/CommandLine.cpp)
target_link_libraries(stacc_command_line PUBLIC stacc::driver CLI11::CLI11)
target_compile_definitions(stacc_command_line PUBLIC "STACC_VERSION=\"${PROJECT_VERSION}\"")

if(NOT TARGET stacc_codegen)
  return()
endif()

foreach(tool stacc staccc)
  add_executable(${tool} ${tool}/Main.cpp)
  target_link_libraries(${tool} PRIVATE stacc_command_line)
  # Relocating LLVM's tables and loading libstdc++ would double the time to start.
  target_link_options(${tool} PRIVATE -no-pie -static-libstdc++ -static-libgcc)
endforeach()
target_link_libraries(stacc PRIVATE stacc::lsp stacc::repl)
add_dependencies(staccc stacc_runtime)
