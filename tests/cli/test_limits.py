"""Input past a limit is refused, and a search that fails takes no other with it: under a cap on memory and time."""

import json
import resource
import subprocess

from harness import hindsight_binary
from harness.binary import isolated_environment
from harness.lsp_client import frame
from support import DESTROY_ONCE, SOURCE, ProjectTest, line_of, verdicts

MIB = 1 << 20


def rule(formula):
    return f"rule r(a: android.app.Activity): cb a.onStop() => {formula};"


def with_parity(source, flags):
    """Flags flip in pairs, so the `assert` holds. To prove it, a search must list every even set of them."""
    flips = [f"if (isFinishing()) {{ f{i} = !f{i}; f{i + 1} = !f{i + 1}; }}" for i in range(flags - 1)]
    counts = [f"if (f{i}) odd = !odd;" for i in range(flags)]
    members = [
        *(f"boolean f{i};" for i in range(flags)),
        *["protected void onRestart() {", *flips, "}"],
        *["public void onLowMemory() {", "boolean odd = false;", *counts, "assert !odd; // parity", "}"],
    ]
    return "\n".join([source.rpartition("}")[0], *members, "}"])


class CappedTest(ProjectTest):
    def run_capped(self, *arguments, status, stdin=b"", mebibytes=160):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB, mebibytes * MIB))
            resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

        done = subprocess.run(
            [hindsight_binary(), *arguments],
            cwd=self.folder,
            env=isolated_environment(),
            input=stdin,
            capture_output=True,
            preexec_fn=cap,
            check=False,
        )
        output = (done.stdout + done.stderr).decode()
        self.assertEqual(done.returncode, status, output[-2000:])
        return output


class Refusals(CappedTest):
    def test_rules(self):
        doubling = "".join(f"let p{i + 1}(x) = p{i}(x) and p{i}(x);\n" for i in range(60))
        self.write("other.cbcftl", 'use "rules.cbcftl";')
        for words, text in {
            "nested more than 64 deep": rule("(" * 200_000 + "true"),
            "with its `let`s expanded": "let p0(x) = once cb x.onStart();\n" + doubling + rule("p60(a)"),
            "the `or`s of this formula multiply": rule("true" + " and (a == null or once cb a.onStart())" * 60),
            "circle": 'use "other.cbcftl";',
            "1024 KiB": "// a comment\n" * 200_000,
        }.items():
            with self.subTest(words):
                self.assertIn(words, self.run_capped("verify", "--spec", self.write("rules.cbcftl", text), status=2))

    def test_a_file_that_never_ends(self):
        for option in ("--config", "--spec"):
            with self.subTest(option):
                self.assertIn("larger than the limit", self.run_capped("verify", option, "/dev/zero", status=2))

    def test_a_configuration_that_nests(self):
        for text in ("app = " + "[" * 200_000, "[" + "a." * 200_000 + "a]", "a." * 200_000 + "a = 1"):
            with self.subTest(text[:10]):
                self.write("hindsight.toml", text)
                self.assertIn("hindsight.toml:1:", self.run_capped("verify", status=2))

    def test_a_message_that_would_not_fit_in_memory(self):
        stream = frame(b" " * 200 * MIB) + frame(b'{"jsonrpc": "2.0", "id": 7, "method": "shutdown"}')
        answers = self.run_capped("lsp", "--jobs", "1", status=1, stdin=stream)
        self.assertRegex(answers, r'(?s)limit.*"id":7')


class FailingSearches(CappedTest):
    def test_out_of_memory(self):
        others = verdicts(self.report())
        source = with_parity(SOURCE, 40)
        self.build(source)
        # The search's own memory budget grows with its time, here beyond the cap.
        report = json.loads(self.run_capped("verify", "--format", "json", "--jobs", "1", "--timeout", "600", status=1))
        self.assertEqual(verdicts(report), others | {line_of("parity", source): "unknown"})
        self.assertIn("out of memory", report["results"][-1]["reason"])

    def test_an_error_inside_one_search(self):
        rules = self.write("rules.cbcftl", DESTROY_ONCE)
        sound = self.report("--spec", rules)
        # A folder takes the name of the last assertion's first obligation, so recording that throws.
        (self.folder / f"{sound['results'][-1]['fingerprint']}-0001.smt2").mkdir()
        report = self.report("--spec", rules, "--obligations", ".")
        self.assertEqual(verdicts(sound)[line_of("once")], "refuted")
        self.assertEqual(verdicts(report), verdicts(sound) | {line_of("once"): "unknown"})
        self.assertRegex(report["results"][-1]["reason"], "the analysis failed: .*cannot be written")
