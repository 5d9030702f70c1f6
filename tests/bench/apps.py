"""Each app of the corpus, verified once with the default checks and rules."""

import json

from bench.measure import Options, Run, measure_verify, print_header, print_row
from harness.corpus import corpus

VERDICTS = ("refuted", "alarm", "unknown")


def print_summary(name: str, run: Run) -> None:
    total = len(run.results)
    decided = f"{1 - run.count('unknown') / total:.1%}" if total else "-"
    print_row(name, total, *map(run.count, VERDICTS), decided, run.median_milliseconds(), run.seconds, run.peak_mib)


def run(options: Options) -> None:
    files = {app.file: app.fetch() for app in corpus() if app.use == "app" and options.only in app.file}
    runs = {}
    print_header("App", "Assertions", "Refuted", "Alarm", "Unknown", "Decided", "Median ms", "Seconds", "Peak MiB")
    for name, file in files.items():
        runs[name] = measure_verify(file)
        print_summary(name, runs[name])
        if options.reports:
            options.reports.mkdir(parents=True, exist_ok=True)
            (options.reports / f"{name}.json").write_text(json.dumps(runs[name].report))
    results = [result for each in runs.values() for result in each.results]
    peak = max((each.peak_mib for each in runs.values()), default=0)
    print_summary("All", Run(sum(each.seconds for each in runs.values()), peak, {"results": results}))

    print_header("App", "Check", "Refuted", "Alarm", "Unknown")
    for name, each in runs.items():
        for check in sorted({result["check"] for result in each.results}):
            verdicts = [result["verdict"] for result in each.results if result["check"] == check]
            print_row(name, check, *map(verdicts.count, VERDICTS))
