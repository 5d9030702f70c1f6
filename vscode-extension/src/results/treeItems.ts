// The rows of the Assertions view.

import * as vscode from "vscode";
import type { Folder, Result } from "../protocol";
import { capitalized, fileName, fileOf, lineOf, shortPlace } from "../text";
import type { Group, Grouping } from "./grouping";
import {
  canBeAccepted,
  caveats,
  describeTally,
  type Mark,
  markOf,
  nameOf,
  standingOf,
  tally,
  warnOfUnreachable,
} from "./standing";

const icons: Record<Mark, [icon: string, color: string]> = {
  alarm: ["error", "problemsErrorIcon.foreground"],
  rare: ["warning", "problemsWarningIcon.foreground"],
  doubtful: ["info", "problemsInfoIcon.foreground"],
  unknown: ["question", "descriptionForeground"],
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

  /** `alike` are the other alarms of its cause, which it holds as rows of their own. */
  constructor(
    result: Result,
    grouping: Grouping,
    readonly alike: Result[] = [],
  ) {
    const { Collapsed, None } = vscode.TreeItemCollapsibleState;
    super(result.subject, alike.length > 0 ? Collapsed : None);
    const standing = nameOf(standingOf(result)) + (result.state === "stale" ? " (stale)" : "");
    const place = shortPlace(result.location);
    const isEvident = standing === result.verdict || (grouping === "rank" && result.state !== "stale");
    this.id = result.id;
    this.description = [
      !isEvident && standing,
      grouping === "file" ? `line ${lineOf(result.location)}` : place,
      grouping !== "check" && result.check,
      alike.length > 0 && `${alike.length} more of this cause`,
    ]
      .filter(Boolean)
      .join(" · ");
    this.iconPath = iconOf(result);
    this.tooltip = [
      result.message ?? "Not verified yet.",
      `${result.location.method}, ${place}`,
      ...caveats(result),
      ...(result.fix ? [`Fix, proved: ${result.fix.text}`] : []),
    ].join("\n");
    this.accessibilityInformation = { label: `${result.subject}: ${standing}, ${place}, ${result.check}` };
    this.contextValue = [
      result.verdict,
      result.outOfTime && "outOfTime",
      result.fix && "fixable",
      canBeAccepted(result) && "acceptable",
    ]
      .filter(Boolean)
      .join(" ");
    this.command = { command: "hindsight.openResult", title: "Open", arguments: [result.id] };
  }
}

function headingOf([first]: Group["results"], grouping: Grouping): string {
  if (grouping !== "rank") return grouping === "file" ? fileOf(first.location) : first.check;
  const standing = standingOf(first);
  return standing === "alarm" ? "Likely" : capitalized(standing);
}

export class GroupItem extends vscode.TreeItem {
  constructor(
    readonly group: Group,
    grouping: Grouping,
    expanded: boolean,
  ) {
    const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
    const label = headingOf(group.results, grouping);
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
  return [...items, ...warnings.map((warning) => notice(capitalized(warning), warning, "warning"))];
}

export function unreachableNotice(results: readonly Result[]): vscode.TreeItem[] {
  const warning = warnOfUnreachable(results);
  return warning ? [notice(warning.title, warning.detail, "warning")] : [];
}

/** The inputs of the folders, for the view's title. */
export function describeApps(folders: readonly Folder[]): string {
  return folders.flatMap((folder) => folder.app.map(fileName)).join(", ");
}
