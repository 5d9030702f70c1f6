// The shape of the Assertions view: which results pass its filter, and under which headings.

import type { Result } from "../protocol";
import { lineOf } from "../text";
import { nameOf, standingOf, urgency } from "./standing";

export type Grouping = "rank" | "file" | "check";

export interface Group {
  key: string;
  /** The most urgent first, then by rank, file and line. */
  results: [Result, ...Result[]];
}

/** Each word must occur in the result, and each word that starts with `!` must not. Case is ignored. */
export function filterResults(results: readonly Result[], filter: string): Result[] {
  const words = filter.toLowerCase().match(/!?[^\s!]+/g) ?? [];
  return results.filter((result) => {
    const { check, subject, location, state } = result;
    const parts = [
      nameOf(standingOf(result)),
      result.likelihood,
      state === "stale" ? state : "",
      check,
      subject,
      location.file,
      location.method,
    ];
    const text = parts.join(" ").toLowerCase();
    return words.every((word) => (word.startsWith("!") ? !text.includes(word.slice(1)) : text.includes(word)));
  });
}

export function byUrgency(left: Result, right: Result): number {
  const [here, there] = [left.location, right.location];
  const byRank = (left.rank ?? 0) - (right.rank ?? 0) || Number(right.leadsCause ?? 0) - Number(left.leadsCause ?? 0);
  const byFile = Number(here.file > there.file) - Number(here.file < there.file);
  return urgency(right) - urgency(left) || byRank || byFile || lineOf(here) - lineOf(there);
}

const keys: Record<Grouping | "cause" | "document", (result: Result) => string> = {
  rank: standingOf,
  file: ({ folder, location }) => `${folder} ${location.file}`,
  check: ({ check }) => check,
  cause: ({ folder, rank, id }) => (rank === undefined ? id : `${folder} ${rank}`),
  document: ({ location }) => location.uri,
};

/** The groups are in the order of their first results. */
export function groupResults(results: readonly Result[], by: keyof typeof keys): Group[] {
  const groups = new Map<string, Group>();
  for (const result of results.toSorted(byUrgency)) {
    const key = keys[by](result);
    const group = groups.get(key);
    if (group) group.results.push(result);
    else groups.set(key, { key, results: [result] });
  }
  return [...groups.values()];
}
