autocmd BufNewFile,BufRead *.stacc setlocal filetype=stacc
autocmd BufRead * if getline(1) =~# '^#!.*\<stacc\>' | setlocal filetype=stacc | endif
