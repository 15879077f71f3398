stacc_add_library(aot Cpu.cpp Depfile.cpp Libraries.cpp Linker.cpp OutputFile.cpp
                  PRIVATE stacc::fmt stacc::llvm stacc::runtime)

set(linker cc)
if(STACC_SANITIZER_FLAG)
  # Only the compiler that instrumented the runtime has the matching sanitizer libraries.
  set(linker "${CMAKE_CXX_COMPILER} ${STACC_SANITIZER_FLAG} ${STACC_LINKER_FLAG}")
endif()
set_property(
  SOURCE Linker.cpp
  PROPERTY COMPILE_DEFINITIONS "STACC_DEFAULT_LINKER=\"${linker}\""
           "STACC_GDB_SCRIPT=\"${STACC_GDB_SCRIPT}\""
           "STACC_RUNTIME_LIBRARY=\"${STACC_RUNTIME_DIR}/$<TARGET_FILE_NAME:stacc_runtime>\"")
