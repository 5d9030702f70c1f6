// Making the server's edits so that the disk, which the command line reads, never holds half of one.

import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { TextDocumentEdit, type WorkspaceEdit } from "vscode-languageclient";
import { fileName } from "./text";
import { toRange } from "./window";

/** What we saved is saved again when it is undone or redone, until the user changes the file in another way. */
function saveUndoAndRedo(document: vscode.TextDocument, texts: string[]): void {
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document !== document || event.contentChanges.length === 0) return;
    if (event.reason !== undefined && texts.includes(document.getText())) void document.save();
    else listener.dispose();
  });
}

async function editFile({ textDocument, edits }: TextDocumentEdit): Promise<void> {
  const uri = vscode.Uri.parse(textDocument.uri);
  // Outside the undo history, since hindsight.toml may name the file by the time of an undo.
  if (!existsSync(uri.fsPath)) await vscode.workspace.fs.writeFile(uri, new Uint8Array());
  const document = await vscode.workspace.openTextDocument(uri);
  const [before, wasDirty] = [document.getText(), document.isDirty];
  const edit = new vscode.WorkspaceEdit();
  for (const { range, newText } of edits) edit.replace(uri, toRange(range), newText);
  const isCurrent = (textDocument.version ?? document.version) === document.version;
  if (!isCurrent || !(await vscode.workspace.applyEdit(edit)))
    throw new Error(`${fileName(textDocument.uri)} could not be changed.`);
  // Saving would also save changes that are not ours.
  if (wasDirty) return;
  if (!(await document.save())) throw new Error(`${fileName(textDocument.uri)} could not be saved.`);
  saveUndoAndRedo(document, [before, document.getText()]);
}

/** File by file, each with an undo of its own. A file that had no unsaved changes is saved. */
export async function applyAndSave({ documentChanges = [] }: WorkspaceEdit): Promise<void> {
  for (const step of documentChanges.filter((change) => TextDocumentEdit.is(change))) await editFile(step);
}

/** Shows the file with the cursor at the last `text` in it. */
export async function showChange(uri: string, text: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  const start = document.positionAt(document.getText().lastIndexOf(text));
  const selection = new vscode.Range(start, start);
  await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.One, selection, preview: false });
}
