"""The libraries that the conformance runs use."""

import csv
from pathlib import Path

from harness.maven import Artifact


def artifacts() -> list[Artifact]:
    with Path(__file__).with_name("artifacts.tsv").open() as table:
        return [Artifact(*row) for row in list(csv.reader(table, delimiter="\t"))[1:]]
