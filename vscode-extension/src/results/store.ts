// The one copy of the server's status and results that every view reads.

import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { coalesce } from "../coalesce";
import type { Folder, Result } from "../protocol";
import type { Server } from "../server/server";
import { describeError } from "../text";
import { setContext, toPath } from "../window";
import { groupResults } from "./grouping";
import { type Phase, phaseOf } from "./standing";

/** Thousands of results can stream in; redrawing for each would only flicker. */
const PAUSE_BETWEEN_REFRESHES_MS = 150;

export class Store {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  phase: Phase = "starting";
  folders: readonly Folder[] = [];
  results: readonly Result[] = [];
  /** To each folder's latest question. Only the panel shows them. */
  private answers: readonly Result[] = [];
  private byPath = new Map<string, Result[]>();

  constructor(private readonly server: Server) {
    server.onDidChange(coalesce(() => this.refresh()));
  }

  /** Why some folder cannot be verified. */
  get problem(): string | undefined {
    return this.folders.find((folder) => folder.state === "error")?.message;
  }

  find(id: string): Result | undefined {
    return [...this.answers, ...this.results].find((result) => result.id === id);
  }

  inFile(uri: vscode.Uri): readonly Result[] {
    return (uri.scheme === "file" ? this.byPath.get(uri.fsPath) : undefined) ?? [];
  }

  /** Reads the results now, for a caller who knows that they have changed. */
  async refresh(): Promise<void> {
    const state = this.server.state;
    if (state !== "running") {
      this.publish(state, [], []);
      return;
    }
    try {
      const [{ folders }, { results, answers }] = await Promise.all([
        this.server.request("hindsight/status", {}),
        this.server.request("hindsight/results", {}),
      ]);
      this.publish(phaseOf(folders), folders, results, answers);
    } catch (error) {
      this.server.log.appendLine(`Could not read the results: ${describeError(error)}`);
    }
    await pause(PAUSE_BETWEEN_REFRESHES_MS);
  }

  private publish(phase: Phase, folders: Folder[], results: Result[], answers: Result[] = []): void {
    this.answers = answers;
    this.phase = phase;
    this.folders = folders;
    this.results = results;
    this.byPath = new Map(groupResults(results, "document").map((group) => [toPath(group.key), group.results]));
    setContext("state", phase);
    this.changed.fire();
  }
}
