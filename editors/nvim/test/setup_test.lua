local t = require("support")
local plugin = require("prolog-shlsp")
local project = require("prolog-shlsp.project")

local function health()
  vim.cmd("silent checkhealth prolog-shlsp")
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

t.test("setup() serves a file that is open already", function()
  t.edit(t.project({ ["main.pl"] = { "slots(slot(_),", "      slot(_))." } }) .. "/main.pl")
  t.equal(vim.bo.filetype, "perl", "Neovim's own guess")
  plugin.setup()
  t.await_hover(0, 1, "slots")
end)

t.test("the files of a project share a server at its root", function()
  plugin.setup()
  local root = t.project({ [".git/HEAD"] = {}, ["a/one.pl"] = { "one." }, ["b/two.pl"] = { "two." } })
  t.edit(root .. "/a/one.pl")
  local first = t.client()
  t.equal(first.config.root_dir, root, "the root")
  t.edit(root .. "/b/two.pl")
  t.equal(t.client().id, first.id, "the second file's client")
end)

t.test("the settings file is the strongest marker, and home is never a root", function()
  local root = t.project({ ["prolog-shlsp.toml"] = {}, ["pack/pack.pl"] = {} })
  t.equal(project.root(root .. "/pack/prolog/a.pl"), root, "the root")
  local home = vim.env.HOME
  vim.env.HOME = root
  local roots = { project.root(root .. "/pack/prolog/a.pl"), project.root(root .. "/a.pl") or "none" }
  vim.env.HOME = home
  t.equal(roots, { root .. "/pack", "none" }, "the roots under home")
end)

t.test("a file with no project brings only what it loads", function()
  plugin.setup()
  local root = t.project({ ["main.pl"] = { ":- [used].", "p(X)." }, ["used.pl"] = { "u(." }, ["other.pl"] = { "o(." } })
  t.edit(root .. "/main.pl")
  t.await("the findings", t.all_findings, { "main.pl", "used.pl" })
  t.equal(t.client().config.root_dir, nil, "the root")
  t.equal(vim.fn.bufexists(root .. "/other.pl"), 0, "whether other.pl was reported on")
end)

t.test("a definition in the library starts no server, and brings no findings", function()
  plugin.setup()
  t.edit(t.project({ [".git/HEAD"] = {}, ["main.pl"] = { "go :- rb_new(_)." } }) .. "/main.pl")
  local first = t.client()
  vim.fn.search("rb_new")
  vim.lsp.buf.definition()
  t.await("the file", function()
    return vim.fn.expand("%:t")
  end, "rbtrees.pl")
  t.equal(t.client().id, first.id, "the library's client")
  t.await_hover(vim.fn.line(".") - 1, 1, "rb_new")
  t.equal({ t.running(), t.all_findings() }, { 1, {} }, "the servers and the findings")
end)

t.test("the set-up of the manual formats on save, as prolog-shlsp.toml says", function()
  t.run_documented("format_on_save")
  local root = t.project({
    ["prolog-shlsp.toml"] = { "indent-width = 2", "indent-style = 'spaces'" },
    ["a.pl"] = { "a :-", "b, c.", "b.", "c." },
  })
  t.edit(root .. "/a.pl")
  t.client()
  vim.fn.cursor(3, 2)
  vim.cmd("silent write")
  t.equal(vim.fn.readfile(root .. "/a.pl"), { "a :-", "  b, c.", "b.", "c." }, "the file")
  t.equal({ vim.fn.line("."), vim.fn.col(".") }, { 3, 2 }, "the cursor")
end)

t.test("the health check names the version and the running server", function()
  plugin.setup()
  local root = t.project({ ["pack.pl"] = {}, ["main.pl"] = t.program })
  t.edit(root .. "/main.pl")
  t.client()
  local report = health()
  assert(report:find("OK:? prolog%-shlsp ") and report:find(root, 1, true), report)
  assert(not report:find("ERROR"), report)
end)

t.test("a missing server gets one message that says what to do", function()
  plugin.setup({ cmd = { "/nowhere/prolog-shlsp" } })
  t.edit(t.project({ ["main.pl"] = t.program }) .. "/main.pl")
  t.await_message("cannot run /nowhere/prolog-shlsp. Put prolog-shlsp on the PATH")
  t.equal(#t.messages, 1, "the number of messages")
  local report = health()
  assert(report:find("ERROR:? Cannot run /nowhere/prolog%-shlsp"), report)
end)

t.test("a wrong option is named", function()
  plugin.setup({ trigger = "change" })
  t.await_message('setup() has no option "trigger"')
  plugin.setup({ cmd = "prolog-shlsp" })
  t.await_message("the option cmd must be a table")
end)

t.test("every command has help", function()
  plugin.setup()
  local commands = vim.fn.getcompletion("Prolog", "command")
  t.equal(#commands, 5, "the number of commands")
  for _, command in ipairs(commands) do
    vim.cmd("help :" .. command)
    assert(vim.fn.getline("."):find("*:" .. command .. "*", 1, true), command)
  end
end)

t.finish()
