"""After each of many random edits to the rules and the app, the server's verdicts equal a run from scratch."""

import json
import os
import random
import re
import shutil

from fixture import ServerTest
from harness import compile_java, run_hindsight

SEED = int(os.environ.get("HINDSIGHT_SEED", "1"))
EDITS = int(os.environ.get("HINDSIGHT_EDITS", "200"))

HEADER = """package demo;
import android.app.Activity;
import android.os.*;
import android.view.View;
"""

# `«a|b|c|d»` is the text of each of four variants.
CLASSES = {
    "Player": """public class Player extends Activity {«|\n\n||\n»
  StringBuilder log;
  @Override protected void onResume() { «log = new StringBuilder()|log = new StringBuilder()|reset()|reset()»; }
  @Override protected void onPause() {
    log.append(1);
    «log = null|log = null|Shared.clear(this)|finish(); log = null»;
  }
  void reset() { log = new StringBuilder(); }
  «||@Override public void onLowMemory() { Shared.poke(this); }|»
}""",
    "Shared": """class Shared {
  static void clear(Player player) { «||if (player.isFinishing())|if (false)» player.log = null; }
  static void poke(Player player) { «|player.log = null;||player.reset();» }
}""",
    "Clock": """public class Clock extends Activity implements Runnable {
  Handler handler = new Handler();
  StringBuilder face;
  @Override protected void onStart() { face = new StringBuilder(); handler.post(this); }
  @Override public void run() { face.append(1); «||handler.post(this);|» }
  @Override protected void onStop() { «|handler.removeCallbacks(this);|handler.removeCallbacks(this);|» face = null; }
  «|||@Override public void onBackPressed() { getIntent().getAction(); }»
}""",
    "Sender": """public class Sender extends Activity implements View.OnClickListener {
  Upload upload;
  View button;
  @Override protected void onCreate(Bundle state) {
    upload = new Upload();
    button = findViewById(1);
    button.setOnClickListener(this);
  }
  @Override public void onClick(View view) {
    «||upload = new Upload();|»upload.execute();
    «|button.setOnClickListener(null);||button = null;»
  }
  static class Upload extends AsyncTask<Void, Void, Void> {
    @Override protected Void doInBackground(Void... none) { return null; }
  }
}""",
}
VARIANTS = 4

IMPORTS = "".join(
    f"import android.{name};\n"
    for name in ("app.Activity", "os.AsyncTask", "os.Handler", "view.View", "view.View.OnClickListener")
)
# Each topic has at most one of its rules in force.
TOPICS = [
    [
        "(a: Activity): cb a.onPause() => cbret a.onPause() not since cb a.onResume();",
        "(a: Activity): cb a.onPause() => once cb a.onResume();",
        "(a: Activity): cb a.onPause() => once cb a.onResume() and never ci a.finish();",
        "(a: Activity): cb a.onPause() => cb a.onPause() not since cb a.onRestart();",
    ],
    [
        "(a: Activity): cb a.onResume() => once cb a.onStart();",
        "(a: Activity): cb a.onResume() => once cb a.onResume();",
        "(a: Activity): cb a.onLowMemory() => never cb a.onResume();",
    ],
    [
        "(r: Runnable): cb r.run() => exists (h: Handler) once ci h.post(r);",
        "(r: Runnable): cb r.run() => ci Handler.removeCallbacks(r) not since ci Handler.post(r);",
        "(r: Runnable): cb r.run() => false;",
    ],
    [
        "(t: AsyncTask): ci t.execute(...) throws IllegalStateException => once ci t.execute(...);",
        "(t: AsyncTask): ci t.execute(...) throws IllegalStateException => once ci t.cancel(_);",
        "(t: AsyncTask): ci t.execute(...) throws IllegalStateException => true;",
    ],
    [
        "(l: OnClickListener): cb l.onClick(_) => exists (v: View) once ci v.setOnClickListener(l);",
        "(l: OnClickListener): cb l.onClick(_) => exists (v: View) "
        "ci v.setOnClickListener(null) not since ci v.setOnClickListener(l);",
        "(l: OnClickListener): cb l.onClick(_) => once ci View.setOnClickListener(l) and never cb l.onClick(_);",
    ],
    ["(a: Activity): cb a.onCreate(_) => never cb a.onCreate(_);"],
    [
        "(a: Activity): ci null = a.getIntent() => once cb a.onDestroy();",
        "(a: Activity): ci null = a.getIntent() => false;",
        "(a: Activity): ci null = a.findViewById(_) => true;",
    ],
]


