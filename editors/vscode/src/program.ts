import { execFile } from "node:child_process";
import { isAbsolute } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { serverPathSetting } from "./settings.ts";

const versionTimeoutMilliseconds = 60_000;

/** Returns the path of a server that runs on this machine, or throws an error that says what to do. */
export async function findProgram(extension: vscode.Uri): Promise<string> {
  // The manifest restricts this setting, so VS Code hides the value of an untrusted workspace.
  const configured = vscode.workspace.getConfiguration().get<unknown>(serverPathSetting) ?? "";
  const name = process.platform === "win32" ? "prolog-shlsp.exe" : "prolog-shlsp";
  const [path, advice] =
    configured === ""
      ? [
          vscode.Uri.joinPath(extension, name).fsPath,
          `Install the .vsix for ${process.platform}-${process.arch}, or set ${serverPathSetting}.`,
        ]
      : [configured, `Correct the setting ${serverPathSetting}, or clear it to use the server in the extension.`];
  if (typeof path !== "string" || !isAbsolute(path)) {
    throw new Error(`${JSON.stringify(path)} is not an absolute path. ${advice}`);
  }
  const fault = await faultOf(path);
  if (fault !== undefined) throw new Error(`${path} ${fault}. ${advice}`);
  return path;
}

async function faultOf(path: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(path, ["version"], { timeout: versionTimeoutMilliseconds });
    return stdout.startsWith("prolog-shlsp") ? undefined : "is another program";
  } catch (error) {
    const code = error instanceof Error && "code" in error ? error.code : undefined;
    if (code === "ENOENT") return "does not exist";
    return code === "EACCES" ? "is not executable" : "does not run on this machine";
  }
}
