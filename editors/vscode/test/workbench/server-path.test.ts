import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { openWorkbench } from "./workbench.ts";

const vscode = await openWorkbench({
  trusted: false,
  async prepare(project) {
    await writeFile(join(project, "own-server"), '#!/bin/sh\ntouch "$0.ran"\n', { mode: 0o755 });
    await mkdir(join(project, ".vscode"));
    await setServerPath(project, join(project, "own-server"));
  },
});
const trace = join(vscode.project, "own-server.ran");

async function setServerPath(project: string, path: string): Promise<void> {
  await writeFile(join(project, ".vscode/settings.json"), JSON.stringify({ "prolog-shlsp.server.path": path }));
}

test("an untrusted workspace is analysed, but cannot choose the server", async () => {
  await vscode.status("Restricted Mode").waitFor();
  await vscode.hover(/^two_rows/, "two_rows", /\+\+Front/);
  assert.equal(existsSync(trace), false);
});

test("a trusted workspace can, and a server that does not start is explained", async () => {
  await vscode.command("Workspaces: Manage Workspace Trust");
  await vscode.page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await vscode.notification(/own-server is another program\. Correct the setting prolog-shlsp\.server\.path/).waitFor();
  assert.equal(existsSync(trace), true);
  await vscode.command("View: Close Editor");
  await vscode.openFile("dinner.pl");
  await vscode.status("Prolog: stopped").waitFor();
});

test("clearing the setting brings the server back", async () => {
  await setServerPath(vscode.project, "");
  await vscode.status("Prolog: shlin2").waitFor();
  await vscode.hover(/^two_rows/, "two_rows", /\+\+Front/);
});
