"""The quick part of `./dev conform`: a few runs of each scenario, in one JVM."""

import contextlib
import io
import re
import tempfile
import unittest
from pathlib import Path

from conform.__main__ import Findings, check
from conform.app import API_LEVELS
from conform.device import SCENARIOS, Device, Run
from conform.mutants import Mutation
from harness.binary import ROOT


class Conformance(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.device = cls.enterClassContext(contextlib.closing(Device(max(API_LEVELS), scratch)))

    def rules(self, text):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "own.cbcftl").write_text(text)
        return folder

    def check(self, count, scenarios, specs):
        findings = Findings()
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            accepted = check([Run.numbered(n, scenarios) for n in range(count)], self.device, specs, findings)
        return findings, accepted, printed.getvalue()

    def test_the_bundled_rules_allow_what_the_framework_does(self):
        findings, _, printed = self.check(sum(SCENARIOS.values()), list(SCENARIOS), ROOT / "specs")
        self.assertEqual(findings.rejected, 0, printed)
        self.assertEqual(findings.warnings, {})
        self.assertGreater(len(findings.targets), 150)

    def test_a_false_rule_is_shown_with_a_short_run(self):
        specs = self.rules(
            "rule runs_once(h: android.os.Handler): cb h.handleMessage(_) => never cb h.handleMessage(_);"
        )
        findings, _, printed = self.check(40, ["tasks"], specs)
        self.assertEqual(findings.false_rules, {"runs_once"})
        self.assertEqual(len(re.findall(r"cb posts1\.handleMessage", printed)), 2, printed)
        self.assertLess(re.search(r"--steps=(\S+)`", printed)[1].count(","), 10)

    def test_runs_catch_the_loss_of_an_alternative_that_is_needed(self):
        specs = self.rules(
            "let started(t: android.os.AsyncTask) = once ci t.execute(_) or once ci t.executeOnExecutor(_, _);\n"
            "rule prepared(t: android.os.AsyncTask): cb t.onPreExecute() => started(t) or once cb t.onPostExecute(_);"
        )
        mutation = Mutation(specs, self.rules(""))
        mutation.try_on(self.check(40, ["tasks"], specs)[1])
        self.assertEqual((len(mutation.by_rule["prepared"]), list(mutation.alive)), (4, ["prepared__1"]))
