"""Compile the acceptance cases, verify each, and compare the verdicts with those that its comments expect."""

import argparse
import json
import re
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from harness import Case, build_cases, run_hindsight
from harness.cases import all_cases

Result = dict[str, Any]


class Expectation(NamedTuple):
    line: int
    verdict: str
    callbacks: list[str]


def expectations(case: Case) -> list[Expectation]:
    return [
        Expectation(number, verdict, callbacks.split(",") if callbacks else [])
        for number, line in enumerate(case.text().splitlines(), 1)
        for kind, verdict, callbacks in re.findall(r"(?:(bug|fix)=)?(\w+)(?:\(([\w,]+)\))?", line.partition("//?")[2])
        if kind in ("", case.kind)
    ]


def mismatch(results: list[Result], expected: Expectation) -> str | None:
    verdicts = {result["verdict"] for result in results}
    dead = any(result.get("unreachable") for result in results)
    holds = {
        "alarm": "alarm" in verdicts,
        "replayed": any(result.get("replayed") for result in results),
        "refuted": verdicts == {"refuted"} and not dead,
        "unreachable": verdicts == {"refuted"} and dead,
        "unproved": bool(verdicts - {"refuted"}),
        "quiet": verdicts <= {"refuted"},
    }[expected.verdict]
    if not holds:
        return f"expected {expected.verdict}, got {sorted(verdicts) or 'no result'}{' (unreachable)' if dead else ''}"
    witnesses = [
        [step["name"] for step in result["witness"] if step["kind"] == "cb"]
        for result in results
        if result["verdict"] == "alarm"
    ]
    if expected.callbacks and not any(is_subsequence(expected.callbacks, witness) for witness in witnesses):
        return f"expected a witness through {expected.callbacks}, got {witnesses}"
    return None


def is_subsequence(wanted: list[str], whole: list[str]) -> bool:
    rest = iter(whole)
    return all(name in rest for name in wanted)


def faults(case: Case, results: list[Result], status: int, certify: bool) -> Iterator[str]:
    verdicts = {result["verdict"] for result in results}
    if status != (expected_status := 1 if "alarm" in verdicts else 3 if "unknown" in verdicts else 0):
        yield f"exit {status}, expected {expected_status}"
    for expected in expectations(case):
        if fault := mismatch([result for result in results if result["line"] == expected.line], expected):
            yield f"line {expected.line}: {fault}"
    marked = {expected.line for expected in expectations(case)}
    for result in results:
        if result["verdict"] != "refuted" and result["line"] not in marked:
            yield f"line {result['line']}: unexpected {result['verdict']}"
        if result["verdict"] == "refuted" and certify and not result.get("certified"):
            yield f"line {result['line']}: the refutation is not certified"


def verify(case: Case, app: Path, certify: bool) -> tuple[list[str], float]:
    """What differs from the case's expectations, and the verifier's wall time in seconds."""
    options = [*case.options(), "--format", "json", *(["--certify"] if certify else [])]
    start = time.monotonic()
    done = run_hindsight("verify", app, *options, cwd=app.parent)
    seconds = time.monotonic() - start
    try:
        results = json.loads(done.stdout)["results"]
    except (ValueError, KeyError):
        return [f"exit {done.returncode} without a report: {done.stderr.strip()[-300:]}"], seconds
    return list(faults(case, results, done.returncode, certify)), seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filters", nargs="*", help="run only the cases whose name holds one of these words")
    parser.add_argument("--dex", action="store_true", help="verify DEX files in place of class files")
    parser.add_argument("--certify", action="store_true", help="require every refutation to be certified")
    parser.add_argument("--keep", type=Path, help="build in this folder, and leave the apps there")
    options = parser.parse_args()

    cases = [case for case in all_cases() if any(word in case.label for word in options.filters or [""])]
    if options.dex:
        cases = [case for case in cases if "//= class files only" not in case.text()]
    if not cases:
        parser.error("no case matches")
    failed = 0
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        apps = build_cases(cases, (options.keep or Path(scratch)).resolve(), as_dex=options.dex)
        outcomes = pool.map(lambda case: verify(case, apps[case], options.certify), cases)
        for case, (found, seconds) in zip(cases, outcomes):
            failed += bool(found)
            print(f"{'FAIL' if found else 'ok':4} {case.label:36} {seconds:7.3f} s", *found, sep="\n       ")
    print(f"acceptance: {len(cases) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
