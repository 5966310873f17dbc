-- Tests both kinds of server in Neovim, set up as the manual says. `ll1` must be on the PATH.
--
-- Usage: nvim --clean --headless -l editors/neovim/test.lua utf-8|utf-16

local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
local editor = dofile(here .. '/editor.lua')
local expect, go, encoding = editor.expect, editor.go, assert(arg[1], 'name an encoding')

--- The blocks of a page of the manual whose opening line starts with `info`, joined.
local function from_manual(page, info)
  local text = table.concat(vim.fn.readfile(here .. '/../../docs/' .. page), '\n')
  return vim.iter(text:gmatch('```' .. vim.pesc(info) .. '[^\n]*\n(.-)```')):join('')
end

local tests = {}
local function test(name, body) table.insert(tests, { name, body }) end

test('a mistake in a grammar shows as it is typed, and has a quick fix', function()
  editor.open('typo.ll1', 'list = "😀" item*;\r\nitem = "x";\r\n')
  assert(vim.lsp.get_clients({ bufnr = 0 })[1].offset_encoding == encoding)
  go('*')
  editor.type('a "é" itme<Esc>')
  expect({ 'itme: `itme` is not defined' }, editor.diagnostics)
  editor.fix('write `item`')
  expect('list = "😀" item* "é" item;\nitem = "x";', editor.text)
  expect({}, editor.diagnostics)
end)

test('names are followed and renamed across an import', function()
  editor.save('lib/values.ll1', '%library;\n/// One value.\nvalue = "1" | "[" value "]";\n')
  editor.open('main.ll1', '%import "lib/values.ll1";\nfile = "😀" value "!";\n')
  local main = vim.api.nvim_get_current_buf()
  go('value "!"')
  local hover = editor.hover()
  for _, part in ipairs({ 'One value.', '{ "1", "[" }', 'FOLLOW', 'enum Value', 'PREDICT' }) do
    assert(hover:find(part, 1, true), hover)
  end
  expect({ '"!"', '"1"', '"["', '"]"', '"😀"', 'file', 'value' }, editor.completions)
  expect({ 'values.ll1:3', 'values.ll1:3', 'main.ll1:2' }, function()
    return editor.places(function(options) vim.lsp.buf.references(nil, options) end)
  end)
  vim.lsp.buf.definition()
  expect('value = "1" | "[" value "]";', vim.api.nvim_get_current_line)
  vim.lsp.buf.rename('datum')
  expect('datum = "1" | "[" datum "]";', vim.api.nvim_get_current_line)
  expect(true, function() return vim.endswith(editor.text(main), 'file = "😀" datum "!";') end)
end)

test('a grammar is formatted, coloured, folded and outlined', function()
  editor.open('untidy.ll1', '%token N=/[0-9]/;\ns="😀" N @One|"b" @Two;\n')
  vim.lsp.buf.format({ timeout_ms = 60000 })
  expect('%token N = /[0-9]/;\ns\n  = "😀" N  @One\n  | "b"     @Two\n  ;', editor.text)
  go('N  @')
  expect('type', editor.highlight)
  expect({ 0, 1, 1, 1, 1 }, editor.fold_levels)
  expect({ 'untidy.ll1:1', 'untidy.ll1:2', 'untidy.ll1:3', 'untidy.ll1:4' }, function()
    return editor.places(vim.lsp.buf.document_symbol)
  end)
end)

test('a textbook grammar shows its conflict', function()
  editor.open('book.bnf', 'S → a b | a c\n')
  expect({ 'a b: on "a", `S` cannot choose between 2 alternatives' }, editor.diagnostics)
end)

local CALC = [[
%token NUMBER = /[0-9]+/;
%token STRING = /"[^"]*"/;
%skip SPACE = /\s+/;
file = statement*;
statement = "print" value ";";
value = NUMBER | STRING | "pi" | "(" value ")" > %left value "plus" value;
]]

test('a file in the language of a grammar is repaired', function()
  editor.save('grammars/calc.ll1', CALC)
  editor.open('broken.calc', 'print ("😀" plus 1;\r\n')
  expect({ ';: expected ")" or "plus", found ";"' }, editor.diagnostics)
  go(';')
  editor.fix('insert ")"')
  expect('print ("😀" plus 1);', editor.text)
  expect({}, editor.diagnostics)
end)

test('such a file has colours, keywords, folds and selections', function()
  editor.open('good.calc', 'print 1;\nprint (\n  "😀" plus 2\n);\n')
  go('plus')
  expect('keyword', editor.highlight)
  expect({ 'plus' }, editor.completions)
  go('2')
  expect({ 'pi' }, editor.completions)
  expect({ 0, 1, 1, 1 }, editor.fold_levels)
  vim.lsp.buf.selection_range(2, 60000)
  expect({ '"😀" plus 2' }, function() return vim.fn.getregion(vim.fn.getpos('v'), vim.fn.getpos('.')) end)
  editor.type('<Esc>')
end)

test('such a file follows a change to the grammar', function()
  editor.open('new.calc', 'print tau;\n')
  expect(1, function() return #editor.diagnostics() end)
  editor.save('grammars/calc.ll1', CALC .. 'value |= "tau";\n')
  expect({}, editor.diagnostics)
  go('tau')
  expect('keyword', editor.highlight)
end)

test('the last step of the second tutorial works', function()
  local page = 'small-language.md'
  editor.save('tiny.ll1', from_manual(page, 'll1 tiny.ll1'))
  assert(loadstring(from_manual(page, 'lua')))()
  editor.open('broken.tiny', from_manual(page, 'text broken.tiny'))
  expect(2, function() return #editor.diagnostics() end)
  editor.type(']d')
  editor.fix('insert ";"')
  expect(1, function() return #editor.diagnostics() end)
end)

-- Its name needs percent-encoding.
local folder = vim.fn.tempname() .. '/a b%é'
vim.fn.mkdir(folder, 'p')
vim.api.nvim_set_current_dir(folder)
vim.cmd('set noswapfile noshowmode foldlevel=99 foldmethod=expr foldexpr=v:lua.vim.lsp.foldexpr()')
vim.cmd('filetype on')
vim.lsp.config('*', { capabilities = { general = { positionEncodings = { encoding } } } })
assert(loadstring(from_manual('editors.md', 'lua')))()

local failures = 0
for name, body in vim.iter(tests):map(unpack) do
  local has_passed, cause = xpcall(body, debug.traceback)
  failures = failures + (has_passed and 0 or 1)
  io.write(has_passed and 'ok: ' or 'FAILED: ', name, '\n', has_passed and '' or cause .. '\n')
end
vim.cmd.cquit({ count = math.min(failures, 1), bang = true })
