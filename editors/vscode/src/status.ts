import * as vscode from "vscode";

/** The parameters of the server's notification prolog-shlsp/status. */
export interface Status {
  domain: string;
  analyzing: boolean;
}

/** The status bar item, which is in view while the active editor holds Prolog. */
export class StatusBar implements vscode.Disposable {
  readonly #item = vscode.window.createStatusBarItem("prolog-shlsp.status", vscode.StatusBarAlignment.Right, 100);
  readonly #listeners = [
    vscode.window.onDidChangeActiveTextEditor(() => this.#followEditor()),
    // A change of language opens the document anew.
    vscode.workspace.onDidOpenTextDocument(() => this.#followEditor()),
  ];
  #domain: string | undefined;

  constructor() {
    this.#item.name = "Prolog analysis";
    this.#followEditor();
  }

  get domain(): string | undefined {
    return this.#domain;
  }

  showStarting(): void {
    this.#set("$(sync~spin) Prolog", "The Prolog server is starting.", "prolog-shlsp.editor.restart");
  }

  showRunning({ domain, analyzing }: Status): void {
    this.#domain = domain;
    const [icon, state] = analyzing ? ["sync~spin", "Analysing"] : ["check", "Analysed"];
    this.#set(
      `$(${icon}) Prolog: ${domain}`,
      `${state} in the domain ${domain}. Click to switch the domain.`,
      "prolog-shlsp.editor.domain",
    );
  }

  showStopped(): void {
    this.#set("$(error) Prolog: stopped", "Click to restart the Prolog server.", "prolog-shlsp.editor.restart");
  }

  dispose(): void {
    vscode.Disposable.from(...this.#listeners, this.#item).dispose();
  }

  #set(text: string, tooltip: string, command: string): void {
    this.#item.text = text;
    this.#item.tooltip = tooltip;
    this.#item.command = command;
  }

  #followEditor(): void {
    if (vscode.window.activeTextEditor?.document.languageId === "prolog") this.#item.show();
    else this.#item.hide();
  }
}
