"""The bundled rules of the first release, which users may have copied or may name, keep working."""

import json
import re
import tempfile
import unittest
from pathlib import Path

from acceptance.run import faults
from harness import ROOT, build_cases, run_hindsight
from harness.cases import find_case
from harness.rule_text import written_rules

EARLIER = Path(__file__).parent / "stored" / "bundled1"
# A case for each kind of rule: orders, registrations, `throws` and null results.
CASES = [f"library/{name}:{kind}" for name in ("Ticker", "Feed", "Bound", "Detached") for kind in ("bug", "fix")]


def names_in(folder):
    """Rule names are global. A `let` or a `type` is reached by a `use` of its file."""
    names = set()
    for file in folder.glob("*.cbcftl"):
        text = file.read_text(encoding="utf-8")
        names.update(rule.name for rule in written_rules(text))
        names.update(f"{file.name}: {name}" for name in re.findall(r"^(?:let|type) \w+", text, re.M))
    return names


class EarlierRules(unittest.TestCase):
    def test_their_names_are_still_bundled(self):
        self.assertGreater(len(names_in(EARLIER)), 335)
        self.assertEqual(names_in(EARLIER) - names_in(ROOT / "specs"), set())

    def test_their_layout_is_still_the_standard(self):
        done = run_hindsight("fmt", "--check", EARLIER)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_they_all_load_and_give_the_right_verdicts(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for case, app in build_cases([find_case(label) for label in CASES], folder).items():
            options = (*case.options(), "--no-default-specs", "--spec", EARLIER, "--format", "json")
            done = run_hindsight("verify", app, *options, cwd=folder)
            report = json.loads(done.stdout)
            self.assertEqual(list(faults(case, report["results"], done.returncode, False)), [], case.label)
            self.assertNotIn("left out", " ".join(report["warnings"]))
