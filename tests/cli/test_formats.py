"""Text, SARIF and HTML, from a stored report that holds every kind of result."""

import json
import os
import re

from browser import probe
from support import FolderTest, ProjectTest, line_of

HOSTILE = '<script>alert(1)</script>"><img src=x> \x1b[2J\u202e [a](b) {0}'


def step(kind, text, line, **more):
    receiver, name = re.findall(r"(\w+)\.(\w+)\(", text)[0]
    place = {"file": "demo/Ticker.java", "line": line, "method": f"demo.Ticker.{name}"}
    return {"kind": kind, "name": name, "text": text, "object": receiver, **place, **more}


def action(text, line):
    return [{"text": text, "file": "demo/Ticker.java", "line": line, "method": "demo.Ticker.run"}]


def result(line, verdict, message, **more):
    place = {"file": "demo/Ticker.java", "line": line, "method": "demo.Ticker.run"}
    return {"check": "null-field", **place, "verdict": verdict, "message": message, "fingerprint": f"f{line}", **more}


def stored_report(name="clock"):
    witness = [
        step("cb", "ticker1.onCreate(_)", 8, filler=True),
        step("cbret", "ticker1.onCreate(_)", 8, filler=True),
        step("cb", "ticker1.onRestart()", 8, filler=True),
        step("cbret", "ticker1.onRestart()", 8, filler=True),
        step("cb", "ticker1.onStart()", 21),
        step("ci", "handler1.post(tick1)", 22),
        step("cbret", "ticker1.onStart()", 23),
        step("cb", "ticker1.onStop()", 27, actions=action(f"sets `{name}` to null", 28)),
        step("cbret", "ticker1.onStop()", 29),
        step("cb", "tick1.run()", 14, actions=action(f"reads `{name}`", 14)),
    ]
    objects = [{"name": "tick1", "class": f"demo.{name}", "exemptFrom": ["run_after_post"]}]
    return {
        "version": 1,
        "hindsight": "1.2.3",
        "app": [f"{name}.apk"],
        "warnings": [f"{name} is obfuscated"],
        "sources": {"demo/Ticker.java": "mon app/é/Ticker.java"},
        "rules": {"too_strict": f"About {name}."},
        "results": [
            result(5, "alarm", "`other` can be null here", replayed=False, cause="other", witness=witness[-1:]),
            result(14, "alarm", f"`{name}` can be null here", replayed=True, cause="one", witness=witness,
                   objects=objects, excerpt=name, history=[name]),
            result(15, "alarm", "`again` can be null here", replayed=True, cause="one", witness=witness),
            result(40, "unknown", "`slow` may be null here", reason="out of time", depth=7),
            result(50, "refuted", "`dead` is never null here", unreachable=True, rules=["too_strict"],
                   assumes=["No library retains a fragment."]),
            result(60, "refuted", "`fine` is never null here", unreachable=False, subject=name,
                   assumes=[f"`get()` of {name} is not null."]),
            result(70, "alarm", "`known` can be null here", suppression=f"{name} is known", witness=witness[-1:]),
        ],
    }  # fmt: skip


class StoredReportTest(FolderTest):
    def render(self, style, *options, name="clock"):
        stored = self.write("report.json", json.dumps(stored_report(name)))
        return self.run_command("merge", stored, "--format", style, *options, status=1).stdout


