// Shows the line that the panel is talking about.

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import { toRange } from "../window";

export class Highlight implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
    // Only high-contrast themes have this colour, and they have no backgrounds.
    borderColor: new vscode.ThemeColor("contrastActiveBorder"),
    borderStyle: "dashed",
    borderWidth: "1px 0",
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
  });
  private opening: Promise<unknown> = Promise.resolve();
  private latest: Location | undefined;

  /**
   * Opens the location in any column but `occupied`, so that it never covers the panel. Returns the column.
   * VS Code fails to open an editor while it opens another, so these wait their turn, and only the latest gets it.
   */
  show(location: Location, occupied: vscode.ViewColumn | undefined, focus: boolean) {
    this.latest = location;
    const shown = this.opening.then(() =>
      this.latest === location ? this.open(location, occupied, focus) : undefined,
    );
    this.opening = shown.catch(() => undefined);
    return shown;
  }

  private async open(location: Location, occupied: vscode.ViewColumn | undefined, focus: boolean) {
    const uri = vscode.Uri.parse(location.uri);
    if (uri.scheme !== "file") return undefined;
    const line = toRange(location.range).start;
    const selection = new vscode.Selection(line, line);
    const showing = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.fsPath === uri.fsPath);
    const { One, Two } = vscode.ViewColumn;
    const free = occupied === One ? Two : One;
    const viewColumn = showing && showing.viewColumn !== occupied ? showing.viewColumn : free;
    const editor = await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: !focus });
    editor.selection = selection;
    editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    this.clear();
    editor.setDecorations(this.decoration, [selection]);
    return editor.viewColumn;
  }

  clear(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.decoration, []);
  }

  dispose(): void {
    this.decoration.dispose();
  }
}
