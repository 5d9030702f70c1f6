"""Pins the verdicts of two real apps, so that a change shows up in review. HINDSIGHT_PIN=1 rewrites the files."""

import json
import os
import unittest
from pathlib import Path

from harness import run_hindsight
from harness.corpus import corpus

PINNED = Path(__file__).parent / "verdicts"


def verdicts_of(name, *options):
    app = next(app for app in corpus() if app.file == name)
    results = json.loads(run_hindsight("verify", app.fetch(), "--format", "json", *options).stdout)["results"]
    return "".join(f"{Path(one['file']).name}:{one['line']} {one['check']} {one['verdict']}\n" for one in results)


class Verdicts(unittest.TestCase):
    maxDiff = None

    def test_they_are_the_pinned_ones(self):
        for name in ("abcore.apk", "tvleanback.apk"):
            with self.subTest(name):
                found = verdicts_of(name)
                if os.environ.get("HINDSIGHT_PIN"):
                    (PINNED / f"{name}.txt").write_text(found)
                self.assertEqual(found, (PINNED / f"{name}.txt").read_text())

    def test_they_do_not_depend_on_the_number_of_jobs(self):
        self.assertEqual(verdicts_of("abcore.apk", "--jobs", "7"), (PINNED / "abcore.apk.txt").read_text())
