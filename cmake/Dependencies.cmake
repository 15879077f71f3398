# Third-party libraries, as the targets stacc::llvm, stacc::fmt, stacc::utf8proc and stacc::edit.
# Each is linked statically where the system allows: loading shared libraries would take longer
# than compiling a small program does.

# stacc_import_library(<name> <header> <library>...)
function(stacc_import_library name header)
  find_path(STACC_${name}_INCLUDE_DIR ${header} REQUIRED)
  add_library(stacc::${name} INTERFACE IMPORTED)
  target_include_directories(stacc::${name} INTERFACE "${STACC_${name}_INCLUDE_DIR}")
  foreach(library IN LISTS ARGN)
    find_library(STACC_${library}_LIBRARY NAMES lib${library}.a ${library} REQUIRED)
    target_link_libraries(stacc::${name} INTERFACE "${STACC_${library}_LIBRARY}")
  endforeach()
endfunction()

stacc_import_library(utf8proc utf8proc.h utf8proc)
stacc_import_library(edit histedit.h edit tinfo)
if(STACC_edit_LIBRARY MATCHES "\\.a$")
  # An archive does not say what it needs; Debian's libedit needs libbsd.
  find_library(STACC_bsd_LIBRARY libbsd.a)
  if(STACC_bsd_LIBRARY)
    # The C library goes first, or libbsd's stand-ins would replace its getentropy and others.
    # g++ would move a plain -lc to the end.
    target_link_libraries(stacc::edit INTERFACE -Wl,-lc "${STACC_bsd_LIBRARY}")
  endif()
endif()

find_package(CLI11 2.1 REQUIRED)

find_package(fmt 9 REQUIRED)
if(fmt_VERSION_MAJOR EQUAL 9)
  add_library(stacc_fmt STATIC cmake/StaticFmt.cpp)
  target_include_directories(stacc_fmt SYSTEM
                             PUBLIC $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
else()
  add_library(stacc_fmt INTERFACE)
  target_link_libraries(stacc_fmt INTERFACE fmt::fmt-header-only)
endif()
add_library(stacc::fmt ALIAS stacc_fmt)

find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19)
llvm_map_components_to_libnames(llvm_libraries nativecodegen passes orcjit)
get_target_property(support_needs LLVMSupport INTERFACE_LINK_LIBRARIES)
find_library(STACC_z_LIBRARY NAMES libz.a z)
find_library(STACC_zstd_LIBRARY NAMES libzstd.a zstd)
list(TRANSFORM support_needs REPLACE "^ZLIB::ZLIB$" "${STACC_z_LIBRARY}")
list(TRANSFORM support_needs REPLACE "^zstd::libzstd_shared$" "${STACC_zstd_LIBRARY}")
set_target_properties(LLVMSupport PROPERTIES INTERFACE_LINK_LIBRARIES "${support_needs}")
add_library(stacc::llvm INTERFACE IMPORTED)
target_include_directories(stacc::llvm INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(stacc::llvm INTERFACE ${llvm_libraries})
