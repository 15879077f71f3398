# The .deb and the tarball.

set(CPACK_GENERATOR TGZ)
find_program(STACC_SHLIBDEPS dpkg-shlibdeps)
if(STACC_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_NAME stacc)
set(CPACK_PACKAGE_CONTACT "The Stacc project")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs Stacc programs with a JIT compiler or at a prompt (stacc), and builds
standalone native executables from them (staccc).")
string(TOLOWER "stacc-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}"
               CPACK_PACKAGE_FILE_NAME)
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# staccc links with cc, and Slang loads libcurl to read a URL.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler, libc6-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcurl4, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, gdb")

include(CPack)
