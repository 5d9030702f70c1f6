// The proof: the invariant as a graph, the selected state in full, and the rules that it rests on.

import type { Proof, State } from "../protocol";
import { shortPlace } from "../text";
import { button, formula, html, prose } from "./dom";
import { commaSeparated, heading, ruleLink, ruleList } from "./parts";
import { FAILURE, ProofGraph } from "./proofGraph";
import { Selection } from "./selection";

const ASSUMPTIONS =
  "A refuted line is free of the failure that its check names, and may still fail in another way. Every proof " +
  "assumes that the rules are true, and that reflection and native code do not write the app's fields.";

function assumptionList(assumes: string[]): HTMLElement {
  const items = assumes.map((assumption) => html("li", {}, ...prose(assumption)));
  return html("section", { class: "assumes" }, html("h2", {}, "This proof assumes"), html("ul", {}, ...items));
}

function part(title: string, lines: string[], joint: string, ifEmpty: string): HTMLElement[] {
  const rows = lines.map((line, index) =>
    html("div", {}, index > 0 && html("span", { class: "quiet" }, `${joint} `), ...formula(line)),
  );
  return [html("dt", {}, title), html("dd", {}, ...(rows.length > 0 ? rows : [ifEmpty]))];
}

function zoomButton(graph: HTMLElement): HTMLElement {
  const toggle = button({ class: "link" }, "Zoom out", () => {
    toggle.textContent = graph.classList.toggle("whole") ? "Zoom in" : "Zoom out";
    graph.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest", inline: "center" });
  });
  return toggle;
}

export class ProofPage {
  private readonly selection = new Selection((key) => this.showState(key));
  private readonly detail = html("section", { class: "detail", "aria-live": "polite" });
  private graph: ProofGraph | undefined;

  constructor(private proof: Proof) {}

  /** Keeps the selection. */
  follow(proof: Proof): this {
    this.proof = proof;
    return this;
  }

  draw(width: number): HTMLElement[] {
    const { result, rules, states } = this.proof;
    const { assumes = [] } = result;
    const invariant =
      states.length > 0
        ? this.invariant(width)
        : [html("p", {}, "No state between callbacks leads to the failure, so there is no graph to draw.")];
    const basis =
      rules.length > 0
        ? html("p", {}, "It rests on ", ...commaSeparated(rules.map(ruleLink)), ".")
        : html("p", {}, "It rests on no rule about the order of callbacks.");
    return [
      heading(result, basis, assumes.length > 0 && assumptionList(assumes)),
      ...invariant,
      ...(rules.length > 0 ? [ruleList("Rules that it rests on", rules)] : []),
      html("p", { class: "quiet" }, ASSUMPTIONS),
    ];
  }

  private invariant(width: number): HTMLElement[] {
    const { states, truncated } = this.proof;
    this.graph = new ProofGraph(this.proof, width, (key) => this.selection.select(key));
    this.selection.adopt(this.graph.items, "0");
    const summary =
      "Only these states could lead to the failure. The app starts in none of them, and no callback enters one from outside.";
    const legend = html(
      "p",
      { class: "legend quiet" },
      html("span", { class: "sample callback" }, "a callback runs"),
      html("span", { class: "sample entailment" }, "entails: nothing new"),
      truncated && html("span", {}, `Only the first ${states.length} states are shown.`),
      this.graph.scrolls && zoomButton(this.graph.element),
    );
    return [html("p", {}, summary), this.graph.element, legend, this.detail];
  }

  private showState(key: string): void {
    this.graph?.trace(key);
    const state = this.proof.states[Number(key)];
    this.detail.replaceChildren(...(state ? this.describe(state, Number(key)) : this.describeFailure()));
  }

  private describeFailure(): HTMLElement[] {
    const { check, subject, location } = this.proof.result;
    const text = `The check ${check} fails for ${subject} at ${shortPlace(location)}. No history that the rules allow gets here.`;
    return [html("h2", {}, "Failure"), html("p", {}, text)];
  }

  private describe(state: State, index: number): HTMLElement[] {
    const leads = [html("code", {}, state.callback), " leads from here to ", this.link(state.next), "."];
    const covered =
      state.coveredBy === undefined
        ? []
        : [" It is a special case of ", this.link(state.coveredBy), ", so the search stops here."];
    return [
      html("h2", {}, `State ${index + 1}`),
      html("p", {}, ...leads, ...covered),
      html(
        "dl",
        {},
        ...part("Formula", state.formula, "and", "true"),
        ...part("Heap", state.heap, "and", "true"),
        ...part("To fail", state.messages, "then", "no more messages"),
      ),
    ];
  }

  private link(index: number | undefined): HTMLElement | string {
    const label = index === undefined ? "the failure" : `state ${index + 1}`;
    if (index !== undefined && index >= this.proof.states.length) return label;
    return button({ class: "link" }, label, () => this.selection.select(String(index ?? FAILURE)));
  }
}
