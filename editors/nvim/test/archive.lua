-- scripts/test-install runs this with the plugin of an unpacked archive.
local t = require("support")

t.test("the plugin finds the server of its archive with nothing on the PATH", function()
  vim.env.PATH = "/nowhere"
  require("prolog-shlsp").setup()
  t.edit(t.project({ ["main.pl"] = t.program }) .. "/main.pl")
  t.await_hover(1, 1, "slot(atom)")
  t.equal(t.client().config.cmd, { vim.fn.fnamemodify(vim.env.PLUGIN, ":h:h") .. "/prolog-shlsp" }, "the command")
end)

t.finish()
