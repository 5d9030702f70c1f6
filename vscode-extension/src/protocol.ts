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

export interface Result {
  id: string;
  folder: URI;
  check: string;
  subject: string;
  location: Place;
  state: "running" | "stale" | "current";
  sourceNewer: boolean;
  revision?: number;
  verdict?: Verdict;
  message?: string;
  rules?: string[];
  suppressed?: string;
  cause?: string;
  replayed?: boolean;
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

export interface Witness {
  result: Result;
  lanes: Lane[];
  steps: Step[];
  failure: Action;
  rules: Rule[];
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

export interface Suggestion {
  title: string;
  name: string;
  text: string;
  completesProof: boolean;
  uri: URI;
  edit: WorkspaceEdit;
}

export interface Requests {
  "hindsight/status": { params: object; result: { folders: Folder[] } };
  "hindsight/findApps": { params: { folder: URI }; result: { apps: App[] } };
  "hindsight/results": { params: object; result: { results: Result[] } };
  "hindsight/witness": { params: { id: string }; result: Witness | null };
  "hindsight/proof": { params: { id: string }; result: Proof | null };
  "hindsight/suggestRules": { params: { id: string }; result: { suggestions: Suggestion[] } };
}
