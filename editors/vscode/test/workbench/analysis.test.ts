import assert from "node:assert/strict";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { eventually } from "./code-server.ts";
import { attempt, openWorkbench } from "./workbench.ts";

// The tests are the steps of one session, in order.
const vscode = await openWorkbench({ trusted: true });
const { page } = vscode;
const themes = ["dark", "light"] as const;
const warnings = page.locator(".editor-instance .squiggly-warning");
const picture = page.frameLocator("iframe.webview").frameLocator("#active-frame");
const pictureTab = page.locator(".tab", { hasText: "Sharing picture" });
const hoverOnHead = (wanted: RegExp) => vscode.hover(/^two_rows/, "two_rows", wanted);
const onlyServerOtherThan = (processId: string) =>
  eventually(async () => {
    const running = await vscode.server.languageServers();
    assert.equal(running.length, 1);
    assert.notEqual(running[0], processId);
  });

test("a predicate's hover shows its facts, with no settings", async () => {
  await vscode.status("Prolog: shlin2").waitFor();
  await hoverOnHead(/\+\+Front:list/);
  assert.equal(await warnings.count(), 0);
});

test("a hover's link opens the details", async () => {
  await eventually(async () => {
    await hoverOnHead(/details/);
    await page.locator(".monaco-hover:visible a", { hasText: "details" }).click(attempt);
    await picture.getByRole("heading", { name: "two_rows/3" }).first().waitFor(attempt);
  });
  await pictureTab.click({ button: "middle" });
  await pictureTab.waitFor({ state: "hidden" });
});

test("an unsaved edit in one file brings an aliasing finding in another", async () => {
  await vscode.openFile("seats.pl");
  await vscode.goToLine(5);
  await page.keyboard.press("Shift+End");
  await page.keyboard.type("empty_table(Seat, Seat).");
  await vscode.line(/^empty_table\(\W*Seat,\W+Seat\)\.$/).waitFor();
  await vscode.openFile("dinner.pl");
  await warnings.first().waitFor();
  for (const theme of themes) {
    await vscode.useTheme(theme);
    await vscode.hover("seat_guests(", "seat_guests", /aliased-arguments[^]*shares a variable with/);
    await vscode.screenshot(`hover-${theme}`, await vscode.areaOfHover());
  }
  assert.match(await readFile(join(vscode.project, "seats.pl"), "utf8"), /seat\(_\), seat\(_\)/);
});

test("undoing the edit takes the finding away", async () => {
  await vscode.openFile("seats.pl");
  await vscode.command("File: Revert File");
  await vscode.line(/^empty_table\(\W*seat/).waitFor();
  await vscode.openFile("dinner.pl");
  await hoverOnHead(/--Plan:list/);
  await eventually(async () => assert.equal(await warnings.count(), 0));
  for (const theme of themes) {
    await vscode.useTheme(theme);
    await hoverOnHead(/Plan/);
    await vscode.screenshot(`predicate-${theme}`);
  }
});

test("the status bar switches the domain, and the hover follows", async () => {
  // Only the full hover names the domain.
  await writeFile(join(vscode.project, "prolog-shlsp.toml"), 'hover = "full"\n');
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
  await onlyServerOtherThan(before);
  await hoverOnHead(/shlin-omega/);
});

test("a server that dies is replaced", async () => {
  const [before] = await vscode.server.languageServers();
  assert.ok(before);
  process.kill(Number(before), "SIGKILL");
  await onlyServerOtherThan(before);
  await hoverOnHead(/shlin-omega/);
  await vscode.status("Prolog: shlin-omega").waitFor();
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
  await analyseFrom("main, two_rows([A], [A], Plan)");
  await hoverOnHead(/may share a variable with/);
});

test("the picture draws the predicate at the cursor, or under a code lens", async () => {
  await vscode.goToLine(10);
  await vscode.command("Prolog: Show the Sharing Picture for This Predicate");
  for (const theme of themes) {
    await vscode.useTheme(theme);
    await picture.locator(`body.vscode-${theme} svg`, { hasText: "Front" }).first().waitFor();
    await vscode.screenshot(`picture-${theme}`);
  }
  await eventually(async () => {
    await page.locator(".codelens-decoration a:visible").first().click(attempt);
    await picture.getByRole("heading", { name: "main/0" }).first().waitFor(attempt);
  });
  await pictureTab.click({ button: "middle" });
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
