local t = require("support")

require("prolog-shlsp").setup()

local cases = {
  { "fact.pl", "prolog", { "likes(mary, perl)." } },
  { "fact.pro", "prolog", { "", "edge(a, b). % one; two" } },
  { "atom.pl", "prolog", { "raining." } },
  { "long.pl", "prolog", { "colours([red,", "         'a;',", "         green])." } },
  { "quoted.pl", "prolog", { "'New York'(city)." } },
  { "accent.pl", "prolog", { "été(chaud)." } },
  { "grammar.pro", "prolog", { "greeting --> [hello] ;", "  [hi]." } },
  { "qualified.pl", "prolog", { "user:portray(secret)." } },
  { "comment.pro", "prolog", { "%Facts" } },
  { "unit.plt", "prolog", { ":- begin_tests(unit)." } },
  { "tabled.P", "prolog", { "path(a, b)." } },
  { "empty.prolog", "prolog", {} },
  { "swipl.pl", "prolog", { "#!/usr/bin/env swipl", "main." } },
  { "script.pl", "perl", { "#!/usr/bin/env perl", "print 1;" } },
  { "strict.pl", "perl", { "use strict;", "# Done." } },
  { "call.pl", "perl", { "print(", '  "Hello :-)");', "# Done." } },
  { "joined.pl", "perl", { 'print("a" . # first', '  "b");' } },
  { "hash.pl", "perl", { "%seen = ();" } },
  { "modeline.pl", "perl", { "fact(a).", "% vim: ft=perl" } },
  { "plot.pro", "idlang", { "pro plot, x", "  x = 1.", "end" } },
  { "qmake.pro", "idlang", { "include(common.pri)", "INCLUDEPATH += ." } },
}

local function open(name, lines)
  t.edit(t.project({ [name] = lines }) .. "/" .. name)
end

vim.o.modeline = true
for _, case in ipairs(cases) do
  local name, filetype, lines = unpack(case)
  t.test(("%s is %s"):format(name, filetype), function()
    open(name, lines)
    t.equal(vim.bo.filetype, filetype, "the filetype")
    t.equal(require("prolog-shlsp.client").of(0) ~= nil, filetype == "prolog", "whether it has a server")
  end)
end

t.test("the table that later versions of Neovim consult knows Prolog", function()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "likes(mary, perl)." })
  if t.is_current then
    vim.bo.filetype = vim.filetype.match({ filename = "fact.pl", buf = vim.api.nvim_get_current_buf() })
  else
    vim.filetype.match("fact.pl", vim.api.nvim_get_current_buf())
  end
  t.equal(vim.bo.filetype, "prolog", "the filetype")
end)

t.test("a new file has a server before it is written", function()
  t.edit(t.project({}) .. "/new.pl")
  t.client()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, t.program)
  vim.cmd("silent write")
  t.await_hover(0, 1, "slots")
end)

t.test("a new file among Perl is Perl, and its text corrects either guess", function()
  t.edit(t.project({ ["old.pl"] = { "use strict;" } }) .. "/new.pl")
  t.equal(vim.bo.filetype, "perl", "the filetype")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, t.program)
  vim.cmd("silent write")
  t.await_hover(0, 1, "slots")

  t.edit(t.project({}) .. "/new.pl")
  t.client()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "use strict;" })
  vim.cmd("silent write")
  t.equal(vim.bo.filetype, "perl", "the filetype")
  t.await("attached clients", t.attached, {})
end)

t.test("a buffer gets its server with its name", function()
  vim.bo.filetype = "prolog"
  vim.api.nvim_buf_set_lines(0, 0, -1, true, t.program)
  vim.wait(0)
  vim.cmd("silent write " .. vim.fn.fnameescape(t.project({}) .. "/named.txt"))
  t.await_hover(0, 1, "slots")
end)

t.test("a buffer that stops being Prolog loses its server", function()
  open("fact.pl", t.program)
  t.client()
  vim.bo.filetype = "perl"
  t.await("attached clients", t.attached, {})
end)

t.test("g:filetype_pl overrides the plugin", function()
  vim.g.filetype_pl = "perl"
  open("fact.pl", t.program)
  vim.g.filetype_pl = nil
  t.equal(vim.bo.filetype, "perl", "the filetype")
end)

t.finish()
