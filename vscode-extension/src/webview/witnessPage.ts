// The witness: a sequence diagram, with each step in words beside it.

import type { Witness } from "../protocol";
import { capitalized, counted, fileOf, lineOf, shortPlace } from "../text";
import { noteList, provedFix, reproduction } from "./advice";
import { button, html, prose, withVariables } from "./dom";
import { acceptButton, commandButton, commaSeparated, heading, ruleLink, ruleList } from "./parts";
import { type Passage, type Row, type Scene, tell, toPassages } from "./scenes";
import { type Selectable, Selection } from "./selection";
import { activations, fitLanes, inLane, laneHeadings, lifelines, wire } from "./wires";

export class WitnessPage {
  private readonly selection = new Selection();
  private readonly unfolded = new Set<string>();
  private items: Selectable[] = [];
  private threaded = false;

  constructor(
    private witness: Witness,
    private readonly redraw: () => void,
  ) {}

  /** Keeps the selection and the folds. */
  follow(witness: Witness): this {
    this.witness = witness;
    return this;
  }

  draw(width: number): HTMLElement[] {
    const { result, lanes, rules } = this.witness;
    const scenes = tell(this.witness);
    const passages = toPassages(scenes);
    this.threaded = scenes.some((scene) => scene.thread !== 0);
    this.items = [];
    const boxes = passages.flatMap((passage) => this.passage(passage));
    const steps = html("div", { class: "steps", role: "tree", "aria-label": "Steps" }, ...lifelines(lanes), ...boxes);
    const diagram = html("section", { class: "diagram" }, laneHeadings(lanes), steps);
    fitLanes(diagram, lanes, width);
    this.selection.adopt(this.items);

    const cause = result.cause ? html("p", {}, ...prose(`${capitalized(result.cause)}.`)) : false;
    return [
      heading(result, cause, reproduction(this.witness), provedFix(this.witness), this.toolbar(passages)),
      diagram,
      noteList(this.witness),
      rules.length > 0 && ruleList("Rules that allow this order", rules),
    ].filter((part) => part !== false);
  }

  private toolbar(passages: Passage[]): HTMLElement {
    const folds = passages.filter((passage) => passage.foldable).map((passage) => passage.key);
    const anyFolded = folds.some((key) => !this.unfolded.has(key));
    const label = anyFolded ? "Show all steps" : "Fold lifecycle steps";
    return html(
      "div",
      { class: "toolbar" },
      commandButton("This cannot happen…", "suggestRules"),
      acceptButton(this.witness.result),
      commandButton("Copy as text", "copyWitness"),
      folds.length > 0 && button({ class: "button", id: "fold-all" }, label, () => this.setUnfolded(folds, anyFolded)),
    );
  }

  private setUnfolded(keys: string[], unfolded: boolean): void {
    for (const key of keys) {
      if (unfolded) this.unfolded.add(key);
      else this.unfolded.delete(key);
    }
    this.redraw();
  }

  private passage(passage: Passage): HTMLElement[] {
    const fold = passage.foldable ? [this.fold(passage)] : [];
    const isOpen = !passage.foldable || this.unfolded.has(passage.key);
    return isOpen ? [...fold, ...passage.scenes.map((scene) => this.scene(scene, passage.foldable))] : fold;
  }

  private fold({ key, scenes }: Passage): HTMLElement {
    const isOpen = this.unfolded.has(key);
    const names = scenes.map((scene) => scene.callback?.name).join(", ");
    const [first] = scenes;
    const element = html(
      "div",
      { class: "row fold", role: "treeitem", "aria-expanded": String(isOpen), title: names },
      html("span", { class: "number chevron" }),
      html("div", { class: "words" }, this.threadLabel(first), `${counted(scenes.length, "lifecycle step")}: ${names}`),
    );
    withVariables(element, { level: first.level });
    const toggle = () => {
      this.selection.select(key);
      this.setUnfolded([key], !isOpen);
    };
    element.addEventListener("click", toggle);
    element.addEventListener("keydown", (event) => {
      if (!["Enter", " ", isOpen ? "ArrowLeft" : "ArrowRight"].includes(event.key)) return;
      event.preventDefault();
      toggle();
    });
    this.items.push({ key, element });
    return element;
  }

