# The .deb and the tarball.

set(CPACK_GENERATOR TGZ)
find_program(STACC_SHLIBDEPS dpkg-shlibdeps)
if(STACC_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_NAME stacc)
# Debian insists on an address, and the project has none.
set(CPACK_PACKAGE_CONTACT "The Stacc project <packages@stacc.invalid>"
    CACHE STRING "Who answers for the packages")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "optimising compiler for a small concatenative language")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs Stacc programs with a JIT compiler or at a prompt (stacc), and builds
standalone native executables from them (staccc).")
string(TOLOWER "stacc-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
               CPACK_PACKAGE_FILE_NAME)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
configure_file(FinishPackage.cmake.in FinishPackage.cmake @ONLY)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_BINARY_DIR}/FinishPackage.cmake")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# staccc links with cc. The others are loaded or read only by the programs that reach them: GMP for
# big integers, the time zones for local times, and libcurl for a URL in Slang.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler, libc6-dev, libgmp10")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "tzdata, libcurl4, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, gdb, libgmp-dev")

include(CPack)
