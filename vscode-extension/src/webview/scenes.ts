// A witness as it is drawn: a box for each stretch of a callback, and a row for each thing that happens in it.

import type { Action, Place, Position, Step, Witness } from "../protocol";

export interface Row {
  key: string;
  kind: "callback" | "callin" | "return" | "action" | "failure";
  text: string;
  location: Place;
  rules: string[];
  /** The lane that a message goes to. */
  lane?: number;
}

/** A stretch of one callback, up to its end or until a nested callback or another thread interrupts it. */
export interface Scene {
  /** From 1, as in the witness's text. Absent for a return that the text leaves out. */
  number?: number;
  /** Absent for a constructor or static initialiser that the framework runs. */
  callback?: Step;
  thread: number;
  /** How many callbacks of its thread it runs inside. */
  level: number;
  /** It goes on with a callback that an earlier scene entered. */
  resumes: boolean;
  /** The callback is entered and returns within this scene. */
  whole: boolean;
  /** The callbacks around it, and those that other threads are in. */
  meanwhile: Step[];
  rows: Row[];
}

/** One scene that matters, or a run of scenes that only satisfy the lifecycle. */
export interface Passage {
  key: string;
  foldable: boolean;
  scenes: [Scene, ...Scene[]];
}

const rowKinds = { cb: "callback", ci: "callin", cbret: "return" } as const;

function actionRow(key: string, kind: Row["kind"], { text, location }: Action): Row {
  return { key, kind, text, location, rules: [] };
}

function isSameLine(left: Place, right: Place): boolean {
  return left.uri === right.uri && left.range.start.line === right.range.start.line;
}

interface Frame {
  depth: number;
  latest: Scene;
}

/** Follows the call stack of each thread, as the server does for the witness's text. */
class SceneBuilder {
  readonly scenes: Scene[] = [];
  private readonly stacks = new Map<number, Frame[]>();
  private numbered = 0;

  enter(callback: Step | undefined, { thread = 0, depth = 0 }: Position): Frame {
    const stack = this.unwind(thread, depth);
    const frame = { depth, latest: this.begin({ callback, thread, level: stack.length, resumes: false }, true) };
    stack.push(frame);
    return frame;
  }

  leave(row: Row, { thread = 0, depth = 0 }: Position): void {
    const frame = this.unwind(thread, depth + 1).at(-1);
    if (frame?.depth !== depth) return;
    const last = this.scenes.at(-1);
    frame.latest.whole = frame.latest === last && !last.resumes;
    // The end of the box shows a return, unless there is a rule to name or another thread has run since.
    const wasInterrupted = last?.thread !== thread;
    if (wasInterrupted || row.rules.length > 0) this.resume(frame, wasInterrupted).rows.push(row);
    this.unwind(thread, depth);
  }

  add(row: Row, { thread = 0, depth = 1 }: Position): void {
    const around = Math.max(depth, 1) - 1;
    const top = this.unwind(thread, around + 1).at(-1);
    const frame = top?.depth === around ? top : this.enter(undefined, { thread, depth: around });
    this.resume(frame, true).rows.push(row);
  }

  /** Ends the thread's frames from `depth` on, and gives its stack. */
  private unwind(thread: number, depth: number): Frame[] {
    const stack = (this.stacks.get(thread) ?? []).filter((frame) => frame.depth < depth);
    this.stacks.set(thread, stack);
    return stack;
  }

  private resume(frame: Frame, numbered: boolean): Scene {
    const { callback, thread, level } = frame.latest;
    if (frame.latest !== this.scenes.at(-1))
      frame.latest = this.begin({ callback, thread, level, resumes: callback !== undefined }, numbered);
    return frame.latest;
  }

  private begin(start: Pick<Scene, "callback" | "thread" | "level" | "resumes">, numbered: boolean): Scene {
    const running = [...this.stacks.values()].flat().flatMap((frame) => frame.latest.callback ?? []);
    const meanwhile = running.filter((callback) => callback !== start.callback);
    const scene = { ...start, number: numbered ? ++this.numbered : undefined, whole: false, meanwhile, rows: [] };
    this.scenes.push(scene);
    return scene;
  }
}

export function tell({ steps, failure }: Pick<Witness, "steps" | "failure">): Scene[] {
  const builder = new SceneBuilder();
  steps.forEach((step, index) => {
    const { kind, text, location, rules, lane } = step;
    const row = { key: `${index}`, kind: rowKinds[kind], text, location, rules, lane };
    if (kind === "cb") builder.enter(step, step).latest.rows.push(row);
    else if (kind === "cbret") builder.leave(row, step);
    else builder.add(row, step);
    step.actions.forEach((action, order) => builder.add(actionRow(`${index}.${order}`, "action", action), action));
  });
  // An action on the failing line is the failure, and says more about it.
  const scene = builder.scenes.at(-1);
  const last = scene?.rows.at(-1);
  const row = actionRow("failure", "failure", failure);
  if (last?.kind === "action" && isSameLine(last.location, failure.location)) last.kind = "failure";
  else if (scene && !scene.whole) scene.rows.push(row);
  else builder.add(row, {});
  return builder.scenes;
}

/** A fold holds only whole callbacks of one thread and level, so it hides no nesting and no interleaving. */
export function toPassages(scenes: Scene[]): Passage[] {
  const passages: Passage[] = [];
  for (const [index, scene] of scenes.entries()) {
    const foldable = scene.callback?.filler === true && scene.whole;
    const previous = scenes[index - 1];
    const isSibling = previous?.thread === scene.thread && previous.level === scene.level;
    const last = passages.at(-1);
    if (foldable && isSibling && last?.foldable) last.scenes.push(scene);
    else passages.push({ key: `fold ${index + 1}`, foldable, scenes: [scene] });
  }
  return passages;
}
