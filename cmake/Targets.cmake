# stacc_add_library(<name> [SOURCES] <source>... [DEPENDS <target>...] [PRIVATE <target>...])
#
# The library of one folder, as the target stacc_<name> and its alias stacc::<name>. DEPENDS lists
# what its headers include, and PRIVATE what only its sources do.
function(stacc_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;DEPENDS;PRIVATE")
  add_library(stacc_${name} STATIC ${arg_UNPARSED_ARGUMENTS} ${arg_SOURCES})
  add_library(stacc::${name} ALIAS stacc_${name})
  target_compile_options(stacc_${name} PRIVATE -fno-exceptions -fno-rtti)
  # The C++ library's checks report through that library, which the runtime must do without.
  if(STACC_ASSERTIONS AND NOT name STREQUAL "runtime")
    target_compile_definitions(stacc_${name} PRIVATE _GLIBCXX_ASSERTIONS)
  endif()
  target_link_libraries(stacc_${name} PUBLIC ${arg_DEPENDS} PRIVATE ${arg_PRIVATE})
endfunction()

# stacc_add_folders(<pattern>...)
#
# Adds, pattern by pattern, every folder that matches and has a CMakeLists.txt.
function(stacc_add_folders)
  foreach(pattern IN LISTS ARGN)
    file(GLOB lists CONFIGURE_DEPENDS ${pattern}/CMakeLists.txt)
    foreach(list IN LISTS lists)
      cmake_path(GET list PARENT_PATH folder)
      add_subdirectory("${folder}")
    endforeach()
  endforeach()
endfunction()