def variant_of(template, variant):
    return HEADER + re.sub("«(.*?)»", lambda match: match[1].split("|")[variant], template, flags=re.S)


def essence(result, line):
    return (result["check"], result["method"], line, result["verdict"], result.get("unreachable", False))


class RandomEditTest(ServerTest):
    def setUp(self):
        self.random = random.Random(SEED)
        self.builds = [
            compile_java(
                {f"demo/{name}.java": variant_of(text, index) for name, text in CLASSES.items()}, self.folder()
            )
            for index in range(VARIANTS)
        ]
        self.app = self.project(IMPORTS)
        shutil.rmtree(self.app.root / "src" / "demo")
        self.app.configure(specs=["rules/app.cbcftl"])
        self.clock = 1_000_000
        for name in CLASSES:
            self.install(name, 0)
        self.bodies = {topic: rules[0] for topic, rules in enumerate(TOPICS)}
        self.names = [f"rule{topic}" for topic in range(len(TOPICS))]
        self.comments = 0

    def install(self, name, variant):
        """Whether it changed the app."""
        changed = False
        for compiled in (self.builds[variant] / "demo").glob(f"{name}*.class"):
            installed = self.app.classes / "demo" / compiled.name
            changed |= not installed.exists() or installed.read_bytes() != compiled.read_bytes()
            shutil.copy(compiled, installed)
        # Dated in the past, the files spare the server its wait to see whether a compiler is still writing.
        self.clock += 1
        for path in [self.app.classes, *self.app.classes.rglob("*")]:
            os.utime(path, (self.clock, self.clock))
        return changed

    def rule_text(self):
        rules = "".join(f"rule {self.names[topic]}{body}\n" for topic, body in self.bodies.items())
        return IMPORTS + "// A comment.\n" * self.comments + rules

    def edit_rules(self):
        topic = self.random.randrange(len(TOPICS))
        kind = self.random.choice(["change", "change", "change", "remove", "rename", "swap names", "comment"])
        if kind == "change":
            self.bodies[topic] = self.random.choice(TOPICS[topic])
        elif kind == "remove":
            self.bodies.pop(topic, None)
        elif kind == "rename":
            self.names[topic] += "x"
        elif kind == "swap names":
            self.random.shuffle(self.names)
        else:
            self.comments = self.random.randrange(4)

    def from_scratch(self):
        done = run_hindsight("verify", "--format", "json", cwd=self.app.root)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return sorted(essence(result, result["line"]) for result in json.loads(done.stdout)["results"])

    def from_server(self, client):
        listed = client.request("hindsight/results")["results"]
        self.assertEqual({result["state"] for result in listed}, {"current"})
        return sorted(essence({**result, **result["location"]}, result["location"]["line"]) for result in listed)

    def test_verdicts_equal_a_run_from_scratch(self):
        client = self.start(self.app)
        client.open(self.app.rules)
        seen = set()
        statistics = client.settle()
        kept_across_rebuilds = 0
        for edit in range(EDITS):
            rebuilt = False
            if self.random.random() < 0.4:
                rebuilt = self.install(self.random.choice(list(CLASSES)), self.random.randrange(VARIANTS))
            if not rebuilt or self.random.random() < 0.2:
                self.edit_rules()
            text = self.rule_text()
            only_rebuilt = rebuilt and text == client.texts[self.app.rules]
            if not only_rebuilt and self.random.random() < 0.1:
                client.set_text(self.app.rules, text[: self.random.randrange(len(text))])
            client.set_text(self.app.rules, text)
            self.app.rules.write_text(text)
            before, statistics = statistics, client.settle()
            if only_rebuilt:
                kept_across_rebuilds += statistics["reused"] - before["reused"]
            expected = self.from_scratch()
            self.assertEqual(self.from_server(client), expected, f"seed {SEED}, edit {edit}, rules:\n{text}")
            seen.update(result[3:] for result in expected)
        self.assertEqual(seen, {("alarm", False), ("refuted", False), ("refuted", True)})
        self.assertGreater(kept_across_rebuilds, EDITS // 4)
        self.assertGreater(statistics["reused"] - kept_across_rebuilds, EDITS)
