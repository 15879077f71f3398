# Syntax files for Vim and VS Code, with the built-in words read from their table.

set(table "${PROJECT_SOURCE_DIR}/lib/ast/Words.def")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${table}")
file(READ "${table}" rows)
string(REGEX MATCHALL "\n(SHUFFLE\\(|RUNTIME\\(|INTRINSIC\\([A-Za-z0-9]+,[ \n]*)\"[^\"]+" words "${rows}")
list(TRANSFORM words REPLACE "^[^\"]*\"" "")

list(JOIN words " " WORD_LIST)
# Escaped once for the regular expression, and once more for JSON.
list(TRANSFORM words REPLACE "[.+*?^$|]" "\\\\\\\\\\0")
list(JOIN words "|" WORD_PATTERN)
set(WORD_END [=[(?![^\\s\\[\\]{}])]=])

foreach(file vim/syntax/stacc.vim vscode/package.json vscode/stacc.tmLanguage.json)
  configure_file(${file}.in ${file} @ONLY)
endforeach()
install(DIRECTORY vim/ "${CMAKE_CURRENT_BINARY_DIR}/vim/" DESTINATION share/vim/vimfiles
        PATTERN *.in EXCLUDE)
install(DIRECTORY vscode "${CMAKE_CURRENT_BINARY_DIR}/vscode" DESTINATION share/stacc
        PATTERN *.in EXCLUDE)
