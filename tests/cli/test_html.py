"""A large HTML report can be worked through, on a phone and on a desktop."""

import base64
import hashlib
import json
import re

from browser import probe
from support import FolderTest
from test_formats import HOSTILE, action, result, step

LIKELIHOODS = ("doubtful", "rare", "likely")
LONG = "aVeryLongNameThatNoScreenHasRoomFor" * 2
VIEWS = [(width, scheme) for width in (390, 1280) for scheme in ("light", "dark")]
PLACE = {"file": "demo/Ticker.java", "line": 27, "method": "demo.Ticker.onStop"}
ASSESSMENT = {
    "likelihoodReason": "the run is replayed",
    "steps": ["Open Ticker.", f"Tap `{HOSTILE}`."],
    "weakGuards": [{"text": "`isFinishing()` is false after a rotation", **PLACE}],
    "listeners": [{"object": "tick1", "role": "the runnable", **PLACE}],
    "fix": {"text": "call `handler.removeCallbacks(tick)` in onStop", "edit": "insert", **PLACE},
}


def alarm(number):
    """Alarms 2n and 2n + 1 have one cause. The witnesses of the first few have more and more lanes."""
    cause = number // 2
    lanes = [f"{LONG}{lane}.onStart()" for lane in range(number if number < 10 else 1)]
    witness = [step(kind, text, 8, file=f"demo/{LONG}.java") for text in lanes for kind in ("cb", "cbret")]
    witness.append(step("cb", "tick1.run()", 14, actions=action(f"reads `field{number}`", 14)))
    return result(
        number,
        "alarm",
        f"`field{number}` can be null here",
        file=f"demo/Screen{cause % 4}.java",
        check="null-field" if cause % 2 else "late_call",
        cause=f"cause {cause}",
        likelihood=LIKELIHOODS[cause % 3],
        replayed=True,
        witness=witness,
        excerpt=f"{LONG}.field{number}.toString();",
    )


def large_report():
    alarms = [alarm(number) for number in range(60)]
    alarms[4] |= ASSESSMENT
    proofs = [result(line, "refuted", f"`fine{line}` is never null here", assumes=[]) for line in range(100, 168)]
    return {"version": 1, "app": [HOSTILE], "results": alarms + proofs}


LAYOUT = """
const height = page.documentElement.scrollHeight;
for (const part of page.querySelectorAll("details")) part.open = true;
const width = page.documentElement.clientWidth;
const parts = [...page.querySelectorAll(".result h3, .where, .failure, .place, .callback, .action, pre")];
const isCut = (part) => {
  const box = part.getBoundingClientRect();
  return box.width === 0 || box.left < 0 || box.right > width || part.scrollWidth > part.clientWidth + 12;
};
const style = view.getComputedStyle(page.body);
return {
  height, parts: parts.length, cut: parts.filter(isCut).map((part) => part.className),
  overflow: page.documentElement.scrollWidth - width, background: style.backgroundColor, ink: style.color,
  lanes: page.querySelector("#f2 .lane").checkVisibility(),
};"""

FILTERS = """
const form = page.querySelector("form");
const shown = () => [...page.querySelectorAll(".result")].filter((one) => one.checkVisibility()).map(({id}) => id);
const choose = (values) => {
  form.querySelector("button").click();
  for (const [name, value] of Object.entries(values)) form.elements[name].value = value;
  form.dispatchEvent(new view.Event("input"));
  return shown();
};
const found = {
  linked: [...page.querySelectorAll(".result[open]")].filter((one) => one.checkVisibility()).map(({id}) => id),
  rare: choose({kind: "rare"}),
  all: choose({kind: "likely", check: "null-field", file: "demo/Screen1.java"}),
  search: choose({words: "FIELD37 reads"}),
  proof: choose({words: "fine150"}),
  count: form.querySelector("output").value,
  cleared: choose({}),
  ranks: [...page.querySelectorAll("#alarms article > :first-child .rank")].map((rank) => Number(rank.textContent)),
  kinds: [...page.querySelectorAll("#alarms .result")].map((one) => one.dataset.kind),
};
choose({words: "nothing has this"});
page.querySelector("#f9 a.link").click();
return {...found, followed: page.querySelector("#f9 .failure").checkVisibility()};"""


def brightness(colour):
    return sum(map(int, re.findall(r"\d+", colour))) / 3


class LargeReport(FolderTest):
    def setUp(self):
        super().setUp()
        stored = self.write("report.json", json.dumps(large_report()))
        self.page = self.run_command("merge", stored, "--format", "html", status=1).stdout

    def test_it_starts_as_an_index_and_every_witness_fits(self):
        for (width, scheme), found in zip(VIEWS, probe(self.folder, self.page, LAYOUT, *VIEWS), strict=True):
            with self.subTest(width=width, scheme=scheme):
                self.assertLess(found["height"], 3000)
                self.assertGreater(found["parts"], 500)
                self.assertEqual((found["cut"], found["overflow"], found["lanes"]), ([], 0, width > 390))
                contrast = brightness(found["background"]) - brightness(found["ink"])
                self.assertGreater(contrast if scheme == "light" else -contrast, 150)

    def test_filters_search_and_links(self):
        (found,) = probe(self.folder, self.page, FILTERS, anchor="#f7")
        self.assertEqual(found["linked"], ["f7"])
        self.assertCountEqual(found["rare"], [f"f{number}" for number in range(60) if number // 2 % 3 == 1])
        self.assertCountEqual(found["all"], ["f10", "f11", "f34", "f35", "f58", "f59"])
        self.assertEqual((found["search"], found["proof"], found["count"]), (["f37"], ["f150"], "1 of 128 results"))
        self.assertEqual(len(found["cleared"]), 30 + 1)
        self.assertEqual(found["ranks"], list(range(1, 31)))
        self.assertEqual(found["kinds"], ["likely"] * 20 + ["rare"] * 20 + ["doubtful"] * 20)
        self.assertTrue(found["followed"])

    def test_an_alarm_has_its_steps_and_its_fix(self):
        script = 'return [page.querySelector("#f4").innerText, page.querySelectorAll("main script, img").length];'
        ((text, injected),) = probe(self.folder, self.page, script, anchor="#f4")
        self.assertEqual(injected, 0)
        for words in (
            "Likely: the run is replayed.",
            "Open Ticker.\nTap <script>alert(1)</script>",
            "tick1 is the runnable at Ticker.java:27",
            "isFinishing() is false after a rotation Ticker.java:27",
            "Fix, proved: call handler.removeCallbacks(tick) in onStop Ticker.java:27",
        ):
            self.assertIn(words.lower(), text.lower())

    def test_only_its_own_script_may_run(self):
        (script,) = re.findall(r"(?s)<script>(.*?)</script>", self.page)
        digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
        self.assertEqual(re.findall(r"script-src '([^\"]*)'", self.page), [f"sha256-{digest}"])
