// Which result a command is about.

import * as vscode from "vscode";
import type { Result } from "../protocol";
import { shortPlace, withoutIcons } from "../text";
import { notify } from "../window";
import { byUrgency } from "./grouping";
import type { Store } from "./store";

/** Lenses pass an id, the Assertions view passes its row, and the palette passes nothing. */
export type Target = string | { id?: string } | undefined;

export interface Wanted {
  accepts: (result: Result) => boolean;
  ifNone: string;
}

function atCursor(store: Store): readonly Result[] {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return [];
  return store
    .inFile(editor.document.uri)
    .filter((result) => result.location.range.start.line === editor.selection.active.line);
}

/** The id of the target, else of the result at the cursor, else of the one that the user picks. */
export async function chooseResult(store: Store, target: Target, wanted: Wanted): Promise<string | undefined> {
  const id = typeof target === "string" ? target : target?.id;
  if (id !== undefined) return id;

  const near = atCursor(store).filter(wanted.accepts);
  const candidates = near.length > 0 ? near : store.results.filter(wanted.accepts);
  if (candidates.length === 0) notify("information", wanted.ifNone);
  return chooseAmong(candidates, "Choose an assertion");
}

/** It asks only if there is a choice. */
export async function chooseAmong(candidates: readonly Result[], placeHolder: string): Promise<string | undefined> {
  if (candidates.length <= 1) return candidates[0]?.id;
  const items = candidates.toSorted(byUrgency).map((result) => ({
    id: result.id,
    label: withoutIcons(shortPlace(result.location)),
    description: withoutIcons(`${result.subject} · ${result.check}`),
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.id;
}
