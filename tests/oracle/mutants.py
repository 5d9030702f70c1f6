"""Shows that the oracle can fail: it must find a false proof when the verifier is broken in any one of these ways.

`patch` writes a copy of a layer that has all of its breaks, each behind a test of HINDSIGHT_MUTANT, so one build serves
for all. `run` switches them on one at a time.
"""

import argparse
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

SWITCH = """#include <cstdlib>
static bool is_mutant(int number) {
  static const char* const chosen = std::getenv("HINDSIGHT_MUTANT");
  return chosen != nullptr && std::atoi(chosen) == number;
}
"""


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    old: str
    # It does what `old` does, unless BROKEN is true.
    new: str
    # Only programs with this feature are tried, if there is one.
    feature: str = ""


MUTANTS = (
    Mutant(
        "a write hits every object that it may hit",
        "server/logic/heap_step.cpp",
        "if (base.is_any()) return;",
        "if (base.is_any() || (BROKEN && elsewhere.may_equal(cell.base, base))) return;",
    ),
    Mutant(
        "a write misses an object that the cube says more of",
        "server/logic/heap_step.cpp",
        "offer(cases, std::move(here));",
        "if (!BROKEN || candidates.size() == 1) offer(cases, std::move(here));",
    ),
    Mutant(
        "`q not since p` also forbids `q` before `p`",
        "server/logic/message_step.cpp",
        "std::erase_if(matched.cube().atoms,",
        "for (Atom& atom : matched.cube().atoms) { if (BROKEN && atom.seen == seen && atom.unseen) atom.seen = {}; } "
        "std::erase_if(matched.cube().atoms,",
    ),
    Mutant(
        "no exception reaches a handler",
        "server/engine/search/exception_step.cpp",
        "if (tried.target == handler) ",
        "if (!BROKEN && tried.target == handler) ",
    ),
    Mutant(
        "no exception leaves a method",
        "server/engine/search/exception_step.cpp",
        "if (handler == model::kNoWay)",
        "if (!BROKEN && handler == model::kNoWay)",
    ),
    Mutant(
        "a call runs no callback before it returns",
        "server/engine/search/nested_step.cpp",
        "if (semantics.system.nesting().groups_of(id).empty()) return;",
        "if (BROKEN || semantics.system.nesting().groups_of(id).empty()) return;",
        "nesting",
    ),
    Mutant(
        "a nested callback does not see what its caller has done",
        "server/engine/search/enclosure_step.cpp",
        "if (groups.empty() && !semantics.stands_for_nesters(entry)) continue;",
        "if (BROKEN || (groups.empty() && !semantics.stands_for_nesters(entry))) continue;",
        "nesting",
    ),
    Mutant(
        "no entry starts in remote code",
        "server/engine/search/call_step.cpp",
        "if (runs_remote_code_) leave",
        "if (!BROKEN && runs_remote_code_) leave",
        "nesting",
    ),
    Mutant(
        "a jump lands nowhere",
        "server/engine/search/jump_step.cpp",
        "if (!step.draft ||",
        "if (BROKEN || !step.draft ||",
    ),
    Mutant(
        "no other thread acts inside a callback",
        "server/engine/search/thread_step.cpp",
        "if (!is_racy(semantics, is_between",
        "if ((BROKEN && !is_between) || !is_racy(semantics, is_between",
        "threads",
    ),
    Mutant(
        "the main thread does not disturb another",
        "server/engine/search/thread_step.cpp",
        "(threads.main && interrupted == Lane::Background)",
        "(!BROKEN && threads.main && interrupted == Lane::Background)",
        "threads",
    ),
)


def patch(output: Path, sources: list[Path]) -> int:
    parts = [SWITCH]
    for source in sources:
        text = source.read_text()
        for number, mutant in enumerate(MUTANTS):
            if not source.match(mutant.file):
                continue
            if text.count(mutant.old) != 1:
                sys.exit(f"{mutant.file} no longer has `{mutant.old}` exactly once: update the mutant")
            text = text.replace(mutant.old, mutant.new.replace("BROKEN", f"is_mutant({number})"))
        parts.append(f'#line 1 "{source}"\n{text}')
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text("\n".join(parts))
    return 0


def first_false_proof(oracle: Path, number: int | None, feature: str, count: int, seed: int = 1) -> int | None:
    """The seed of the first program on which the oracle finds one."""
    options = ["--seed", str(seed), "--count", str(count), "--budget", "0.1", "--reports", "0", "--first-false-proof"]
    done = subprocess.run(
        [str(oracle), *options, *(["--with", feature] if feature else [])],
        env=os.environ | {"HINDSIGHT_MUTANT": str(-1 if number is None else number)},
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )
    if done.returncode not in (0, 1):
        sys.exit(f"The oracle did not finish:\n{done.stdout}")
    found = re.search(r"false-proof with --seed (\d+)", done.stdout)
    return int(found[1]) if found else None


def run(oracle: Path, count: int) -> int:
    missed = 0
    for number, mutant in enumerate(MUTANTS):
        seed = first_false_proof(oracle, number, mutant.feature, count)
        if seed is not None and first_false_proof(oracle, None, "", 1, seed) is not None:
            sys.exit(f"The verifier as it is has a false proof, with seed {seed}")
        print(f"{mutant.name}: " + ("NOT CAUGHT" if seed is None else f"caught with seed {seed}"), flush=True)
        missed += seed is None
    return 1 if missed else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    patching = commands.add_parser("patch", help="write the sources as one file, with their breaks")
    patching.add_argument("output", type=Path)
    patching.add_argument("sources", type=Path, nargs="+")
    running = commands.add_parser("run", help="require a false proof under each break")
    running.add_argument("oracle", type=Path, help="the oracle that was built from the patched layers")
    running.add_argument("--count", type=int, default=5000, help="how many programs it may try for each")
    options = parser.parse_args()
    return patch(options.output, options.sources) if options.command == "patch" else run(options.oracle, options.count)


if __name__ == "__main__":
    sys.exit(main())