  private scene(scene: Scene, isFiller: boolean): HTMLElement {
    const fails = scene.rows.at(-1)?.kind === "failure";
    const element = html(
      "div",
      { class: `scene${isFiller ? " filler" : ""}${fails ? " fails" : ""}`, role: "group" },
      ...activations(scene),
      this.sceneHeading(scene),
      ...scene.rows.map((row) => this.row(row, scene)),
    );
    return withVariables(element, { level: scene.level });
  }

  /** For a scene that does not start by entering a callback. */
  private sceneHeading(scene: Scene): HTMLElement | false {
    const { callback, number, resumes } = scene;
    if (callback && !resumes) return false;
    const text = callback
      ? `Back in ${this.witness.lanes[callback.lane]?.name ?? ""}.${callback.name}`
      : "In a constructor or static initialiser";
    const words = html("div", { class: "words note" }, this.threadLabel(scene), text);
    return html("div", { class: "row heading" }, html("span", { class: "number" }, number?.toString()), words);
  }

  private threadLabel({ thread }: Scene): HTMLElement | false {
    const name = thread === 0 ? "main thread" : `thread ${thread}`;
    return this.threaded && html("span", { class: thread === 0 ? "thread" : "thread other" }, name);
  }

  private row(row: Row, scene: Scene): HTMLElement {
    const isFirst = row === scene.rows[0];
    const inSameFile = !isFirst && fileOf(row.location) === fileOf((scene.rows[0] ?? row).location);
    const isInherited = row.kind === "callback" && scene.callback?.inherited === true;
    const where = isInherited
      ? "the app has no code for it"
      : inSameFile
        ? `:${lineOf(row.location)}`
        : shortPlace(row.location);
    const place = html("span", { class: "place", title: isInherited ? "" : row.location.method }, where);
    const element = html(
      "div",
      {
        class: `row ${row.kind}`,
        role: "treeitem",
        "aria-level": 2 * scene.level + (isFirst && !scene.resumes ? 1 : 2),
      },
      html("span", { class: "number" }, row.kind === "callback" && String(scene.number)),
      wire(row, scene),
      html(
        "div",
        { class: "words" },
        html(
          "div",
          { class: inSameFile ? "line" : "line wrapping" },
          row.kind === "callback" && this.threadLabel(scene),
          this.text(row),
          place,
        ),
        this.rules(row),
      ),
    );
    this.items.push({ key: row.key, element, location: isInherited ? undefined : row.location });
    return element;
  }

  private text({ kind, text, lane }: Row): HTMLElement {
    if (lane === undefined) return html("span", { class: "text" }, ...prose(text));
    const receiver = this.witness.lanes[lane]?.name ?? "";
    const start = text.includes(`${receiver} = new `) ? 0 : text.indexOf(`${receiver}.`);
    // A coroutine's step is a sentence, with no receiver in it.
    if (start < 0 && kind === "callback") return html("span", { class: "text" }, ...prose(text));
    const parts =
      start < 0
        ? [text]
        : [
            text.slice(0, start),
            inLane(html("span", { class: "receiver" }, receiver), lane),
            html("wbr", {}),
            text.slice(start + receiver.length),
          ];
    return html("span", { class: "text message" }, ...parts, kind === "return" && " returns");
  }

  private rules({ rules }: Row): HTMLElement | false {
    const links = rules.map((name) => {
      const rule = this.witness.rules.find((known) => known.name === name);
      return rule ? ruleLink(rule) : name;
    });
    return links.length > 0 && html("div", { class: "note" }, "allowed by ", ...commaSeparated(links));
  }
}
