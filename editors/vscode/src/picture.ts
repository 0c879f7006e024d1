import * as vscode from "vscode";

/** The one panel that shows the server's sharing picture. */
export class Picture implements vscode.Disposable {
  #panel: vscode.WebviewPanel | undefined;

  show(html: unknown): void {
    if (typeof html !== "string") throw new Error("The Prolog server sent no picture.");
    this.#panel ??= this.#newPanel();
    this.#panel.webview.html = html;
    this.#panel.reveal(undefined, true);
  }

  dispose(): void {
    this.#panel?.dispose();
  }

  #newPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "prolog-shlsp.picture",
      "Sharing picture",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: false, enableFindWidget: true, localResourceRoots: [] },
    );
    panel.onDidDispose(() => (this.#panel = undefined));
    return panel;
  }
}
