"""Inputs that are incomplete, or out of step with each other, never pass in silence."""

import json
import os
import shutil

from harness import compile_java
from harness.compilers import compile_kotlin
from support import SOURCE_PATH, ProjectTest

TWINS = """package demo;

public class Player extends android.app.Activity {
  private Object track = new Object();
  private Object cover = new Object();

  @Override protected void onResume() {
    track.toString();
    cover.toString();
  }

  @Override protected void onStop() {
    track = null;
  }

  @Override protected void onPause() {
    cover = null;
  }

  @Override protected void onStart() {
    track.hashCode();
  }
}
"""
SAFE = """package demo;

public class Player extends android.app.Activity {
  private Object track;
  private final Runnable clear = new Runnable() {
    @Override public void run() {
      track = null;
    }
  };

  @Override protected void onResume() {
    track = new Object();
    track.toString();
    new android.os.Handler().post(clear);
  }
}
"""
KOTLIN = """package demo

class Screen : android.app.Activity() {
    private var track: StringBuilder? = StringBuilder()
    private var cover: StringBuilder? = StringBuilder()

    override fun onResume() {
        track!!.append("one")
        cover!!.append("two")
    }

    override fun onStop() {
        track = null
    }

    override fun onPause() {
        cover = null
    }
}
"""
IGNORE = "// hindsight-ignore null-field: why"


def above(marker, line, source=TWINS):
    return source.replace(f"    {marker}", f"    {line}\n    {marker}", 1)


class MovedLines(ProjectTest):
    def setUp(self):
        super().setUp()
        self.build(TWINS)

    def suppressed(self, source, *, status=1, path=SOURCE_PATH):
        """The code of each suppressed finding. Every finding must be on the line where its code now stands."""
        self.write(path, source)
        results = [result for result in self.report(status=status)["results"] if result["verdict"] != "refuted"]
        for result in results:
            self.assertEqual(source.splitlines()[result["line"] - 1].strip(), result["excerpt"])
            self.assertTrue(result["excerpt"].startswith(result["subject"]), result["excerpt"])
        return [result["excerpt"] for result in results if "suppression" in result]

    def test_a_comment_accepts_only_the_line_below_it_before_a_rebuild(self):
        for code in ("track.toString();", "cover.toString();", "track.hashCode();"):
            with self.subTest(code):
                self.assertEqual(self.suppressed(above(code, IGNORE)), [code])

    def test_comments_far_apart_all_work(self):
        source = above("track.hashCode();", IGNORE, above("track.toString();", f"{IGNORE}\n    // More words."))
        self.assertEqual(self.suppressed(source), ["track.toString();", "track.hashCode();"])
        self.assertEqual(len(self.suppressed(above("cover.toString();", IGNORE, source), status=0)), 3)

    def test_a_method_that_changed_places_keeps_its_comment(self):
        head, resume, *others = above("cover.toString();", IGNORE).removesuffix("}\n").split("  @Override")
        self.assertEqual(self.suppressed("  @Override".join([head, *others, resume]) + "}\n"), ["cover.toString();"])

    def test_the_comment_of_a_neighbour_does_not_accept_a_line_that_is_gone(self):
        self.write(
            SOURCE_PATH, TWINS.replace("track.toString();\n    cover.toString();", f"cover.toString(); {IGNORE}")
        )
        results = self.report()["results"]
        self.assertEqual([result["subject"] for result in results if "suppression" in result], ["cover"])

    def test_kotlin(self):
        shutil.rmtree(self.folder / "classes")
        (self.folder / SOURCE_PATH).unlink()
        compile_kotlin({"demo/Screen.kt": KOTLIN}, self.folder / "classes")
        path = "app/src/main/java/demo/Screen.kt"
        for code in ('track!!.append("one")', 'cover!!.append("two")'):
            self.assertEqual(self.suppressed(above(code, IGNORE, KOTLIN), path=path), [code])

    def test_witnesses_and_at_use_the_lines_as_they_are_now(self):
        self.write(SOURCE_PATH, "// One.\n// Two.\n" + TWINS)
        (result,) = self.report("--at", "Player.java:11")["results"]
        self.assertEqual((result["subject"], result["line"]), ("cover", 11))
        self.assertIn(19, [action["line"] for step in result["witness"] for action in step["actions"]])

    def test_an_edit_during_a_build_is_seen_although_the_classes_are_newer(self):
        source = "// Saved meanwhile.\n" + TWINS
        os.utime(self.write(SOURCE_PATH, source), (0, 0))
        done = self.run_command("verify", "--format", "json", status=1)
        self.assertEqual([result["line"] for result in json.loads(done.stdout)["results"]], [9, 10, 22])
        self.assertRegex(done.stderr, "Player.java is newer than the app.*lines have moved")

    def test_a_source_in_step_gets_no_warning(self):
        self.assertEqual(self.run_command("verify", "--format", "json", status=1).stderr, "")


