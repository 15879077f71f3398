add_executable(stacc_runtime_model Model.cpp)
target_link_libraries(stacc_runtime_model PRIVATE stacc::runtime)
set_target_properties(stacc_runtime_model PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                     "${CMAKE_CURRENT_BINARY_DIR}")
