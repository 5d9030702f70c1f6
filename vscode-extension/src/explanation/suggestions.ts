// "This cannot happen": from a witness to a rule that the user has confirmed.

import * as vscode from "vscode";
import { applyAndSave, showChange } from "../changes";
import type { Suggestion } from "../protocol";
import type { Store } from "../results/store";
import type { Server } from "../server/server";
import { fileName, withoutIcons } from "../text";
import { notify, toPath, withCancellableProgress } from "../window";

function toItem(suggestion: Suggestion) {
  const effect = suggestion.completesProof ? "$(check) completes the proof" : "excludes this witness only";
  const rule = suggestion.text.replace(/^\s*\/\/.*$/gm, "").replace(/\s+/g, " ");
  const label = withoutIcons(suggestion.title.replaceAll("`", ""));
  return { suggestion, label, detail: `${effect} · ${withoutIcons(rule.trim())}` };
}

async function pick(suggestions: Suggestion[]): Promise<Suggestion | undefined> {
  const options = {
    title: "This Cannot Happen",
    placeHolder: "Which of these is true of Android?",
    ignoreFocusOut: true,
  };
  return (await vscode.window.showQuickPick(suggestions.map(toItem), options))?.suggestion;
}

async function confirm({ text, uri }: Suggestion, unsaved: vscode.TextDocument[]): Promise<boolean> {
  const names = unsaved.map((document) => fileName(document.uri.toString())).join(" and ");
  const detail = [
    text.trim(),
    "This is an assumption: nothing has checked it against Android. A false rule hides real crashes.",
    ...(names ? [`Your changes to ${names} will be saved too.`] : []),
  ].join("\n\n");
  const [question, answer] = [`Add this rule to ${fileName(uri)}?`, names ? "Save and Add Rule" : "Add Rule"];
  return (await vscode.window.showWarningMessage(question, { modal: true, detail }, answer)) !== undefined;
}

/** The rule is in force on disk only if both its file and hindsight.toml are saved. */
function unsavedAmong({ uri }: Suggestion, folder: string): vscode.TextDocument[] {
  const paths = [uri, `${folder}/hindsight.toml`].map(toPath);
  return vscode.workspace.textDocuments.filter((document) => document.isDirty && paths.includes(document.uri.fsPath));
}

export async function suggestRules(server: Server, store: Store, id: string): Promise<void> {
  const offer = await withCancellableProgress("Trying rules that exclude this witness", (token) =>
    server.request("hindsight/suggestRules", { id }, token),
  );
  if (!offer) return;
  const result = store.find(id);
  if (!result || offer.suggestions.length === 0) {
    const note = offer.note?.replaceAll("`", "") ?? "This line has no alarm any more.";
    notify("information", note, result?.fix && { "Apply the Fix": ["hindsight.applyFix", id] });
    return;
  }
  const chosen = await pick(offer.suggestions);
  if (!chosen) return;
  const unsaved = unsavedAmong(chosen, result.folder);
  if (!(await confirm(chosen, unsaved))) return;
  for (const document of unsaved) {
    if (!(await document.save())) throw new Error(`${fileName(document.uri.toString())} could not be saved.`);
  }
  // The edit that came with the suggestion is for the files as they were then.
  const { edit, uri, name } = await server.request("hindsight/planRule", {
    folder: result.folder,
    source: chosen.source,
  });
  await applyAndSave(edit);
  await showChange(uri, `rule ${name}`);
}
