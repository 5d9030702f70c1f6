// How a result counts. Every view classifies results through this file, which is why they agree.

import type { Folder, Result } from "../protocol";
import { capitalized, counted, shortPlace } from "../text";

/**
 * Most urgent first. `alarm` is a likely one, and an error in the Problems panel. That shows the next two as warnings,
 * a doubtful alarm as information, and no others.
 */
export const STANDINGS = [
  "alarm",
  "rare",
  "unreachable",
  "doubtful",
  "unknown",
  "running",
  "suppressed",
  "refuted",
] as const;
export type Standing = (typeof STANDINGS)[number];
export type Tally = Record<Standing | "stale", number>;

/** A stale result keeps the standing of its last verdict, as its diagnostic does. */
export function standingOf(result: Result): Standing {
  if (result.verdict === undefined) return "running";
  if (result.suppressed !== undefined) return "suppressed";
  if (result.likelihood === "rare" || result.likelihood === "doubtful") return result.likelihood;
  return result.unreachable ? "unreachable" : result.verdict;
}

export function canBeAccepted(result: Result): boolean {
  return (
    (result.verdict === "alarm" || result.verdict === "unknown") && result.suppressed === undefined && !result.isAnswer
  );
}

/** Such as `rare alarm`. */
export function nameOf(standing: Standing): string {
  return standing === "rare" || standing === "doubtful" ? `${standing} alarm` : standing;
}

export function urgency(result: Result): number {
  return STANDINGS.length - STANDINGS.indexOf(standingOf(result));
}

export function tally(results: readonly Result[]): Tally {
  const counts = Object.fromEntries([...STANDINGS, "stale"].map((key) => [key, 0])) as Tally;
  for (const result of results) {
    counts[standingOf(result)]++;
    if (result.state === "stale") counts.stale++;
  }
  return counts;
}

/** Such as `2 alarms, 14 refuted (3 stale)`. */
export function describeTally(counts: Tally): string {
  const parts = STANDINGS.filter((standing) => counts[standing] > 0).map((standing) =>
    nameOf(standing).endsWith("alarm")
      ? counted(counts[standing], nameOf(standing))
      : `${counts[standing]} ${standing}`,
  );
  return (parts.join(", ") || "no assertions") + (counts.stale > 0 ? ` (${counts.stale} stale)` : "");
}

export type Mark = Standing | "stale";

export function markOf(result: Result): Mark {
  return result.state === "stale" ? "stale" : standingOf(result);
}

/** For the results of one file: the mark of the most urgent one on each line, counted from 0. */
export function marksByLine(results: readonly Result[]): Map<number, Mark> {
  const mostUrgentLast = results.toSorted((left, right) => urgency(left) - urgency(right));
  return new Map(mostUrgentLast.map((result) => [result.location.range.start.line, markOf(result)]));
}

const WHY_UNREACHABLE = "The usual cause is a missing or false rule, or a callback that is never registered.";
const PLACES_IN_A_WARNING = 5;

/** How many lines no history reaches, where, and why that may be. */
export function warnOfUnreachable(results: readonly Result[]): { title: string; detail: string } | undefined {
  const places = results.filter((result) => result.unreachable).map((result) => result.location);
  const lines = [...new Map(places.map((place) => [`${place.uri} ${place.range.start.line}`, place])).values()];
  if (lines.length === 0) return undefined;
  const named = lines.slice(0, PLACES_IN_A_WARNING).map(shortPlace);
  const more = lines.length > named.length ? ` and ${lines.length - named.length} more` : "";
  return {
    title: counted(lines.length, "unreachable line"),
    detail: `Nothing was checked at ${named.join(", ")}${more}. ${WHY_UNREACHABLE}`,
  };
}

/** The reasons why a verdict may not say what it seems to. */
export function caveats(result: Result): string[] {
  return [
    result.state === "stale" && "Stale: this verdict is from before the latest change.",
    result.sourceNewer && "The source is newer than the app. Build again to verify its changes.",
    result.suppressed !== undefined && `Suppressed: ${result.suppressed}`,
    result.unreachable && `No history reaches this line, so its proof says nothing. ${WHY_UNREACHABLE}`,
    result.likelihoodReason !== undefined && `${capitalized(result.likelihood ?? "")}: ${result.likelihoodReason}.`,
    result.replayed === false &&
      "The rules allow this order, but running the code along it did not confirm the failure.",
  ].filter((caveat) => typeof caveat === "string");
}

export type Phase = Folder["state"] | "noFolder" | "starting" | "stopped";

/** A folder without an app says nothing while another has one. */
export function phaseOf(folders: readonly Folder[]): Phase {
  const phases = ["error", "loading", "verifying", "idle", "noApp"] as const;
  return phases.find((phase) => folders.some((folder) => folder.state === phase)) ?? "noFolder";
}
