import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import type { Picture } from "./picture.ts";
import { findProgram } from "./program.ts";
import { chosenSettings, section, serverPathSetting } from "./settings.ts";
import type { Status, StatusBar } from "./status.ts";

const statusFeature: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { prologShlspStatus: true, prologShlspCommandLinks: true };
  },
  initialize() {},
  clear() {},
  getState: () => ({ kind: "static" }),
};

/** The language server's process and the connection to it. */
export class Server {
  readonly #extension: vscode.Uri;
  readonly #status: StatusBar;
  readonly #picture: Picture;
  readonly #log: vscode.LogOutputChannel;
  /** Each start and stop waits for the one before it, so there is never a second process. */
  #client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(extension: vscode.Uri, status: StatusBar, picture: Picture, log: vscode.LogOutputChannel) {
    this.#extension = extension;
    this.#status = status;
    this.#picture = picture;
    this.#log = log;
  }

  async restart(): Promise<void> {
    this.#client = this.stop().then(() => this.#start());
    await this.#client;
  }

  async stop(): Promise<void> {
    try {
      await (await this.#client)?.dispose();
    } catch (error) {
      this.#log.warn(`The server did not stop in good order: ${messageOf(error)}`);
    }
  }

  async sendSettings(): Promise<void> {
    const client = await this.#client;
    if (!client?.isRunning()) return;
    await client.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { [section]: chosenSettings() },
    });
  }

  /** Runs one of the server's own commands, which the client library has registered with VS Code. */
  async execute(command: string, ...args: unknown[]): Promise<unknown> {
    const client = await this.#client;
    if (!client?.isRunning()) throw new Error('The Prolog server is not running. Run "Prolog: Restart the Server".');
    return vscode.commands.executeCommand(`${section}.${command}`, ...args);
  }

  async #start(): Promise<LanguageClient | undefined> {
    this.#status.showStarting();
    try {
      const client = this.#newClient(await findProgram(this.#extension));
      await client.start();
      return client;
    } catch (error) {
      this.#status.showStopped();
      void this.#explain(`The Prolog server did not start: ${messageOf(error)}`);
      return undefined;
    }
  }

  #newClient(program: string): LanguageClient {
    const client: LanguageClient = new LanguageClient(
      section,
      "Prolog server",
      { command: program, args: ["serve"] },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ language: "prolog", scheme })),
        outputChannel: this.#log,
        initializationOptions: () => chosenSettings(),
        // A hover's link may run this command and no other.
        markdown: { isTrusted: { enabledCommands: [`${section}.picture`] } },
        middleware: {
          // Not through `next`, which adds a notification of its own that hides the cause of an error.
          executeCommand: async (command, args: unknown[]) => {
            const answer: unknown = await client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
            if (command === `${section}.picture`) this.#picture.show(answer);
          },
          workspace: {
            configuration: ({ items }) =>
              items.map(({ section: asked, scopeUri }) =>
                asked === section ? chosenSettings(scopeUri ? vscode.Uri.parse(scopeUri) : undefined) : null,
              ),
          },
        },
      },
    );
    client.registerFeature(statusFeature);
    client.onNotification("prolog-shlsp/status", (status: Status) => this.#status.showRunning(status));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) this.#status.showStopped();
    });
    return client;
  }

  async #explain(message: string): Promise<void> {
    this.#log.error(message);
    const answer = await vscode.window.showErrorMessage(message, "Open the Setting", "Show the Log");
    if (answer === "Open the Setting") {
      await vscode.commands.executeCommand("workbench.action.openSettings", serverPathSetting);
    } else if (answer === "Show the Log") {
      this.#log.show();
    }
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
