// The whole workspace in one line.

import * as vscode from "vscode";
import { counted } from "../text";
import { describeTally, tally } from "./standing";
import type { Store } from "./store";

interface Appearance {
  text: string;
  tooltip: string;
  command?: string;
}

function verdicts(store: Store): Appearance {
  const counts = tally(store.results);
  const notes = store.folders.flatMap((folder) => folder.warnings).length;
  const warnings = counts.rare + counts.unreachable + notes;
  const undecided = counts.doubtful + counts.unknown;
  const open = undecided > 0 ? ` $(question) ${undecided}` : "";
  const text = `Hindsight $(error) ${counts.alarm} $(warning) ${warnings}${open} $(check) ${counts.refuted}`;
  const tooltip = describeTally(counts) + (notes > 0 ? `; ${counted(notes, "warning")} about the input` : "");
  const pending = counts.running + counts.stale;
  if (store.phase === "verifying") return { text: `${text} $(sync~spin) ${pending}`, tooltip };
  if (store.folders.every((folder) => folder.brokenRules.length === 0)) return { text, tooltip };
  return { text: `${text} $(history)`, tooltip: `${tooltip}. A rule file has errors; its last good version is used.` };
}

function appearance(store: Store): Appearance {
  switch (store.phase) {
    case "stopped":
      return {
        text: "$(debug-disconnect) Hindsight: stopped",
        tooltip: "the server is not running. Click to restart it.",
        command: "hindsight.restartServer",
      };
    case "starting":
    case "loading":
      return { text: "$(sync~spin) Hindsight", tooltip: "reading the app" };
    case "noFolder":
      return { text: "Hindsight", tooltip: "open an Android project to verify it" };
    case "noApp":
      return {
        text: "Hindsight: no app",
        tooltip: "build the app, or click to choose one",
        command: "hindsight.chooseApp",
      };
    case "error":
      return { text: "$(error) Hindsight: cannot verify", tooltip: store.problem ?? "" };
    case "verifying":
    case "idle":
      return verdicts(store);
  }
}

export function showStatusBar(context: vscode.ExtensionContext, store: Store): void {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Hindsight";
  const draw = () => {
    const { text, tooltip, command = "hindsight.assertions.focus" } = appearance(store);
    const failed = store.phase === "stopped" || store.phase === "error";
    item.text = text;
    item.tooltip = `Hindsight: ${tooltip}`;
    item.accessibilityInformation = { label: item.tooltip, role: "button" };
    item.command = command;
    item.backgroundColor = failed ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
  };
  draw();
  item.show();
  context.subscriptions.push(item, store.onDidChange(draw));
}
