# The licences of the libraries that the tools and the runtime contain ask for their notices to
# travel with them. The texts are those of the Debian packages that the build links.

set(notices "${CMAKE_CURRENT_BINARY_DIR}/third-party")
file(REMOVE_RECURSE "${notices}")
file(MAKE_DIRECTORY "${notices}")

execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=libstdc++.a OUTPUT_VARIABLE archive)
string(REGEX REPLACE ".*/([0-9]+)/libstdc.*" "\\1" gcc_version "${archive}")

set(STACC_MISSING_NOTICES "")
foreach(package llvm-19-dev libcli11-dev libfmt-dev libutf8proc-dev libpcre2-dev libedit-dev
                libbsd-dev libncurses-dev libzstd-dev zlib1g-dev libstdc++-${gcc_version}-dev)
  if(NOT EXISTS "/usr/share/doc/${package}/copyright")
    list(APPEND STACC_MISSING_NOTICES "${package}")
    continue()
  endif()
  file(READ "/usr/share/doc/${package}/copyright" text)
  # Debian only points at the commonest licences, and a tarball may go where they are not.
  string(REGEX MATCHALL "/usr/share/common-licenses/[-.A-Za-z0-9]*[A-Za-z0-9]" cited "${text}")
  list(REMOVE_DUPLICATES cited)
  foreach(path IN LISTS cited)
    file(READ "${path}" licence)
    string(APPEND text "\n\n==== The text of ${path} ====\n\n${licence}")
  endforeach()
  file(WRITE "${notices}/${package}" "${text}")
endforeach()

# Debian's list leaves out these parts of LLVM, whose notices open their headers.
foreach(part ConvertUTF xxhash)
  find_file(STACC_${part}_HEADER llvm/Support/${part}.h PATHS ${LLVM_INCLUDE_DIRS} NO_DEFAULT_PATH REQUIRED)
  file(READ "${STACC_${part}_HEADER}" text)
  string(FIND "${text}" "\n#ifndef" end)
  string(SUBSTRING "${text}" 0 ${end} text)
  file(WRITE "${notices}/llvm-${part}" "${text}")
endforeach()

install(DIRECTORY "${notices}" DESTINATION share/doc/stacc)
install(FILES copyright DESTINATION share/doc/stacc)
