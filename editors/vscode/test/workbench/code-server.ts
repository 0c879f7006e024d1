import assert from "node:assert/strict";
import { execFile, spawn, type ChildProcess } from "node:child_process";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

export const patienceMilliseconds = Number(process.env["PATIENCE_MS"] ?? 120_000);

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

/**
 * Runs a command until the shell's input closes, which it does however the test ends. Then the shell ends its own
 * process group, and with it the extension host and the language server, so it must be started detached.
 */
const untilInputCloses = '"$@" & read -r _; kill -KILL 0';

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

    const command = [process.execPath, ...common, "--bind-addr=127.0.0.1:0", "--disable-proxy", ...flags];
    const child = spawn("sh", ["-c", untilInputCloses, "sh", ...command], { env, detached: true });
    this.#process = child;
    let log = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text: Buffer) => (log += text.toString()));
    return eventually(() => /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(log)?.[1] ?? assert.fail(log));
  }

  /** The process ids of the language servers that this code-server runs. */
  async languageServers(): Promise<string[]> {
    const lines = (await this.#processes()).filter((line) => line.endsWith("shlsp serve"));
    return lines.map((line) => line.trim().replace(/ .*/, ""));
  }

  async stop(): Promise<void> {
    this.#process?.stdin?.end();
    await eventually(async () => assert.deepEqual(await this.#processes(), []));
  }

  /** The lines "PID COMMAND" of the processes that name this code-server's folder. */
  async #processes(): Promise<string[]> {
    const { stdout } = await promisify(execFile)("ps", ["-A", "-ww", "-o", "pid=,args="]);
    return stdout.split("\n").filter((line) => line.includes(this.#folder));
  }
}
