// What a user does with the packaged extension, from the first run to a proof.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { after, before, test } from "node:test";
import snippets from "../../language/cbcftl.snippets.json";
import { Editor } from "./editor";
import { build } from "./projects";
import { Workbench } from "./workbench";

const FAILING_LINE = "clock.setText(";

const MARKUP = "<img src=x onerror=alert(1)> <b>bold</b> [link](command:hindsight.showLog)";

let editor: Editor;
before(async () => (editor = await Editor.start()));
after(() => editor.stop());

/** The fixed example, which has an alarm for want of a rule about posts. */
function withOwnRules(name: string): string {
  return build("fix", `${editor.home}/${name}`, {
    "hindsight.toml": 'app = ["classes"]\nsources = ["src"]\nspecs = ["app.cbcftl"]\ndefault-specs = false\n',
    "app.cbcftl": `import android.app.Activity;
import android.os.Handler;

/// ${MARKUP}
rule start_first(a: Activity): cb a.onStop() => once cb a.onStart();

`,
  });
}

/** The exit status of the command line, which reads only what is on disk. */
function verify(folder: string): number | null {
  return spawnSync(`${editor.extension}/server/bin/hindsight`, ["verify"], { cwd: folder }).status;
}

test("the installed server needs only the system's C and C++ runtimes", () => {
  const libraries = execFileSync("ldd", [`${editor.extension}/server/bin/hindsight`], { encoding: "utf8" });
  const foreign = libraries.split("\n").filter((line) => line.includes("=>") && !line.includes(editor.extension));
  for (const library of foreign) assert.match(library, /^\slib(c|m|gcc_s|stdc\+\+)\.so/);
  assert.match(libraries, /libz3/);
  assert.ok(fs.existsSync(`${editor.extension}/server/licenses/libz3-4.txt`));
});

test("each snippet is a valid rule as it stands", () => {
  const expanded = Object.values(snippets).map(({ body }) => {
    const placeholder = /\$\{(\d):?([^}]*)\}/g;
    const text = body.join("\n");
    const defaults = new Map([...text.matchAll(placeholder)].map(([, stop, value]) => [stop, value]));
    return text.replace(placeholder, "$2").replace(/\$(\d)/g, (_, stop: string) => defaults.get(stop) ?? "");
  });
  fs.writeFileSync(`${editor.home}/snippets.cbcftl`, expanded.join("\n"));
  execFileSync(`${editor.extension}/server/bin/hindsight`, ["check", `${editor.home}/snippets.cbcftl`]);
});

test("the example's witness leads to the right lines, and its fix to a proof", async (t) => {
  const window = await Workbench.open(t, editor);
  const { page, panel } = window;
  await window.run("Welcome: Open Walkthrough");
  await window.choose("Learn the Fundamentals");
  await page.locator(".getting-started-step.expanded").waitFor();
  await window.run("Hindsight: Get Started");
  await page.locator(".getting-started-step").getByRole("button", { name: "Open the Example" }).click();

  await window.status("1 alarm, 1 refuted");
  await page.locator(".getting-started-step", { hasText: "Open the example" }).locator(".complete").waitFor();
  await window.gutter("alarm", 'title!!.setText("Loaded")');
  await window.showAssertions();
  await window.assertion("title: alarm, Feed.kt:19").waitFor();
  await window.assertion(/^Likely/).waitFor();
  await window.portraits("walkthrough");
  await window.run("Hindsight: Open the Example");
  await page.locator(".getting-started-step", { hasText: "Follow the witness" }).waitFor();

  await (await window.lens("title: alarm")).click();
  assert.equal(await page.locator(".codelens-decoration", { hasText: "title: refuted" }).count(), 0);
  await panel.getByRole("treeitem", { name: /sets title to null/ }).click();
  await window.highlighted("title = null");
  await panel.locator(".fix", { hasText: "viewLifecycleOwner" }).waitFor();
  await window.portraits("witness");

  await window.run("Hindsight: Apply the Example’s Fix");
  await window.status("3 refuted");
  await panel.getByRole("heading", { name: /refuted/i }).waitFor();
  assert.equal(await page.locator(".tab", { hasText: /Welcome|Walkthrough/ }).count(), 1);
});

