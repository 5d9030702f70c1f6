// The panel beside the code. It follows one assertion: its witness while it is an alarm, its proof while it is refuted.

import * as vscode from "vscode";
import { coalesce } from "../coalesce";
import type { Result } from "../protocol";
import type { Store } from "../results/store";
import type { Server } from "../server/server";
import { describeError, shortPlace } from "../text";
import { Highlight } from "./highlight";
import { type Page, PAGE_COMMANDS, type Request } from "./messages";
import { shell } from "./shell";

const VIEW_TYPE = "hindsight.explanation";

/** How long the old page may stay while a proof is fetched. */
const PATIENCE_MS = 300;

function titleOf({ verdict, location }: Result): string {
  const kinds = { alarm: "Witness", refuted: "Proof", unknown: "Unknown" };
  return `${verdict ? kinds[verdict] : "Verifying"}: ${shortPlace(location)}`;
}

export class ExplanationPanel {
  private readonly highlight = new Highlight();
  private readonly refresh = coalesce(() => this.update());
  private panel: vscode.WebviewPanel | undefined;
  private id = "";
  private shown: Result | undefined;
  /** What the webview shows, as JSON, so that it is redrawn only for a change. */
  private posted = "";
  /** A proof may take a new search to draw, so it is kept for as long as its result is the same. */
  private proof: { result: string; page: Page } | undefined;
  private fetching = new vscode.CancellationTokenSource();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly store: Store,
  ) {
    const deserializeWebviewPanel = (panel: vscode.WebviewPanel) => {
      this.restore(panel);
      return Promise.resolve();
    };
    context.subscriptions.push(
      this.highlight,
      store.onDidChange(this.refresh),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel }),
    );
  }

  /** The assertion on show, if the panel has the focus. */
  get focused(): string | undefined {
    return this.panel?.active ? this.id : undefined;
  }

  async show(id: string, focus: boolean): Promise<void> {
    if (id !== this.id) this.fetching.cancel();
    this.id = id;
    void this.context.workspaceState.update(VIEW_TYPE, id);
    const result = this.store.find(id);
    const column = result && (await this.highlight.show(result.location, this.panel?.viewColumn, false));
    if (this.panel) this.panel.reveal(undefined, !focus);
    else this.create(column === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.Beside, focus);
    this.refresh();
  }

  private create(viewColumn: vscode.ViewColumn, focus: boolean): void {
    const options = { enableFindWidget: true, retainContextWhenHidden: true };
    this.adopt(
      vscode.window.createWebviewPanel(VIEW_TYPE, "Hindsight", { viewColumn, preserveFocus: !focus }, options),
    );
  }

  /** After a reload. VS Code waits until the tab is in front, by which time there may be a newer panel. */
  private restore(panel: vscode.WebviewPanel): void {
    if (this.panel) {
      panel.dispose();
      return;
    }
    this.id = this.context.workspaceState.get(VIEW_TYPE, "");
    this.adopt(panel);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    const dist = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    const { webview } = panel;
    webview.options = { enableScripts: true, localResourceRoots: [dist] };
    const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
    webview.html = shell({ source: webview.cspSource, script: asset("webview.js"), style: asset("webview.css") });
    webview.onDidReceiveMessage((request: Request) => this.handle(request));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.fetching.cancel();
      this.highlight.clear();
    });
  }

  private async handle(request: Request): Promise<void> {
    if (request.kind === "ready") {
      this.posted = "";
      this.refresh();
    } else if (request.kind === "conceal") {
      this.highlight.clear();
    } else if (request.kind === "reveal") {
      await this.highlight.show(request.location, this.panel?.viewColumn, request.focus);
    } else if (PAGE_COMMANDS.includes(request.command)) {
      await vscode.commands.executeCommand(`hindsight.${request.command}`, this.id);
    }
  }

  private async update(): Promise<void> {
    if (!this.panel) return;
    const result = this.store.find(this.id);
    if (!result) {
      const settled = this.store.phase === "idle" || this.store.phase === "verifying";
      this.post({
        kind: "absent",
        note: settled ? "This result is gone: the app or the rules have changed." : "Waiting for results…",
      });
      return;
    }
    // The highlighted line belongs to the explanation that is being replaced.
    if (this.shown?.id === result.id && this.shown.verdict !== result.verdict) this.highlight.clear();
    this.shown = result;
    this.panel.title = titleOf(result);
    this.fetching = new vscode.CancellationTokenSource();
    const { token } = this.fetching;
    const page = await this.fetch(result, token).catch((error: unknown): Page => ({
      kind: "result",
      result,
      note: describeError(error),
    }));
    if (!token.isCancellationRequested) this.post(page);
  }

  private async fetch(result: Result, token: vscode.CancellationToken): Promise<Page> {
    if (result.verdict === "refuted") return this.fetchProof(result, token);
    const witness =
      result.verdict === "alarm" && (await this.server.request("hindsight/witness", { id: result.id }, token));
    return witness ? { kind: "witness", witness } : { kind: "result", result };
  }

  private async fetchProof(result: Result, token: vscode.CancellationToken): Promise<Page> {
    const key = JSON.stringify(result);
    if (this.proof?.result === key) return this.proof.page;
    const slow = setTimeout(() => this.post({ kind: "result", result, note: "Drawing the proof…" }), PATIENCE_MS);
    const proof = await this.server
      .request("hindsight/proof", { id: result.id }, token)
      .finally(() => clearTimeout(slow));
    if (!proof) return { kind: "result", result, note: "The proof cannot be drawn just now." };
    this.proof = { result: key, page: { kind: "proof", proof } };
    return this.proof.page;
  }

  private post(page: Page): void {
    const json = JSON.stringify(page);
    if (json === this.posted) return;
    this.posted = json;
    void this.panel?.webview.postMessage(page);
  }
}
