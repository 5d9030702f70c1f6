// Wording that the views share, and the escapes that keep an app's strings from becoming markup.

import type { Place } from "./protocol";

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The last part of a URI, unescaped. */
export function fileName(uri: string): string {
  return decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1));
}

/** A place in a listing goes by its source file and line, as in every report, if the app has them. */
function isNamedAsCompiled(place: Place): boolean {
  return place.listing && place.line > 0;
}

export function fileOf(place: Place): string {
  return isNamedAsCompiled(place) ? place.file.slice(place.file.lastIndexOf("/") + 1) : fileName(place.uri);
}

/** From 1. In a source it follows the edits since the build. */
export function lineOf(place: Place): number {
  return isNamedAsCompiled(place) ? place.line : place.range.start.line + 1;
}

/** Such as `Ticker.java:15`. */
export function shortPlace(place: Place): string {
  return `${fileOf(place)}:${lineOf(place)}`;
}

/** Such as `Feed.onStart`. A Kotlin lambda or coroutine is named by the function that it is written in. */
export function shortMethod(method: string): string {
  const name = method.split(".").slice(-2).join(".");
  return name.replace(/^(.+?)\$([a-z]\w*)\$.*\.invoke(Suspend)?$/, "$1.$2");
}

/** For notifications and view messages, which make `[label](command:…)` a link that runs the command. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

/** For quick picks and the status bar, which make `$(name)` an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
