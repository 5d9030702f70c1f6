// One window of the editor, driven as a user would drive it.

import * as fs from "node:fs";
import * as path from "node:path";
import type { TestContext } from "node:test";
import { setTimeout } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { type Editor, required } from "./editor";

/** Generous, since it is waited out only when a test fails. */
const PATIENCE_MS = Number(process.env.HINDSIGHT_PATIENCE_MS ?? 90_000);

/** The editor draws spaces as no-break spaces. */
function asDrawn(text: string): RegExp {
  return new RegExp(text.replace(/[^\w ]/g, "\\$&").replaceAll(" ", "\\s"));
}

const SOON = { timeout: 5000 };

function succeeds(action: Promise<void>): Promise<boolean> {
  return action.then(
    () => true,
    () => false,
  );
}

function appearsSoon(locator: Locator): Promise<boolean> {
  return succeeds(locator.waitFor(SOON));
}

export class Workbench {
  /** What the window and its extension host have logged as errors. */
  readonly errors: string[] = [];

  constructor(readonly page: Page) {
    page.on("console", (message) => message.type() === "error" && this.errors.push(message.text()));
  }

  /** The window closes with the test, leaving a picture of how it ended. */
  static async open(test: TestContext, editor: Editor, folder?: string): Promise<Workbench> {
    const viewport = { width: 1440, height: 860 };
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await editor.browser.newContext({ viewport, permissions, colorScheme: "dark" });
    context.setDefaultTimeout(PATIENCE_MS);
    const workbench = new Workbench(await context.newPage());
    test.after(async () => {
      await workbench.screenshot(`end of ${test.name}`);
      await context.close();
    });
    await workbench.page.goto(`${editor.address}?${folder ? `folder=${encodeURIComponent(folder)}` : "ew=true"}`);
    await workbench.page.locator(".activitybar").getByRole("tab", { name: "Hindsight" }).waitFor();
    return workbench;
  }

  /** The witness or proof. */
  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview.ready[src*='extensionId=hindsight']").frameLocator("#active-frame");
  }

  get statusBar(): Locator {
    return this.page.locator("[id='hindsight.hindsight.status']");
  }

  /** Waits for the status bar to say this, in the words of its tooltip. */
  async status(words: string): Promise<void> {
    await this.statusBar.getByRole("button", { name: `Hindsight: ${words}`, exact: true }).waitFor();
  }

  async run(command: string): Promise<void> {
    await this.quickInput(`>${command}`, command);
  }

  async openFile(name: string): Promise<void> {
    await this.quickInput(name, name);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"] .view-line`).first().waitFor();
  }

  async choose(label: string): Promise<void> {
    await this.choice(label).click();
  }

  async trust(): Promise<void> {
    await this.run("Workspaces: Manage Workspace Trust");
    await this.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
  }

  async until(condition: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = AbortSignal.timeout(PATIENCE_MS);
    while (!(await condition())) await setTimeout(100, undefined, { signal: deadline });
  }

  /** A click is lost if the window redraws its target just then. */
  async clickUntil(target: Locator, effect: Locator): Promise<void> {
    await this.until(async () => {
      await target.click();
      return appearsSoon(effect);
    });
  }

  async showAssertions(): Promise<void> {
    await this.page.locator(".activitybar").getByRole("tab", { name: "Hindsight" }).click();
  }

  assertion(name: string | RegExp): Locator {
    return this.page.locator(".sidebar").getByRole("treeitem", { name });
  }

  problem(text: string | RegExp): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  /** Waits for this lens. An editor fetches lenses when it gains the focus, and gives up if it loses it. */
  async lens(text: string | RegExp): Promise<Locator> {
    const lens = this.page.locator(".codelens-decoration a", { hasText: text });
    await this.clickUntil(this.line("package "), lens);
    return lens;
  }

  line(text: string): Locator {
    return this.page.locator(".editor-instance .view-line", { hasText: asDrawn(text) }).first();
  }

  /** Waits for the gutter to show this icon on the line that has `text`. */
  async gutter(icon: string, text: string): Promise<void> {
    await this.beside(".glyph-margin-widgets > div", "backgroundImage", `${icon}.svg`, text);
  }

  /** Waits for the line that has `text` to be the highlighted one. */
  async highlighted(text: string): Promise<void> {
    await this.beside(".view-overlays [class*=TextEditorDecorationType]", "display", "block", text);
  }

  /** Rests the mouse near the start of the line that has `text`, until its hover says `words`. */
  async hover(text: string, words: string | RegExp): Promise<Locator> {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: words });
    await this.until(async () => {
      await this.page.mouse.move(0, 0);
      for (const x of [66, 70]) await this.line(text).hover({ position: { x, y: 9 } });
      return appearsSoon(hover);
    });
    return hover;
  }

  /** Pictures of the window in each theme, for a person to look at. */
  async portraits(name: string): Promise<void> {
    if (!process.env.HINDSIGHT_PORTRAITS) return;
    const themes = [
      ["light", "light", "none", "vs"],
      ["contrast", "dark", "active", "hc-black"],
      ["dark", "dark", "none", "vs-dark"],
    ] as const;
    for (const [theme, colorScheme, forcedColors, className] of themes) {
      await this.page.emulateMedia({ colorScheme, forcedColors });
      await this.page.locator(`.monaco-workbench.${className}`).waitFor();
      // Webviews and syntax colours follow a moment later.
      await this.page.waitForTimeout(1500);
      await this.screenshot(`${name}-${theme}`);
    }
  }

  private async screenshot(name: string): Promise<void> {
    const folder = required("HINDSIGHT_SCREENSHOTS");
    fs.mkdirSync(folder, { recursive: true });
    await this.page.screenshot({ path: path.join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  }

  /** It tries again, since a window that is starting may lack the entry, or take the focus and close the list. */
  private async quickInput(typed: string, label: string): Promise<void> {
    await this.until(async () => {
      await this.page.locator(".command-center-center").dispatchEvent("click");
      await this.page.locator(".quick-input-box input").fill(typed);
      return succeeds(this.choice(label).click(SOON));
    });
  }

  private choice(label: string): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
  }

  /** Waits for an element whose style has `value` to be level with the line that has `text`. */
  private async beside(selector: string, style: "backgroundImage" | "display", value: string, text: string) {
    await this.page.waitForFunction(
      (wanted) => {
        const top = (element: Element) => Math.round(element.getBoundingClientRect().top);
        const tops = [...document.querySelectorAll(".editor-instance .view-line")]
          .filter((line) => line.textContent.replace(/\s/g, " ").includes(wanted.text))
          .map(top);
        return [...document.querySelectorAll(wanted.selector)].some(
          (mark) => getComputedStyle(mark)[wanted.style].includes(wanted.value) && tops.includes(top(mark)),
        );
      },
      { selector, style, value, text },
      { polling: 100 },
    );
  }
}
