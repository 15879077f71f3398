" Writes the kind of each word of the buffer to the file `colours`, a line for each line.
let s:lines = []
for s:row in range(1, line('$'))
  let s:kinds = split(getline(s:row))
  let s:column = 1
  for s:index in range(len(s:kinds))
    let s:group = synIDattr(synID(s:row, s:column, 1), 'name')
    let s:column += len(s:kinds[s:index]) + 1
    let s:kinds[s:index] = empty(s:group) ? 'plain' : tolower(s:group[len('stacc'):])
  endfor
  call add(s:lines, join(s:kinds))
endfor
call writefile(s:lines, 'colours')
quit
