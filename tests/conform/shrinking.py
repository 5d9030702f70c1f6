"""Makes a rejected run as short as it can be while it breaks the same rule."""

import re
from pathlib import Path

from conform.device import Device, Run
from conform.replay import Verdict, replay


def simpler(run: Run) -> list[Run]:
    """Without some of its steps, or with callbacks that do nothing in one. The first seed sets the scene, and stays."""
    seeds = run.seeds
    sizes = [size for size in (16, 8, 4, 2, 1) if size < len(seeds)]
    shorter = [seeds[:start] + seeds[start + size :] for size in sizes for start in range(1, len(seeds), size)]
    quieter = [seeds[:at] + (-seed,) + seeds[at + 1 :] for at, seed in enumerate(seeds) if seed > 0]
    return [Run(run.scenario, each) for each in shorter + quieter]


def shrink(run: Run, verdict: Verdict, device: Device, specs: Path) -> tuple[Run, Verdict]:
    while True:
        for candidate in simpler(run):
            found = [each for each in replay(device.perform(candidate), specs) if each.broken == verdict.broken]
            if found:
                run, verdict = candidate, found[0]
                break
        else:
            return run, verdict


def excerpt(verdict: Verdict) -> str:
    """The history up to the message that breaks the rule, without the empty callbacks that the rule does not name."""
    declarations, text = "\n".join(verdict.history.split("\n")[: verdict.line]).split("\n\n", 1)
    messages: list[str] = []
    for line in text.split("\n"):
        returned = re.match(r" *cbret (?:.*? = )?(\w+(\.\w+\().*)", line)
        if returned and returned[2] not in verdict.note and messages[-1].strip() == f"cb {returned[1]}":
            messages.pop()
        else:
            messages.append(line)
    used = set(re.findall(r"[\w$]+", "\n".join(messages)))
    return "\n".join([*(line for line in declarations.split("\n") if line.split(":")[0] in used), "", *messages])
