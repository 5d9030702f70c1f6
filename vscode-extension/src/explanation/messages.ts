// What the panel and its webview say to each other.

import type { Location } from "vscode-languageclient";
import type { Proof, Result, Witness } from "../protocol";

/** To the webview: everything that it shows. */
export type Page =
  | { kind: "witness"; witness: Witness }
  | { kind: "proof"; proof: Proof }
  /** A result with nothing to draw: it is running or unknown, or `note` says why. */
  | { kind: "result"; result: Result; note?: string }
  | { kind: "absent"; note: string };

/** The commands that a page may run on its own result. */
export const PAGE_COMMANDS = ["copyWitness", "suggestRules", "searchLonger", "applyFix", "acceptFinding"] as const;
export type PageCommand = (typeof PAGE_COMMANDS)[number];

/** From the webview. */
export type Request =
  | { kind: "ready" }
  | { kind: "conceal" }
  | { kind: "reveal"; location: Location; focus: boolean }
  | { kind: "run"; command: PageCommand };
