"""Follows docs/tutorial.md as a reader would."""

import re

from harness import ROOT
from harness.example import build_example
from support import FolderTest


def conclusions(output):
    """The verdicts, and the lines that count them or rules. Another witness does not make the page wrong."""
    return re.findall(r"(?m)^(?:\S+\.java:\d+|\d+ (?:assertion|rule)s?): .*", output)


class Tutorial(FolderTest):
    def test_each_command_concludes_as_printed(self):
        for kind in ("bug", "fix"):
            build_example(self.folder / kind, fixed=kind == "fix")
        page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
        here = self.folder / "bug"
        checked = 0
        for language, block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page):
            if language == "cbcftl":
                # A block with imports is the whole file. Any other adds to that of the fixed app.
                with (self.folder / "fix" / "posts.cbcftl").open("w" if block.startswith("import") else "a") as rules:
                    rules.write(block)
            for command, printed in re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", block):
                if command.startswith("cd "):
                    here /= command.removeprefix("cd ")
                    continue
                done = self.run_shell(command, here)
                self.assertIn(done.returncode, (0, 1), done.stderr)
                self.assertEqual(conclusions(done.stdout), conclusions(printed), command)
                checked += len(conclusions(printed))
        self.assertGreater(checked, 5)
