// The rows of the Assertions view.

import * as vscode from "vscode";
import type { Folder, Result } from "../protocol";
import { counted, fileName, shortPlace } from "../text";
import type { Group, Grouping } from "./grouping";
import { caveats, describeTally, type Mark, markOf, standingOf, tally, warnOfUnreachable } from "./standing";

const icons: Record<Mark, [icon: string, color: string]> = {
  alarm: ["error", "problemsErrorIcon.foreground"],
  unknown: ["question", "problemsWarningIcon.foreground"],
  unreachable: ["circle-slash", "problemsWarningIcon.foreground"],
  running: ["ellipsis", "progressBar.background"],
  suppressed: ["bell-slash", "descriptionForeground"],
  refuted: ["check", "testing.iconPassed"],
  stale: ["history", "descriptionForeground"],
};

function iconOf(result: Result): vscode.ThemeIcon {
  const [icon, color] = icons[markOf(result)];
  return new vscode.ThemeIcon(icon, new vscode.ThemeColor(color));
}

export class ResultItem extends vscode.TreeItem {
  override readonly id: string;

  constructor(result: Result, grouping: Grouping) {
    super(result.subject);
    const standing = standingOf(result) + (result.state === "stale" ? " (stale)" : "");
    const place = shortPlace(result.location);
    const where = grouping === "file" ? `line ${result.location.range.start.line + 1} · ${result.check}` : place;
    this.id = result.id;
    this.description = standing === result.verdict ? where : `${standing} · ${where}`;
    this.iconPath = iconOf(result);
    this.tooltip = [
      result.message ?? "Not verified yet.",
      `${result.location.method}, ${place}`,
      ...caveats(result),
    ].join("\n");
    this.accessibilityInformation = { label: `${result.subject}: ${standing}, ${place}, ${result.check}` };
    this.contextValue = result.outOfTime ? "outOfTime" : result.verdict;
    this.command = { command: "hindsight.openResult", title: "Open", arguments: [result.id] };
  }
}

export class GroupItem extends vscode.TreeItem {
  constructor(
    readonly group: Group,
    grouping: Grouping,
    expanded: boolean,
  ) {
    const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
    const label = grouping === "file" ? fileName(group.key) : group.key;
    super(label, expanded ? Expanded : Collapsed);
    // VS Code remembers the state of an id, and a group should open when it gets its first finding.
    this.id = `${grouping} ${group.key} ${String(expanded)}`;
    this.description = describeTally(tally(group.results));
    this.iconPath = iconOf(group.results[0]);
    this.tooltip = `${grouping === "file" ? group.results[0].location.file : label}: ${this.description}`;
  }
}

function notice(label: string, tooltip: string, icon: string, file?: string): vscode.TreeItem {
  const item = new vscode.TreeItem(label);
  item.tooltip = tooltip;
  item.accessibilityInformation = { label: `${label}. ${tooltip}` };
  item.iconPath = new vscode.ThemeIcon(icon);
  if (file) item.command = { command: "vscode.open", title: "Open", arguments: [vscode.Uri.parse(file)] };
  return item;
}

/** What limits the worth of a folder's verdicts. */
export function noticesOf({ brokenRules, warnings }: Folder): vscode.TreeItem[] {
  const items = brokenRules.map((uri) =>
    notice(`${fileName(uri)} has errors`, "Its last version without errors stays in force.", "warning", uri),
  );
  if (warnings.length > 0)
    items.push(notice(`${counted(warnings.length, "note")} on the app`, warnings.join("\n"), "info"));
  return items;
}

export function unreachableNotice(results: readonly Result[]): vscode.TreeItem[] {
  const warning = warnOfUnreachable(results);
  return warning ? [notice(warning.title, warning.detail, "warning")] : [];
}

/** The inputs of the folders, for the view's title. */
export function describeApps(folders: readonly Folder[]): string {
  return folders.flatMap((folder) => folder.app.map(fileName)).join(", ");
}