test("a witness can be walked by keys, copied and fixed", async (t) => {
  const window = await Workbench.open(t, editor, build("bug", `${editor.home}/walked`));
  const { page, panel } = window;
  await window.status("1 alarm");
  await window.openFile("Ticker.java");
  const lens = await window.lens("clock: alarm");
  await lens.click();
  const step = (name: string | RegExp) => panel.getByRole("treeitem", { name });
  await panel.locator("[role=treeitem]:focus").waitFor();
  await page.keyboard.press("ArrowDown");
  await window.highlighted("super.onStart();");
  await step(/post\(runnable1\)/).click();
  await window.highlighted("handler.post(tick);");
  await step(/sets clock to null/).click();
  await window.highlighted("clock = null;");
  await page.keyboard.press("End");
  await window.highlighted(FAILING_LINE);
  await page.keyboard.press("ArrowUp");
  await step(/run\(\).*allowed by run_while_posted/)
    .and(panel.locator("[aria-selected=true]"))
    .waitFor();

  assert.equal(await step(/onCreate\(_\)/).count(), 0);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await step(/onCreate\(_\)/).waitFor();
  await step(/onCreate\(_\).*the app has no code for it/).waitFor();

  // As when the key is held down, in a window so low that the steps scroll.
  await page.setViewportSize({ width: 1440, height: 420 });
  await page.keyboard.press("End");
  const selected = panel.locator("[aria-selected=true]");
  for (let presses = 0; presses < 8; presses++) await page.keyboard.press("ArrowUp");
  await window.until(async () => {
    const [lanes, row] = [await panel.locator(".lanes").boundingBox(), await selected.boundingBox()];
    return lanes !== null && row !== null && row.y >= lanes.y + lanes.height;
  });
  await page.setViewportSize({ width: 1440, height: 860 });
  assert.deepEqual(
    window.errors.filter((error) => error.includes("Could NOT open editor")),
    [],
  );

  await panel.getByRole("heading", { name: "To reproduce" }).waitFor();
  await panel.locator(".fix", { hasText: "removeCallbacks" }).waitFor();
  await panel.getByRole("button", { name: "This cannot happen" }).click();
  await window.notification("it looks like a real crash").getByRole("button", { name: "Apply the Fix" }).click();
  await window.line("handler.removeCallbacks(tick);").waitFor();

  await panel.getByRole("button", { name: "Copy as text" }).click();
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await window.until(async () => /onStart[^]*onStop[^]*run\(\)/.test(await clipboard()));

  await window.run("View: Focus Problems");
  await window.problem(/can be null here.*Ln 15/).waitFor();
});

test("a rule typed with completion turns an alarm into a proof", async (t) => {
  const folder = withOwnRules("rules");
  const window = await Workbench.open(t, editor, folder);
  const { page } = window;
  await window.status("1 alarm");
  await window.showAssertions();
  await window.openFile("app.cbcftl");
  await page.keyboard.press("Control+End");

  await page.keyboard.type("rule posted(r: Runnable): cb r.run() => exists (h: Handler) ci h.");
  await page.locator(".editor-instance .squiggly-error").first().waitFor();
  await window.assertion("app.cbcftl has errors").waitFor();

  await page.keyboard.type("removeCallb");
  await page.keyboard.press("Control+Space");
  const completion = page.locator(".suggest-widget .monaco-list-row", { hasText: /removeCallbacks(?!And)/ }).first();
  await completion.waitFor();
  await window.portraits("completion");
  await completion.click();
  await window.line("ci h.removeCallbacks(").waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("End");
  await page.keyboard.type(" not since ci h.post(r) or ci h.removeCallbacks(r) not since ci h.postDelayed(r, _);");

  await window.status("1 refuted");
  await window.assertion("clock: refuted").waitFor();
  await page.locator(".editor-instance .squiggly-error").waitFor({ state: "detached" });
  await window.assertion("clock: refuted").click();
  await window.panel.getByRole("listitem").filter({ hasText: "posted" }).getByText("your rule").waitFor();
  await window.portraits("small-proof");
});

