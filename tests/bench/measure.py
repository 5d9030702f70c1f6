"""Timing whole processes, and printing tables."""

import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.binary import hindsight_binary, isolated_environment


@dataclass(frozen=True)
class Options:
    work: Path  # an empty folder
    only: str
    repeats: int
    reports: Path | None


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float
    report: Any = None

    @property
    def results(self) -> list[dict[str, Any]]:
        return list(self.report["results"])

    def count(self, verdict: str) -> int:
        return sum(result["verdict"] == verdict for result in self.results)

    def median_milliseconds(self) -> float:
        return float(statistics.median([result["milliseconds"] for result in self.results] or [0]))


def measure(command: Sequence[str | Path], statuses: Collection[int] = (0,)) -> Run:
    """Its output is thrown away. GNU time reads the peak, which for a direct child would include Python's own."""
    # A run looks for sources under its folder, so that must not be the checkout.
    with tempfile.NamedTemporaryFile("r") as usage, tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "--quiet", "--format=%M", f"--output={usage.name}", *command],
            cwd=folder,
            env=isolated_environment(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            check=False,
        )
        seconds = time.perf_counter() - start
        if done.returncode not in statuses:
            raise RuntimeError(f"{' '.join(map(str, command))}: exit {done.returncode}\n{done.stderr.decode()}")
        return Run(seconds, int(usage.read()) / 1024)


def measure_verify(*arguments: str | Path) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        run = measure([hindsight_binary(), "verify", *arguments, "--format", "json", "--output", report], (0, 1, 3))
        return Run(run.seconds, run.peak_mib, json.loads(report.read_text()))


def median_run(runs: Iterable[Run]) -> Run:
    ordered = sorted(runs, key=lambda run: run.seconds)
    return ordered[len(ordered) // 2]


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")


def print_row(*cells: str | float) -> None:
    def text(cell: str | float) -> str:
        return cell if isinstance(cell, str) else f"{cell:,}" if isinstance(cell, int) else f"{cell:,.1f}"

    print("|", " | ".join(map(text, cells)), "|", flush=True)
