import * as vscode from "vscode";
import { registerCommands } from "./commands.ts";
import { otherLanguage } from "./lookalikes.ts";
import { Picture } from "./picture.ts";
import { Server } from "./server.ts";
import { section, serverPathSetting } from "./settings.ts";
import { StatusBar } from "./status.ts";

const linesThatTellTheLanguage = 100;

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("Prolog server", { log: true });
  const status = new StatusBar();
  const picture = new Picture();
  const server = new Server(context.extensionUri, status, picture, log);
  running = server;
  context.subscriptions.push(
    log,
    status,
    picture,
    releaseLookalikes(),
    ...registerCommands(server, status),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(serverPathSetting)) await server.restart();
      else if (change.affectsConfiguration(section)) await server.sendSettings();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** VS Code picks a language by the ending alone, so Perl scripts arrive as Prolog. This hands them back. */
function releaseLookalikes(): vscode.Disposable {
  const seen = new WeakSet<vscode.TextDocument>();
  const release = async (document: vscode.TextDocument): Promise<void> => {
    // A document that turns into Prolog after it was shown in another language was changed by the user.
    const isNew = !seen.has(document);
    seen.add(document);
    if (!isNew || document.languageId !== "prolog") return;
    const start = document.getText(new vscode.Range(0, 0, linesThatTellTheLanguage, 0));
    const language = otherLanguage(document.fileName, start.split(/\r?\n/));
    if (language !== undefined) await vscode.languages.setTextDocumentLanguage(document, language);
  };
  for (const document of vscode.workspace.textDocuments) void release(document);
  return vscode.workspace.onDidOpenTextDocument(release);
}
