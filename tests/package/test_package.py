"""Each way to install gives a program that verifies an app, away from the checkout and with the bundled rules."""

import json
import re
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

from harness import hindsight_binary
from harness.example import build_example

BUILD = hindsight_binary().parent
SYSTEM_LIBRARIES = {"libc.so.6", "libm.so.6", "libstdc++.so.6", "libgcc_s.so.1"}


def output_of(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


class Installation(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.scratch = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.bug = build_example(cls.scratch / "bug", fixed=False)
        cls.fix = build_example(cls.scratch / "fix", fixed=True)
        output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", cls.scratch)

    def assert_verifies(self, prefix):
        for project, status, verdict in ((self.bug, 1, "alarm"), (self.fix, 0, "refuted")):
            command = [prefix / "bin/hindsight", "verify", "--format", "json"]
            done = subprocess.run(command, cwd=project, env={}, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, status, done.stderr)
            self.assertEqual({result["verdict"] for result in json.loads(done.stdout)["results"]}, {verdict})

    def assert_self_contained(self, prefix):
        loaded = dict(re.findall(r"(\S+) => (.*?)(?: \(0x\w+\))?$", output_of("ldd", prefix / "bin/hindsight"), re.M))
        self.assertIn("libz3.so.4", loaded)
        for name in loaded.keys() - SYSTEM_LIBRARIES:
            self.assertTrue(Path(loaded[name]).is_relative_to(prefix), f"{name} comes from {loaded[name]}")
        notices = " ".join(path.name for path in (prefix / "share/doc/hindsight/licenses").iterdir())
        for library in ("z3", "antlr4", "libzip", "fmt", "boost", "nlohmann", "asm", "framework-index"):
            self.assertIn(library, notices)
        with zipfile.ZipFile(prefix / "share/hindsight/hindsight-recorder.jar") as recorder:
            self.assertIn(b"Premain-Class", recorder.read("META-INF/MANIFEST.MF"))

    def test_cmake_install(self):
        prefix = self.scratch / "prefix"
        output_of("cmake", "--install", BUILD, "--prefix", prefix)
        self.assert_verifies(prefix)

    def test_tarball_in_a_folder_with_a_space(self):
        prefix = self.scratch / "my tools"
        prefix.mkdir()
        output_of("tar", "-xf", next(self.scratch.glob("*.tar.gz")), "-C", prefix, "--strip-components=1")
        self.assert_self_contained(prefix)
        self.assert_verifies(prefix)

    def test_debian_package(self):
        package = next(self.scratch.glob("*.deb"))
        output_of("dpkg-deb", "--extract", package, self.scratch / "root")
        self.assertEqual(output_of("dpkg-deb", "--field", package, "Package").strip(), "hindsight")
        self.assert_self_contained(self.scratch / "root/usr")
        self.assert_verifies(self.scratch / "root/usr")
