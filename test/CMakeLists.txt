find_program(STACC_LIT NAMES lit.py lit llvm-lit
             HINTS "${LLVM_INSTALL_PREFIX}/build/utils/lit" "${LLVM_TOOLS_BINARY_DIR}")
find_program(STACC_PYTHON python3 HINTS /usr/bin)
if(NOT STACC_LIT OR NOT STACC_PYTHON)
  message(WARNING "The tests need python3 and LLVM's lit, which were not both found")
  return()
endif()

configure_file(harness/lit.in "${PROJECT_BINARY_DIR}/lit" @ONLY)
add_test(NAME lit COMMAND "${PROJECT_BINARY_DIR}/lit" --succinct --verbose --no-progress-bar
                          "--xunit-xml-output=${PROJECT_BINARY_DIR}/test-results.xml"
                          "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(lit PROPERTIES TIMEOUT 7200)

stacc_add_folders(*)
