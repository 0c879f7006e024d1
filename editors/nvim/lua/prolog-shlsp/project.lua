--- Finds a file's project on the disk.
local M = {}

local uv = vim.uv or vim.loop

--- Markers of a root, strongest first.
local markers = { "prolog-shlsp.toml", "pack.pl", ".git", ".hg", ".svn", ".jj" }

--- Returns the nearest folder above path that holds marker.
---@param path string
---@param marker string
---@return string?
local function holder(path, marker)
  local folder = vim.fn.fnamemodify(path, ":p:h")
  -- The home folder and the top of the disk hold far more than one project.
  while folder ~= uv.os_homedir() and folder ~= vim.fn.fnamemodify(folder, ":h") do
    if uv.fs_lstat(folder .. "/" .. marker) then
      return folder
    end
    folder = vim.fn.fnamemodify(folder, ":h")
  end
  return nil
end

--- A pack has a marker of its own, and a package manager may keep SWI-Prolog in a git clone.
---@param path string
---@return boolean
local function is_installed(path)
  local slashed = path:gsub("\\", "/")
  return (holder(path, "boot.prc") or slashed:find("/swi%-prolog/pack/") or slashed:find("/swipl/pack/")) ~= nil
end

--- Returns nil for a file that is best analysed alone, and for one that is not the user's.
---@param path string
---@return string?
function M.root(path)
  if is_installed(path) then
    return nil
  end
  for _, marker in ipairs(markers) do
    local folder = holder(path, marker)
    if folder then
      return folder
    end
  end
  return nil
end

--- Neovim cannot tell a server about a buffer that has no name.
---@param buffer integer
---@return boolean
function M.has_file(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  return vim.bo[buffer].buftype == "" and path ~= "" and not path:find("^%a[%w+.-]*://")
end

return M
