-- Types a program, and mends it with the keys that the manual sets up.
local function say(...)
  io.stdout:write(table.concat({ ... }, " "), "\n")
end
local function await(what, condition)
  assert(vim.wait(60000, condition, 5), "gave up waiting for " .. what)
end
local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "xt", false)
end
local function line_is(number, text)
  await(text, function() return vim.fn.getline(number) == text end)
end
local function problems()
  return vim.diagnostic.get(0)
end
local function last_hint(buffer)
  if vim.lsp.inlay_hint then
    local hints = vim.lsp.inlay_hint.get({ bufnr = buffer })
    return hints[#hints] and hints[#hints].inlay_hint.label
  end
  local space = vim.api.nvim_get_namespaces()["stacc.hints"]
  local marks = vim.api.nvim_buf_get_extmarks(buffer, space, 0, -1, { details = true })
  return marks[#marks] and marks[#marks][4].virt_text[1][1]
end

local function session()
  local main = vim.api.nvim_get_current_buf()
  type_keys('i"lib.stacc" import<CR>"é😀" 9 doubel 12 gcd .<Esc>')
  await("problems", function() return #problems() == 2 end)
  for _, problem in ipairs(problems()) do
    say("problem:", problem.lnum + 1 .. ":" .. problem.col + 1, problem.message:match("[^\n]*"))
  end

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  type_keys("gra")
  line_is(1, '"std/math" import')
  type_keys("G0fdcwdoub<Esc>")
  local offered
  local ask = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 2, character = 12 } }
  for _, item in ipairs(vim.lsp.buf_request_sync(0, "textDocument/completion", ask, 120000)[1].result.items) do
    offered = item.label == "double" and item.textEdit or offered
  end
  vim.lsp.util.apply_text_edits({ offered }, main, "utf-16")
  await("no problems", function() return #problems() == 0 end)
  say("no problems")

  type_keys("G0fdK")
  await("the hover", function() return #vim.api.nvim_list_wins() == 2 end)
  local card = vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2])
  say(table.concat(vim.api.nvim_buf_get_lines(card, 0, -1, true), "\n"))

  await("a hint", function() return last_hint(main) == "( string )" end)
  say("hint:", last_hint(main))

  type_keys("gd")
  await("the definition", function() return vim.api.nvim_get_current_buf() ~= main end)
  say("definition:", vim.fn.expand("%:t") .. ":" .. vim.fn.line("."))
  vim.ui.input = function(_, confirm) confirm("twice") end
  type_keys("grn")
  line_is(2, "[ 2 * ] 'twice :")
  say("lib.stacc:", vim.fn.getline(2))

  vim.api.nvim_set_current_buf(main)
  type_keys("GI    <Esc>grf")
  line_is(3, '"é😀" 9 twice 12 gcd .')
  for _, line in ipairs(vim.fn.getline(1, "$")) do
    say("main.stacc:", line)
  end
  vim.cmd("silent wall")
end

local finished, fault = pcall(session)
io.stderr:write(fault or "")
vim.cmd(finished and "qall!" or "cquit")