class Text(StoredReportTest):
    def test_layout(self):
        self.assertEqual(
            self.render("text").partition("A refuted line")[0],
            """\
mon app/é/Ticker.java:14: alarm: `clock` can be null here [null-field]
  1-2. ticker1.onCreate, onRestart
    3. ticker1.onStart()  calls handler1.post(tick1)  Ticker.java:22
    4. ticker1.onStop()   sets `clock` to null        Ticker.java:28
    5. tick1.run()        reads `clock`               Ticker.java:14
  note: rule `run_after_post` was off for tick1, which the app hands over in a way that the rule does not know
  1 more alarm with the same cause (one):
mon app/é/Ticker.java:15: alarm: `again` can be null here [null-field]

mon app/é/Ticker.java:5: alarm: `other` can be null here [null-field]
  1. tick1.run()  reads `clock`  Ticker.java:14
  not replayed: the rules allow this order, but a run of the code along it did not confirm the failure

mon app/é/Ticker.java:40: unknown: `slow` may be null here [null-field]
  out of time; no order of up to 7 relevant callbacks fails
mon app/é/Ticker.java:50: warning: no order of callbacks reaches this line: unless it is dead code, a rule is \
missing or false, or a callback is never registered [null-field]
  by the rules too_strict

warning: clock is obfuscated
warning: 1 line is unreachable, so nothing was checked there: Ticker.java:50. The usual cause is a missing or false \
rule, or a callback that is never registered
7 assertions: 3 alarms (2 replayed), 1 unknown, 2 refuted (1 unreachable), 1 suppressed.
""",
        )

    def test_a_null_result_is_put_in_words(self):
        report = stored_report()
        report["results"][1]["witness"][5]["text"] = "null = ticker1.getParent()"
        text = self.run_command("merge", self.write("r.json", json.dumps(report)), "--format", "text", status=1).stdout
        self.assertIn("calls ticker1.getParent(), which returns null", text)

    def test_a_proof_that_z3_did_not_confirm_fails_the_run(self):
        unconfirmed = result(40, "unknown", "could not be decided", reason="Z3 did not confirm", certified=False)
        stored = self.write("r.json", json.dumps(stored_report() | {"results": [unconfirmed]}))
        text = self.run_command("merge", stored, "--format", "text", status=3).stdout
        self.assertIn("Z3 did not confirm", text)
        self.assertIn("1 unknown, 0 refuted.", text)

    def test_a_terminal_obeys_nothing_from_an_app(self):
        for style in ("text", "json", "sarif", "html"):
            self.assertNotRegex(self.render(style, "--verbose", name=HOSTILE), "[\x1b\u202e]")
        self.assertIn(r"\u001b[2J\u202e", self.render("text", name=HOSTILE))
        self.assertIn(r"\u001b[2J\xff", self.refusal("merge", os.fsdecode(b"\x1b[2J\xff")))


class Assumptions(StoredReportTest):
    def test_text_lists_them_if_verbose_and_else_says_so(self):
        self.assertIn("[null-field]\n  assumes: `get()` of clock is not null.\n", self.render("text", "--verbose"))
        brief = " ".join(self.render("text").split())
        self.assertNotIn("get()", brief)
        self.assertIn("`--verbose` lists what else 2 proofs assume.", brief)

    def test_an_alarm_is_not_explained_with_the_words_for_a_proof(self):
        documentation = "It throws.\nProves: cannot be\ncalled late\nSource: Dialog.\nAssumes: No library helps."
        alarm = result(1, "alarm", "`show()` can throw") | {"check": "late"}
        stored = self.write("r.json", json.dumps({"version": 1, "results": [alarm], "rules": {"late": documentation}}))
        for style in ("text", "sarif"):
            output = self.run_command("merge", stored, "--format", style, status=1).stdout
            self.assertRegex(output, r'It throws\. Source: Dialog\.["\n]')

    def test_the_other_formats_have_them(self):
        expected = [["No library retains a fragment."], ["`get()` of clock is not null."]]
        results = json.loads(self.render("json"))["results"]
        self.assertEqual([one["assumes"] for one in results if "assumes" in one], expected)
        (run,) = json.loads(self.render("sarif"))["runs"]
        proofs = [one["properties"] for one in run["results"]] + run["properties"]["refutations"]
        self.assertEqual([one["assumes"] for one in proofs if "assumes" in one], expected)
        self.assertIn("<li><code>get()</code> of clock is not null.", self.render("html"))


class Unreachable(FolderTest):
    def store(self, name, lines, **more):
        results = [result(line, "refuted", "`dead` is never null here", unreachable=True) for line in lines]
        return self.write(name, json.dumps({"version": 1, "results": results, **more}))

    def test_every_format_warns_and_the_run_still_passes(self):
        stored = self.store("r.json", [1, 1, 2, 3, 4, 5, 6, 7])
        for style in ("text", "json", "sarif", "html"):
            with self.subTest(style):
                done = self.run_command("merge", stored, "--format", style, status=0)
                warning = r"7 lines are unreachable.*: Ticker.java:1, Ticker.java:2, .*:5 and 2 more\. .*false rule"
                self.assertRegex(done.stdout, warning)
                self.assertRegex(done.stderr, "^$" if style == "text" else warning)

    def test_merged_shards_have_one_warning_for_all(self):
        for index in (1, 2):
            shard = {"index": index, "count": 2, "run": "r"}
            done = self.run_command("merge", self.store("r.json", [index]), "--format", "json", status=0)
            self.write(f"{index}.json", json.dumps(json.loads(done.stdout) | {"shard": shard}))
        merged = json.loads(self.run_command("merge", "1.json", "2.json", "--format", "json", status=0).stdout)
        (warning,) = merged["warnings"]
        self.assertIn("2 lines are unreachable", warning)


