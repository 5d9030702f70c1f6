"""Follows docs/tutorial.md as a reader would."""

import re

from harness import ROOT
from harness.example import build_example
from support import FolderTest


def conclusions(output):
    """The verdicts, and the lines that count them, rules or examples. Another witness is no fault."""
    return re.findall(r"(?m)^(?:\S+\.java:\d+|\d+ (?:assertion|rule|example)s?): .*", output)


class Tutorial(FolderTest):
    def test_each_command_concludes_as_printed(self):
        for kind in ("bug", "fix"):
            build_example(self.folder / kind, fixed=kind == "fix")
        page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
        here = self.folder / "bug"
        checked = 0
        blocks = []
        for language, block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page):
            if language == "cbcftl":
                # A block with imports is the start of the fixed app's file, and replaces that. Any other adds to it.
                if block.startswith("import"):
                    blocks[:1] = [block]
                else:
                    blocks.append(block)
                (self.folder / "fix" / "posts.cbcftl").write_text("\n".join(blocks), encoding="utf-8")
            for command, printed in re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |\Z)", block):
                if command.startswith("cd "):
                    here /= command.removeprefix("cd ")
                    continue
                done = self.run_shell(command, here)
                self.assertIn(done.returncode, (0, 1), done.stderr)
                self.assertEqual(conclusions(done.stdout), conclusions(printed), command)
                checked += len(conclusions(printed))
        self.assertGreater(checked, 5)

    def test_the_readme_shows_what_its_example_prints(self):
        shown = re.findall(r"(?ms)^```\n(.*?)^```", (ROOT / "README.md").read_text(encoding="utf-8"))[0]
        bug, fix = (build_example(self.folder / kind, fixed=kind == "fix", name="feed") for kind in ("bug", "fix"))
        self.assertIn(shown, self.run_command("verify", status=1, cwd=bug).stdout)
        self.run_command("verify", "--certify", status=0, cwd=fix)
