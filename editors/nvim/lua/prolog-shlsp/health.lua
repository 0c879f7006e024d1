--- :checkhealth prolog-shlsp
local client = require("prolog-shlsp.client")

local M = {}

--- The module moved in Neovim 0.8, and its functions lost their prefix in 0.10.
---@param kind "start"|"ok"|"info"|"error"
---@param ... string the message, then any advice
local function report(kind, ...)
  local health = vim.fn.has("nvim-0.8") == 1 and vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(...)
end

local function check_program()
  local program = client.command()[1]
  if vim.fn.executable(program) == 0 then
    report("error", "Cannot run " .. program, client.install_advice)
    return
  end
  local version = vim.trim(vim.fn.system({ program, "version" }))
  if vim.v.shell_error == 0 and vim.startswith(version, "prolog-shlsp") then
    report("ok", ("%s (%s)"):format(version, program))
  else
    report("error", program .. " is another program, or was built for another machine", client.install_advice)
  end
end

function M.check()
  report("start", "prolog-shlsp")
  if vim.fn.exists(":PrologDomain") == 2 then
    report("ok", "setup() has run")
  elseif vim.lsp.is_enabled and vim.lsp.is_enabled("prolog_shlsp") then
    report("ok", "vim.lsp.enable() has run")
  else
    report("error", "setup() has not run", "Add require('prolog-shlsp').setup() to init.lua.")
  end
  check_program()
  for _, running in ipairs(client.all()) do
    report("ok", "A server is running for " .. (running.config.root_dir or "files outside a project"))
  end
  if #client.all() == 0 then
    report("info", "No server is running. One starts when a Prolog file is opened.")
  end
  report("info", "The log is " .. require("vim.lsp.log").get_filename())
end

return M
