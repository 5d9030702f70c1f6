"""Run random Java apps on the JVM under a random scheduler, and require that no line that crashed is refuted.

The stack trace of each crash must be explained as well.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import run_hindsight
from harness.cache import cached
from harness.compilers import JAVA, javac, run_tool, write_sources
from jvm_oracle.generator import generate

BATCH = 100
# The JDK's own copy of ASM instruments the apps.
EXPORTS = [f"--add-exports=java.base/jdk.internal.org.objectweb.asm{part}=ALL-UNNAMED" for part in ("", ".commons")]


def stand_in() -> Path:
    """A jar of the scheduler and the working stand-in for Android."""
    sources = sorted((Path(__file__).parent / "java").rglob("*.java"))

    def make(folder: Path) -> None:
        with tempfile.TemporaryDirectory() as classes:
            run_tool([*javac(*EXPORTS), "-d", classes, *sources])
            Path(shutil.make_archive(str(folder / "stand-in"), "zip", classes)).rename(folder / "stand-in.jar")

    return cached("stand-in", [path.read_bytes() for path in sources], make) / "stand-in.jar"


def find_crashes(classes: Path, packages: list[str], runs: int, jar: Path) -> dict[str, dict[int, int]]:
    """For each app, the lines that crashed, each with the seed of a schedule."""
    command = [*JAVA, *EXPORTS, "-XX:-OmitStackTraceInFastThrow", "-cp", str(jar), "runner.Runner"]
    done = subprocess.run([*command, str(classes), str(runs), *packages], stdout=subprocess.PIPE, text=True, check=True)
    crashes: dict[str, dict[int, int]] = defaultdict(dict)
    for package, line, schedule in map(str.split, done.stdout.splitlines()):
        crashes[package][int(line)] = int(schedule)
    return crashes


def verify(app: Path, framework: Path | None, budget: str) -> dict[int, set[str]]:
    """The verdicts on each line."""
    options = [
        "--check",
        "null-field",
        "--check",
        "unset-field",
        "--timeout",
        budget,
        "--jobs",
        "1",
        "--format",
        "json",
    ]
    options += ["--framework", str(framework)] if framework else []
    done = run_hindsight("verify", app, "--package", app.name, *options, cwd=app)
    if done.returncode not in (0, 1, 3):
        raise RuntimeError(f"Verifying {app.name} ended with status {done.returncode}:\n{done.stderr}")
    verdicts = defaultdict(set)
    for result in json.loads(done.stdout)["results"]:
        verdicts[result["line"]].add(result["verdict"])
    return dict(verdicts)


def explain(app: Path, line: int, framework: Path | None) -> str:
    """What becomes of the stack trace of the line's crash."""
    options: list[str | Path] = ["--trace", app.with_name(f"{app.name}-{line}.txt"), "--format", "json"]
    options += ["--framework", framework] if framework else []
    done = run_hindsight("explain", app, "--package", app.name, *options, cwd=app)
    if done.returncode not in (1, 3):
        raise RuntimeError(f"Explaining line {line} of {app.name} ended with status {done.returncode}:\n{done.stderr}")
    report = json.loads(done.stdout)
    result = report["results"][0]
    if result["verdict"] == "alarm" and result["line"] == line and result["check"] != "reach":
        return "by other callers" if "callers" in str(report["warnings"]) else "by their stack"
    return "unknown" if result["verdict"] == "unknown" and "crash happened" not in result["message"] else "wrongly"


