local client = require("prolog-shlsp.client")
local filetype = require("prolog-shlsp.filetype")

local M = {}

---@class prolog-shlsp.Options
---@field cmd string[]? the server's command line
---@field settings table<string, any>? the settings of prolog-shlsp.toml, which these override
---@field capabilities table? further capabilities of the client, such as a completion plugin's
---@field on_attach fun(client: table, buffer: integer)? runs when a buffer gets its server
---@field format_on_save boolean? whether :write formats a Prolog buffer first

local option_types =
  { cmd = "table", settings = "table", capabilities = "table", on_attach = "function", format_on_save = "boolean" }
local domains = { "shlin2", "shlin", "shlin-omega", "sharing" }

---@param options table
---@return string? fault
local function check_options(options)
  for key, value in pairs(options) do
    if not option_types[key] then
      local valid = "cmd, settings, capabilities, on_attach and format_on_save"
      return ("setup() has no option %s. It has %s."):format(vim.inspect(key), valid)
    elseif type(value) ~= option_types[key] then
      return ("the option %s must be a %s, not a %s."):format(key, option_types[key], type(value))
    end
  end
  if options.cmd and type(options.cmd[1]) ~= "string" then
    return "the option cmd must start with the server's path."
  end
  return nil
end

---@param domain string? nil when the user cancels the menu
local function switch_domain(domain)
  if vim.tbl_contains(domains, domain) then
    client.set("domain", domain)
  elseif domain then
    client.tell(("there is no domain %s. Choose from %s."):format(domain, table.concat(domains, ", ")))
  end
end

local function create_commands()
  local create = vim.api.nvim_create_user_command
  create("PrologDomain", function(call)
    if call.args == "" then
      vim.ui.select(domains, { prompt = "Domain:" }, switch_domain)
    else
      switch_domain(call.args)
    end
  end, {
    desc = "Switch the domain of the analysis",
    nargs = "?",
    complete = function(typed)
      return vim.tbl_filter(function(domain)
        return vim.startswith(domain, typed)
      end, domains)
    end,
  })
  create("PrologAnalyzeFrom", function(call)
    client.execute("analyzeFrom", { call.args })
  end, { desc = "Analyse from a goal, or with none from the usual entries", nargs = "?" })
  create("PrologAnalyzeWorkspace", function()
    client.execute("analyzeWorkspace", {})
  end, { desc = "Analyse every file of the project" })
  create("PrologPicture", client.show_picture_at_cursor, { desc = "Show the sharing picture of this predicate" })
  create("PrologRestart", client.restart, { desc = "Restart the Prolog servers" })
end

--- Recognises Prolog files and starts the server for them, also in buffers that are open already.
---@param options prolog-shlsp.Options?
function M.setup(options)
  local fault = check_options(options or {})
  if fault then
    client.tell(fault)
    return
  end
  client.options = vim.tbl_extend("force", {}, options or {})
  client.restart()

  local group = vim.api.nvim_create_augroup("prolog-shlsp", { clear = true })
  -- The last two are where a buffer gets its name.
  vim.api.nvim_create_autocmd({ "FileType", "BufFilePost", "BufWritePost" }, {
    group = group,
    callback = function(event)
      -- Later, because a modeline may still change the filetype.
      vim.schedule(function()
        client.follow_filetype(event.buf)
      end)
    end,
  })
  if client.options.format_on_save then
    vim.api.nvim_create_autocmd("BufWritePre", { group = group, callback = client.format })
  end
  filetype.setup(group)
  create_commands()
end

--- Text for a status line: the domain, with "..." while an analysis runs. It is empty in other buffers.
---@return string
function M.status()
  local attached = client.of(vim.api.nvim_get_current_buf())
  local status = attached and client.statuses[attached.id]
  return status and status.domain .. (status.analyzing and "..." or "") or ""
end

return M
