stacc_add_library(library Folder.cpp Index.cpp Primitives.cpp DEPENDS stacc::ast)
set_property(SOURCE Folder.cpp PROPERTY COMPILE_DEFINITIONS
                                        "STACC_LIBRARY_DIR=\"${STACC_RUNTIME_DIR}/std\"")

# A link, so that a checkout's tools see each edit of a module at once.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${STACC_RUNTIME_DIR}")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/runtime/std" "${PROJECT_BINARY_DIR}/${STACC_RUNTIME_DIR}/std"
     SYMBOLIC)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/runtime/std" DESTINATION ${STACC_RUNTIME_DIR})

add_executable(stacc_library_page WritePage.cpp)
target_link_libraries(stacc_library_page PRIVATE stacc::library)
# One folder deep, as the tools are, so that it finds the modules as they do.
set_target_properties(stacc_library_page PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                    "${PROJECT_BINARY_DIR}/libexec")
