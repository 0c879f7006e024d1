import assert from "node:assert/strict";
import { execFile, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

export const patienceMilliseconds = 120_000;

export function fromEnvironment(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set: run this test through scripts/test`);
  return value;
}

/** Repeats an attempt until it no longer throws. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + patienceMilliseconds;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** Settings that keep the workbench off the network, and its own notices out of the way. */
const quietSettings = {
  "chat.disableAIFeatures": true,
  "editor.hover.delay": 100,
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.quickSuggestions": { other: "off" },
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/** A code-server on the loopback address with the packaged extension installed, and all its files in one folder. */
export class CodeServer {
  readonly #folder: string;
  #process: ChildProcess | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Returns the server's address, as host:port. */
  async start(flags: string[]): Promise<string> {
    await mkdir(join(this.#folder, "data/User"), { recursive: true });
    await writeFile(join(this.#folder, "data/User/settings.json"), JSON.stringify(quietSettings));
    await writeFile(join(this.#folder, "config.yaml"), "auth: none\n");
    const env = { PATH: process.env["PATH"], HOME: this.#folder, TMPDIR: this.#folder, EXTENSIONS_GALLERY: "{}" };
    const common = [
      fromEnvironment("CODE_SERVER"),
      `--config=${join(this.#folder, "config.yaml")}`,
      `--user-data-dir=${join(this.#folder, "data")}`,
      `--extensions-dir=${join(this.#folder, "extensions")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    await promisify(execFile)(process.execPath, [...common, "--install-extension", fromEnvironment("VSIX")], { env });

    // In a process group of its own, so that stop() also reaches the extension host and the language server.
    const child = spawn(process.execPath, [...common, "--bind-addr=127.0.0.1:0", "--disable-proxy", ...flags], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.#process = child;
    process.once("exit", () => this.#kill());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    let log = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text: Buffer) => (log += text.toString()));
    return eventually(() => /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(log)?.[1] ?? assert.fail(log));
  }

  /** The process ids of the language servers that this code-server runs. */
  async languageServers(): Promise<string[]> {
    const { stdout } = await promisify(execFile)("ps", ["-A", "-ww", "-o", "pid=,args="]);
    const lines = stdout.split("\n").filter((line) => line.includes(this.#folder) && line.endsWith("shlsp serve"));
    return lines.map((line) => line.trim().replace(/ .*/, ""));
  }

  async stop(): Promise<void> {
    const child = this.#process;
    if (!child) return;
    const ended = child.exitCode === null && child.signalCode === null ? once(child, "exit") : Promise.resolve();
    this.#kill();
    await ended;
    await eventually(async () => assert.deepEqual(await this.languageServers(), []));
  }

  #kill(): void {
    const group = this.#process?.pid;
    this.#process = undefined;
    try {
      if (group !== undefined) process.kill(-group, "SIGKILL");
    } catch {
      // The whole group has ended already.
    }
  }
}
