"""A client that shares nothing with ours."""

import json
import os
import re
import subprocess
import unittest
from pathlib import Path

from fixture import PLAYER, ServerTest, line_of
from harness import ROOT, hindsight_binary
from harness.binary import UNDER_WINE, isolated_environment
from harness.lsp_client import PATIENCE_SECONDS


@unittest.skipIf(UNDER_WINE, "this Neovim is for Linux, and knows no drives")
class NeovimTest(ServerTest):
    def test_gets_diagnostics_and_a_hover(self):
        project = self.project()
        home = {f"XDG_{kind}_HOME": str(self.folder()) for kind in ("CACHE", "CONFIG", "DATA", "STATE")}
        recipe = project.root / "init.lua"
        recipe.write_text(re.findall(r"```lua\n(.*?)```", (ROOT / "docs" / "editors.md").read_text(), flags=re.S)[1])
        path = os.pathsep.join([str(hindsight_binary().parent), os.environ["PATH"]])
        script = Path(__file__).resolve().with_name("neovim.lua")
        subprocess.run(
            ["nvim", "--headless", "-u", recipe, "-n", project.source, "-S", script, "-c", "qall!"],
            cwd=project.root,
            env={**isolated_environment(), **home, "PATH": path},
            stdin=subprocess.DEVNULL,
            timeout=PATIENCE_SECONDS,
            check=True,
        )
        seen = json.loads((project.root / "seen.json").read_text())
        alarm, refuted = seen["diagnostics"]
        self.assertEqual((alarm["lnum"], alarm["severity"]), (line_of("log.append"), 1))
        # Neovim turns UTF-16 columns into bytes.
        self.assertEqual(PLAYER.splitlines()[alarm["lnum"]].encode()[alarm["col"] : alarm["end_col"]], b"log")
        self.assertEqual((refuted["lnum"], refuted["severity"]), (line_of("title.append"), 4))
        self.assertIn("stop_while_alive", seen["hover"]["contents"]["value"])
