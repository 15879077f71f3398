-- Runs `stacc --lsp` for each Stacc buffer, in Neovim 0.7 or later.
local M = {}

local api = vim.api
local hints = api.nvim_create_namespace("stacc.hints")

-- Neovim has inlay hints of its own from 0.10 on.
local function draw_hints(client, buffer)
  local tick = api.nvim_buf_get_changedtick(buffer)
  local past_end = { line = api.nvim_buf_line_count(buffer), character = 0 }
  local params = {
    textDocument = { uri = vim.uri_from_bufnr(buffer) },
    range = { start = { line = 0, character = 0 }, ["end"] = past_end },
  }
  client.request("textDocument/inlayHint", params, function(_, found)
    if not api.nvim_buf_is_loaded(buffer) or api.nvim_buf_get_changedtick(buffer) ~= tick then
      return
    end
    api.nvim_buf_clear_namespace(buffer, hints, 0, -1)
    for _, hint in ipairs(found or {}) do
      local mark = { virt_text = { { hint.label, "NonText" } }, hl_mode = "combine", priority = 1 }
      api.nvim_buf_set_extmark(buffer, hints, hint.position.line, 0, mark)
    end
  end, buffer)
end

-- The server publishes problems whenever what it knows of a buffer changes.
local function publish_and_draw_hints(fault, result, context, config)
  vim.lsp.handlers[context.method](fault, result, context, config)
  local client = vim.lsp.get_client_by_id(context.client_id)
  local buffer = vim.uri_to_bufnr(result.uri)
  if client and api.nvim_buf_is_loaded(buffer) then
    draw_hints(client, buffer)
  end
end

-- Neovim does this itself from 0.11 on.
local function add_import(event)
  local done = vim.v.completed_item
  local data = type(done.user_data) == "table" and done.user_data or {}
  local edits = vim.tbl_get(data, "nvim", "lsp", "completion_item", "additionalTextEdits")
  if edits then
    vim.lsp.util.apply_text_edits(edits, event.buf, "utf-16")
  end
end

local function map_keys(buffer)
  local lsp = vim.lsp.buf
  local actions = {
    K = lsp.hover,
    gd = lsp.definition,
    grr = lsp.references,
    grn = lsp.rename,
    gra = lsp.code_action,
    gO = lsp.document_symbol,
    grf = lsp.format or lsp.formatting,
  }
  for keys, action in pairs(actions) do
    if vim.fn.maparg(keys, "n") == "" then
      vim.keymap.set("n", keys, action, { buffer = buffer })
    end
  end
end

local function on_attach(client, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  if vim.lsp.inlay_hint then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  if vim.fn.has("nvim-0.11") == 1 then
    vim.lsp.completion.enable(true, client.id, buffer)
  else
    local group = api.nvim_create_augroup("stacc.completion." .. buffer, {})
    api.nvim_create_autocmd("CompleteDone", { group = group, buffer = buffer, callback = add_import })
  end
end

function M.setup()
  local server = {
    name = "stacc",
    cmd = { "stacc", "--lsp" },
    root_dir = vim.fn.getcwd(),
    on_attach = on_attach,
  }
  if not vim.lsp.inlay_hint then
    server.handlers = { ["textDocument/publishDiagnostics"] = publish_and_draw_hints }
  end
  local id
  api.nvim_create_autocmd("FileType", {
    group = api.nvim_create_augroup("stacc", {}),
    pattern = "stacc",
    callback = function(event)
      -- The code in a hover is Stacc too, but is no program.
      if vim.bo[event.buf].buftype ~= "" then
        return
      end
      if vim.lsp.start then
        vim.lsp.start(server)
      else
        id = id or vim.lsp.start_client(server)
        vim.lsp.buf_attach_client(event.buf, id)
      end
      map_keys(event.buf)
    end,
  })
end

return M
