import * as vscode from "vscode";
import manifest from "../package.json" with { type: "json" };

export const section = "prolog-shlsp";
export const serverPathSetting = `${section}.server.path`;

const declared = manifest.contributes.configuration.properties;

/** The server's settings are directly in the section. The extension's own are one level deeper. */
const serverKeys = Object.keys(declared)
  .map((name) => name.slice(`${section}.`.length))
  .filter((key) => !key.includes("."));

const domainSetting = declared["prolog-shlsp.domain"];
export const domains = domainSetting.enum.map((name, index) => ({
  name,
  description: domainSetting.enumDescriptions[index],
}));

/**
 * The server's settings for a folder or for the window, with null where the user set nothing: a default would override
 * prolog-shlsp.toml.
 */
export function chosenSettings(folder?: vscode.Uri): Record<string, unknown> {
  const configuration = vscode.workspace.getConfiguration(section, folder);
  const isSet = (key: string): boolean =>
    placeOf(key) !== undefined || configuration.inspect(key)?.workspaceFolderValue !== undefined;
  return Object.fromEntries(serverKeys.map((key) => [key, isSet(key) ? configuration.get(key) : null]));
}

/** Changes a setting where it is set now, or else as locally as possible. The value undefined removes it. */
export async function choose(key: string, value: string | undefined): Promise<void> {
  const { Global, Workspace } = vscode.ConfigurationTarget;
  const place = placeOf(key) ?? (vscode.workspace.workspaceFolders ? Workspace : Global);
  await vscode.workspace.getConfiguration(section).update(key, value, place);
}

function placeOf(key: string): vscode.ConfigurationTarget | undefined {
  const values = vscode.workspace.getConfiguration(section).inspect(key);
  if (values?.workspaceValue !== undefined) return vscode.ConfigurationTarget.Workspace;
  if (values?.globalValue !== undefined) return vscode.ConfigurationTarget.Global;
  return undefined;
}
