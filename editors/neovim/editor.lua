-- What the tests do with Neovim. They use its own commands, and look at its buffers and windows.

local editor = {}

--- Only a server that hangs takes this many milliseconds.
local PATIENCE = 60000

--- Waits until `observe` gives `expected`.
function editor.expect(expected, observe)
  local found
  local has_come = vim.wait(PATIENCE, function()
    found = observe()
    return vim.deep_equal(found, expected)
  end, 10)
  assert(has_come, ('expected %s, found %s'):format(vim.inspect(expected), vim.inspect(found)))
end

function editor.save(name, text)
  vim.fn.mkdir(vim.fs.dirname(name), 'p')
  local file = assert(io.open(name, 'wb'))
  file:write(text)
  file:close()
end

--- Saves a file, edits it, and waits for its server.
function editor.open(name, text)
  editor.save(name, text)
  vim.cmd.edit(vim.fn.fnameescape(name))
  editor.expect(1, function() return #vim.lsp.get_clients({ bufnr = 0 }) end)
end

function editor.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), '\n')
end

--- Puts the cursor at the first `text`.
function editor.go(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V\\C' .. text, 'c') > 0, text)
end

function editor.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

--- Each as the text that it marks, and the first line of its message.
function editor.diagnostics()
  local all = vim.diagnostic.get(0)
  table.sort(all, function(a, b) return a.lnum < b.lnum end)
  return vim.tbl_map(function(it)
    local marked = vim.api.nvim_buf_get_text(0, it.lnum, it.col, it.end_lnum, it.end_col, {})
    return table.concat(marked) .. ': ' .. it.message:match('[^\n]*')
  end, all)
end

--- Applies the quick fix with this title at the cursor.
function editor.fix(title)
  vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.title == title end })
end

function editor.hover()
  vim.lsp.buf.hover()
  editor.expect(true, function() return vim.b.lsp_floating_preview ~= nil end)
  local window = vim.b.lsp_floating_preview
  local text = editor.text(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  return text
end

--- The labels offered at the cursor. A script cannot stay in insert mode, which the menu needs.
function editor.completions()
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local items = client:request_sync('textDocument/completion', place, PATIENCE, 0).result
  return vim.tbl_map(function(item) return item.label end, items)
end

--- The type of the semantic token at the cursor.
function editor.highlight()
  return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos() or {}, 1, 'type')
end

function editor.fold_levels()
  return vim.tbl_map(vim.fn.foldlevel, vim.fn.range(1, vim.fn.line('$')))
end

--- Runs a command that fills a list of places, and gives their files and lines.
function editor.places(command)
  local places
  command({ on_list = function(list) places = list.items end })
  editor.expect(true, function() return places ~= nil end)
  return vim.tbl_map(function(it) return vim.fs.basename(it.filename) .. ':' .. it.lnum end, places)
end

return editor
