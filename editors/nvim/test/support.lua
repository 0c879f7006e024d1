-- What the tests share. Each test file runs in a Neovim of its own, with the server on the PATH.
local M = {}

local patience_ms = 120000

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
  local deadline = vim.loop.hrtime() + patience_ms * 1e6
  while vim.loop.hrtime() < deadline do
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

function M.client()
  M.await("attached clients", function()
    return vim.tbl_count(vim.lsp.buf_get_clients(0))
  end, 1)
  return vim.tbl_values(vim.lsp.buf_get_clients(0))[1]
end

function M.hover(line, character)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local answer = assert(M.client().request_sync("textDocument/hover", params, patience_ms, 0))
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

function M.await_message(wanted)
  return M.await("the messages", function()
    return table.concat(M.messages, "\n")
  end, wanted)
end

local function stop_servers()
  vim.cmd("silent %bwipeout!")
  local servers = require("prolog-shlsp.client").servers
  for _, server in pairs(servers) do
    vim.lsp.stop_client(server.id)
  end
  M.await("running servers", function()
    return vim.tbl_count(servers)
  end, 0)
end

local failed, passed = 0, 0

function M.test(name, body)
  M.messages = {}
  vim.v.errmsg = ""
  local ok, problem = xpcall(function()
    body()
    M.equal(vim.v.errmsg, "", "Neovim's last error")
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
