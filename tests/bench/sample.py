"""Draw a random sample of the results in some JSON reports, to be read against the code."""

import argparse
import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from bench.measure import print_header, print_row


class Finding(NamedTuple):
    app: str
    result: dict[str, Any]

    @property
    def place(self) -> str:
        """As `--at` takes it."""
        return f"{Path(self.result['file']).name}:{self.result['line']}"

    def lot(self, seed: int) -> bytes:
        """Independent of the other findings, so that a few changed verdicts change the sample by no more than those."""
        return hashlib.sha256(f"{seed} {self.app} {self.result['fingerprint']}".encode()).digest()


def findings(reports: Iterable[Path], verdict: str) -> list[Finding]:
    found = []
    for path in reports:
        report = json.loads(path.read_text())
        app = Path(report["app"][0]).stem
        found += [Finding(app, result) for result in report["results"] if result["verdict"] == verdict]
    return found


def print_witness(finding: Finding) -> None:
    result = finding.result
    print(f"\n{finding.app} {finding.place} in {result['method']}: {result['message']}")
    if result.get("steps"):
        print(" ", *result["steps"])
    for step in result.get("witness", []):
        if step["kind"] == "cb" and not step.get("filler"):
            print(f"  {step['text']}")
        for action in step.get("actions", []):
            print(f"    {action['text']} ({Path(action['file']).name}:{action['line']})")
    if result["verdict"] == "refuted":
        print("  rests on:", ", ".join(result["rules"]) or "no rule")


def main() -> None:
    parser = argparse.ArgumentParser("python3 -m bench.sample", description=__doc__)
    parser.add_argument("reports", nargs="+", type=Path, metavar="REPORT", help="one for each app")
    parser.add_argument("--verdict", choices=("alarm", "refuted", "unknown"), default="alarm", help="default: alarm")
    parser.add_argument("--likelihood", choices=("likely", "rare", "doubtful"), help="only alarms of this likelihood")
    parser.add_argument("--size", type=int, default=30, metavar="N", help="default: 30")
    parser.add_argument("--seed", type=int, required=True, metavar="N")
    arguments = parser.parse_args()

    population = findings(arguments.reports, arguments.verdict)
    population = [one for one in population if arguments.likelihood in (None, one.result.get("likelihood"))]
    drawn = sorted(population, key=lambda finding: finding.lot(arguments.seed))[: arguments.size]
    drawn.sort(key=lambda finding: (finding.app, finding.result["file"], finding.result["line"]))
    print(f"{len(drawn)} of {len(population)} results with the verdict `{arguments.verdict}`, seed {arguments.seed}.")
    print_header("App", "Line", "Check")
    for finding in drawn:
        print_row(finding.app, finding.place, f"`{finding.result['check']}`")
    for finding in drawn:
        print_witness(finding)


if __name__ == "__main__":
    main()