test("a rebuild changes the verdict, whose hover and proof show the formula", async (t) => {
  const folder = build("bug", `${editor.home}/rebuilt`);
  const window = await Workbench.open(t, editor, folder);
  const { page, panel } = window;
  await window.status("1 alarm");
  await window.openFile("Ticker.java");
  await window.gutter("alarm", FAILING_LINE);
  await window.line("clock = null;").click();
  await window.run("Hindsight: How Is This Line Reached?");
  await panel.getByRole("heading", { name: /^reached/i }).waitFor();
  const trace = "java.lang.NullPointerException\n\tat demo.Ticker$1.run(Ticker.java:15)\n";
  await page.evaluate((text) => navigator.clipboard.writeText(text), trace);
  await window.run("Hindsight: Explain a Stack Trace");
  await panel.getByRole("heading", { name: /likely alarm/i }).waitFor();

  build("fix", folder);
  await window.status("1 refuted");
  await panel.getByRole("heading", { name: /the crash is now impossible/ }).waitFor();
  await window.line("removeCallbacks").waitFor();
  await window.gutter("refuted", FAILING_LINE);
  await window.lens("clock: refuted");

  const instantiated = /removeCallbacks\(\w+\)\snot\ssince\sci\shandler\w*\.post\(\w+\)/;
  await window.hover(FAILING_LINE, instantiated);
  await window.portraits("hover");
  await page.keyboard.press("Escape");

  await window.run("Hindsight: Show Proof");
  await panel.getByRole("listitem").getByRole("button", { name: "run_while_posted" }).waitFor();
  await panel.getByRole("option", { name: /^State 1,/ }).click();
  await panel.locator(".detail", { hasText: instantiated }).waitFor();
  await window.portraits("proof");
  await page.keyboard.press("ArrowRight");
  await panel.getByRole("heading", { name: "State 2" }).waitFor();
  await panel.locator(".edge.entailment").first().waitFor({ state: "attached" });
});

test("a chosen APK without sources has its witness in a listing", async (t) => {
  const folder = build("apk", `${editor.home}/apk`);
  const window = await Workbench.open(t, editor, folder);
  const { page, panel } = window;
  await window.showAssertions();
  const offer = page.locator(".sidebar").getByRole("button", { name: "Choose App" });
  await offer.waitFor();
  await window.portraits("no-app");
  await offer.click();
  await window.choose("Browse for a file");
  await window.choose("downloads");
  await window.choose("ticker.apk");

  await window.status("1 alarm");
  assert.match(fs.readFileSync(`${folder}/hindsight.toml`, "utf8"), /^app = \[ ?"downloads\/ticker.apk" ?\]$/m);
  await window.assertion("clock: alarm").click();
  await page.locator(".tab", { hasText: "Ticker$1.listing" }).waitFor();
  await window.gutter("alarm", "setText");
  await panel.getByRole("treeitem", { name: /sets clock to null/ }).click();
  await page.locator(".tab.active", { hasText: "Ticker.listing" }).waitFor();
  await window.highlighted("this.clock = ");
  await window.portraits("listing");
  await panel.getByRole("button", { name: "Ticker.java:15" }).waitFor();

  await Promise.all([page.waitForEvent("load"), window.run("Developer: Reload Window")]);
  await window.status("1 alarm");
  await window.line("// line ").waitFor();
  await panel.getByRole("button", { name: "Accept" }).click();
  await page.locator(".quick-input-title", { hasText: "Accept This Finding" }).waitFor();
  await page.keyboard.type("only in the demo\n");
  await window.status("1 suppressed");
  await window.until(() => verify(folder) === 0);
});

