// What the pages have in common: a heading, and a list of rules.

import type { PageCommand } from "../explanation/messages";
import type { Place, Result, Rule } from "../protocol";
import { canBeAccepted, caveats, nameOf, standingOf } from "../results/standing";
import { shortMethod, shortPlace } from "../text";
import { button, formula, html, prose } from "./dom";
import { reveal, send } from "./host";

export function commandButton(label: string, command: PageCommand): HTMLElement {
  return button({ class: "button" }, label, () => send({ kind: "run", command }));
}

export function acceptButton(result: Result): HTMLElement | false {
  return canBeAccepted(result) && commandButton("Accept…", "acceptFinding");
}

export function placeLink(place: Place): HTMLElement {
  return button({ class: "link" }, shortPlace(place), () => reveal(place));
}

function labelOf(result: Result): string {
  if (result.verdict === "alarm" && result.check === "reach") return "reached";
  const standing = standingOf(result);
  return standing === "alarm" && result.likelihood ? "likely alarm" : nameOf(standing);
}

export function heading(result: Result, ...more: (HTMLElement | false)[]): HTMLElement {
  const { method } = result.location;
  return html(
    "header",
    {},
    html(
      "h1",
      {},
      html("span", { class: `verdict ${standingOf(result)}` }, labelOf(result)),
      html("span", {}, ...prose(result.message ?? `Verifying \`${result.subject}\`…`)),
    ),
    html(
      "p",
      { class: "quiet" },
      placeLink(result.location),
      ` · ${result.check} · `,
      html("span", { title: method }, shortMethod(method)),
    ),
    ...caveats(result).map((caveat) => html("p", { class: "caveat", role: "status" }, ...prose(caveat))),
    ...more,
  );
}

export function ruleLink(rule: Rule): HTMLElement {
  const title = [rule.documentation, rule.text].filter(Boolean).join("\n\n");
  return button({ class: "link rule-name", title }, rule.name, () => reveal(rule.location));
}

export function commaSeparated(parts: (HTMLElement | string)[]): (HTMLElement | string)[] {
  return parts.flatMap((part, index) => (index > 0 ? [", ", part] : [part]));
}

function ruleEntry(rule: Rule): HTMLElement {
  return html(
    "li",
    {},
    ruleLink(rule),
    !rule.bundled && html("span", { class: "tag" }, "your rule"),
    rule.documentation !== "" && html("p", {}, ...prose(rule.documentation)),
    html(
      "details",
      rule.bundled ? {} : { open: "" },
      html("summary", { class: "quiet" }, "Formula"),
      html("pre", {}, ...formula(rule.text)),
    ),
  );
}

export function ruleList(title: string, rules: Rule[]): HTMLElement {
  return html("section", { class: "rules" }, html("h2", {}, title), html("ul", {}, ...rules.map(ruleEntry)));
}
