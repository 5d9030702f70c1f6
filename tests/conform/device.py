"""One JVM that performs runs on one version of Android."""

import random
import re
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from conform import app

# Each scenario's share of the runs. One with windows takes twenty times as long as one without.
SCENARIOS = {
    "androidx-fragments": 5,
    "platform-fragments": 4,
    "activities": 4,
    "tasks": 10,
    "services": 6,
    "rxjava": 6,
    "devices": 2,
    "animators": 1,
    "leanback": 1,
    "providers": 1,
}
STEPS = 30


@dataclass(frozen=True)
class Run:
    scenario: str
    seeds: tuple[int, ...]

    @staticmethod
    def numbered(number: int, scenarios: list[str]) -> "Run":
        turns = [name for name in scenarios for _ in range(SCENARIOS[name])]
        chance = random.Random(number)
        return Run(turns[number % len(turns)], tuple(chance.randrange(1, 10**9) for _ in range(STEPS)))


class Device:
    def __init__(self, api_level: int, scratch: Path) -> None:
        self.api_level = api_level
        self.scratch = scratch
        self.crashes: Counter[str] = Counter()
        self.shadows: set[str] = set()
        self.process = subprocess.Popen(
            app.command(api_level), stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )

    def perform(self, run: Run) -> list[str]:
        """Its history, then one for each call that threw."""
        assert self.process.stdin and self.process.stdout
        print(run.scenario, ",".join(map(str, run.seeds)), self.scratch / "run.txt", sep="\t", file=self.process.stdin)
        self.process.stdin.flush()
        output = []
        for line in self.process.stdout:
            match line.rstrip("\n").split("\t"):
                case ["conform", "done", _]:
                    files = sorted(self.scratch.glob("run*.txt"), key=lambda file: (len(file.name), file.name))
                    return [file.read_text() for file in files]
                case ["conform", "crash", *cause]:
                    self.crashes[re.sub(r"\{.*\}|\(.*?\)|@\w+", "", " ".join(cause))] += 1
                case ["conform", "shadow", method]:
                    self.shadows.add(method)
                case ["conform", "staged", caller]:
                    raise RuntimeError(f"{caller} calls the app back, and is not the framework's code")
                case _ if line.strip():
                    output.append(line)
        raise RuntimeError(f"the JVM ended during {run}:\n{''.join(output[-200:])}")

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()
