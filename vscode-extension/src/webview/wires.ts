// The drawing of a sequence diagram. Column 0 is the framework, and each lane has the next. The style sheet turns
// columns into positions.

import type { Lane } from "../protocol";
import { html, withVariables } from "./dom";
import type { Row, Scene } from "./scenes";

const FRAMEWORK: Lane = { name: "Android", type: "The framework, which calls each callback" };
const COLOURS = 5;
const LANE_WIDTH = { least: 22, slanted: 44, most: 104 };
const SHARE_OF_WIDTH = 0.42;
const CHARACTER_WIDTH = 6.7;
const LINE_HEIGHT = 17;

function inColumn(element: HTMLElement, column: number): HTMLElement {
  if (column > 0) element.classList.add(`colour-${(column - 1) % COLOURS}`);
  return withVariables(element, { column });
}

/** Colours a name as its lane is coloured. */
export function inLane(element: HTMLElement, lane: number): HTMLElement {
  return inColumn(element, lane + 1);
}

export function laneHeadings(lanes: Lane[]): HTMLElement {
  const names = [FRAMEWORK, ...lanes].map(({ name, type }, column) =>
    inColumn(html("span", { class: "lane", title: type === "" ? name : `${name}: ${type}` }, name), column),
  );
  return html("div", { class: "lanes" }, ...names);
}

export function lifelines(lanes: Lane[]): HTMLElement[] {
  return [FRAMEWORK, ...lanes].map((_, column) => inColumn(html("div", { class: "lifeline" }), column));
}

/** Shares `width` between the lanes and the words. Names that no longer fit are slanted. */
export function fitLanes(diagram: HTMLElement, lanes: Lane[], width: number): void {
  const columns = lanes.length + 1;
  const longest = Math.max(...[FRAMEWORK, ...lanes].map(({ name }) => name.length)) * CHARACTER_WIDTH + 14;
  const room = Math.min((width * SHARE_OF_WIDTH) / columns, LANE_WIDTH.most);
  const slanted = longest > room;
  const lane = Math.max(slanted ? Math.min(room * 0.8, LANE_WIDTH.slanted) : room, LANE_WIDTH.least);
  // The closer the lanes, the steeper the names must be to clear each other.
  const slope = Math.max(LINE_HEIGHT / lane, 0.5);
  diagram.classList.toggle("slanted", slanted);
  withVariables(diagram, { columns, slope, lane: `${2 * Math.floor(lane / 2)}px`, longest: `${longest}px` });
}

function arrow(from: number, to: number): HTMLElement {
  const shape = from === to ? "loop" : from < to ? "arrow rightwards" : "arrow leftwards";
  return withVariables(html("div", { class: shape }), { column: Math.min(from, to), span: Math.abs(to - from) });
}

/** The bars that show which callbacks are running: the scene's own, and fainter, those that wait for it. */
export function activations({ callback, meanwhile }: Scene): HTMLElement[] {
  const waiting = meanwhile.map(({ lane }) => inLane(html("div", { class: "activation waiting" }), lane));
  return callback ? [...waiting, inLane(html("div", { class: "activation" }), callback.lane)] : waiting;
}

export function wire(row: Row, { callback }: Scene): HTMLElement {
  const running = callback ? callback.lane + 1 : 0;
  if (row.lane === undefined)
    return inColumn(html("div", { class: row.kind === "failure" ? "cross" : "dot" }), running);
  if (row.kind === "return") return arrow(running, 0);
  return arrow(row.kind === "callback" ? 0 : running, row.lane + 1);
}
