"""`hindsight explain`, from a stack trace as people paste it to the history behind it."""

import json
import re
import shlex
import tempfile
from pathlib import Path

from harness import build_cases, compile_java, find_case, framework_jar
from support import FolderTest, line_of

TRACES = Path(__file__).parent / "traces"
SAMPLES = {
    "Binding": ("Binding-logcat.txt", 23, ["onViewCreated", "onDestroyView", "accept"]),
    "StateSaved": ("StateSaved-crashlytics.txt", 17, ["onCreate", "run"]),
    "Ticker": ("Ticker-bug-report.txt", 13, ["onStart", "onStop", "run"]),
}

SOURCE = """package demo;

import android.app.Activity;

public class Player extends Activity {
  private Object track = new Object();
  private Object cover = new Object();
  private Object unset;

  private void show() {
    track.toString(); // shared
  }

  @Override protected void onStart() {
    show(); // from start
    Integer.parseInt("x"); // parse
    System.getProperty("x").length(); // library
  }

  @Override protected void onResume() {
    show(); // from resume
  }

  @Override protected void onDestroy() {
    if (isFinishing()) cover.hashCode(); else track.equals(this); // two
  }

  @Override protected void onPause() {
    try {
      cover.toString(); // caught
    } catch (RuntimeException logged) {
      logged.printStackTrace();
    }
    if (cover == null) throw new IllegalStateException(); // thrown
  }

  @Override protected void onRestart() {
    unset.toString(); // unset
    new java.util.Hashtable<Object, Object>().put(this, cover); // passed
  }

  @Override protected void onStop() {
    track = null;
    cover = null;
  }
}
"""
NPE = "java.lang.NullPointerException"
LOOPER = "android.os.Looper.loop(Looper.java:288)"


def frame(method, marker):
    return f"demo.Player.{method}(Player.java:{line_of(marker, SOURCE)})"


def trace(heading, *frames):
    return heading + "\n" + "".join(f"\tat {one}\n" for one in (*frames, LOOPER))


def callbacks(result):
    return [step["name"] for step in result["witness"] if step["kind"] == "cb"]


FROM_RESUME = trace(NPE, frame("show", "shared"), frame("onResume", "from resume"))


