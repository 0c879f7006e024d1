--- Tells Prolog from the other languages that use its file endings: Perl, IDL, qmake and gnuplot.
local M = {}

local lines_to_read, neighbours_to_read = 200, 10
local shared_endings = { "pl", "pro", "plt", "P" }

--- What may follow the name at the start of a clause.
local after_name = { "%(", "%s*%.", "%s*:%-", "%s*%-%->", "%s*=>", ":[%l']" }

---@param line string
---@return boolean
local function starts_clause(line)
  local rest = line:match("^%s*[%l\128-\255][%w_\128-\255]*(.*)") or line:match("^%s*%b''(.*)") or ""
  for _, pattern in ipairs(after_name) do
    if rest:find("^" .. pattern) then
      return true
    end
  end
  return false
end

--- A Perl call looks like a clause's head, so the end of the statement decides.
---@param lines string[]
---@return boolean
local function ends_like_clause(lines)
  for _, line in ipairs(lines) do
    local code = line:gsub('%b""', '""'):gsub("%b''", "''"):gsub("%%.*", "")
    if code:find(":%-") or code:find("%-%->") or code:find("[^%s./]%.%s*$") then
      return true
    elseif code:find(";%s*$") or code:find("#%s") then
      return false
    end
  end
  return false
end

---@param lines string[] the start of a file
---@return boolean
function M.is_prolog(lines)
  for index, line in ipairs(lines) do
    if line:find("^#!") then
      return line:find("swipl") ~= nil or line:find("prolog") ~= nil or line:find("ciao") ~= nil
    elseif line:find("^%s*%%") then
      return not line:find("^%s*%%[%w_:]+%s*=")
    elseif line:find("^%s*/%*") or line:find("^%s*[:?]%-") then
      return true
    elseif line:find("%S") then
      return starts_clause(line) and ends_like_clause(vim.list_slice(lines, index, #lines))
    end
  end
  return false
end

--- A file with no text yet is taken for Prolog, unless the files beside it are another language.
---@param path string
---@return boolean
local function suits_prolog(path)
  local folder, ending, others = vim.fn.fnamemodify(path, ":p:h"), vim.fn.fnamemodify(path, ":e"), 0
  for _, entry in ipairs(vim.fn.isdirectory(folder) == 1 and vim.fn.readdir(folder) or {}) do
    local file = folder .. "/" .. entry
    local is_like = vim.tbl_contains({ ending, "pm" }, vim.fn.fnamemodify(entry, ":e"))
    if is_like and others < neighbours_to_read and vim.fn.filereadable(file) == 1 and vim.fn.getfsize(file) > 0 then
      if M.is_prolog(vim.fn.readfile(file, "", lines_to_read)) then
        return true
      end
      others = others + 1
    end
  end
  return others == 0
end

---@param buffer integer
---@return boolean
local function is_blank(buffer)
  return not table.concat(vim.api.nvim_buf_get_lines(buffer, 0, lines_to_read, false)):find("%S")
end

--- Returns nil to leave the file to Neovim's own detection.
---@param path string
---@param buffer integer?
---@return "prolog"?
local function detect(path, buffer)
  local ending = vim.fn.fnamemodify(path, ":e")
  if ending == "prolog" then
    return "prolog"
  end
  if vim.g["filetype_" .. ending] or not (buffer and vim.api.nvim_buf_is_loaded(buffer)) then
    return nil
  end
  if is_blank(buffer) then
    return suits_prolog(path) and "prolog" or nil
  end
  return M.is_prolog(vim.api.nvim_buf_get_lines(buffer, 0, lines_to_read, false)) and "prolog" or nil
end

---@param group integer the plugin's group of autocommands
function M.setup(group)
  local globs, patterns = {}, {}
  for _, ending in ipairs({ "prolog", unpack(shared_endings) }) do
    table.insert(globs, "*." .. ending)
    patterns[".*%." .. ending] = detect
  end

  ---@param event { buf: integer }
  local function claim(event)
    if vim.bo[event.buf].filetype ~= "prolog" and detect(vim.api.nvim_buf_get_name(event.buf), event.buf) then
      vim.bo[event.buf].filetype = "prolog"
    end
  end

  vim.filetype.add({ pattern = patterns })
  -- Neovim 0.7 consults the table above only when the user opts in.
  if vim.fn.has("nvim-0.8") == 0 then
    vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
      group = group,
      pattern = globs,
      nested = true,
      callback = claim,
    })
  end
  -- A new file's text corrects the guess at each write, until it is seen to be Prolog.
  ---@param event { buf: integer }
  ---@return boolean done
  local function judge_again(event)
    local is_prolog = detect(vim.api.nvim_buf_get_name(event.buf), event.buf) ~= nil
    if is_prolog then
      claim(event)
    elseif vim.bo[event.buf].filetype == "prolog" then
      vim.cmd("filetype detect")
    end
    return is_prolog and not is_blank(event.buf)
  end
  vim.api.nvim_create_autocmd("BufNewFile", {
    group = group,
    pattern = globs,
    callback = function(event)
      vim.api.nvim_create_autocmd("BufWritePost", { buffer = event.buf, nested = true, callback = judge_again })
    end,
  })

  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.tbl_contains(globs, "*." .. vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e")) then
      claim({ buf = buffer })
    end
  end
end

return M
