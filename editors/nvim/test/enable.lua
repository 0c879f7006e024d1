-- For the versions of Neovim that have vim.lsp.enable(). setup() does not run here.
local t = require("support")

t.run_documented("vim.lsp.enable")

t.test("vim.lsp.enable() gives a project one server, which also serves the library", function()
  local files = { [".git/HEAD"] = {}, ["main.pl"] = { ":- module(main, []).", "go(Unused) :- rb_new(_)." } }
  t.edit(t.project(files) .. "/main.pl")
  local first = t.client()
  t.equal(first.name, "prolog_shlsp", "the client")
  t.await("the findings", t.findings, { "2 singleton-variable" })
  t.await_hover(1, 0, "go(")
  vim.fn.search("rb_new")
  vim.lsp.buf.definition()
  t.await("the file", function()
    return vim.fn.expand("%:t")
  end, "rbtrees.pl")
  t.equal({ t.client().id, t.running() }, { first.id, 1 }, "the library's client, and the number of servers")
end)

t.test("setup() beside it adds no second server", function()
  require("prolog-shlsp").setup()
  t.edit(t.project({ ["main.pl"] = t.program }) .. "/main.pl")
  t.await_hover(0, 1, "slots")
  t.equal(t.running(), 1, "the number of servers")
end)

t.finish()
