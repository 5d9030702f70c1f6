"""The paper's Table 2 on the corpus: each place of its five patterns, verified with only the exception property."""

import json
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from bench.measure import Options, measure_verify, print_header, print_row
from harness import run_hindsight
from harness.corpus import corpus

PROPERTIES = Path(__file__).with_name("exception_properties.cbcftl")
BY_CHECK = {"get_activity_null": "GetActivity", "execute_twice": "Execute", "dismiss_while_paused": "Dismiss"}
CONCURRENT_CALLBACKS = {"run", "call", "accept", "subscribe", "doInBackground", "onPostExecute"}
VERDICTS = ("alarm", "unknown", "refuted")
# In 47 apps: the locations with an alarm, a timeout and a proof.
PUBLISHED = {
    "GetActivity": (261, 97, 200),
    "Execute": (0, 2, 153),
    "Dismiss": (43, 208, 40),
    "Finish": (3, 3, 25),
    "Synch": (1, 7, 47),
}


def inspect(app: Path, *options: str | Path) -> dict[str, Any]:
    done = run_hindsight("inspect", app, *options, "--format", "json")
    if done.returncode != 0:
        raise RuntimeError(f"Inspecting {app} ended with status {done.returncode}:\n{done.stderr}")
    return dict(json.loads(done.stdout))


def pattern_of(result: dict[str, Any], callbacks: dict[str, str], finishing_files: set[str]) -> str | None:
    if result["check"] != "null-field":
        return BY_CHECK[result["check"]]
    callback = callbacks.get(result["method"])
    if callback == "onClick" and result["file"] in finishing_files:
        return "Finish"
    return "Synch" if callback in CONCURRENT_CALLBACKS else None


def study(app: Path) -> Counter[tuple[str, str]]:
    """How many places of each pattern get each verdict."""
    found = inspect(app)
    callbacks = {callback["method"]: callback["name"] for callback in found["callbacks"]}
    finishing_files = {callin["file"] for callin in found["callins"] if callin["name"] == "finish"}
    checks = [word for check in ("null-field", *BY_CHECK) for word in ("--check", check)]
    results = measure_verify(app, "--no-default-specs", "--spec", PROPERTIES, *checks).results
    return Counter(
        (pattern, result["verdict"])
        for result in results
        if (pattern := pattern_of(result, callbacks, finishing_files))
    )


def with_shares(counts: list[int]) -> list[str]:
    return [str(sum(counts)), *(f"{count} ({count / sum(counts):.0%})" if count else "0" for count in counts)]


def run(options: Options) -> None:
    counts: Counter[tuple[str, str]] = Counter()
    apps = defaultdict(set)
    for app in corpus():
        if app.use == "app" and options.only in app.file:
            counts += (own := study(app.fetch()))
            for pattern, _ in own:
                apps[pattern].add(app.file)
    published = ["Paper: places", "Alarm", "Timeout", "Safe"]
    print_header("Pattern", "Apps", "Places", "Alarm", "Unknown", "Refuted", *published)
    for name, patterns in [*((pattern, [pattern]) for pattern in PUBLISHED), ("All", list(PUBLISHED))]:
        ours = [sum(counts[pattern, verdict] for pattern in patterns) for verdict in VERDICTS]
        theirs = [sum(column) for column in zip(*(PUBLISHED[pattern] for pattern in patterns))]
        having = {app for pattern in patterns for app in apps[pattern]}
        print_row(name, len(having), *with_shares(ours), *with_shares(theirs))