def check_batch(seeds: range, options: argparse.Namespace, jar: Path) -> Counter[str]:
    apps = {seed: generate(seed) for seed in seeds}
    tally: Counter[str] = Counter(programs=len(apps), runs=len(apps) * options.runs)
    with tempfile.TemporaryDirectory() as scratch:
        classes = Path(scratch, "classes")
        sources = write_sources({f"{app.package}/Main.java": app.text() for app in apps.values()}, Path(scratch))
        run_tool([*javac("-g", "--release", "8", "-cp", str(jar)), "-d", classes, *sources])
        crashes = find_crashes(classes, [app.package for app in apps.values()], options.runs, jar)
        for (seed, app), source in zip(apps.items(), sources):
            # Every other app is verified without signatures, by the embedded index.
            framework = jar if seed % 2 else None
            verdicts = verify(classes / app.package, framework, options.budget)
            for line in crashes[app.package] if seed < options.seed + options.explain else ():
                tally[f"explained {(how := explain(classes / app.package, line, framework))}"] += 1
                if how == "wrongly":
                    print(f"The trace of line {line} is wrongly explained, with --seed {seed} --count 1", flush=True)
            text = source.read_text().splitlines()
            uses = {number for number, line in enumerate(text, 1) if ".length();" in line}
            for line in uses | crashes[app.package].keys():
                found = verdicts.get(line, set())
                verdict = "alarm" if "alarm" in found else "unknown" if "unknown" in found else "refuted"
                schedule = crashes[app.package].get(line)
                # A line without an assertion passes as surely as a refuted one.
                if found or schedule is not None:
                    tally[f"{'quiet' if schedule is None else 'crashed'} {verdict}"] += 1
                if schedule is not None and verdict == "refuted":
                    kept = shutil.copytree(classes / app.package, options.keep / app.package, dirs_exist_ok=True)
                    shutil.copy(source, kept)
                    claim = "is refuted" if found else "has no assertion"
                    where = f"{kept}/Main.java:{line}: {text[line - 1].strip()}"
                    print(f"{where} {claim}, and crashes in run {schedule} of --seed {seed} --count 1", flush=True)
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(prog="jvm_oracle", description=__doc__)
    parser.add_argument("--seed", type=int, default=1, help="the seed of the first program; the next has the next")
    parser.add_argument("--count", type=int, default=100, help="how many programs")
    parser.add_argument("--runs", type=int, default=60, help="how many schedules each program runs under")
    parser.add_argument("--budget", default="0.5", help="seconds for each assertion")
    parser.add_argument("--explain", type=int, default=20, help="for how many programs the traces are explained")
    parser.add_argument("--jobs", type=int, default=1, help="how many batches are checked at once")
    default = Path(tempfile.gettempdir(), "hindsight-jvm-oracle")
    parser.add_argument("--keep", type=Path, default=default, help="where a program with a false proof is left")
    options = parser.parse_args()
    if min(options.count, options.runs, options.jobs) < 1 or options.seed < 0:
        parser.error("--count, --runs and --jobs must be positive, and --seed not negative")

    seeds = range(options.seed, options.seed + options.count)
    jar = stand_in()
    with ThreadPoolExecutor(options.jobs) as pool:
        batches = [seeds[start : start + BATCH] for start in range(0, len(seeds), BATCH)]
        tally = sum(pool.map(lambda batch: check_batch(batch, options, jar), batches), Counter[str]())
    print(f"{tally['programs']} programs, {tally['runs']} runs\n{'lines':16}{'refuted':>9}{'alarm':>9}{'unknown':>9}")
    for row, title in (("crashed", "that crashed"), ("quiet", "that did not")):
        print(
            f"  {title:14}" + "".join(f"{tally[f'{row} {verdict}']:9}" for verdict in ("refuted", "alarm", "unknown"))
        )
    ways = ("by their stack", "by other callers", "unknown", "wrongly")
    print("traces explained:", ", ".join(f"{tally[f'explained {how}']} {how}" for how in ways))
    # A check in which nothing crashed, or nothing was refuted, would pass whatever the verifier did.
    if options.count >= 50 and min(tally["crashed alarm"], tally["quiet refuted"]) < options.count // 4:
        print("Too few lines crashed, or too few were refuted, for the check to mean anything.")
        return 1
    return 1 if tally["crashed refuted"] or tally["explained wrongly"] else 0


if __name__ == "__main__":
    sys.exit(main())
