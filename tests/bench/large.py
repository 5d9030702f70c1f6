"""espresso-server.apk with its large libraries as app code, for five minutes at most."""

import json

from bench.measure import Options, measure, print_header, print_row
from harness import hindsight_binary
from harness.corpus import corpus_file

PACKAGES = ("androidx", "com.google", "io.appium", "kotlinx", "org")
SECONDS = 300
TIMED_OUT = 124


def run(options: Options) -> None:
    report = options.work / "report.json"
    verify = [str(hindsight_binary()), "verify", str(corpus_file("espresso-server.apk")), "--output", str(report)]
    verify += [f"--package={package}" for package in PACKAGES]
    usage = measure(["timeout", "--signal=INT", str(SECONDS), *verify], (0, 1, 3, TIMED_OUT))
    written = json.loads(report.read_text())
    counts = [written["summary"][key] for key in ("assertions", "refuted", "alarms", "unknown")]
    modelling = written["timings"]["modelling"] / 1000
    print_header("Assertions", "Refuted", "Alarm", "Unknown", "Finished", "Modelling, s", "Seconds", "Peak MiB")
    print_row(*counts, "no" if written["interrupted"] else "yes", modelling, usage.seconds, usage.peak_mib)
