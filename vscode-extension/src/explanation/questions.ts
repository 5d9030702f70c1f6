// Questions about any line, or about a stack trace. The panel shows the answer.

import * as vscode from "vscode";
import type { Question } from "../protocol";
import type { Store } from "../results/store";
import type { Server } from "../server/server";
import { capitalized } from "../text";
import { notify, withCancellableProgress } from "../window";
import type { ExplanationPanel } from "./panel";

export function aboutCurrentLine(question: "reach" | "null"): Question {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("Put the cursor on a line of Java or Kotlin first.");
  return { question, uri: editor.document.uri.toString(), line: editor.selection.active.line };
}

/** The selection if it has several lines, as a trace does, and otherwise the clipboard. */
export async function aboutStackTrace(): Promise<Question> {
  const editor = vscode.window.activeTextEditor;
  const selected = editor && !editor.selection.isSingleLine ? editor.document.getText(editor.selection) : undefined;
  const text = selected ?? (await vscode.env.clipboard.readText());
  if (text.trim() === "") throw new Error("Copy or select a stack trace first.");
  return { question: "trace", text };
}

export async function showAnswer(question: Question, server: Server, store: Store, panel: ExplanationPanel) {
  const reply = await withCancellableProgress("Searching for a history", (token) =>
    server.request("hindsight/ask", question, token),
  );
  if (!reply) return;
  for (const warning of reply.warnings) notify("warning", `${capitalized(warning)}.`);
  await store.refresh();
  await panel.show(reply.id, true);
}
