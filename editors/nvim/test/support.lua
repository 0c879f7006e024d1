-- What the tests share. Each test file runs in a Neovim of its own, with the server on the PATH.
local M = {}

local patience_ms = tonumber(vim.env.PATIENCE_MS) or 120000

local uv = vim.uv or vim.loop
local is_current = vim.fn.has("nvim-0.11") == 1
M.is_current = is_current

-- Neovim keeps quiet about a deprecated call until shortly before it goes.
local deprecated = {}
vim.deprecate = function(name)
  if debug.getinfo(3, "S").source:find("editors/nvim/l") then
    table.insert(deprecated, name)
  end
end

M.messages = {}
vim.notify = function(message)
  table.insert(M.messages, message)
end

M.program = {
  "slots(slot(_), slot(_)).",
  "fill(slot(left), slot(right)).",
  "",
  "main :-",
  "    slots(A, B),",
  "    fill(A, B).",
}
M.aliasing_fact = "slots(slot(V), slot(V))."

function M.equal(actual, expected, what)
  if not vim.deep_equal(actual, expected) then
    error(("%s: got %s, want %s"):format(what, vim.inspect(actual), vim.inspect(expected)), 2)
  end
end

-- Waits until observe() gives a text that holds the wanted one, or else a value that equals it.
function M.await(what, observe, wanted)
  local seen
  local deadline = uv.hrtime() + patience_ms * 1e6
  while uv.hrtime() < deadline do
    seen = observe()
    if vim.deep_equal(seen, wanted) or (type(seen) == "string" and seen:find(wanted, 1, true)) then
      return seen
    end
    vim.wait(20)
  end
  M.equal(seen, wanted, what)
end

-- Writes the files into a new folder, whose name has a space and an accent.
function M.project(files)
  local root = vim.fn.tempname() .. "/café project"
  vim.fn.mkdir(root, "p")
  for path, lines in pairs(files) do
    vim.fn.mkdir(vim.fn.fnamemodify(root .. "/" .. path, ":h"), "p")
    vim.fn.writefile(lines, root .. "/" .. path)
  end
  return root
end

function M.edit(path)
  vim.cmd("edit " .. vim.fn.fnameescape(path))
  local settled = false
  vim.schedule(function()
    settled = true
  end)
  M.await("the end of scheduled work", function()
    return settled
  end, true)
end

-- Every client that Neovim has for the current buffer, stopping ones included.
function M.attached()
  return vim.tbl_values(is_current and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0))
end

function M.running()
  -- Neovim 0.7 goes on listing a client that was stopped while it started.
  return #vim.tbl_filter(function(client)
    return is_current or not client.is_stopped()
  end, (vim.lsp.get_clients or vim.lsp.get_active_clients)())
end

function M.client()
  M.await("whether the buffer has one client, which is ready", function()
    local attached = M.attached()
    return #attached == 1 and attached[1].initialized and attached[1] == require("prolog-shlsp.client").of(0)
  end, true)
  return M.attached()[1]
end

function M.call(client, method, ...)
  if is_current then
    return client[method](client, ...)
  end
  return client[method](...)
end

-- Runs the block of docs/editors.md that has the text, as a user's init.lua would.
function M.run_documented(text)
  local page = table.concat(vim.fn.readfile(vim.env.PLUGIN .. "/../../docs/editors.md"), "\n")
  for block in page:gmatch("```lua\n(.-)```") do
    if block:find(text, 1, true) then
      vim.opt.runtimepath:remove(vim.env.PLUGIN)
      return assert(loadstring((block:gsub('"/path/to/prolog%-shlsp/editors/nvim"', "vim.env.PLUGIN"))))()
    end
  end
  error("no block has " .. text)
end

function M.hover(line, character)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local answer = assert(M.call(M.client(), "request_sync", "textDocument/hover", params, patience_ms, 0))
  M.equal(answer.err, nil, "the hover's error")
  return answer.result and answer.result.contents.value or ""
end

function M.await_hover(line, character, wanted)
  return M.await("the hover", function()
    return M.hover(line, character)
  end, wanted)
end

-- The diagnostics of a buffer, or of the current one, each as "line code".
function M.findings(buffer)
  return vim.tbl_map(function(diagnostic)
    return ("%d %s"):format(diagnostic.lnum + 1, diagnostic.code)
  end, vim.diagnostic.get(buffer or 0))
end

-- The name of the file of each diagnostic.
function M.all_findings()
  local files = {}
  for _, diagnostic in ipairs(vim.diagnostic.get()) do
    if vim.api.nvim_buf_is_valid(diagnostic.bufnr) then
      table.insert(files, vim.fn.fnamemodify(vim.api.nvim_buf_get_name(diagnostic.bufnr), ":t"))
    end
  end
  table.sort(files)
  return files
end

function M.await_message(wanted)
  return M.await("the messages", function()
    return table.concat(M.messages, "\n")
  end, wanted)
end

local function stop_servers()
  vim.cmd("silent %bwipeout!")
  -- With no buffer left, it starts none again.
  require("prolog-shlsp.client").restart()
  M.await("running servers", M.running, 0)
end

local failed, passed = 0, 0

function M.test(name, body)
  M.messages = {}
  vim.v.errmsg = ""
  local ok, problem = xpcall(function()
    body()
    M.equal(vim.v.errmsg, "", "Neovim's last error")
    M.equal(deprecated, {}, "the plugin's deprecated calls")
  end, debug.traceback)
  if ok then
    passed = passed + 1
    io.stdout:write("ok   ", name, "\n")
  else
    failed = failed + 1
    io.stdout:write("FAIL ", name, "\n", problem, "\nmessages: ", vim.inspect(M.messages), "\n")
  end
  stop_servers()
end

function M.finish()
  io.stdout:write(("%d passed, %d failed\n"):format(passed, failed))
  vim.cmd(failed == 0 and passed > 0 and "qall!" or "cquit")
end

return M
