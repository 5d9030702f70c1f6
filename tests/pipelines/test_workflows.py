"""The `actionlint` on the PATH accepts the workflows of the manual."""

import re
import subprocess
import unittest

from harness import ROOT


class Workflows(unittest.TestCase):
    def test_each_is_valid(self):
        workflows = re.findall(r"(?s)```yaml\n(.*?)```", (ROOT / "docs/pipelines.md").read_text(encoding="utf-8"))
        self.assertEqual(len(workflows), 2)
        for workflow in workflows:
            done = subprocess.run(["actionlint", "-"], input=workflow, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