class ExplainTest(FolderTest):
    def explain(self, text, *options, status=1):
        (self.folder / "crash.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
        done = self.run_command("explain", *options, "--trace", "crash.txt", "--format", "json", status=status)
        return json.loads(done.stdout)


class Samples(ExplainTest):
    @classmethod
    def setUpClass(cls):
        work = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cases = [find_case(f"library/{name}:{kind}") for name in SAMPLES for kind in ("bug", "fix")]
        cls.apps = {(case.source.stem, case.kind): app for case, app in build_cases(cases, work).items()}

    def sample(self, name, kind, *options, status):
        text = (TRACES / SAMPLES[name][0]).read_bytes()
        return self.explain(text, self.apps[name, kind], "--framework", framework_jar(), *options, status=status)

    def test_each_gives_its_alarm_and_its_fix_is_proved(self):
        for name, (_, line, order) in SAMPLES.items():
            with self.subTest(name):
                [alarm] = self.sample(name, "bug", status=1)["results"]
                self.assertEqual((alarm["line"], alarm["verdict"]), (line, "alarm"))
                entered = iter(callbacks(alarm))
                self.assertTrue(all(callback in entered for callback in order), callbacks(alarm))
                [proof] = self.sample(name, "bug", "--fixed", self.apps[name, "fix"], status=0)["results"]
                self.assertEqual((proof["line"], proof["verdict"], proof["unreachable"]), (line, "refuted", False))
                self.assertIn("the crash is now impossible", proof["message"])

    def test_a_crash_that_the_rules_exclude_names_them(self):
        [result] = self.sample("Ticker", "fix", status=3)["results"]
        self.assertEqual(result["verdict"], "unknown")
        self.assertIn("another build", result["reason"])
        self.assertTrue(result["rules"])
        for rule in result["rules"]:
            self.assertIn(rule, result["reason"])

    def test_a_proof_that_the_crash_has_belied_proves_no_fix(self):
        [result] = self.sample("Ticker", "fix", "--fixed", self.apps["Ticker", "fix"], status=3)["results"]
        self.assertIn("so it was in the build that crashed", result["reason"])

    def test_the_fixed_build_must_be_the_same_app(self):
        options = ["--trace", TRACES / SAMPLES["Ticker"][0], "--fixed", self.apps["Binding", "fix"]]
        self.assertIn("Is it the same app?", self.refusal("explain", self.apps["Ticker", "bug"], *options))


class Crashes(ExplainTest):
    def setUp(self):
        super().setUp()
        self.write("hindsight.toml", f'app = ["old"]\ndefault-specs = false\nframework = ["{framework_jar()}"]\n')
        compile_java({"demo/Player.java": SOURCE}, self.folder / "old")

    def alarm(self, text, *options):
        [result] = self.explain(text, *options)["results"]
        self.assertEqual(result["verdict"], "alarm")
        return result

    def fixed(self, source, status):
        compile_java({"demo/Player.java": source}, self.folder / "new")
        return self.explain(FROM_RESUME, "--fixed", "new", status=status)["results"]

    def test_the_lower_frames_choose_the_callback(self):
        for callback, marker in ("onStart", "from start"), ("onResume", "from resume"):
            alarm = self.alarm(trace(NPE, frame("show", "shared"), frame(callback, marker)))
            self.assertEqual(callbacks(alarm)[-2:], ["onStop", callback])

    def test_the_message_chooses_the_dereference(self):
        art = "Attempt to invoke virtual method 'boolean java.lang.Object.equals(java.lang.Object)' on a null object"
        hotspot = 'Cannot invoke "Object.hashCode()" because "this.cover" is null'
        for message, subject in (art, "track"), (hotspot, "cover"):
            self.assertEqual(self.alarm(trace(f"{NPE}: {message}", frame("onDestroy", "two")))["subject"], subject)

    def test_every_way_of_pasting(self):
        lines = FROM_RESUME.splitlines()
        other = ["java.io.IOException: offline", "\tat " + frame("onStart", "parse")]
        prefix = "03-14 09:26:53.589  8121  {} AndroidRuntime: {}\n"
        forms = {
            "CRLF and a mark": "\ufeff" + FROM_RESUME.replace("\n", "\r\n"),
            "UTF-16": FROM_RESUME.encode("utf-16"),
            "one line": " ".join(FROM_RESUME.split()),
            "brief logcat": "".join(f"E/AndroidRuntime( 8121): {line}\n" for line in lines),
            "Android Studio": "2023-03-14 09:26:53.589  8121-8121  AndroidRuntime  demo  E  FATAL EXCEPTION: main\n"
            + "".join(f"{' ' * 60}{line}\n" for line in lines),
            "two threads at once": prefix.format("8147 W", other[0])
            + "".join(prefix.format("8121 E", line) for line in ["FATAL EXCEPTION: main", *lines[:2]])
            + prefix.format("8147 W", other[1])
            + "".join(prefix.format("8121 E", line) for line in lines[2:]),
            "Play Console": "Exception " + FROM_RESUME.replace("(", " ("),
            "no at": "Fatal Exception: " + FROM_RESUME.replace("\tat ", ""),
            "quoted": "I get an IllegalStateException.\n" + "".join(f"> {line}\n" for line in lines),
            "JSON": json.dumps({"stack": FROM_RESUME}),
            "only frames": "\n".join(lines[1:]),
            "no lines": re.sub(r"Player.java:\d+", "Unknown Source:4", FROM_RESUME),
            "elided cause": trace("java.lang.RuntimeException: Unable to resume", frame("onResume", "from resume"))
            + f"Caused by: {NPE}\n{lines[1]}\n\t... 2 more\n",
            "suppressed": FROM_RESUME + "\tSuppressed: " + "\n".join(other),
            "coroutine": "\n".join([*lines[:3], "\tat _COROUTINE._BOUNDARY._(CoroutineDebugging.kt:46)", other[1]]),
        }
        for name, text in forms.items():
            with self.subTest(name):
                alarm = self.alarm(text)
                self.assertEqual((alarm["line"], callbacks(alarm)[-1]), (line_of("shared", SOURCE), "onResume"))

    def test_standard_input(self):
        done = self.run_shell(f"echo {shlex.quote(FROM_RESUME)} | hindsight explain --trace -", self.folder)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn("`track` can be null", done.stdout)

    def test_checks_suppressions_and_handlers_hide_no_crash(self):
        with (self.folder / "hindsight.toml").open("a") as configuration:
            configuration.write('checks = ["assert"]\n[[suppress]]\nfile = "Player.java"\nreason = "never seen"\n')
        self.assertEqual(self.alarm(trace(NPE, frame("onRestart", "unset")))["subject"], "unset")
        self.assertEqual(self.alarm(trace(NPE, frame("onPause", "caught")))["subject"], "cover")

    def test_other_exceptions_get_the_way_to_their_line(self):
        parse = "java.lang.Integer.parseInt(Integer.java:1)", frame("onStart", "parse")
        for text, words, order in [
            (trace("java.lang.NumberFormatException: x", *parse), "from Integer.parseInt is not a matter", ["onStart"]),
            (trace(NPE, frame("onStart", "library")), "`getProperty()` is a library's", ["onStart"]),
            (trace("java.lang.IllegalStateException", frame("onPause", "thrown")), "throws", ["onStop", "onPause"]),
        ]:
            with self.subTest(words):
                alarm = self.alarm(text)
                self.assertEqual((alarm["check"], callbacks(alarm)), ("reach", order))
                self.assertIn(words, alarm["message"])

    def test_a_null_that_fails_inside_a_library(self):
        text = trace(NPE, "java.util.Hashtable.put(Hashtable.java:1)", frame("onRestart", "passed"))
        passing = SOURCE.replace("unset.toString();", "")
        compile_java({"demo/Player.java": passing}, self.folder / "old")
        alarm = self.alarm(text)
        self.assertEqual(alarm["message"], "`put()` can be given a null `cover` here")
        self.assertEqual(callbacks(alarm), ["onStop", "onRestart"])
        self.explain(text, "--fixed", "old", status=1)
        compile_java(
            {"demo/Player.java": passing.replace("new java", "if (cover != null) new java")}, self.folder / "new"
        )
        self.explain(text, "--fixed", "new", status=0)

    def test_a_trace_whose_lines_have_moved(self):
        report = self.explain(trace(NPE, "demo.Player.show(Player.java:90)"))
        self.assertEqual([result["line"] for result in report["results"]], [line_of("shared", SOURCE)])
        self.assertIn("another build", report["warnings"][0])

    def test_bad_traces_name_their_cause(self):
        with (self.folder / "huge.txt").open("wb") as huge:
            huge.truncate(100 << 20)
        self.assertRegex(self.refusal("explain", "--trace", "huge.txt"), "huge.txt: is larger than the limit")
        for text, cause in [
            (" \n", "it is empty"),
            ("It crashes (Player.java:3).\n\x01\x02", "holds no Java or Kotlin stack trace"),
            (NPE + "\n\tat demo.Player.sh", "has no frame"),
            (trace(NPE, "demo.Player.gone(Player.java:900)"), "another build: this one has no method demo.Player.gone"),
            (trace(NPE, "other.App.run(App.java:3)"), "no frame of the trace is in this app's code"),
            (trace(NPE, "a.b.c(SourceFile:3)"), "--mapping"),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, self.refusal("explain", "--trace", self.write("bad.txt", text)))

    def test_the_trace_is_not_overwritten(self):
        path = self.write("crash.txt", FROM_RESUME)
        self.refusal("explain", "--trace", path, "--output", path)
        self.assertEqual(path.read_text(), FROM_RESUME)

    def test_a_fix_on_a_moved_line(self):
        guarded = SOURCE.replace("    track.toString();", "\n\n    if (track != null) track.toString();")
        [proof] = self.fixed(guarded, status=0)
        self.assertEqual((proof["line"], proof["verdict"]), (line_of("shared", guarded), "refuted"))

    def test_a_line_that_is_gone(self):
        [proof] = self.fixed(SOURCE.replace("track.toString();", ""), status=0)
        self.assertIn("is gone", proof["message"])

    def test_what_is_no_fix(self):
        for name, source in {
            "nothing": SOURCE,
            "one caller": SOURCE.replace("show(); // from resume", "if (track != null) show();"),
            "a renamed method": SOURCE.replace("show", "display"),
            "a renamed field": SOURCE.replace("track", "song"),
            "a helper": SOURCE.replace("track.toString();", "print(track); } void print(Object it) { it.toString();"),
        }.items():
            with self.subTest(name):
                [alarm] = self.fixed(source, status=1)
                self.assertEqual(alarm["line"], line_of("shared", SOURCE))
                self.assertIn("a crash remains", alarm["message"])


class Obfuscation(ExplainTest):
    def test_frames_are_restored_by_the_mapping(self):
        shrunk = SOURCE.replace("package demo", "package a").replace("Player", "b").replace("show", "c")
        compile_java({"a/b.java": shrunk}, self.folder / "app")
        line, call = line_of("shared", SOURCE), line_of("from resume", SOURCE)
        mapping = self.write("mapping.txt", f"demo.Player -> a.b:\n    {line}:{line}:void show():111:111 -> c\n")
        options = ["app", "--mapping", mapping, "--package", "demo", "--no-default-specs"]
        for text in (
            trace(NPE, f"a.b.c(SourceFile:{line})", f"a.b.onResume(SourceFile:{call})"),
            trace(NPE, "demo.Player.show(Player.java:111)", frame("onResume", "from resume")),
        ):
            report = self.explain(text, *options)
            [alarm] = report["results"]
            self.assertEqual((alarm["method"], alarm["line"]), ("demo.Player.show", 111))
            self.assertEqual(callbacks(alarm)[-1], "onResume")
            self.assertNotIn("another build", str(report["warnings"]))
