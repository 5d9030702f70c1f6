// One run of the server: its process, and the language client that talks to it.

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { homedir } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import type * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  type LanguageClientOptions,
  MessageType,
  RevealOutputChannelOn,
  ShowMessageNotification,
} from "vscode-languageclient/node";
import { notify, type Severity } from "../window";
import { describeExit, describeSpawnError } from "./program";

const GREETING_TIMEOUT_MS = 30_000;
const EXIT_TIMEOUT_MS = 2000;

const clientOptions: LanguageClientOptions = {
  // By pattern, since Kotlin is a language only to those who have an extension for it.
  documentSelector: [
    { scheme: "file", language: "cbcftl" },
    { scheme: "file", pattern: "**/*.{java,kt,listing}" },
    { scheme: "file", pattern: "**/hindsight.toml" },
  ],
  markdown: { isTrusted: false, supportHtml: false },
  revealOutputChannelOn: RevealOutputChannelOn.Never,
  initializationFailedHandler: () => false,
  errorHandler: {
    error: () => ({ action: ErrorAction.Continue, handled: true }),
    closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
  },
};

/** Only logs its errors, so that one failure gets one notification: ours. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

function severityOf(type: MessageType): Severity {
  if (type === MessageType.Error) return "error";
  return type === MessageType.Warning ? "warning" : "information";
}

interface Host {
  log: vscode.OutputChannel;
  /** Where the server leaves the files that it generates, so that their tabs outlive it. */
  storage: vscode.Uri;
  onChange: () => void;
}

export class Session {
  readonly client: LanguageClient;
  /** Says how the process ended, once it has. */
  readonly ended: Promise<string>;

  /** Rejects with a sentence for the user. */
  static async start(program: string, options: string[], host: Host) {
    // Not in the workspace, where a relative entry of PATH would find the workspace's own files.
    const child = spawn(program, ["lsp", ...options], { cwd: homedir() });
    await once(child, "spawn").catch((error: unknown) => {
      throw new Error(describeSpawnError(program, error as NodeJS.ErrnoException));
    });
    const session = new Session(child, host);
    const problem = await session.greet();
    if (problem === undefined) return session;
    await session.stop();
    throw new Error(`${program} did not start as a Hindsight server (${problem}).`);
  }

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    { log, storage, onChange }: Host,
  ) {
    this.ended = new Promise((resolve) => child.once("close", (code, signal) => resolve(describeExit(code, signal))));
    child.stderr.setEncoding("utf8").on("data", (text: string) => log.append(text));
    const streams = () => Promise.resolve({ reader: child.stdout, writer: child.stdin });
    this.client = new QuietClient("hindsight", "Hindsight", streams, {
      ...clientOptions,
      initializationOptions: { views: true, storage: storage.toString() },
      outputChannel: log,
    });
    this.client.onNotification("hindsight/didChange", onChange);
    this.client.onNotification(ShowMessageNotification.type, ({ type, message }) => notify(severityOf(type), message));
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) {
      // One that takes too long to exit is killed.
      await this.client.stop().catch(() => undefined);
      await Promise.race([this.ended, pause(EXIT_TIMEOUT_MS)]);
    }
    this.child.kill("SIGKILL");
  }

  /** What went wrong, if anything did. */
  private async greet(): Promise<string | undefined> {
    const silence = pause(GREETING_TIMEOUT_MS, "it does not answer", { ref: false });
    const failure = Promise.race([this.ended, silence]);
    const greeting = this.client.start().then(
      () => undefined,
      () => failure,
    );
    return Promise.race([greeting, failure]);
  }
}