class ChangedCode(ProjectTest):
    def test_code_that_was_not_built_cannot_pass(self):
        self.build(SAFE)
        self.report(status=0)
        for source in (
            SAFE.replace("    track = new Object();\n", ""),
            SAFE.replace("    track = new Object();\n", "\n"),
            above("track.toString();", "track = null;", SAFE),
            SAFE.replace(".post(clear)", ".removeCallbacks(clear)"),
        ):
            with self.subTest(source):
                self.write(SOURCE_PATH, source)
                self.assertIn("has changed since the app was built", "".join(self.report(status=3)["warnings"]))
        self.write(SOURCE_PATH, above("track.toString();", "/* track = null;\n  log.add(track); */", SAFE))
        self.assertIn("is newer than the app", self.run_command("verify", status=0).stderr)

    def test_dead_code_is_no_change(self):
        source = above("track.toString();", "if (false) {\n      track.notify();\n    }", SAFE)
        self.build(source)
        self.write(SOURCE_PATH, source)
        self.assertEqual(self.report(status=0)["warnings"], [])


class IncompleteBuilds(ProjectTest):
    def setUp(self):
        super().setUp()
        self.build(SAFE)

    def test_half_of_a_class(self):
        for lost in ("Player", "Player$1"):
            with self.subTest(lost):
                self.build(SAFE)
                (self.folder / f"classes/demo/{lost}.class").unlink()
                self.assertIn(f"the build is incomplete: it lacks demo.{lost},", self.refusal("verify"))

    def test_half_of_a_class_in_an_archive_does_not_pass_even_through_shards(self):
        (self.folder / "classes/demo/Player$1.class").unlink()
        archive = shutil.make_archive(str(self.folder / "app"), "zip", self.folder / "classes")
        done = self.run_command("verify", archive, "--shard", "1/1", "--output", "shard.json", status=3)
        self.assertIn("the build is incomplete", done.stderr)
        self.run_command("merge", "shard.json", status=3)
        self.assertIn("needs a whole run", self.refusal("verify", archive, "--output", "hindsight-baseline.json"))

    def test_a_source_without_its_class(self):
        other = "package demo;\npublic class Other {}\n"
        self.write("app/src/main/java/demo/package-info.java", "/** No class. */\npackage demo;\n")
        self.write("app/src/main/java/demo/Other.java", other)
        self.assertRegex("".join(self.report(status=3)["warnings"]), "incomplete: it has no class from .*Other.java")
        compile_java({"demo/Other.java": other}, self.folder / "classes")
        self.assertEqual(self.report(status=0)["warnings"], [])


class Links(ProjectTest):
    def setUp(self):
        super().setUp()
        (self.folder / "classes/demo").rename(self.folder / "elsewhere")
        compile_java({"other/Quiet.java": "package other;\npublic class Quiet {}\n"}, self.folder / "classes")
        (self.folder / "classes/demo").symlink_to("../elsewhere")

    def test_a_linked_package_is_read_and_a_cycle_ends(self):
        (self.folder / "elsewhere/again").symlink_to("../classes")
        (self.folder / "classes/up").symlink_to("..")
        self.assertEqual(self.report()["summary"]["alarms"], 3)

    def test_a_link_that_leads_nowhere_is_an_error(self):
        shutil.rmtree(self.folder / "elsewhere")
        self.assertIn("classes/demo: cannot be read: it is a link that leads nowhere", self.refusal("verify"))


