"""Loading and modelling andstatus.dex, beside `dexdump -d` writing its listing to /dev/null."""

from pathlib import Path

from bench.measure import Options, Run, measure, measure_verify, median_run, print_header, print_row
from harness.corpus import corpus_file


def load_and_model(app: Path) -> Run:
    """A whole run with the bundled rules, in which every search is out of time before its first step."""
    return measure_verify(app, "--timeout", "1e-9")


def run(options: Options) -> None:
    app = corpus_file("andstatus.dex")
    pairs = [(load_and_model(app), measure(["dexdump", "-d", app])) for _ in range(options.repeats)]
    ours, dexdump = map(median_run, zip(*pairs))
    timings = ours.report["timings"]
    print_header("Loading ms", "Modelling ms", "Whole process ms", "dexdump ms", "Ratio")
    ratio = f"{ours.seconds / dexdump.seconds:.2f}"
    print_row(timings["loading"], timings["modelling"], ours.seconds * 1000, dexdump.seconds * 1000, ratio)
