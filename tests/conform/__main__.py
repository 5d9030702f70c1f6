"""Runs a random app on the real framework, and replays what it records against the rules. See docs/conformance.md."""

import argparse
import itertools
import re
import sys
import tempfile
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from conform.app import API_LEVELS
from conform.device import SCENARIOS, Device, Run
from conform.mutants import Mutation
from conform.replay import Verdict, replay
from conform.shrinking import excerpt, shrink
from harness.binary import ROOT

RUNS_IN_A_REPLAY = 500
THROWS_IN_A_RUN = 2
# What the traits assume away, or cannot name. docs/conformance.md explains each.
KNOWN_NESTINGS = re.compile(
    r"(Fragment\w+|BackStackRecord|Activity)\.\w+` run `Runnable\.run`"
    r"|notifyDataSetChanged` run `Adapter\.getView`"
    r"|\.onUnbindPreferences`"
)


@dataclass
class Findings:
    runs: int = 0
    messages: int = 0
    rejected: int = 0
    crashed: int = 0
    # For each rule, the accepted runs in which its target occurs.
    targets: Counter[str] = field(default_factory=Counter)
    # For each method, the calls that threw and were replayed.
    throws: Counter[str] = field(default_factory=Counter)
    false_rules: set[str] = field(default_factory=set)
    # For each warning of the traits, the first run that gives it.
    warnings: dict[str, str] = field(default_factory=dict)


def options_for(run: Run, device: Device) -> str:
    return f"--api {device.api_level} --scenario {run.scenario} --steps={','.join(map(str, run.seeds))}"


def show_rejection(run: Run, verdict: Verdict, device: Device, specs: Path) -> None:
    run, verdict = shrink(run, verdict, device, specs)
    print(f"## A run breaks `{verdict.broken}`\n\n`./dev conform {options_for(run, device)}`\n")
    print(f"```\n{excerpt(verdict)}\n```\n\n{verdict.note}\n", flush=True)


def with_rarest_throws(histories: list[str], seen: Counter[str]) -> list[str]:
    """Each call that throws costs a replay of all that went before, so a run gets only a few."""

    def call(history: str) -> str:
        return history.splitlines()[-1].partition("(")[0].rpartition(".")[2]

    chosen = sorted(histories[1:], key=lambda history: (seen[call(history)], -len(history)))[:THROWS_IN_A_RUN]
    seen.update(map(call, chosen))
    return [histories[0], *chosen]


def check(runs: list[Run], device: Device, specs: Path, findings: Findings) -> list[str]:
    """Gives the histories of the accepted runs."""
    crashes = device.crashes.total()
    recorded = [with_rarest_throws(device.perform(run), findings.throws) for run in runs]
    findings.crashed += device.crashes.total() - crashes
    remaining = iter(replay([history for histories in recorded for history in histories], specs))
    accepted = []
    for run, histories in zip(runs, recorded):
        verdicts = [next(remaining) for _ in histories]
        findings.runs += 1
        findings.messages += histories[0].partition("\n\n")[2].count("\n")
        for warning in itertools.filterfalse(KNOWN_NESTINGS.search, verdicts[0].warnings):
            findings.warnings.setdefault(warning, options_for(run, device))
        rejection = next((verdict for verdict in verdicts if verdict.broken), None)
        if rejection is None:
            findings.targets.update({rule for verdict in verdicts for rule in verdict.applied})
            accepted += histories
            continue
        findings.rejected += 1
        if rejection.broken and rejection.broken not in findings.false_rules:
            findings.false_rules.add(rejection.broken)
            show_rejection(run, rejection, device, specs)
    return accepted


def show_rules(findings: Findings, mutation: Mutation) -> None:
    print("## Rules\n\n| Rule | Runs with its target | Mutants caught |\n|---|---|---|")
    for rule, mutants in mutation.by_rule.items():
        print(f"| `{rule}` | {findings.targets[rule]} | {mutation.killed(rule)} of {len(mutants)} |")
    print()


def show_summary(findings: Findings, mutation: Mutation, mutated: bool) -> None:
    if findings.warnings:
        print("## What the traits exclude\n")
        print(*(f"- {text}: `{options}`" for text, options in sorted(findings.warnings.items())), "", sep="\n")
    rules = mutation.by_rule
    print(f"{findings.runs - findings.rejected} of {findings.runs} runs accepted, with {findings.messages} messages.")
    print(f"{findings.crashed} ended early, in an exception that would end the process.")
    print(f"{sum(findings.targets[rule] > 0 for rule in rules)} of {len(rules)} rules exercised.")
    if mutated:
        print(f"{sum(map(mutation.killed, rules))} of {sum(map(len, rules.values()))} mutants caught.")
    print(f"{len(findings.warnings)} nestings or threads that the traits exclude.")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev conform", description=__doc__)
    parser.add_argument("--runs", type=int, default=10_000, help="in all, shared among the versions (default: 10000)")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first run (default: 0)")
    parser.add_argument("--api", type=int, choices=API_LEVELS, action="append", help="only this version of Android")
    parser.add_argument("--scenario", choices=SCENARIOS, action="append", help="only this scenario")
    parser.add_argument("--steps", help="repeat one run, as a report names it, and print its history")
    parser.add_argument("--specs", type=Path, default=ROOT / "specs", help="another folder of rules")
    parser.add_argument("--no-mutants", action="store_true", help="leave out mutation, and the table of rules")
    parser.add_argument("--at-least", type=int, default=1, metavar="RULES", help="fail if fewer rules are exercised")
    parser.add_argument("--verbose", action="store_true", help="list the crashes, and the shadow methods in use")
    options = parser.parse_args()
    if options.steps and (len(options.api or []) != 1 or len(options.scenario or []) != 1):
        parser.error("--steps needs one --api and one --scenario")
    return options


def main(options: argparse.Namespace, scratch: Path) -> int:
    specs = options.specs.resolve()
    levels = options.api or API_LEVELS
    mutated = not options.no_mutants and not options.steps
    findings, mutation = Findings(), Mutation(specs, scratch)
    for index, level in enumerate(levels):
        first, last = (options.first + options.runs * end // len(levels) for end in (index, index + 1))
        runs = [Run.numbered(number, options.scenario or list(SCENARIOS)) for number in range(first, last)]
        with closing(Device(level, scratch)) as device:
            if options.steps:
                runs = [Run(options.scenario[0], tuple(map(int, options.steps.split(","))))]
                print(device.perform(runs[0])[0])
            for start in range(0, len(runs), RUNS_IN_A_REPLAY):
                accepted = check(runs[start : start + RUNS_IN_A_REPLAY], device, specs, findings)
                if mutated:
                    mutation.try_on(accepted)
                print(f"API {level}: {findings.runs} runs, {findings.rejected} rejected", file=sys.stderr)

            if options.verbose:
                print(f"## API {level}\n")
                print(*(f"- {n} crashes: {cause}" for cause, n in device.crashes.most_common()), sep="\n")
                print(*(f"- shadow: {method}" for method in sorted(device.shadows)), "", sep="\n")
    if mutated:
        show_rules(findings, mutation)
    show_summary(findings, mutation, mutated)
    return 1 if findings.rejected or findings.warnings or len(findings.targets) < options.at_least else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(parse_options(), Path(folder)))
