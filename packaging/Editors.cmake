# The files for Vim, Neovim and VS Code, with the built-in words read from their tables.

file(GLOB tables "${PROJECT_SOURCE_DIR}/lib/ast/*Words.def")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tables})
set(rows "")
foreach(table IN LISTS tables)
  file(READ "${table}" text)
  string(APPEND rows "${text}")
endforeach()
# A word's name is the first string of its row.
string(REGEX MATCHALL "\n[A-Z]+\\(([A-Za-z0-9]+,[ \n]*)?\"[^\"]+" words "${rows}")
list(FILTER words EXCLUDE REGEX "^\nSECTION")
list(TRANSFORM words REPLACE "^[^\"]*\"" "")

list(JOIN words " " WORD_LIST)
# Escaped once for the regular expression, and once more for JSON.
list(TRANSFORM words REPLACE "[.+*?^$|]" "\\\\\\\\\\0")
list(JOIN words "|" WORD_PATTERN)
set(declarations record checked-integers foreign)
list(JOIN declarations " " DECLARATION_LIST)
list(JOIN declarations "|" DECLARATION_PATTERN)
set(WORD_END [=[(?![^\\s\\[\\]{}])]=])

# The build folder gets them in the same places as a prefix, so that it can stand in for one.
function(stacc_add_editor_files folder destination)
  set(sources "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
  foreach(file IN LISTS ARGN)
    string(REGEX REPLACE "\\.in$" "" made "${destination}/${file}")
    configure_file("${sources}/${file}" "${PROJECT_BINARY_DIR}/${made}" @ONLY)
    cmake_path(GET made PARENT_PATH parent)
    install(FILES "${PROJECT_BINARY_DIR}/${made}" DESTINATION "${parent}")
  endforeach()
endfunction()

stacc_add_editor_files(vim share/vim/vimfiles ftdetect/stacc.vim ftplugin/stacc.vim
                       indent/stacc.vim lua/stacc.lua syntax/stacc.vim.in)
stacc_add_editor_files(vscode share/stacc/vscode connection.js extension.js features.js
                       language-configuration.json package.json.in stacc.tmLanguage.json.in)
