// The Assertions view: every result, by rank, file or check, behind a filter.

import * as vscode from "vscode";
import { counted, withoutLinks } from "../text";
import { setContext } from "../window";
import { filterResults, type Grouping, groupResults } from "./grouping";
import { tally } from "./standing";
import type { Store } from "./store";
import { describeApps, GroupItem, noticesOf, ResultItem, unreachableNotice } from "./treeItems";

/** With more results than this, a group starts open only for a likely alarm, or if it is the first. */
const FEW_RESULTS = 30;

export class AssertionsView implements vscode.TreeDataProvider<vscode.TreeItem> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  private readonly view: vscode.TreeView<vscode.TreeItem>;
  private roots: vscode.TreeItem[] = [];
  private filter = "";
  /** What the rows were made from, as JSON. */
  private drawn = "";

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly store: Store,
  ) {
    this.view = vscode.window.createTreeView("hindsight.assertions", { treeDataProvider: this, showCollapseAll: true });
    context.subscriptions.push(
      this.view,
      store.onDidChange(() => this.draw()),
    );
  }

  get visible(): boolean {
    return this.view.visible;
  }

  getTreeItem(item: vscode.TreeItem): vscode.TreeItem {
    return item;
  }

  getChildren(parent?: vscode.TreeItem): vscode.TreeItem[] {
    const { grouping } = this;
    if (parent instanceof ResultItem) return parent.alike.map((result) => new ResultItem(result, grouping));
    if (!(parent instanceof GroupItem)) return parent ? [] : this.roots;
    const { results } = parent.group;
    if (grouping !== "rank") return results.map((result) => new ResultItem(result, grouping));
    return groupResults(results, "cause").map(({ results: [best, ...alike] }) => new ResultItem(best, grouping, alike));
  }

  async groupBy(grouping: Grouping): Promise<void> {
    await this.context.workspaceState.update("grouping", grouping);
    this.draw();
  }

  setFilter(filter: string): void {
    this.filter = filter.trim();
    this.draw();
  }

  /** The view follows the text as it is typed. Escape brings the earlier filter back. */
  async askForFilter(): Promise<void> {
    const earlier = this.filter;
    const filter = await vscode.window.showInputBox({
      title: "Filter Assertions",
      prompt: "Words from a verdict, likelihood, check, file, method or field. A word after ! excludes.",
      placeHolder: "alarm null-field !Settings",
      value: earlier,
      validateInput: (text) => {
        this.setFilter(text);
        return undefined;
      },
    });
    this.setFilter(filter ?? earlier);
  }

  private get grouping(): Grouping {
    return this.context.workspaceState.get<Grouping>("grouping", "rank");
  }

  private draw(): void {
    const { folders, results, problem } = this.store;
    const shown = filterResults(results, this.filter);
    const groups = groupResults(shown, this.grouping).map((group, index) => {
      const isOpen = shown.length <= FEW_RESULTS || index === 0 || tally(group.results).alarm > 0;
      return new GroupItem(group, this.grouping, isOpen);
    });
    this.setRoots([...folders.flatMap(noticesOf), ...unreachableNotice(results), ...groups]);

    const isFiltered = this.filter !== "" && results.length > 0;
    const filterNote = isFiltered ? `${shown.length} of ${results.length} match “${this.filter}”.` : "";
    const alarms = tally(results).alarm;
    this.view.message = withoutLinks(problem ?? filterNote);
    this.view.description = describeApps(folders);
    this.view.badge = { value: alarms, tooltip: counted(alarms, "likely alarm") };
    setContext("filtered", this.filter !== "");
    setContext("grouping", this.grouping);
  }

  /** VS Code drops a click that comes during a redraw, so rows are redrawn only for a change. */
  private setRoots(roots: vscode.TreeItem[]): void {
    const json = JSON.stringify(roots);
    if (json === this.drawn) return;
    this.drawn = json;
    this.roots = roots;
    this.changed.fire(undefined);
  }
}
