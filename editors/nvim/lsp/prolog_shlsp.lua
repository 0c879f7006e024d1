--- For vim.lsp.enable("prolog_shlsp"), in Neovim 0.11 and later.
local project = require("prolog-shlsp.project")

local config = require("prolog-shlsp.client").config()

---@param buffer integer
---@param start fun(root: string?)
function config.root_dir(buffer, start)
  if project.has_file(buffer) then
    start(project.root(vim.api.nvim_buf_get_name(buffer)))
  end
end

return config
