// Keeps a server running: starts it, restarts it after a crash or a change of settings, and says when it cannot.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Requests } from "../protocol";
import { describeError } from "../text";
import { notify, type Offers } from "../window";
import { CrashHistory, resolveProgram } from "./program";
import { Session } from "./session";

const showLog: Offers = { "Show Log": ["hindsight.showLog"] };
const recovery: Offers = {
  Restart: ["hindsight.restartServer"],
  "Open Settings": ["workbench.action.openSettings", "hindsight.server.path"],
  ...showLog,
};

export class Server {
  readonly log = vscode.window.createOutputChannel("Hindsight");
  private readonly changed = new vscode.EventEmitter<void>();
  /** The server started or stopped, or its status or results changed. */
  readonly onDidChange = this.changed.event;

  private session: Session | undefined;
  private failed = false;
  private crashes = new CrashHistory();
  /** Starts and stops happen one after another. */
  private transition = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("hindsight.server")) void this.restart();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        if (this.program(true) !== this.program(false)) void this.restart();
      }),
    );
  }

  get state(): "starting" | "running" | "stopped" {
    if (this.session) return "running";
    return this.failed ? "stopped" : "starting";
  }

  restart(): Promise<void> {
    this.crashes = new CrashHistory();
    return this.enqueue(() => this.start());
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.endSession());
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    cancellation?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    const client = this.client();
    return cancellation ? client.sendRequest(method, params, cancellation) : client.sendRequest(method, params);
  }

  private client() {
    if (!this.session) throw new Error("The Hindsight server is not running.");
    return this.session.client;
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    return (this.transition = this.transition.then(step));
  }

  private program(trusted: boolean): string {
    return resolveProgram(vscode.workspace.getConfiguration("hindsight").get("server.path", ""), {
      bundled: this.context.asAbsolutePath(`server/bin/hindsight${process.platform === "win32" ? ".exe" : ""}`),
      home: homedir(),
      workspace: vscode.workspace.workspaceFolders?.[0]?.uri.fsPath,
      trusted,
    });
  }

  private async start(): Promise<void> {
    this.failed = false;
    await this.endSession();
    try {
      const program = this.program(vscode.workspace.isTrusted);
      const jobs = vscode.workspace.getConfiguration("hindsight").get<number>("server.jobs", 0);
      const options = jobs > 0 ? ["--jobs", String(jobs)] : [];
      // The name matches the patterns by which package.json knows listings and copies of bundled rules.
      const storage = vscode.Uri.file(path.join(this.context.globalStorageUri.fsPath, "hindsight-copies"));
      this.log.appendLine(`Starting ${program}`);
      const session = await Session.start(program, options, {
        log: this.log,
        storage,
        onChange: () => this.changed.fire(),
      });
      this.session = session;
      void session.ended.then((how) => this.enqueue(() => this.recover(session, how)));
      this.changed.fire();
    } catch (error) {
      this.giveUp(describeError(error));
    }
  }

  private async endSession(): Promise<void> {
    const session = this.session;
    this.session = undefined;
    this.changed.fire();
    await session?.stop();
  }

  private async recover(session: Session, how: string): Promise<void> {
    if (session !== this.session) return;
    if (this.crashes.survives(Date.now())) {
      notify("warning", `The Hindsight server crashed (${how}) and is restarting.`, showLog);
      await this.start();
    } else {
      await this.endSession();
      this.giveUp(`The Hindsight server keeps crashing (${how}), so it was not restarted.`);
    }
  }

  private giveUp(reason: string): void {
    this.failed = true;
    this.log.appendLine(reason);
    notify("error", reason, recovery);
    this.changed.fire();
  }
}