class Sarif(StoredReportTest):
    def results(self, name="clock"):
        log = json.loads(self.render("sarif", name=name))
        self.assertEqual(log["version"], "2.1.0")
        (run,) = log["runs"]
        for found in run["results"]:
            self.assertEqual(run["tool"]["driver"]["rules"][found["ruleIndex"]]["id"], found["ruleId"])
        return {found["partialFingerprints"]["hindsight/v1"]: found for found in run["results"]}

    def test_levels_and_suppressions(self):
        results = self.results()
        self.assertEqual(
            {fingerprint: found["level"] for fingerprint, found in results.items()},
            {"f5": "error", "f14": "error", "f15": "error", "f40": "warning", "f50": "note", "f70": "error"},
        )
        self.assertEqual(results["f70"]["suppressions"][0]["justification"], "clock is known")
        self.assertEqual(results["f14"]["suppressions"], [])

    def test_a_witness_is_a_code_flow(self):
        flow = self.results()["f14"]["codeFlows"][0]["threadFlows"][0]["locations"]
        self.assertEqual(
            [(part["location"]["message"]["text"], part["nestingLevel"], part["importance"]) for part in flow[1:4]],
            [
                ("ticker1.onRestart()", 0, "unimportant"),
                ("ticker1.onStart()", 0, "essential"),
                ("calls handler1.post(tick1)", 1, "essential"),
            ],
        )
        self.assertEqual(
            flow[-1]["location"]["physicalLocation"],
            {
                "artifactLocation": {"uri": "mon%20app/%C3%A9/Ticker.java", "uriBaseId": "%SRCROOT%"},
                "region": {"startLine": 14},
            },
        )

    def test_text_is_neither_a_link_nor_a_placeholder(self):
        self.assertIn(r"\[a\](b) {{0}}", self.results(HOSTILE)["f14"]["message"]["text"])


class SarifOfARun(ProjectTest):
    def first_location(self):
        log = json.loads(self.run_command("verify", "--format", "sarif", status=1).stdout)
        return log["runs"][0]["results"][0]["locations"][0]

    def test_paths_start_at_the_top_of_the_repository(self):
        (self.folder.parent / ".git").mkdir()
        place = self.first_location()["physicalLocation"]
        self.assertEqual(place["artifactLocation"]["uri"], "mon%20projet%20%C3%A9/app/src/main/java/demo/Player.java")
        self.assertEqual(place["region"], {"startLine": line_of("first")})

    def test_without_lines_there_is_a_method_and_no_region(self):
        self.build(debug=False)
        location = self.first_location()
        self.assertNotIn("region", location["physicalLocation"])
        self.assertTrue(location["logicalLocations"][0]["fullyQualifiedName"].startswith("demo.Player.on"))


DRAWING = """
const boxes = (selector) => [...page.querySelector("#f14 .diagram").querySelectorAll(selector)].map(
    (element) => ({text: element.innerText, ...element.getBoundingClientRect().toJSON()}));
return {
  active: page.querySelectorAll("main script, img, link, iframe, [src]").length,
  dangling: [...page.links].filter((link) => !page.getElementById(link.getAttribute("href").slice(1))).length,
  title: page.querySelector("#f14 h3").innerText,
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  lanes: boxes(".lane"), lifelines: boxes(".lifeline"), arrows: boxes(".callback"), failures: boxes(".failure"),
  labels: boxes(".callback code"), boxes: boxes(".box"), resumptions: boxes(".resumption"),
};"""


def measure_page(test, report):
    """What DRAWING finds in an HTML report."""
    return probe(test.folder, report, DRAWING)[0]


class Html(StoredReportTest):
    def test_a_browser_draws_the_witness_and_keeps_text_as_text(self):
        page = measure_page(self, self.render("html", name=HOSTILE))
        self.assertEqual((page["active"], page["dangling"], page["overflow"]), (0, 0, 0))
        self.assertIn('<script>alert(1)</script>"><img src=x>', page["title"])

        self.assertEqual([lane["text"] for lane in page["lanes"]], ["Android framework", "ticker1", "tick1"])
        framework, ticker, tick = (lifeline["left"] for lifeline in page["lifelines"])
        expected = [("ticker1.onStart()", ticker), ("ticker1.onStop()", ticker), ("tick1.run()", tick)]
        for arrow, (text, target) in zip(page["arrows"], expected, strict=True):
            self.assertIn(text, arrow["text"])
            self.assertAlmostEqual(arrow["left"], framework, delta=1)
            self.assertAlmostEqual(arrow["right"], target, delta=10)
        tops = [box["top"] for box in page["arrows"] + page["failures"]]
        self.assertEqual((len(tops), tops), (4, sorted(set(tops))))
