"""Verify random coroutine programs, and run them on the real kotlinx.coroutines. No refuted line may crash."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from coroutine_oracle.generator import Generator
from harness import kotlin2, run_hindsight
from harness.cases import modern_libraries
from harness.compilers import JAVA, write_sources

RUNTIME = Path(__file__).resolve().parent / "runtime"
LIVES = 300


def crashes(seeds: range, work: Path) -> set[str]:
    """The places, such as `P3.kt:40`, where some run dereferenced null."""
    sources = {path.name: path.read_text() for path in sorted(RUNTIME.glob("*.kt"))}
    runtime = kotlin2.compile_sources(sources, work / "runtime", modern_libraries())
    write_sources(
        {"META-INF/services/kotlinx.coroutines.internal.MainDispatcherFactory": "oracle.MainFactory"}, runtime
    )
    class_path = os.pathsep.join(map(str, [work / "app", runtime, *modern_libraries()]))
    command = [*JAVA, "-XX:-OmitStackTraceInFastThrow", "-cp", class_path, "oracle.DriverKt", str(LIVES)]
    done = subprocess.run(
        [*command, *(f"demo.p{seed}.Screen" for seed in seeds)], stdout=subprocess.PIPE, text=True, check=True
    )
    return set(done.stdout.split())


def verdicts(app: Path, budget: float) -> dict[str, str]:
    """For each place with assertions, the worst of their verdicts."""
    options = [word for jar in modern_libraries() for word in ("--framework", str(jar))]
    done = run_hindsight("verify", app, "--package", "demo", "--format", "json", "--timeout", str(budget), *options)
    results = sorted(
        json.loads(done.stdout)["results"], key=lambda result: ["refuted", "unknown", "alarm"].index(result["verdict"])
    )
    return {f"{Path(result['file']).name}:{result['line']}": result["verdict"] for result in results}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first program")
    parser.add_argument("--programs", type=int, default=8)
    parser.add_argument("--budget", type=float, default=1, help="seconds for each assertion")
    parser.add_argument("--keep", type=Path, help="build in this folder, and leave the programs there")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.programs)
    with tempfile.TemporaryDirectory() as scratch:
        work = (options.keep or Path(scratch)).resolve()
        sources = {f"P{seed}.kt": Generator(seed).activity() for seed in seeds}
        write_sources(sources, work / "src")
        kotlin2.compile_sources(sources, work / "app", modern_libraries())
        crashed = crashes(seeds, work)
        found = {
            place: verdict
            for seed in seeds
            for place, verdict in verdicts(work / "app" / "demo" / f"p{seed}", options.budget).items()
        }
    missed = sorted(place for place in crashed if found.get(place, "refuted") == "refuted")
    for place in missed:
        print(f"{place} crashed, but {'is refuted' if place in found else 'has no assertion'}")
    counts = Counter(found.values())
    print(
        f"{len(seeds)} programs: {counts['refuted']} lines refuted, {counts['unknown']} unknown,",
        f"{counts['alarm']} alarms;",
        f"{len(crashed)} lines crashed, {len(missed)} of them proved safe",
    )
    # A run without a proof or without a crash would show nothing.
    return 1 if missed or not crashed or not counts["refuted"] else 0


if __name__ == "__main__":
    sys.exit(main())
