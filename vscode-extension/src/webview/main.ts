// The webview's entry point: draws each page that the panel sends.

import type { Page } from "../explanation/messages";
import type { Result } from "../protocol";
import { counted } from "../text";
import { html, prose } from "./dom";
import { send } from "./host";
import { acceptButton, commandButton, heading } from "./parts";
import { ProofPage } from "./proofPage";
import "./styles/page.css";
import "./styles/proof.css";
import "./styles/witness.css";
import { WitnessPage } from "./witnessPage";

const main = document.body.appendChild(html("main", {}));
let page: Page | undefined;
/** It outlives a page, so that the selection and the folds survive a change of results. */
let view: { id: string; drawer: WitnessPage | ProofPage } | undefined;

function resultPage(result: Result, note?: string): HTMLElement[] {
  const depth = result.depth ? `No history of up to ${counted(result.depth, "relevant callback")} fails.` : undefined;
  const reason = result.reason && `The search stopped: ${result.reason}.`;
  const sentences = [depth, reason, note].flatMap((text) => (text ? [html("p", {}, ...prose(text))] : []));
  const retry = result.outOfTime === true && commandButton("Try again with a larger budget", "searchLonger");
  return [heading(result, ...sentences, html("div", { class: "toolbar" }, retry, acceptButton(result)))];
}

function drawerFor(shown: Extract<Page, { kind: "witness" | "proof" }>): WitnessPage | ProofPage {
  const { id } = shown.kind === "witness" ? shown.witness.result : shown.proof.result;
  const kept = view?.id === id ? view.drawer : undefined;
  let drawer;
  if (shown.kind === "proof")
    drawer = kept instanceof ProofPage ? kept.follow(shown.proof) : new ProofPage(shown.proof);
  else drawer = kept instanceof WitnessPage ? kept.follow(shown.witness) : new WitnessPage(shown.witness, draw);
  if (drawer !== kept) window.scrollTo(0, 0);
  view = { id, drawer };
  return drawer;
}

function contents(shown: Page): HTMLElement[] {
  if (shown.kind === "absent") return [html("p", { class: "quiet" }, shown.note)];
  return shown.kind === "result" ? resultPage(shown.result, shown.note) : drawerFor(shown).draw(main.clientWidth);
}

/** The selected step or state, or else the first. */
function selected(): HTMLElement | null {
  return main.querySelector("[aria-selected][tabindex='0']");
}

/** Puts the focus on the element with this id, or else on the selection, where the arrow keys work. */
function restoreFocus(id = ""): void {
  if (document.hasFocus()) (document.getElementById(id) ?? selected())?.focus({ preventScroll: true });
}

function centreGraph(): void {
  const [graph, state] = [main.querySelector(".graph"), selected()];
  if (!graph || !state) return;
  const [frame, box] = [graph.getBoundingClientRect(), state.getBoundingClientRect()];
  graph.scrollBy(box.x - frame.x - (frame.width - box.width) / 2, box.y - frame.y - (frame.height - box.height) / 2);
}

function draw(): void {
  if (!page) return;
  const focused = document.activeElement?.id;
  main.replaceChildren(...contents(page));
  centreGraph();
  restoreFocus(focused);
}

window.addEventListener("message", (event: MessageEvent<Page>) => {
  page = event.data;
  draw();
});
let resizing: number | undefined;
window.addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = window.setTimeout(draw, 100);
});
window.addEventListener("focus", () => {
  if (document.activeElement === document.body) restoreFocus();
});
send({ kind: "ready" });
