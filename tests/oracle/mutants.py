#!/usr/bin/env python3
"""Shows that the oracle can fail: breaks a scratch copy of the verifier in one way at a time.

The oracle must find no false proof in the copy as it is, and one after each break.
Arguments after `--` go to CMake.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ("server", "grammar", "specs", "tests")


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    old: str
    new: str


MUTANTS = (
    Mutant(
        "a write hits every object that it may hit",
        "server/logic/heap_step.cpp",
        "if (base.is_any()) return;",
        "if (base.is_any() || elsewhere.may_equal(cell.base, base)) return;",
    ),
    Mutant(
        "a write misses an object that the cube says more of",
        "server/logic/heap_step.cpp",
        "offer(cases, std::move(here));",
        "if (candidates.size() == 1) offer(cases, std::move(here));",
    ),
    Mutant(
        "`q not since p` also forbids `q` before `p`",
        "server/logic/message_step.cpp",
        "std::erase_if(matched.cube().atoms,",
        "for (Atom& atom : matched.cube().atoms) { if (atom.seen == seen && atom.unseen) atom.seen = {}; }\n"
        "std::erase_if(matched.cube().atoms,",
    ),
    Mutant(
        "no exception reaches a handler",
        "server/engine/search/exception_step.cpp",
        "if (tried.target == handler) ",
        "if (false) ",
    ),
    Mutant(
        "no exception leaves a method",
        "server/engine/search/exception_step.cpp",
        "if (!handler) ",
        "if (false) ",
    ),
)


def first_false_proof(tree: Path, programs: int, jobs: int) -> int | None:
    """Builds the tree, and returns the seed of the first program on which the oracle finds a false proof."""
    build = ["cmake", "--build", "build", "--target", "oracle", "--parallel", str(jobs)]
    subprocess.run(build, cwd=tree, check=True, stdout=subprocess.DEVNULL)
    oracle = ["build/tests/oracle/oracle", "--count", str(programs), "--budget", "0.1", "--reports", "0", "--stop"]
    output = subprocess.run(oracle, cwd=tree, stdout=subprocess.PIPE, text=True, check=False).stdout
    tally = re.search(r"(\d+) programs.*\n *false-proof +(\d+)", output)
    if tally is None:
        sys.exit(f"The oracle did not finish:\n{output}")
    return int(tally[1]) if int(tally[2]) > 0 else None


def is_caught(mutant: Mutant, tree: Path, programs: int, jobs: int) -> bool:
    path = tree / mutant.file
    original = path.read_text()
    path.write_text(original.replace(mutant.old, mutant.new))
    seed = first_false_proof(tree, programs, jobs)
    path.write_text(original)
    print(f"{mutant.name}: " + (f"caught at program {seed}" if seed else "NOT CAUGHT"), flush=True)
    return seed is not None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=3000, help="how many programs the oracle may try")
    parser.add_argument("--jobs", type=int, default=2, help="how many compilers run at once")
    parser.add_argument("cmake", nargs="*")
    options = parser.parse_args()

    for mutant in MUTANTS:
        if (ROOT / mutant.file).read_text().count(mutant.old) != 1:
            sys.exit(f"{mutant.file} no longer has `{mutant.old}` exactly once: update the mutant")

    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch)
        shutil.copy(ROOT / "CMakeLists.txt", tree)
        for folder in SOURCES:
            shutil.copytree(ROOT / folder, tree / folder)
        subprocess.run(["cmake", "-B", "build", *options.cmake], cwd=tree, check=True, stdout=subprocess.DEVNULL)
        if seed := first_false_proof(tree, options.count, options.jobs):
            sys.exit(f"The verifier as it is has a false proof, on program {seed}")
        caught = [is_caught(mutant, tree, options.count, options.jobs) for mutant in MUTANTS]
    return 0 if all(caught) else 1


if __name__ == "__main__":
    sys.exit(main())
