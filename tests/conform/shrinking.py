"""Makes a rejected run shorter while it breaks the same rule."""

import re
from pathlib import Path

from conform.device import Device, Run
from conform.replay import Verdict, replay


def shrink(run: Run, verdict: Verdict, device: Device, specs: Path) -> tuple[Run, Verdict]:
    """Leaves out ever fewer steps at a time, then quietens the callbacks of the others. The first step stays."""

    def keep_if_rejected(seeds: tuple[int, ...]) -> None:
        nonlocal run, verdict
        candidate = Run(run.scenario, seeds)
        # Too few steps may leave a history without a message, which `hindsight replay` refuses.
        histories = [history for history in device.perform(candidate) if re.search(r"^ *c[bi] ", history, re.M)]
        for each in replay(histories, specs) if histories else []:
            if each.broken == verdict.broken:
                run, verdict = candidate, each
                return

    for size in (8, 3, 1):
        for start in reversed(range(1, len(run.seeds), size)):
            keep_if_rejected(run.seeds[:start] + run.seeds[start + size :])
    for at in range(len(run.seeds)):
        keep_if_rejected((*run.seeds[:at], -abs(run.seeds[at]), *run.seeds[at + 1 :]))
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
