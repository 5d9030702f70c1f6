"""Measure Hindsight, and print the figures as Markdown."""

import argparse
import os
import re
import tempfile
from pathlib import Path

from bench import apps, editor, large, loading, paper, rebuilds, scale
from bench.measure import Options

PARTS = {
    "paper": paper,
    "apps": apps,
    "loading": loading,
    "scale": scale,
    "large": large,
    "editor": editor,
    "rebuilds": rebuilds,
}


def main() -> None:
    parts = "".join(f"\n  {name:9}{module.__doc__}" for name, module in PARTS.items())
    parser = argparse.ArgumentParser(
        "./dev bench", description=__doc__, epilog="parts:" + parts, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: all of them")
    parser.add_argument("--only", default="", metavar="WORD", help="only the apps and cases whose name holds this word")
    parser.add_argument("--repeats", type=int, default=5, metavar="N", help="runs for each median (default: 5)")
    parser.add_argument("--reports", type=Path, metavar="DIR", help="keep the report of each corpus app here")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"there is no part {', '.join(sorted(unknown))}; the parts are {', '.join(PARTS)}")

    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or ["an unnamed processor"]
    print(f"On {len(os.sched_getaffinity(0))} cores of {processor[0]}, with a load of {os.getloadavg()[0]:.1f}.")
    for name in arguments.parts or PARTS:
        print(f"\n## {name}\n\n{PARTS[name].__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as work:
            PARTS[name].run(Options(Path(work), arguments.only, arguments.repeats, arguments.reports))


if __name__ == "__main__":
    main()