class Mappings(ProjectTest):
    def test_an_empty_one_gets_a_warning(self):
        for text in ("", "# compiler: R8\n"):
            report = self.report("--mapping", self.write("mapping.txt", text))
            self.assertRegex("".join(report["warnings"]), "the mapping .*mapping.txt is empty")

    def test_it_is_read_however_it_was_saved(self):
        text = "# compiler: R8\ndemo.Player -> demo.Player:\n    java.lang.Object song -> track\n"
        for saved in (text.replace("\n", "\r").encode(), text.replace("\n", "\r\n").encode("utf-16")):
            (self.folder / "mapping.txt").write_bytes(saved)
            self.assertEqual(self.report("--mapping", "mapping.txt")["results"][0]["subject"], "song")

    def test_a_call_to_an_outline_has_the_line_of_the_outlined_code(self):
        (self.folder / SOURCE_PATH).unlink()
        outline = {"id": "com.android.tools.r8.outlineCallsite", "positions": {"1": 90, "2": 91}, "outline": "La;a()V"}
        text = (
            "demo.Player -> demo.Player:\n    11:11:void onResume():0:0 -> onResume\n"
            f"      # {json.dumps(outline, separators=(',', ':'))}\n    90:91:void onResume():70:71 -> onResume\n"
        )
        report = self.report("--mapping", self.write("mapping.txt", text))
        self.assertEqual([one["line"] for one in report["results"] if one["method"].endswith("onResume")], [70])
        self.assertIn("the app was optimised", "".join(report["warnings"]))


class IdleSuppressions(ProjectTest):
    def test_a_comment_says_why(self):
        for comment, words in [
            ("// hindsight-ignore null-field", "it gives no reason"),
            ("// hindsight-ignore null_field: why", "there is no check `null_field`; did you mean `null-field`?"),
            ("// Hindsight_ignore: why", "write `hindsight-ignore`, not `Hindsight_ignore`"),
            ("// hindsight-ignore assert: why", "the finding on line 9 is of the check `null-field`"),
            (f"{IGNORE}\n", "the finding is on line 10"),
        ]:
            with self.subTest(comment):
                self.write(SOURCE_PATH, above("track.toString();", comment))
                compile_java({"demo/Player.java": TWINS}, self.folder / "classes")
                self.assertIn(f"Player.java:8: this comment suppresses nothing: {words}", self.report()["warnings"][0])

    def test_a_comment_on_a_proved_line_can_go_unless_the_run_is_partial(self):
        self.build(above("track.toString();", IGNORE, SAFE))
        self.assertIn("is now proved", "".join(self.report(status=0)["warnings"]))
        self.assertEqual(self.report("--check", "assert", status=0)["warnings"], [])

    def test_a_table_says_why(self):
        for selector, words in [
            ('method = "Player.onStart"', "did you mean `demo.Player.onStart`?"),
            ('check = "null_field"', "did you mean `null-field`?"),
            ('file = "Plyer.java"', "nothing is checked in a file `Plyer.java`"),
            ('fingerprint = "0"', "no assertion has the fingerprint `0`"),
            ('method = "demo.Player.onPause"', "is now proved"),
        ]:
            with self.subTest(selector):
                works = '[[suppress]]\nmethod = "demo.Player.onResume"\nreason = "r"\n'
                self.configure(f'{works}[[suppress]]\n{selector}\nreason = "r"\n')
                (warning,) = self.report()["warnings"]
                self.assertIn("hindsight.toml, [[suppress]] 2: this table suppresses nothing", warning)
                self.assertIn(words, warning)


class OnlyAnArchive(ProjectTest):
    def test_the_one_archive_in_a_folder_is_the_app(self):
        downloads = self.folder / "downloads"
        self.write("downloads/.git", "")
        archive = shutil.make_archive(str(self.folder / "app"), "zip", self.folder / "classes")
        shutil.copy(archive, downloads / "player.apk")
        self.assertIn(
            "using player.apk", self.run_command("verify", "--no-default-specs", status=1, cwd=downloads).stderr
        )
        shutil.copy(archive, downloads / "other.apk")
        self.assertIn("such as other.apk and player.apk", self.run_command("verify", status=2, cwd=downloads).stderr)
