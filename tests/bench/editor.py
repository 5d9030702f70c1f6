"""The language server on andstatus.dex, with the bundled rules copied into the project and edited there."""

import json
import random
import re
import shutil
import statistics
import threading
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from bench.measure import Options, print_header, print_row
from harness.binary import ROOT
from harness.corpus import corpus_file
from harness.lsp_client import Client, Json
from harness.rule_text import WrittenRule, written_rules

# An edit whose first verdict takes longer counts as taking about this long.
PATIENCE_SECONDS = 1
# Makes a rule allow everything, which changes its meaning and leaves it well formed.
WEAKENING = " true or"
DEFAULT_TIMEOUT = 10
TYPED_RULE = "import android.app.Activity;\nrule typed(a: Activity): cb a.onPause() => once cb a.onResume();\n"


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return (time.perf_counter() - start) * 1000


def is_answer(message: Json, request: int) -> bool:
    return "method" not in message and message["id"] == request


def diagnostics_in(message: Json) -> list[Json]:
    return list((message.get("params") or {}).get("diagnostics", []))


def is_stale(diagnostic: Json) -> bool:
    return bool(diagnostic.get("data", {}).get("stale"))


class Editor:
    """A user who has the rule files open that they are working on."""

    def __init__(self, root: Path) -> None:
        shutil.copytree(ROOT / "specs", root / "rules")
        self.typed = root / "rules" / "typed.cbcftl"
        self.typed.write_text(TYPED_RULE)
        app = json.dumps(str(corpus_file("andstatus.dex")))
        self.configuration = root / "hindsight.toml"
        self.settings = f'app = [{app}]\nspecs = ["rules"]\ndefault-specs = false\n'
        self.timeout = DEFAULT_TIMEOUT
        self.configuration.write_text(f"{self.settings}timeout = {self.timeout}\n")

        self.client = Client()
        self.cold = milliseconds(lambda: (self.client.initialize(root), self.client.settle()))
        self.results: list[Json] = self.client.request("hindsight/results")["results"]
        proofs = [result for result in self.results if result["verdict"] == "refuted"]
        self.files: dict[str, Path] = {}
        for file in sorted((root / "rules").glob("*.cbcftl")):
            self.files.update({rule.name: file for rule in written_rules(file.read_text())})
        used = (rule for proof in proofs for rule in proof["rules"])
        self.uses = Counter(rule for rule in used if rule in self.files and rule != "typed")
        self.busiest = self.uses.most_common(1)[0][0]
        self.always_open = {self.configuration, self.typed, self.files[self.busiest]}
        for file in self.always_open:
            self.client.open(file)
        self.client.settle()

    def visit(self, rule: str) -> None:
        """Open the rule's file in place of the one visited before."""
        wanted = {*self.always_open, self.files[rule]}
        for file in self.client.texts.keys() - wanted:
            self.client.close_document(file)
        for file in wanted - self.client.texts.keys():
            self.client.open(file)

    def written(self, rule: str) -> WrittenRule:
        return next(each for each in written_rules(self.client.texts[self.files[rule]]) if each.name == rule)

    def toggle(self, rule: str) -> None:
        """Weaken the rule and those that share its formula, or restore them."""
        file = self.files[rule]
        text = self.client.texts[file]
        start = self.written(rule).formula_offset
        if text.startswith(WEAKENING, start):
            self.client.splice(file, start, start + len(WEAKENING), "")
        else:
            self.client.splice(file, start, start, WEAKENING)

    def reports_on_latest(self, file: Path, message: Json) -> bool:
        params = message.get("params") or {}
        return (params.get("uri"), params.get("version")) == (file.as_uri(), self.client.versions[file])

    def wait_for_errors(self, file: Path) -> None:
        self.client.wait_for(lambda message: self.reports_on_latest(file, message))
        self.client.messages.clear()

    def set_timeout(self, seconds: int) -> None:
        self.timeout = seconds
        self.client.set_text(self.configuration, f"{self.settings}timeout = {seconds}\n")

    def keep_analysing(self) -> None:
        """Each rise of the timeout has every assertion that ran out of budget searched again."""
        if self.client.request("hindsight/stats")["pending"] <= 1:
            self.set_timeout(self.timeout + 1)
            idle = self.client.start_request("hindsight/waitUntilIdle")
            self.client.wait_for(
                lambda message: is_answer(message, idle) or any(map(is_stale, diagnostics_in(message)))
            )

    def while_analysing(self, action: Callable[[], object]) -> float:
        self.keep_analysing()
        return milliseconds(action)

    def keystroke(self) -> None:
        self.client.append(self.typed, "x")
        self.wait_for_errors(self.typed)

    def proofs_using(self, rule: str) -> set[str]:
        return {key for key, one in self.shown().items() if rule in one["data"]["rules"] and not is_stale(one)}

    def shown(self) -> dict[str, Json]:
        return {one["data"]["id"]: one for file in self.client.diagnostics.values() for one in file if "data" in one}

    def first_update_after(self, rule: str, ids: set[str]) -> float | None:
        """Milliseconds until one of these verdicts is current, and either different or seen to have been stale.

        None if they all outlive the edit.
        """
        before = self.shown()
        edit_was_read = updated = False

        def ends_the_wait(message: Json) -> bool:
            nonlocal edit_was_read, updated
            # What comes before the file's own diagnostics answers the edit before this one.
            edit_was_read |= self.reports_on_latest(self.files[rule], message)
            for diagnostic in diagnostics_in(message):
                key = diagnostic.get("data", {}).get("id")
                updated |= edit_was_read and key in ids and diagnostic != before[key] and not is_stale(diagnostic)
                before[key] = diagnostic
            return updated or "folders" in (message.get("result") or {})

        def edit_and_wait() -> None:
            self.toggle(rule)
            self.client.wait_for(ends_the_wait)

        # The server may stay silent for long, so a request is what ends the wait.
        alarm = threading.Timer(PATIENCE_SECONDS, lambda: self.client.start_request("hindsight/status"))
        alarm.start()
        taken = milliseconds(edit_and_wait)
        alarm.cancel()
        return taken if updated or any(is_stale(before[key]) for key in ids) else None

    def settle_after(self, rule: str) -> None:
        self.toggle(rule)
        self.client.settle()

    def resident_mib(self) -> float:
        status = Path(f"/proc/{self.client.process.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1024


def print_times(title: str, times: list[float]) -> None:
    print_row(title, len(times), statistics.median(times), sorted(times)[len(times) * 95 // 100])


def measure_requests(editor: Editor, samples: int) -> None:
    client = editor.client
    assertion = next(result["location"] for result in editor.results if result["rules"])
    in_code = {"textDocument": {"uri": assertion["uri"]}, "position": assertion["range"]["start"]}
    file = editor.files[editor.busiest]
    on_rule = client.at(file, client.texts[file][editor.written(editor.busiest).name_offset :])
    on_method = client.at(editor.typed, "onResume")
    for title, method, params in [
        ("Hover on an assertion", "textDocument/hover", in_code),
        ("Hover on the most used rule", "textDocument/hover", on_rule),
        ("Completion of a method", "textDocument/completion", on_method),
    ]:
        print_times(title, [editor.while_analysing(lambda: client.request(method, params)) for _ in range(samples)])
    print_times("Keystroke to syntax errors", [editor.while_analysing(editor.keystroke) for _ in range(samples)])
    client.set_text(editor.typed, TYPED_RULE)


def measure_first_verdicts(editor: Editor, samples: int, chance: random.Random) -> None:
    times: dict[str, list[float]] = {"Weakening": [], "Restoring": []}
    for _ in range(samples):
        rule = chance.choice(sorted(rule for rule in editor.uses if editor.proofs_using(rule)))
        proofs = editor.proofs_using(rule)
        editor.visit(rule)
        for edit in times:
            editor.keep_analysing()
            if (taken := editor.first_update_after(rule, proofs)) is not None:
                times[edit].append(taken)
    for edit in times:
        print_times(f"{edit} a used rule to the first updated verdict (at most {PATIENCE_SECONDS} s)", times[edit])


def measure_settling(editor: Editor, samples: int, chance: random.Random) -> None:
    client = editor.client
    for title, rules in [("a used rule", sorted(editor.uses)), ("any rule", sorted(editor.files))]:
        times = []
        for rule in chance.choices(rules, k=samples // 2):
            editor.visit(rule)
            client.settle()
            times += [milliseconds(lambda: editor.settle_after(rule)) for _ in ("weaken", "restore")]
        print_times(f"Edit of {title} to settled", times)


def measure_memory(editor: Editor, edits: int, chance: random.Random) -> None:
    print_header("Rule edits", "Resident MiB")
    print_row(0, editor.resident_mib())
    for quarter in range(1, 5):
        for turn, rule in enumerate(chance.choices(sorted(editor.files), k=edits // 8)):
            editor.visit(rule)
            for _ in ("weaken", "restore"):
                editor.toggle(rule)
                editor.wait_for_errors(editor.files[rule])
                # Most edits are overtaken by the next, as in typing. Some get as far as their searches.
                if turn % 10 == 0:
                    editor.client.settle()
        editor.client.settle()
        print_row(quarter * (edits // 8) * 2, editor.resident_mib())


def run(options: Options) -> None:
    editor = Editor(options.work)
    try:
        print(f"\nA cold run of {len(editor.results):,} assertions settles in {editor.cold:,.0f} ms.")
        print_header("Latency", "Samples", "Median ms", "95th percentile ms")
        measure_requests(editor, 20 * options.repeats)
        measure_first_verdicts(editor, 8 * options.repeats, random.Random(1))
        editor.set_timeout(DEFAULT_TIMEOUT)
        measure_settling(editor, 4 * options.repeats, random.Random(1))
        measure_memory(editor, 200 * options.repeats, random.Random(2))
    finally:
        editor.client.shut_down()
