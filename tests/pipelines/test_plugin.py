"""The Gradle plug-in, with the `gradle` on the PATH and a stand-in for the Android plug-in."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import ROOT, framework_jar, hindsight_binary
from harness.binary import isolated_environment
from harness.compilers import write_sources

SOURCE_PATH = "app/src/main/java/demo/Player.java"
SOURCE = """package demo;

public class Player extends android.app.Activity {
  private Object track = new Object();
  private Object cover = new Object();

  @Override protected void onDestroy() {
    track.toString();
    track = null;
  }

  @Override protected void onPause() {
    cover = null;
  }
}
"""
WORSE = SOURCE.replace("    cover = null;", "    cover.toString();\n    cover = null;")
ONCE = "import android.app.Activity;\nrule destroy_once(a: Activity): cb a.onDestroy() => never cb a.onDestroy();\n"
SETTINGS = """pluginManagement {
    includeBuild("../android")
    includeBuild("../hindsight")
}
include("app")
"""
BUILD = """plugins {
    id "hindsight"
    id "com.android.application"
}
dependencies {
    compileOnly files("%s")
}
"""


class Plugin(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve()
        shutil.copytree(ROOT / "server/gradle", cls.folder / "hindsight")
        shutil.copytree(ROOT / "tests/pipelines/android", cls.folder / "android")
        cls.environment = isolated_environment() | {
            "PATH": f"{hindsight_binary().parent}{os.pathsep}{os.environ['PATH']}",
            "GRADLE_USER_HOME": str(cls.folder / "home"),
        }
        write_sources(
            {"gradle.properties": "org.gradle.jvmargs=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC\n"}, cls.folder / "home"
        )
        cls.addClassCleanup(subprocess.run, ["gradle", "--quiet", "--stop"], env=cls.environment, check=True)

    def setUp(self):
        self.root = Path(tempfile.mkdtemp(prefix="my app ", dir=self.folder))
        self.write("settings.gradle", SETTINGS)
        self.write("app/build.gradle", BUILD % framework_jar())
        self.write("hindsight.toml", 'default-specs = false\nspecs = ["rules"]\n')
        self.write("rules/app.cbcftl", "")
        self.write(SOURCE_PATH, SOURCE)

    def write(self, name, text):
        write_sources({name: text}, self.root)

    def gradle(self, *tasks, passes):
        command = ["gradle", "--offline", "--console=plain", "--configuration-cache", "--warning-mode=fail", *tasks]
        done = subprocess.run(command, cwd=self.root, env=self.environment, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode == 0, passes, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def report(self, variant):
        return json.loads((self.root / f"app/build/reports/hindsight/{variant}/hindsight.json").read_text())

    def test_only_a_new_alarm_fails_and_a_second_run_is_up_to_date(self):
        self.assertRegex(self.gradle("hindsightDebug", passes=False), "Player.java:8: .*`track`")
        reports = sorted(file.name for file in (self.root / "app/build/reports/hindsight/debug").iterdir())
        self.assertEqual(reports, ["hindsight.html", "hindsight.json", "hindsight.sarif"])

        self.gradle("hindsightBaselineDebug", passes=True)
        self.assertIn("1 in the baseline", self.gradle("hindsightDebug", passes=True))
        self.assertIn(":app:hindsightDebug UP-TO-DATE", self.gradle("hindsightDebug", passes=True))

        self.write(SOURCE_PATH, WORSE)
        self.assertRegex(self.gradle("hindsightDebug", passes=False), "Player.java:13: .*`cover`")

    def test_it_runs_again_when_a_rule_or_a_comment_changes(self):
        self.write("rules/app.cbcftl", 'use "../shared/once.cbcftl";\n')
        self.write("shared/once.cbcftl", ONCE)
        self.gradle("hindsightDebug", passes=True)
        self.write("shared/once.cbcftl", "")
        self.gradle("hindsightDebug", passes=False)

        self.write(SOURCE_PATH, SOURCE.replace("toString();", "toString(); // hindsight-ignore: known"))
        self.gradle("hindsightDebug", passes=True)
        self.write(SOURCE_PATH, SOURCE)
        self.gradle("hindsightDebug", passes=False)

    def test_a_minified_variant_is_read_with_its_mapping(self):
        self.write("app/mapping.txt", "demo.Player -> demo.Player:\n    java.lang.Object song -> track\n")
        self.gradle("--continue", "hindsightDebug", "hindsightRelease", passes=False)
        subjects = [self.report(variant)["results"][0]["subject"] for variant in ("debug", "release")]
        self.assertEqual(subjects, ["track", "song"])

    def test_bad_input_fails_with_its_cause(self):
        self.write("hindsight.toml", "timeuot = 1\n")
        self.assertIn("did you mean `timeout`?", self.gradle("hindsightBaselineDebug", passes=False))
        self.write("app/build.gradle", BUILD % framework_jar() + 'hindsight.executable = "nowhere"\n')
        self.assertIn("Cannot find `nowhere`", self.gradle("hindsightDebug", passes=False))
