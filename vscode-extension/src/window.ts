// Small conveniences over VS Code's window.

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { withoutLinks } from "./text";

const notifications = {
  error: vscode.window.showErrorMessage,
  warning: vscode.window.showWarningMessage,
  information: vscode.window.showInformationMessage,
};

export type Severity = keyof typeof notifications;

/** A button's label, and the command that it runs with its arguments. */
export type Offers = Record<string, [command: string, ...rest: unknown[]]>;

/** Shows `message` as plain text, without waiting for an answer. */
export function notify(severity: Severity, message: string, offers: Offers = {}): void {
  void notifications[severity](withoutLinks(message), ...Object.keys(offers)).then((label) => {
    const chosen = label === undefined ? undefined : offers[label];
    if (chosen) void vscode.commands.executeCommand(...chosen);
  });
}

/** Nothing if the user cancels. */
export function withCancellableProgress<T>(
  title: string,
  run: (token: vscode.CancellationToken) => Promise<T>,
): Thenable<T | undefined> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (_progress, token) => {
    try {
      const result = await run(token);
      return token.isCancellationRequested ? undefined : result;
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    }
  });
}

/** Sets `hindsight.KEY` for the `when` clauses of package.json. */
export function setContext(key: string, value: string | boolean): void {
  void vscode.commands.executeCommand("setContext", `hindsight.${key}`, value);
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The server and VS Code escape URIs differently, so they are compared as paths. */
export function toPath(uri: string): string {
  return vscode.Uri.parse(uri).fsPath;
}
