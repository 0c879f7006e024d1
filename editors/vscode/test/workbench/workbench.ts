import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { chromium, type Locator, type Page } from "playwright-core";
import { CodeServer, eventually, fromEnvironment, patienceMilliseconds } from "./code-server.ts";

/** A step that can be repeated gets only this long, so that a lost key or mouse move costs one attempt. */
export const attempt = { timeout: 10_000 };

const offlineFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

type Box = Record<"x" | "y" | "width" | "height", number>;

interface Options {
  trusted: boolean;
  /** The content of a workspace file beside the project, which is then opened in its place. */
  workspace?: object;
  /** Changes the copy of the project before VS Code opens it. */
  prepare?: (project: string) => Promise<void>;
}

/** Opens dinner.pl in a copy of the test project. Everything ends after the last test of the calling file. */
export async function openWorkbench({ trusted, workspace, prepare }: Options): Promise<Workbench> {
  const folder = await mkdtemp(join(tmpdir(), "code-"));
  const project = join(folder, "dinner");
  const server = new CodeServer(folder);
  const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: offlineFlags,
    // Playwright's handlers would keep the test running. Chromium ends by itself when its pipe closes.
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  after(async () => {
    await browser.close();
    await server.stop();
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  await cp(join(import.meta.dirname, "project"), project, { recursive: true });
  await prepare?.(project);
  const address = await server.start(trusted ? ["--disable-workspace-trust"] : []);
  // A hover gets a quarter of the editor's height, so a tall window shows all of it.
  const page = await browser.newPage({ viewport: { width: 1200, height: 1500 } });
  page.setDefaultTimeout(patienceMilliseconds);
  const payload = JSON.stringify([["openFile", `vscode-remote://${address}${project}/dinner.pl`]]);
  const query = new URLSearchParams({ payload });
  if (workspace) {
    await writeFile(join(folder, "meals.code-workspace"), JSON.stringify(workspace));
    query.set("workspace", join(folder, "meals.code-workspace"));
  } else {
    query.set("folder", project);
  }
  await page.goto(`http://${address}/?${query.toString()}`);
  const workbench = new Workbench(page, server, project);
  await workbench.line("main :-").waitFor();
  return workbench;
}

/** What a person can do and see in VS Code. */
export class Workbench {
  readonly page: Page;
  readonly server: CodeServer;
  readonly project: string;

  constructor(page: Page, server: CodeServer, project: string) {
    this.page = page;
    this.server = server;
    this.project = project;
  }

  /** Inlay hints are part of a line's text. */
  line(text: string | RegExp): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: text }).first();
  }

  status(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-list-item", { hasText: text }).first();
  }

  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click(attempt);
  }

  async command(title: string): Promise<void> {
    await eventually(async () => {
      await this.#type(`>${title}`);
      await this.pick(title);
    });
  }

  async openFile(name: string): Promise<void> {
    // The explorer may sort itself anew between the two clicks.
    await eventually(async () => {
      await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).dblclick(attempt);
      await this.page.locator(".tab.active", { hasText: name }).waitFor(attempt);
    });
  }

  /** Puts the cursor at the start of a line. */
  async goToLine(line: number): Promise<void> {
    await eventually(async () => {
      await this.#type(`:${line}:1`);
      await this.page.keyboard.press("Enter");
      await this.status(new RegExp(`Ln ${line}, Col 1\\b`)).waitFor(attempt);
    });
  }

  /** Rests the mouse on a word until its hover matches, and returns the hover's text. */
  async hover(line: string | RegExp, word: string, wanted: RegExp): Promise<string> {
    return eventually(async () => {
      await this.page.mouse.move(0, 0);
      await this.page.keyboard.press("Escape");
      await this.line(line)
        .locator("span span", { hasText: word })
        .last()
        .hover({ ...attempt, force: true });
      const hover = this.#hover();
      // The server's part comes after the editor's own.
      await hover.locator(".markdown-hover").first().waitFor(attempt);
      const text = await hover.innerText(attempt);
      assert.match(text, wanted);
      return text;
    });
  }

  async useTheme(theme: "light" | "dark"): Promise<void> {
    const wanted = this.page.locator(`.monaco-workbench.${theme === "dark" ? "vs-dark" : "vs"}`);
    if ((await wanted.count()) === 0) await this.command("Preferences: Toggle between Light/Dark Themes");
    await wanted.waitFor();
  }

  async screenshot(name: string, clip?: Box): Promise<void> {
    await this.page.screenshot({ path: join(fromEnvironment("SCREENSHOTS"), `${name}.png`), clip });
  }

  /** The editor, from its tabs down to the end of the open hover. */
  async areaOfHover(): Promise<Box> {
    const editor = await this.page.locator(".editor-group-container").boundingBox();
    const hover = await this.#hover().boundingBox();
    assert.ok(editor && hover);
    return { ...editor, height: hover.y + hover.height + 10 - editor.y };
  }

  #hover(): Locator {
    return this.page.locator(".editor-instance .monaco-hover:visible", { hasNotText: /^\s*(Loading...)?$/ }).first();
  }

  /** Types into the quick input box, where ">" starts a command and ":" a line number. */
  async #type(text: string): Promise<void> {
    await this.page.keyboard.press("Escape");
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(text, attempt);
  }
}
