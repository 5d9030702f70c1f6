"""Follows docs/frameworks.md: a Swing app is verified with its own rules alone."""

import re
import shutil
from pathlib import Path

from harness import ROOT
from support import FolderTest
from test_tutorial import conclusions


class Swing(FolderTest):
    def test_each_command_concludes_as_printed(self):
        shutil.copytree(ROOT / "docs" / "examples" / "swing", self.folder, dirs_exist_ok=True)
        page = (ROOT / "docs" / "frameworks.md").read_text(encoding="utf-8")
        jdk = Path(shutil.which("javac")).resolve().parents[1]
        commands = re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?=^\$ |^```)", page)
        self.assertEqual(len(commands), 4)
        for command, printed in commands:
            done = self.run_shell(f"JAVA_HOME='{jdk}'; {command}", self.folder)
            self.assertEqual(done.returncode, int(": alarm: " in printed), done.stderr)
            self.assertEqual(conclusions(done.stdout), conclusions(printed), command)

        self.assertIn("0 errors, 0 warnings", self.run_command("check", status=0).stdout)
        self.assertIn("1 passed", self.run_command("test", status=0).stdout)
        self.run_command("fmt", "--check", "swing.cbcftl", status=0)
        # The proof rests on the file: without its order there is an alarm, and without its convention no clock.
        self.run_command("verify", "--disable", "platform_*", "--disable", "ticks_while_running", status=1)
        unmade = self.run_command("verify", "--disable", "platform_*", "--disable", "components_are_made", status=0)
        self.assertNotIn("1 refuted", unmade.stdout)
