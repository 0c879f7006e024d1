import * as vscode from "vscode";
import { messageOf, type Server } from "./server.ts";
import { choose, chosenSettings, domains, section } from "./settings.ts";
import type { StatusBar } from "./status.ts";

/** Registers the commands of the manifest. Their ids differ from the server's, which the client library registers. */
export function registerCommands(server: Server, status: StatusBar): vscode.Disposable[] {
  let lastGoal = "";
  const commands: Record<string, () => Promise<unknown>> = {
    async workspace() {
      await server.execute("analyzeWorkspace");
      await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
    },
    async goal() {
      const goal = await vscode.window.showInputBox({
        title: "Analyse from a Goal",
        prompt: "Type a goal as you would at the Prolog prompt. Leave it empty to go back to the usual entries.",
        placeHolder: "append(Front, Back, [a,b,c])",
        value: lastGoal,
      });
      if (goal === undefined) return;
      lastGoal = goal.trim();
      await server.execute("analyzeFrom", lastGoal);
    },
    async picture() {
      const editor = vscode.window.activeTextEditor;
      if (editor?.document.languageId !== "prolog") throw new Error("Put the cursor in a Prolog predicate first.");
      const { line, character } = editor.selection.active;
      await server.execute("picture", editor.document.uri.toString(), { line, character });
    },
    domain: () => switchDomain(status.domain),
    restart: () => server.restart(),
  };
  return Object.entries(commands).map(([name, run]) =>
    vscode.commands.registerCommand(`${section}.editor.${name}`, () =>
      run().catch((error: unknown) => void vscode.window.showErrorMessage(messageOf(error))),
    ),
  );
}

async function switchDomain(current: string | undefined): Promise<void> {
  const items: (vscode.QuickPickItem & { domain?: string })[] = domains.map(({ name, description }) => ({
    label: name,
    description: name === current ? "in use" : undefined,
    detail: description,
    domain: name,
  }));
  if (chosenSettings()["domain"] !== null) {
    items.push({ label: "Clear my choice", detail: "Use the domain of prolog-shlsp.toml, or the default." });
  }
  const picked = await vscode.window.showQuickPick(items, { title: "Switch the Domain" });
  if (picked) await choose("domain", picked.domain);
}