test("a witness keeps a rule's words as text, and leads to a rule that excludes it", async (t) => {
  const folder = withOwnRules("suggestions");
  const window = await Workbench.open(t, editor, folder);
  const { page, panel } = window;
  await window.status("1 alarm");
  await window.openFile("app.cbcftl");
  await page.locator(".tab", { hasText: "app.cbcftl" }).dblclick();
  const hover = await window.hover("rule start_first", MARKUP);
  assert.equal(await hover.locator("img, b, a[data-href^='command:']").count(), 0);

  await window.showAssertions();
  await window.run("Hindsight: Group Assertions by Check");
  await window.assertion("null-field: 1 alarm").waitFor();
  await window.run("Hindsight: Filter Assertions");
  await page.getByPlaceholder("alarm null-field").fill("!clock");
  await page.keyboard.press("Enter");
  await page.locator(".sidebar").getByText("0 of 1 match").waitFor();
  await window.run("Hindsight: Clear the Filter");
  await window.assertion("clock: alarm").click();

  await panel.getByText(MARKUP).waitFor();
  assert.equal(await panel.locator("img, b, a").count(), 0);
  assert.match((await panel.locator("meta[http-equiv]").first().getAttribute("content")) ?? "", /^default-src 'none'/);

  await page.locator(".tab", { hasText: "app.cbcftl" }).click();
  await panel.getByRole("button", { name: "This cannot happen" }).click();
  await page.locator(".quick-input-title", { hasText: "This Cannot Happen" }).waitFor();
  await window.portraits("suggestions");
  await window.line("rule start_first").click({ position: { x: 4, y: 9 } });
  await page.keyboard.press("Control+Home");
  await page.keyboard.insertText(`// ${"Typed while the list is open. ".repeat(20)}\n\n\n\n\n\n\n\n`);
  await window.choose("completes the proof");
  const confirmation = page.getByRole("dialog").filter({ hasText: "This is an assumption" });
  await confirmation.waitFor();
  const rules = () => fs.readFileSync(`${folder}/app.cbcftl`, "utf8").match(/^rule /gm)?.length;
  assert.equal(rules(), 1);
  await confirmation.getByRole("button", { name: "Save and Add Rule" }).click();
  await page.locator(".tab.active:not(.dirty)", { hasText: "app.cbcftl" }).waitFor();
  await window.until(() => rules() === 2);
  await panel.getByRole("heading", { name: /refuted/i }).waitFor();
  assert.equal(verify(folder), 0);
});

test("a rule in a new file is whole on disk, with an unsaved hindsight.toml and after an undo", async (t) => {
  const settings = 'app = ["classes"]\nsources = ["src"]\ndefault-specs = false\n';
  const folder = build("fix", `${editor.home}/new-file`, { "hindsight.toml": settings });
  const window = await Workbench.open(t, editor, folder);
  const { page } = window;
  await window.status("1 alarm");
  await window.openFile("hindsight.toml");
  await page.keyboard.insertText("# Unsaved.\n");
  await window.run("Hindsight: This Cannot Happen");
  await window.choose("comes only");
  await page.getByRole("dialog").getByRole("button", { name: "Save and Add Rule" }).click();
  const read = (name: string) => fs.readFileSync(`${folder}/${name}`, "utf8");
  await window.until(() => /hindsight.cbcftl[^]*# Unsaved/.test(read("hindsight.toml")));
  assert.match(read("hindsight.cbcftl"), /^rule /m);

  await window.line("rule ").click();
  await page.keyboard.press("Control+Z");
  await window.until(() => read("hindsight.cbcftl") === "");
  await window.status("1 alarm");
  assert.equal(verify(folder), 1);
});

test("only a trusted workspace chooses the server, and one that crashes or is missing is reported", async (t) => {
  const folder = `${editor.home}/servers`;
  const [launcher, pidFile] = [`${folder}/server`, `${folder}/pid`];
  build("bug", folder, { ".vscode/settings.json": JSON.stringify({ "hindsight.server.path": launcher }) });
  const script = `#!/bin/sh
echo $$ > '${pidFile}.new' && mv '${pidFile}.new' '${pidFile}'
exec '${editor.extension}/server/bin/hindsight' "$@"
`;
  fs.writeFileSync(launcher, script, { mode: 0o755 });
  const pid = () => (fs.existsSync(pidFile) ? Number(fs.readFileSync(pidFile, "utf8")) : 0);
  const window = await Workbench.open(t, editor, folder);
  await window.status("1 alarm");
  assert.equal(pid(), 0);

  await window.trust();
  await window.until(() => pid() > 0);
  // Only a new verdict shows that the new server has finished starting.
  build("fix", folder);
  await window.status("1 refuted");
  const crashed = pid();
  process.kill(crashed, "SIGKILL");
  await window.notification("crashed (signal SIGKILL) and is restarting").waitFor();
  await window.until(() => pid() !== crashed);
  build("bug", folder);
  await window.status("1 alarm");

  fs.writeFileSync(launcher, "#!/bin/sh\nexit 7\n");
  await window.run("Hindsight: Restart Server");
  await window.notification("did not start as a Hindsight server (exit status 7)").waitFor();
  fs.rmSync(launcher);
  const missing = window.notification(`was not found at ${launcher}`);
  await window.clickUntil(window.statusBar.getByText("stopped"), missing);
  await window.portraits("missing-server");
  fs.writeFileSync(launcher, script, { mode: 0o755 });
  await missing.getByRole("button", { name: "Restart" }).click();
  await window.status("1 alarm");
});
