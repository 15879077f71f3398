" Indents as `stacc --format` does, by the innermost bracket that is still open.
if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=StaccIndent() indentkeys=0],0},!^F,o,O
let b:undo_indent = 'setlocal indentexpr< indentkeys<'

function! s:IsText(line, column) abort
  return synIDattr(synID(a:line, a:column, 0), 'name') =~# 'String\|Escape\|Comment'
endfunction

" Moves the cursor to the bracket that is open before it. Gives its line, or 0.
function! s:FindOpener() abort
  return searchpair('[[{]', '', '[]}]', 'bW', 's:IsText(line("."), col("."))', 0, 200)
endfunction

function! StaccIndent() abort
  " White space inside a string belongs to the program.
  if s:IsText(v:lnum, 1) && getline(v:lnum) !~# '^\%(["(!]\|--\)'
    return -1
  endif
  call cursor(v:lnum, 1)
  let l:line = s:FindOpener()
  if l:line == 0
    return 0
  endif
  let l:hangs = strpart(getline(l:line), col('.') - 1) =~# '^{\s*\%(--\)\@!\S' && virtcol('.') <= 41
  let l:base = l:hangs ? virtcol('.') - 1 : indent(l:line)
  return getline(v:lnum) =~# '^\s*[]}]' ? l:base : l:base + shiftwidth()
endfunction
