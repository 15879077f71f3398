# What `cmake --install` puts in a prefix. Nothing in it knows where the prefix is.

if(NOT TARGET stacc)
  return()
endif()

install(TARGETS stacc staccc DESTINATION bin)
install(TARGETS stacc_runtime DESTINATION ${STACC_RUNTIME_DIR})

configure_file(../runtime/values/printers.py "${PROJECT_BINARY_DIR}/${STACC_GDB_SCRIPT}" COPYONLY)
install(DIRECTORY "${PROJECT_BINARY_DIR}/share/gdb" DESTINATION share)

foreach(tool stacc staccc)
  configure_file(man/${tool}.1.in man/${tool}.1 @ONLY)
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/man/${tool}.1" DESTINATION share/man/man1)
  install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME ${tool})
endforeach()

include(Editors.cmake)

include(CMakePackageConfigHelpers)
configure_package_config_file(cmake/StaccConfig.cmake.in cmake/StaccConfig.cmake
                              INSTALL_DESTINATION lib/cmake/Stacc NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(cmake/StaccConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/cmake/" DESTINATION lib/cmake/Stacc)

install(FILES ../README.md DESTINATION share/doc/stacc OPTIONAL)
install(DIRECTORY ../docs ../examples DESTINATION share/doc/stacc REGEX "\\.py$|__pycache__" EXCLUDE)

include(Notices.cmake)
include(Packages.cmake)
