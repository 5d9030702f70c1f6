// One selected element among several, moved by mouse or keyboard, whose line the editor shows.

import type { Location } from "vscode-languageclient";
import { reveal, send } from "./host";

export interface Selectable {
  /** The same after a redraw. */
  key: string;
  element: HTMLElement;
  location?: Location;
}

export class Selection {
  private items: Selectable[] = [];
  private key: string | undefined;

  constructor(private readonly onChange: (key: string) => void = () => undefined) {}

  /** Takes over newly drawn items. It keeps the selected key if that is still there, and else selects `fallback`. */
  adopt(items: Selectable[], fallback?: string): void {
    this.items = items;
    for (const item of items) {
      item.element.addEventListener("click", () => this.select(item.key));
      item.element.addEventListener("dblclick", () => item.location && reveal(item.location, true));
      item.element.addEventListener("keydown", (event) => this.press(item, event));
    }
    this.mark(this.find(this.key) ?? this.find(fallback));
  }

  select(key: string): void {
    const item = this.find(key);
    if (!item) return;
    this.mark(item);
    item.element.focus({ preventScroll: true });
    item.element.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (item.location) reveal(item.location);
    else send({ kind: "conceal" });
  }

  private find(key: string | undefined): Selectable | undefined {
    return this.items.find((item) => item.key === key);
  }

  /** Tab stops only at the selected item and the links inside it, or at the first item if none is selected. */
  private mark(selected: Selectable | undefined): void {
    this.key = selected?.key;
    for (const item of this.items) {
      const { element } = item;
      element.setAttribute("aria-selected", String(item === selected));
      element.tabIndex = item === (selected ?? this.items[0]) ? 0 : -1;
      for (const link of element.querySelectorAll("button")) link.tabIndex = item === selected ? 0 : -1;
    }
    if (selected) this.onChange(selected.key);
  }

  private press(item: Selectable, event: KeyboardEvent): void {
    const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
    if (event.defaultPrevented || event.target !== item.element || hasModifier) return;
    const target = this.destination(item, event.key);
    if (target) this.select(target.key);
    else if (event.key === "Enter" && item.location) reveal(item.location, true);
    else return;
    event.preventDefault();
  }

  private destination(from: Selectable, key: string): Selectable | undefined {
    // The first arrow selects the item that has the focus, unless it has no line to show.
    const stride = from.key === this.key || !from.location ? 1 : 0;
    const index = this.items.indexOf(from);
    if (key === "ArrowUp" || key === "ArrowLeft") return this.items[index - stride] ?? from;
    if (key === "ArrowDown" || key === "ArrowRight") return this.items[index + stride] ?? from;
    if (key === "Home") return this.items[0];
    if (key === "End") return this.items.at(-1);
    return key === " " ? from : undefined;
  }
}
