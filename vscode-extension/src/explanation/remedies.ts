// The two other ways to be rid of a finding: fixing it, and accepting it.

import * as vscode from "vscode";
import { applyAndSave, showChange } from "../changes";
import type { Server } from "../server/server";
import { notify } from "../window";

export async function applyFix(server: Server, id: string): Promise<void> {
  const change = await server.request("hindsight/planFix", { id });
  if (!change) throw new Error("This fix has to be made by hand: its source is not at hand, or has changed.");
  await applyAndSave(change.edit);
  await vscode.window.showTextDocument(vscode.Uri.parse(change.uri), { viewColumn: vscode.ViewColumn.One });
  notify("information", "Build the app again to verify the fix.");
}

export async function acceptFinding(server: Server, id: string): Promise<void> {
  const reason = await vscode.window.showInputBox({
    title: "Accept This Finding",
    prompt: "Why is it acceptable? The reason is kept with the project, and the finding no longer fails a run.",
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim() === "" ? "Give a reason." : undefined),
  });
  if (reason === undefined) return;
  const { edit, uri } = await server.request("hindsight/planAcceptance", { id, reason });
  await applyAndSave(edit);
  await showChange(uri, reason.trim());
}
