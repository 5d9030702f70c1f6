// What each command of package.json does. The language client registers the server's own commands.

import * as vscode from "vscode";
import type { ExplanationPanel } from "./explanation/panel";
import { aboutCurrentLine, aboutStackTrace, showAnswer } from "./explanation/questions";
import { acceptFinding, applyFix } from "./explanation/remedies";
import { suggestRules } from "./explanation/suggestions";
import type { Question } from "./protocol";
import type { AssertionsView } from "./results/assertionsView";
import { chooseAmong, chooseResult, type Target, type Wanted } from "./results/choose";
import { canBeAccepted } from "./results/standing";
import type { Store } from "./results/store";
import type { Server } from "./server/server";
import { chooseApp } from "./setup/chooseApp";
import { type Example, openWalkthrough } from "./setup/example";
import { describeError } from "./text";
import { notify } from "./window";

interface Parts {
  server: Server;
  store: Store;
  assertions: AssertionsView;
  panel: ExplanationPanel;
  example: Example;
}

const alarms: Wanted = { accepts: (result) => result.verdict === "alarm", ifNone: "There is no alarm." };
const refuted: Wanted = { accepts: (result) => result.verdict === "refuted", ifNone: "No line is refuted." };
const fixable: Wanted = { accepts: (result) => result.fix !== undefined, ifNone: "No alarm has a proved fix." };
const findings: Wanted = { accepts: canBeAccepted, ifNone: "There is no finding to accept." };
const outOfTime: Wanted = { accepts: (result) => result.outOfTime === true, ifNone: "No search ran out of time." };

async function copyWitness(server: Server, id: string): Promise<void> {
  const witness = await server.request("hindsight/witness", { id });
  if (!witness) throw new Error("This line has no alarm any more.");
  await vscode.env.clipboard.writeText(witness.text);
  vscode.window.setStatusBarMessage("Copied the witness", 3000);
}

async function verifyCurrentLine(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  await vscode.commands.executeCommand(
    "hindsight.verifyLine",
    editor.document.uri.toString(),
    editor.selection.active.line,
  );
}

export function registerCommands(context: vscode.ExtensionContext, parts: Parts): void {
  const { server, store, assertions, panel, example } = parts;

  const onResult = (wanted: Wanted, run: (id: string) => Thenable<unknown>) => async (target: Target) => {
    const inPanel = store.find(panel.focused ?? "");
    const id = await chooseResult(store, target ?? (inPanel && wanted.accepts(inPanel) ? inPanel : undefined), wanted);
    if (id !== undefined) await run(id);
  };

  const ask = (question: Question) => showAnswer(question, server, store, panel);

  const commands: Record<string, (target: Target) => unknown> = {
    showWitness: onResult(alarms, (id) => panel.show(id, true)),
    showProof: onResult(refuted, (id) => panel.show(id, true)),
    chooseProof: async (ids) => {
      const proofs = store.results.filter(({ id }) => Array.isArray(ids) && ids.includes(id));
      const id = await chooseAmong(proofs, "Choose a proof");
      if (id !== undefined) await panel.show(id, true);
    },
    openResult: (id) => typeof id === "string" && panel.show(id, false),
    suggestRules: onResult(alarms, (id) => suggestRules(server, store, id)),
    applyFix: onResult(fixable, (id) => applyFix(server, id)),
    acceptFinding: onResult(findings, (id) => acceptFinding(server, id)),
    copyWitness: onResult(alarms, (id) => copyWitness(server, id)),
    searchLonger: onResult(outOfTime, (id) => vscode.commands.executeCommand("hindsight.retry", id)),
    verifyCurrentLine,
    showAnswer: (question) => ask(question as Question),
    howReached: () => ask(aboutCurrentLine("reach")),
    canBeNull: () => ask(aboutCurrentLine("null")),
    explainStackTrace: async () => ask(await aboutStackTrace()),
    chooseApp: () => chooseApp(server),
    filter: () => assertions.askForFilter(),
    clearFilter: () => assertions.setFilter(""),
    groupByRank: () => assertions.groupBy("rank"),
    groupByCheck: () => assertions.groupBy("check"),
    groupByFile: () => assertions.groupBy("file"),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
    openWalkthrough: () => openWalkthrough(context),
    openExample: () => example.open(),
    fixExample: () => example.fix(),
  };

  for (const [name, run] of Object.entries(commands)) {
    // VS Code would show the error itself, but with any link in it live.
    const guarded = async (target: Target) => {
      try {
        await run(target);
      } catch (error) {
        notify("error", describeError(error));
      }
    };
    context.subscriptions.push(vscode.commands.registerCommand(`hindsight.${name}`, guarded));
  }
}
