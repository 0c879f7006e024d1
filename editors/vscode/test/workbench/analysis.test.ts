import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "./code-server.ts";
import { openWorkbench } from "./workbench.ts";

// The tests are the steps of one session, in order.
const vscode = await openWorkbench({ trusted: true });
const { page } = vscode;
const themes = ["dark", "light"] as const;
const warnings = page.locator(".editor-instance .squiggly-warning");
const hoverOnHead = (wanted: RegExp) => vscode.hover("two_rows(Front", "two_rows", wanted);

test("a predicate's hover shows its facts, with no settings", async () => {
  await vscode.status("Prolog: shlin2").waitFor();
  const hover = await hoverOnHead(/Front\s+ground/);
  assert.match(hover, /Plan\s+unbound\s+ground/);
  assert.equal(await warnings.count(), 0);
});

test("an unsaved edit in one file brings an aliasing finding in another", async () => {
  await vscode.openFile("seats.pl");
  await vscode.clickLine("empty_table(seat(_)");
  await page.keyboard.press("Shift+End");
  await page.keyboard.type("empty_table(Seat, Seat).");
  await vscode.line("empty_table(Seat, Seat).").waitFor();
  await vscode.openFile("dinner.pl");
  await warnings.first().waitFor();
  for (const theme of themes) {
    await vscode.useTheme(theme);
    await vscode.hover("seat_guests(", "seat_guests", /aliased-arguments[^]*on call/i);
    await vscode.screenshot(`hover-${theme}`);
  }
  assert.match(await readFile(join(vscode.project, "seats.pl"), "utf8"), /seat\(_\), seat\(_\)/);
});

test("undoing the edit takes the finding away", async () => {
  await vscode.openFile("seats.pl");
  await vscode.command("File: Revert File");
  await vscode.line("empty_table(seat(_)").waitFor();
  await vscode.openFile("dinner.pl");
  await hoverOnHead(/Plan\s+unbound\s+ground/);
  await eventually(async () => assert.equal(await warnings.count(), 0));
  for (const theme of themes) {
    await vscode.useTheme(theme);
    await hoverOnHead(/Plan/);
    await vscode.screenshot(`predicate-${theme}`);
  }
});

test("the status bar switches the domain, and the hover follows", async () => {
  await hoverOnHead(/shlin2/);
  await vscode.status("Prolog: shlin2").click();
  await eventually(() => vscode.pick("shlin-omega"));
  await vscode.status("Prolog: shlin-omega").waitFor();
  assert.doesNotMatch(await hoverOnHead(/shlin-omega/), /shlin2/);
});

test("a restart gives one new server with the same domain", async () => {
  const [before] = await vscode.server.languageServers();
  assert.ok(before);
  await vscode.command("Prolog: Restart the Server");
  await eventually(async () => {
    const running = await vscode.server.languageServers();
    assert.equal(running.length, 1);
    assert.notEqual(running[0], before);
  });
  await hoverOnHead(/shlin-omega/);
});

test("once the choice is cleared, prolog-shlsp.toml decides", async () => {
  await writeFile(join(vscode.project, "prolog-shlsp.toml"), 'domain = "sharing"\n');
  await vscode.command("Prolog: Switch the Domain...");
  await eventually(() => vscode.pick("Clear my choice"));
  await vscode.status("Prolog: sharing").waitFor();
  await writeFile(join(vscode.project, "prolog-shlsp.toml"), "");
  await vscode.status("Prolog: shlin2").waitFor();
});

test("a typed goal becomes the entry, and a bad one is explained", async () => {
  const analyseFrom = async (goal: string): Promise<void> => {
    await vscode.command("Prolog: Analyse from a Goal...");
    await page.getByPlaceholder("append(Front, Back").fill(goal);
    await page.keyboard.press("Enter");
  };
  await analyseFrom("two_rows(");
  await vscode.notification("two_rows(").waitFor();
  await vscode.command("Notifications: Clear All Notifications");
  await analyseFrom("two_rows([A], [A], Plan)");
  await hoverOnHead(/shares? with/);
});

test("the picture draws the predicate at the cursor", async () => {
  await vscode.clickLine("two_rows(Front");
  await vscode.command("Prolog: Show the Sharing Picture for This Predicate");
  const picture = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  for (const theme of themes) {
    await vscode.useTheme(theme);
    await picture.locator(`body.vscode-${theme} svg`, { hasText: "Front" }).first().waitFor();
    await vscode.screenshot(`picture-${theme}`);
  }
  await page.locator(".tab", { hasText: "Sharing picture" }).click({ button: "middle" });
});

test("analysing the workspace reports on a file that is not open", async () => {
  await writeFile(join(vscode.project, "broken.pl"), "broken(:- .\n");
  await vscode.command("Prolog: Analyse the Workspace");
  const problems = page.locator(".markers-panel");
  await problems.getByText("broken.pl").waitFor();
  assert.doesNotMatch(await problems.innerText(), /count\.pl/);
});

test("a Perl script stays Perl", async () => {
  await vscode.openFile("count.pl");
  await vscode.status("Perl").waitFor();
  await vscode.status("Prolog:").waitFor({ state: "hidden" });
});
