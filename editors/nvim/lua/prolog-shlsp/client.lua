--- Starts one server for each project, and talks to it.
local project = require("prolog-shlsp.project")

local M = {}

local name = "prolog-shlsp"
local told_of_missing_program = false

---@class prolog-shlsp.Status
---@field domain string
---@field analyzing boolean

---@type prolog-shlsp.Options
M.options = {}

--- What each server last said of itself, by the id of its client.
---@type table<integer, prolog-shlsp.Status>
M.statuses = {}

--- The ids of clients that Neovim does not list yet, and of those that it still lists although they were stopped.
---@type table<integer, "started"|"stopped">
local fates = {}

M.install_advice = "Put prolog-shlsp on the PATH, or give its path: setup({ cmd = { '/path/to/prolog-shlsp' } })."

---@param message string
---@param level integer?
function M.tell(message, level)
  vim.notify(name .. ": " .. message, level or vim.log.levels.ERROR)
end

--- Neovim 0.11 turned the functions of a client into methods.
---@param client table
---@param method string
---@param ... any
---@return any
local function call(client, method, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[method](client, ...)
  end
  return client[method](...)
end

--- The server's command line: the option, or the program on the PATH, in the plugin's archive or in Go's folder.
---@return string[]
function M.command()
  if M.options.cmd then
    return M.options.cmd
  end
  local archive = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h:h")
  local go_folder = vim.env.GOBIN or (vim.env.GOPATH or vim.fn.expand("~/go")) .. "/bin"
  for _, program in ipairs({ name, archive .. "/" .. name, go_folder .. "/" .. name }) do
    if vim.fn.executable(program) == 1 then
      return { vim.fn.exepath(program) }
    end
  end
  return { name }
end

---@param client table
---@return boolean
local function is_usable(client)
  -- vim.lsp.enable() names a client after its file in lsp/.
  local is_ours = client.name == name or client.name == "prolog_shlsp"
  return is_ours and fates[client.id] ~= "stopped" and not call(client, "is_stopped")
end

--- The running clients, the oldest first. Neovim is asked each time, since `:lsp restart` replaces them unseen.
---@return table[]
function M.all()
  local by_id = {}
  for id in pairs(fates) do
    by_id[id] = vim.lsp.get_client_by_id(id)
  end
  for _, client in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    by_id[client.id] = client
  end
  local clients = vim.tbl_filter(is_usable, vim.tbl_values(by_id))
  table.sort(clients, function(a, b)
    return a.id < b.id
  end)
  return clients
end

--- The client that the buffer is attached to.
---@param buffer integer
---@return table?
function M.of(buffer)
  return vim.tbl_filter(function(client)
    return vim.lsp.buf_is_attached(buffer, client.id)
  end, M.all())[1]
end

--- The running client for a root. Any can serve a file without one, and best that of the buffer before.
---@param root string?
---@return table?
local function serving(root)
  local before = vim.fn.bufnr("#")
  if not root then
    return before > 0 and M.of(before) or M.all()[1]
  end
  return vim.tbl_filter(function(client)
    return client.config.root_dir == root
  end, M.all())[1]
end

--- A server also reports on files that are not open, which Neovim does not clear when it ends.
---@param id integer
local function clear_findings(id)
  local namespace = vim.lsp.diagnostic.get_namespace(id)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    vim.diagnostic.reset(namespace, buffer)
  end
end

--- Gives older versions of Neovim the hover key, completion and tags that 0.10 sets by itself.
---@param buffer integer
local function set_buffer_defaults(buffer)
  if vim.fn.has("nvim-0.10") == 1 then
    return
  end
  for option, value in pairs({ omnifunc = "v:lua.vim.lsp.omnifunc", tagfunc = "v:lua.vim.lsp.tagfunc" }) do
    if vim.bo[buffer][option] == "" then
      vim.bo[buffer][option] = value
    end
  end
  vim.api.nvim_buf_call(buffer, function()
    if vim.fn.maparg("K", "n") == "" then
      vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
    end
  end)
end

--- What setup() and lsp/prolog_shlsp.lua both tell Neovim about the server.
---@return table
function M.config()
  return {
    cmd = M.command(),
    filetypes = { "prolog" },
    capabilities = { experimental = { prologShlspStatus = true, prologShlspDefaults = { trigger = "save" } } },
    handlers = {
      [name .. "/status"] = function(_, status, context)
        M.statuses[context.client_id] = status
        vim.cmd("redrawstatus")
      end,
    },
    commands = {
      [name .. ".picture"] = function(lens)
        M.show_picture(unpack(lens.arguments))
      end,
    },
    reuse_client = function(client, config)
      local running = serving(config.root_dir)
      if running then
        return client.id == running.id
      end
      return is_usable(client) and (config.root_dir == nil or client.config.root_dir == config.root_dir)
    end,
    on_exit = vim.schedule_wrap(function(_, _, id)
      M.statuses[id] = nil
      clear_findings(id)
    end),
  }
end

---@param root string?
---@return integer? id
local function start(root)
  local config = M.config()
  if vim.fn.executable(config.cmd[1]) == 0 then
    if not told_of_missing_program then
      M.tell(("cannot run %s. %s"):format(config.cmd[1], M.install_advice))
    end
    told_of_missing_program = true
    return nil
  end
  config.name, config.root_dir = name, root
  -- Only what the user chose is sent, because it overrides prolog-shlsp.toml.
  config.init_options = vim.deepcopy(M.options.settings or {})
  config.settings = { [name] = config.init_options }
  local neovims = vim.lsp.protocol.make_client_capabilities()
  config.capabilities = vim.tbl_deep_extend("force", neovims, M.options.capabilities or {}, config.capabilities)
  config.on_attach = function(client, buffer)
    set_buffer_defaults(buffer)
    if M.options.on_attach then
      M.options.on_attach(client, buffer)
    end
  end
  local id
  if vim.fn.has("nvim-0.11") == 1 then
    id = vim.lsp.start(config, { attach = false, reuse_client = config.reuse_client })
  else
    id = vim.lsp.start_client(config)
  end
  if id then
    fates[id] = "started"
  end
  return id
end

--- Attaches a Prolog buffer, and detaches one that is no longer Prolog.
---@param buffer integer
function M.follow_filetype(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  local wanted, client = project.has_file(buffer) and vim.bo[buffer].filetype == "prolog", M.of(buffer)
  if wanted and not client then
    local root = project.root(vim.api.nvim_buf_get_name(buffer))
    client = serving(root)
    local id = client and client.id or start(root)
    if id then
      vim.lsp.buf_attach_client(buffer, id)
    end
  elseif client and not wanted then
    vim.lsp.buf_detach_client(buffer, client.id)
  end
end

--- Stops every server, and starts those that the open buffers need.
function M.restart()
  for _, client in ipairs(M.all()) do
    fates[client.id] = "stopped"
    call(client, "stop")
    clear_findings(client.id)
  end
  told_of_missing_program = false
  -- The projects go first, so that the other files find a server running.
  for _, needs_root in ipairs({ true, false }) do
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      if not needs_root or vim.bo[buffer].filetype == "prolog" and project.root(vim.api.nvim_buf_get_name(buffer)) then
        M.follow_filetype(buffer)
      end
    end
  end
end

--- Changes a setting in the running servers and in those that start later.
---@param key string
---@param value any
function M.set(key, value)
  M.options.settings = vim.tbl_extend("force", M.options.settings or {}, { [key] = value })
  for _, client in ipairs(M.all()) do
    -- Neovim answers workspace/configuration from this table.
    local settings = client.settings or client.config.settings
    settings[name] = settings[name] or {}
    settings[name][key] = value
    if client.initialized then
      call(client, "notify", "workspace/didChangeConfiguration", { settings = settings })
    end
  end
end

--- Neovim's client for the current buffer, if it is ready.
---@return table?
local function current_client()
  local client = M.of(vim.api.nvim_get_current_buf())
  return client and client.initialized and client or nil
end

--- Formats the current buffer with our server alone, and waits for it.
function M.format()
  local client, patience_ms = current_client(), 5000
  if not client then
    return
  end
  local params = vim.lsp.util.make_formatting_params()
  local answer, problem = call(client, "request_sync", "textDocument/formatting", params, patience_ms, 0)
  if not answer or answer.err then
    M.tell("the file is not formatted: " .. (answer and answer.err.message or problem or "no answer"))
  elseif answer.result then
    vim.lsp.util.apply_text_edits(answer.result, vim.api.nvim_get_current_buf(), client.offset_encoding)
  end
end

--- Runs a command of the current buffer's server.
---@param command string
---@param arguments any[]
---@param on_result fun(result: any)?
function M.execute(command, arguments, on_result)
  local client = current_client()
  if not client then
    M.tell("no server is running for this buffer. See :checkhealth prolog-shlsp.")
    return
  end
  local params = { command = name .. "." .. command, arguments = arguments }
  call(client, "request", "workspace/executeCommand", params, function(problem, result)
    if problem then
      M.tell(problem.message)
    elseif on_result then
      on_result(result)
    end
  end, 0)
end

--- Writes the sharing picture to a temporary page, and opens it where Neovim knows how.
---@param uri string
---@param position { line: integer, character: integer }
function M.show_picture(uri, position)
  M.execute("picture", { uri, position }, function(html)
    local page = vim.fn.tempname() .. ".html"
    vim.fn.writefile(vim.split(html, "\n", { plain = true }), page)
    M.tell("the picture is in " .. page, vim.log.levels.INFO)
    if vim.ui.open then
      vim.ui.open(page)
    end
  end)
end

function M.show_picture_at_cursor()
  local client = current_client()
  local at = vim.lsp.util.make_position_params(0, client and client.offset_encoding or "utf-16")
  M.show_picture(at.textDocument.uri, at.position)
end

return M
