--- Starts one server for each project, and talks to it.
local project = require("prolog-shlsp.project")

local M = {}

local name = "prolog-shlsp"
local told_of_missing_program = false

---@class prolog-shlsp.Status
---@field domain string
---@field analyzing boolean

---@class prolog-shlsp.Server
---@field id integer Neovim's id of the client
---@field root string?
---@field status prolog-shlsp.Status?

---@type prolog-shlsp.Options
M.options = {}

--- The running servers by root. Files without a root share the one under "".
---@type table<string, prolog-shlsp.Server>
M.servers = {}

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
local function call(client, method, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    client[method](client, ...)
  else
    client[method](...)
  end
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

--- Only what the user chose is sent, because it overrides prolog-shlsp.toml.
---@param root string?
---@return table<string, any>
local function settings_for(root)
  local settings = vim.deepcopy(M.options.settings or {})
  if settings.trigger == nil then
    settings.trigger = project.sets_trigger(root) and vim.NIL or "save"
  end
  return settings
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

---@param root string?
---@param buffer integer
---@return prolog-shlsp.Server?
local function start(root, buffer)
  local command = M.command()
  if vim.fn.executable(command[1]) == 0 then
    if not told_of_missing_program then
      M.tell(("cannot run %s. %s"):format(command[1], M.install_advice))
    end
    told_of_missing_program = true
    return nil
  end
  local server = { root = root }
  local settings = settings_for(root)
  local config = {
    name = name,
    cmd = command,
    root_dir = root,
    init_options = settings,
    settings = { [name] = settings },
    capabilities = vim.tbl_deep_extend(
      "force",
      vim.lsp.protocol.make_client_capabilities(),
      M.options.capabilities or {},
      { experimental = { prologShlspStatus = true } }
    ),
    handlers = {
      [name .. "/status"] = function(_, status)
        server.status = status
        vim.cmd("redrawstatus")
      end,
    },
    commands = {
      [name .. ".picture"] = function(lens)
        M.show_picture(unpack(lens.arguments))
      end,
    },
    on_attach = function(client, attached)
      set_buffer_defaults(attached)
      if M.options.on_attach then
        M.options.on_attach(client, attached)
      end
    end,
    on_exit = function()
      if M.servers[root or ""] == server then
        M.servers[root or ""] = nil
      end
    end,
  }
  if vim.lsp.start then
    server.id = vim.lsp.start(config, {
      bufnr = buffer,
      reuse_client = function()
        return false
      end,
    })
  else
    server.id = vim.lsp.start_client(config)
  end
  return server.id and server or nil
end

---@param buffer integer
local function attach(buffer)
  local root = project.root(vim.api.nvim_buf_get_name(buffer))
  local key = root or ""
  M.servers[key] = M.servers[key] or start(root, buffer)
  if M.servers[key] then
    vim.lsp.buf_attach_client(buffer, M.servers[key].id)
  end
end

--- The server that the buffer is attached to.
---@param buffer integer
---@return prolog-shlsp.Server?
function M.server_of(buffer)
  for _, server in pairs(M.servers) do
    if vim.lsp.buf_is_attached(buffer, server.id) then
      return server
    end
  end
  return nil
end

--- Attaches a Prolog buffer, and detaches one that is no longer Prolog.
---@param buffer integer
function M.follow_filetype(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  local path = vim.api.nvim_buf_get_name(buffer)
  local is_file = vim.bo[buffer].buftype == "" and path ~= "" and not path:find("^%a[%w+.-]*://")
  local wanted = is_file and vim.bo[buffer].filetype == "prolog"
  local server = M.server_of(buffer)
  if wanted and not server then
    attach(buffer)
  elseif server and not wanted then
    vim.lsp.buf_detach_client(buffer, server.id)
  end
end

--- Stops every server, and starts those that the open buffers need.
function M.restart()
  for _, server in pairs(M.servers) do
    local client = vim.lsp.get_client_by_id(server.id)
    if client then
      call(client, "stop")
    end
  end
  M.servers = {}
  told_of_missing_program = false
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    M.follow_filetype(buffer)
  end
end

--- Changes a setting in the running servers and in those that start later.
---@param key string
---@param value any
function M.set(key, value)
  M.options.settings = vim.tbl_extend("force", M.options.settings or {}, { [key] = value })
  for _, server in pairs(M.servers) do
    local client = vim.lsp.get_client_by_id(server.id)
    if client then
      -- Neovim answers workspace/configuration from this table.
      local settings = client.settings or client.config.settings
      settings[name][key] = value
      if client.initialized then
        call(client, "notify", "workspace/didChangeConfiguration", { settings = settings })
      end
    end
  end
end

--- Neovim's client for the current buffer, if it is ready.
---@return table?
local function current_client()
  local server = M.server_of(vim.api.nvim_get_current_buf())
  local client = server and vim.lsp.get_client_by_id(server.id)
  return client and client.initialized and client or nil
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
