"""Judges many histories with one `hindsight replay`, which takes them as the alarms of a JSON report."""

import json
import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from harness.binary import run_hindsight

PLACE = r"^report\.json \(history:(\d+)\)"


@dataclass
class Verdict:
    history: str
    # The rules whose target occurs in it, if it is allowed.
    applied: list[str] = field(default_factory=list)
    # Otherwise the first rule that it breaks, and the line that does.
    broken: str | None = None
    line: int = 0
    note: str = ""
    # What the traits say of it.
    warnings: list[str] = field(default_factory=list)


def replay(histories: list[str], rules: Path) -> list[Verdict]:
    results = [
        {"check": "", "fingerprint": "", "verdict": "alarm", "file": "history", "line": number, "history": [history]}
        for number, history in enumerate(histories, 1)
    ]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "report.json").write_text(json.dumps({"version": 1, "results": results}))
        done = run_hindsight(
            "replay", "report.json", "--no-default-specs", "--spec", rules, cwd=Path(scratch), timeout=3600
        )
    allowed = re.findall(PLACE + r": allowed: (?:.*checked against (.*))?", done.stdout, re.M)
    rejected = re.findall(
        PLACE + r":(\d+):\d+: error: message \d+ breaks the rule `(\w+)`\n.*\n.*\n(.*)", done.stdout, re.M
    )
    if done.returncode not in (0, 1) or len(allowed) + len(rejected) != len(histories):
        raise RuntimeError(f"hindsight replay did not judge each history:\n{done.stderr[-4000:]}")

    verdicts = [Verdict(history) for history in histories]
    for number, names in allowed:
        verdicts[int(number) - 1].applied = re.findall(r"\w+", names)
    for number, line, rule, note in rejected:
        verdicts[int(number) - 1].broken = rule
        verdicts[int(number) - 1].line = int(line)
        verdicts[int(number) - 1].note = note
    for number, warning in re.findall(PLACE + r":\d+:\d+: warning: (.*)", done.stderr, re.M):
        verdicts[int(number) - 1].warnings.append(warning)
    return verdicts
