import assert from "node:assert/strict";
import { test } from "node:test";
import { otherLanguage } from "../src/lookalikes.ts";

const cases: [name: string, text: string, language: string | undefined][] = [
  ["script.pl", "#!/usr/bin/env perl\nprint 1;", "perl"],
  ["strict.pl", "# Counts words.\nuse strict;", "perl"],
  ["plain.pl", "my %seen = ();", "perl"],
  ["app.pro", "# An application\nQT += widgets", "plaintext"],
  ["fact.pl", "likes(mary, perl).", undefined],
  ["quoting.pl", "script(Text) :-\n    Text = '\nuse strict;\n'.", undefined],
  ["comment.pl", "/*\nuse this;\n*/", undefined],
  ["swipl.pl", "#!/usr/bin/env swipl\n:- initialization(main).", undefined],
  ["empty.pl", "", undefined],
  ["certain.prolog", "use strict;", undefined],
];

for (const [name, text, language] of cases) {
  test(`${name} is ${language ?? "Prolog"}`, () => {
    assert.equal(otherLanguage(name, text.split("\n")), language);
  });
}
