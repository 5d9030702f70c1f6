// What stands around a witness's diagram: how to reproduce the failure, how to fix it, and notes.

import type { Note, Witness } from "../protocol";
import { capitalized } from "../text";
import { html, prose } from "./dom";
import { commandButton, placeLink } from "./parts";

export function reproduction({ instructions }: Witness): HTMLElement | false {
  const steps = instructions.map((instruction) => html("li", {}, ...prose(instruction)));
  return (
    steps.length > 0 && html("section", { class: "advice" }, html("h2", {}, "To reproduce"), html("ol", {}, ...steps))
  );
}

function remark({ text, location }: Note, tag: "p" | "li"): HTMLElement {
  return html(tag, {}, ...prose(capitalized(text)), location && " at ", location && placeLink(location), ".");
}

export function provedFix({ result: { fix }, canApplyFix }: Witness): HTMLElement | false {
  const apply = canApplyFix && commandButton("Apply the fix", "applyFix");
  return (
    fix !== undefined &&
    html("section", { class: "advice fix" }, html("h2", {}, "Fix, proved"), remark(fix, "p"), apply)
  );
}

export function noteList({ notes }: Witness): HTMLElement | false {
  const items = notes.map((note) => remark(note, "li"));
  return items.length > 0 && html("section", { class: "advice" }, html("h2", {}, "Notes"), html("ul", {}, ...items));
}
