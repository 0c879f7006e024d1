import assert from "node:assert/strict";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "./code-server.ts";
import { attempt, openWorkbench } from "./workbench.ts";

// The tests are the steps of one session, in order. Its window has two folders.
const vscode = await openWorkbench({
  trusted: true,
  workspace: { folders: [{ path: "dinner" }, { path: "lunch" }], settings: { "editor.formatOnSave": true } },
  async prepare(project) {
    await writeFile(join(project, "prolog-shlsp.toml"), "indent-width = 2\n");
    await writeFile(join(project, "menu.pl"), "menu(Unused) :-\n        empty_table(_, _).\n");
    await mkdir(join(project, "../lunch/.vscode"), { recursive: true });
    await writeFile(join(project, "../lunch/soup.pl"), "soup(Unused).\nbroken(.\n");
    const settings = { "prolog-shlsp.severity": { "singleton-variable": "off" } };
    await writeFile(join(project, "../lunch/.vscode/settings.json"), JSON.stringify(settings));
  },
});
const { page } = vscode;

const saveAndExpect = (name: string, wanted: RegExp) =>
  eventually(async () => {
    await vscode.command("File: Save");
    assert.match(await readFile(join(vscode.project, name), "utf8"), wanted);
  });

test("each folder has its own settings, and each finding is listed once", async () => {
  await vscode.openFile("menu.pl");
  await vscode.command("Prolog: Analyse the Workspace");
  await eventually(async () => {
    const problems = await page.locator(".markers-panel").innerText(attempt);
    const codes = problems.match(/singleton-variable|syntax-error|unknown-predicate/g) ?? [];
    assert.deepEqual(codes.toSorted(), ["singleton-variable", "syntax-error", "unknown-predicate"]);
  });
});

test("saving formats, as prolog-shlsp.toml says", async () => {
  await vscode.openFile("menu.pl");
  await saveAndExpect("menu.pl", /^menu\(Unused\) :-\n {2}empty_table/);
});

test("a completion brings its import, and Enter lands in the right column", async () => {
  await vscode.goToLine(3);
  await page.keyboard.type("go :-\n");
  await vscode.status(/Ln 4, Col 3\b/).waitFor();
  await page.keyboard.type("seat_gu");
  await page.keyboard.press("Control+Space");
  await page.locator(".suggest-widget .monaco-list-row", { hasText: "seat_guests/2" }).waitFor();
  await page.keyboard.press("Enter");
  await vscode.line(/use_module/).waitFor();
  await page.keyboard.type("(_, _).");
  await saveAndExpect("menu.pl", /^:- use_module\(seats\)\.\n[^]*go :-\n {2}seat_guests\(_, _\)\./);
});

test("the loads follow a file that is renamed", async () => {
  await page.locator(".explorer-folders-view").getByText("seats.pl", { exact: true }).click();
  await page.keyboard.press("F2");
  await page.locator(".explorer-folders-view input").fill("chairs.pl");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "OK", exact: true }).click();
  await vscode.openFile("dinner.pl");
  await saveAndExpect("dinner.pl", /use_module\(chairs\)/);
});
