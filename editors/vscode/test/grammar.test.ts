import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(await readFile(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const source = await readFile(new URL("../syntaxes/prolog.tmLanguage.json", import.meta.url), "utf8");
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: () => Promise.resolve(textmate.parseRawGrammar(source, "prolog.json")),
}).loadGrammar("source.prolog.shlsp");

/** Returns each line as its runs of text, each run with its outermost scope. */
function colour(text: string): [text: string, scope: string][][] {
  assert.ok(grammar);
  let state = textmate.INITIAL;
  return text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const runs: [string, string][] = [];
    for (const { startIndex, endIndex, scopes } of tokens) {
      const [piece, scope, last] = [line.slice(startIndex, endIndex), scopes[1] ?? "", runs.at(-1)];
      if (last?.[1] === scope) last[0] += piece;
      else runs.push([piece, scope]);
    }
    return runs;
  });
}

const cases: [source: string, piece: string, scope: string][] = [
  ...["0'a", "0''", "0'''", `0'"`, "0'`", "0'%", "0' ", "0'(", "0'\\'", "0'\\\\", "0'\\x41\\", "0'é"].map(
    (code): [string, string, string] => [`p(${code}, X),`, code, "constant.numeric.character"],
  ),
  ["p(0'/*2),", "0'/", "constant.numeric.character"],
  ["p(16'FF, X),", "16'FF", "constant.numeric.radix"],
  ["p(0xff_ff),", "0xff_ff", "constant.numeric.radix"],
  ["p(1_000_000),", "1_000_000", "constant.numeric.decimal"],
  ["p(1r3),", "1r3", "constant.numeric.decimal"],
  ["p(1.0Inf),", "1.0Inf", "constant.numeric.decimal"],
  ["p(1.5e-3),", "1.5e-3", "constant.numeric.decimal"],

  ...[
    "''",
    "''''",
    "'it''s'",
    "'it\\'s'",
    "'\\\\'",
    "'\\x41\\'",
    "'\\101\\'",
    "'/*'",
    "'%'",
    `'"'`,
    "'10'",
    "'a.'",
  ].map((atom): [string, string, string] => [`p(${atom}, X),`, atom, "string.quoted.single"]),
  ["p('one.\\\ntwo', X),", "two'", "string.quoted.single"],
  ["p('one\ntwo', X),", "two'", "string.quoted.single"],
  ["p('never closed, X).", "'never closed, X).", "string.quoted.single"],
  ['p("it\'s ""so"" \\"", X),', '"it\'s ""so"" \\""', "string.quoted.double"],
  ["p(`it's`, X),", "`it's`", "string.quoted.other"],
  ["p({|html(X)||<p>it's\n/* 5%</p>|}),", "/* 5%</p>|}", "string.unquoted.quasi-quotation"],

  ['greeting --> "it\'s", [0\'"], name.', "-->", "keyword.control.neck"],
  ["peek(X), [X] --> [X], { X \\== 0'' }, !.", "peek", "entity.name.function.head"],
  ['comment --> "/*", string(_), `*/`, \\+ eos.', "\\+", "keyword.control.flow"],
  ["max(X, Y, Z), X >= Y => Z = X.", "=>", "keyword.control.neck"],
  [":- dynamic seen/1.", "dynamic", "keyword.control.directive"],

  ["p(point{x: 1, 'y}': \"}\"}).", "point", "entity.name.type.dict"],
  ["p(_{}).", "_", "entity.name.type.dict"],
  ["p(D, D.name.first).", "first", "variable.other.property"],
  ["p(D, D.put(_{a: 0'}}).get(a)).", "get", "variable.other.property"],

  ["/* it's */ p.", "/* it's */", "comment.block"],
  ['/** <module> "Lists\n\n*/ p.', "*/", "comment.block"],
  ["/**/ p.", "/**/", "comment.block"],
  ["/*/ ' */ p.", "/*/ ' */", "comment.block"],
  ["/* src/*.pl */ p.", "/* src/*.pl */", "comment.block"],
  ["/* 50% */ p.", "/* 50% */", "comment.block"],
  ["p. % it's not /* a block", "% it's not /* a block", "comment.line.percentage"],
  ["accepts(*/*).", "*/*", "keyword.operator"],
  ["#!/usr/bin/env swipl", "#!/usr/bin/env swipl", "comment.line.shebang"],

  ["p(Größe, café).", "Größe", "variable.other"],
  ["p(Größe, island).", "island", "constant.other.atom"],
];

const nextClause = "next(X) :- X is 1.";

for (const [text, piece, scope] of cases) {
  test(`${JSON.stringify(text)} has ${scope} and leaves the next line alone`, () => {
    const lines = colour(`${text}\n${nextClause}`);
    assert.deepEqual(lines.pop(), colour(nextClause)[0]);
    assert.deepEqual(
      lines.flat().find(([run]) => run === piece),
      [piece, `${scope}.prolog`],
    );
  });
}
