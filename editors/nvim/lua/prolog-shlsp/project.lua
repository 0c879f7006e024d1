--- Finds a file's project on the disk.
local M = {}

local settings_file = "prolog-shlsp.toml"

--- Markers of a root, strongest first.
local markers = { settings_file, "pack.pl", ".git" }

--- The home folder and the top of the disk hold far more than one project.
---@param folder string
---@return boolean
local function is_too_wide(folder)
  return folder == vim.loop.os_homedir() or folder == vim.fn.fnamemodify(folder, ":h")
end

--- Returns nil for a file that is best analysed alone.
---@param path string
---@return string?
function M.root(path)
  local start = vim.fn.fnamemodify(path, ":p:h")
  for _, marker in ipairs(markers) do
    local folder = start
    while not is_too_wide(folder) do
      if vim.fn.getftype(folder .. "/" .. marker) ~= "" then
        return folder
      end
      folder = vim.fn.fnamemodify(folder, ":h")
    end
  end
  return path ~= "" and not is_too_wide(start) and start or nil
end

---@param root string?
---@return boolean
function M.sets_trigger(root)
  local path = root and root .. "/" .. settings_file
  return path ~= nil
    and vim.fn.filereadable(path) == 1
    and vim.fn.match(vim.fn.readfile(path), [[^\s*["']\?trigger["']\?\s*=]]) >= 0
end

return M
