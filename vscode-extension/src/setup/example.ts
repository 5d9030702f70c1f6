// The walkthrough's example. The package holds it built twice, with its bug and with its fix.

import { cp } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { notify, setContext } from "../window";

/** VS Code has one tab for all walkthroughs, and ignores a request for another while that shows a step. */
async function closeWalkthroughs(): Promise<void> {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  await vscode.window.tabGroups.close(tabs.filter((tab) => !tab.input && /^(Welcome|Walkthrough)/.test(tab.label)));
  // For a tab whose label is in another language.
  await vscode.commands.executeCommand("welcome.goBack");
}

export async function openWalkthrough(context: vscode.ExtensionContext, beside = false): Promise<void> {
  await closeWalkthroughs();
  await vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#start`, beside);
}

export class Example {
  /** The user's own copy, since the extension's folder is replaced by each update. */
  private readonly folder: string;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.folder = path.join(context.globalStorageUri.fsPath, "feed");
  }

  /** Each time, it starts again from the bug. */
  async open(): Promise<void> {
    await this.install("bug");
    if (this.isOpen) return this.showBesideWalkthrough();
    const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
    // If an empty window is left with a walkthrough in front, VS Code opens it again later, over whatever is on show.
    if (!forceNewWindow) await this.showSource();
    await vscode.commands.executeCommand("vscode.openFolder", vscode.Uri.file(this.folder), { forceNewWindow });
  }

  async fix(): Promise<void> {
    if (this.isOpen) await this.install("fix");
    else notify("information", "Open the example first.", { "Open the Example": ["hindsight.openExample"] });
  }

  /** Opening a folder starts the extension anew, so the walkthrough goes on from here. */
  async resume(): Promise<void> {
    setContext("inExample", this.isOpen);
    // A reload keeps the panel where it is.
    const hasPanel = vscode.window.tabGroups.all.some(({ tabs }) =>
      tabs.some((tab) => tab.input instanceof vscode.TabInputWebview),
    );
    if (this.isOpen && !hasPanel) await this.showBesideWalkthrough();
  }

  private async showBesideWalkthrough(): Promise<void> {
    await this.showSource();
    await openWalkthrough(this.context, true);
    // An editor that loses the focus stops waiting for its lenses.
    await this.showSource();
  }

  private get isOpen(): boolean {
    return vscode.workspace.workspaceFolders?.some(({ uri }) => uri.fsPath === this.folder) ?? false;
  }

  private async install(variant: "bug" | "fix"): Promise<void> {
    // The classes go last, as in a build, or the source would count as newer than the app.
    for (const part of ["hindsight.toml", "src", "classes"]) {
      const built = this.context.asAbsolutePath(path.join("example", variant, part));
      await cp(built, path.join(this.folder, part), { recursive: true });
    }
  }

  private async showSource(): Promise<void> {
    const source = vscode.Uri.file(path.join(this.folder, "src", "demo", "Feed.kt"));
    await vscode.window.showTextDocument(source, { viewColumn: vscode.ViewColumn.One, preview: false });
  }
}
