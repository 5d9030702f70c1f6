"""The paper's experiments: its five patterns under three sets of rules, then the same patterns in real apps."""

import re
from pathlib import Path

from bench import pattern_study
from bench.measure import Options, Run, measure_verify, median_run, print_header, print_row
from harness import Case, build_cases, find_case, framework_jar

MESSAGE = re.compile(r"\b(cbret|cb|ci) (?:\w+ = )?\w+\.(\w+)\(")


def verdict(run: Run, case: Case) -> str:
    worst = next((worst for worst in ("alarm", "unknown", "refuted") if run.count(worst)), "no assertion")
    return f"**{worst}**" if worst != ("alarm" if case.kind == "bug" else "refuted") else worst


def ordering_rules(text: str) -> list[str]:
    """All but the exception property, which says when the call fails."""
    rules = re.findall(r"^rule (\w+)(.*?);", text, flags=re.M | re.S)
    return [name for name, body in rules if " throws " not in body and "ci null =" not in body]


def coverage(app: Path, base: list[str | Path], rules: str) -> list[str | int]:
    """The app's callbacks and callins, and how many of its messages of each kind the rules name."""
    found = pattern_study.inspect(app, *base)
    named = set(MESSAGE.findall(rules))
    kinds = {"cb": found["callbacks"], "cbret": found["callbacks"], "ci": found["callins"]}
    counts = [sum((kind, one["name"]) in named for one in messages) for kind, messages in kinds.items()]
    return [len(found["callbacks"]), len(found["callins"]), " / ".join(map(str, counts))]


def print_variant(case: Case, app: Path, repeats: int) -> None:
    rules = case.source.with_suffix(".cbcftl").read_text()
    base: list[str | Path] = ["--package", case.package, "--framework", framework_jar()]
    modes: list[list[str]] = [[], ["--entailment", "smt"]]
    default, with_z3 = (
        median_run(measure_verify(app, *case.options(), *mode) for _ in range(repeats)) for mode in modes
    )
    unordered = measure_verify(app, *case.options(), *[f"--disable={rule}" for rule in ordering_rules(rules)])
    used = {rule for result in default.results for rule in result["rules"]}
    written = len(re.findall(r"^rule ", rules, flags=re.M))
    print_row(
        case.label.removeprefix("paper/"),
        *coverage(app, base, rules),
        f"{len(used)} of {written}",
        *[verdict(run, case) for run in (unordered, default, measure_verify(app, *base), with_z3)],
        default.seconds * 1000,
        with_z3.seconds * 1000,
    )


def run(options: Options) -> None:
    labels = [f"paper/{pattern}:{kind}" for kind in ("bug", "fix") for pattern in pattern_study.PUBLISHED]
    apps = build_cases([find_case(label) for label in labels if options.only in label], options.work)
    print("\nTable 1. A verdict is in bold unless it is an alarm on a bug or a refutation of a fix.")
    sizes = ["Callbacks", "Callins", "Named: cb / cbret / ci", "Rules used"]
    print_header("Variant", *sizes, "No order", "Paper's rules", "Bundled rules", "With Z3", "ms", "ms with Z3")
    for case, app in apps.items():
        print_variant(case, app, options.repeats)
    print(f"\n{pattern_study.__doc__}")
    pattern_study.run(options)
