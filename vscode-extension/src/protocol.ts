// The server's own messages, as docs/editor-protocol.md defines them.

import type { Location, URI, WorkspaceEdit } from "vscode-languageclient";

export interface Folder {
  uri: URI;
  state: "noApp" | "loading" | "verifying" | "idle" | "error";
  message?: string;
  configuration?: URI;
  app: URI[];
  warnings: string[];
  brokenRules: URI[];
}

export interface App {
  uri: URI;
  path: string;
}

export interface Place extends Location {
  file: string;
  line: number;
  method: string;
  listing: boolean;
}

export type Verdict = "refuted" | "alarm" | "unknown";

export type Likelihood = "likely" | "rare" | "doubtful";

export interface Result {
  id: string;
  folder: URI;
  check: string;
  subject: string;
  location: Place;
  state: "running" | "stale" | "current";
  sourceNewer: boolean;
  isAnswer?: boolean;
  revision?: number;
  verdict?: Verdict;
  message?: string;
  rules?: string[];
  suppressed?: string;
  cause?: string;
  replayed?: boolean;
  likelihood?: Likelihood;
  likelihoodReason?: string;
  rank?: number;
  leadsCause?: boolean;
  fix?: Action;
  unreachable?: boolean;
  assumes?: string[];
  depth?: number;
  reason?: string;
  outOfTime?: boolean;
}

export interface Action {
  text: string;
  location: Place;
}

/** Older servers leave both out. */
export interface Position {
  thread?: number;
  depth?: number;
}

export interface Step extends Position {
  kind: "cb" | "cbret" | "ci";
  name: string;
  text: string;
  lane: number;
  location: Place;
  actions: (Action & Position)[];
  rules: string[];
  filler: boolean;
  inherited?: boolean;
}

export interface Rule {
  name: string;
  documentation: string;
  text: string;
  bundled: boolean;
  location: Location;
}

export interface Lane {
  name: string;
  type: string;
}

export interface Note {
  text: string;
  location?: Place;
}

export interface Witness {
  result: Result;
  lanes: Lane[];
  steps: Step[];
  failure: Action;
  rules: Rule[];
  instructions: string[];
  notes: Note[];
  canApplyFix: boolean;
  text: string;
}

export interface State {
  messages: string[];
  heap: string[];
  formula: string[];
  callback: string;
  location: Place;
  next?: number;
  coveredBy?: number;
}

export interface Proof {
  result: Result;
  rules: Rule[];
  states: State[];
  truncated: boolean;
}

/** An edit, and the file in which to show it. */
export interface Change {
  uri: URI;
  edit: WorkspaceEdit;
}

export interface Suggestion extends Change {
  title: string;
  name: string;
  text: string;
  source: string;
  completesProof: boolean;
}

export type Question = { question: "reach" | "null"; uri: URI; line: number } | { question: "trace"; text: string };

export interface Requests {
  "hindsight/ask": { params: Question; result: { id: string; warnings: string[] } | null };
  "hindsight/status": { params: object; result: { folders: Folder[] } };
  "hindsight/findApps": { params: { folder: URI }; result: { apps: App[] } };
  "hindsight/results": { params: object; result: { results: Result[]; answers?: Result[] } };
  "hindsight/witness": { params: { id: string }; result: Witness | null };
  "hindsight/proof": { params: { id: string }; result: Proof | null };
  "hindsight/suggestRules": { params: { id: string }; result: { suggestions: Suggestion[]; note?: string } };
  "hindsight/planRule": { params: { folder: URI; source: string }; result: Change & { name: string } };
  "hindsight/planAcceptance": { params: { id: string; reason: string }; result: Change };
  "hindsight/planFix": { params: { id: string }; result: Change | null };
}
