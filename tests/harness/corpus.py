"""The real open-source apps of corpus.tsv, fetched by package and checksum. `python3 -m harness.corpus FOLDER`."""

import csv
import hashlib
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from harness import maven
from harness.cache import cached
from harness.packages import package_files


@dataclass(frozen=True)
class CorpusApp:
    file: str
    use: str  # "app" is verified; "format" only exercises the readers
    package: str
    classes: int
    methods_with_code: int
    source: str
    path: str
    sha256: str

    def _download(self) -> Path:
        kind, _, coordinates = self.source.partition(":")
        if kind != "maven":
            return package_files(self.source, [app.path for app in corpus() if app.source == self.source]) / self.path
        group, name, version = coordinates.split(":")
        return maven.fetch([maven.Artifact(group, name, version, "aar", self.sha256)]) / self.path

    def fetch(self) -> Path:
        def check_and_copy(folder: Path) -> None:
            contents = self._download().read_bytes()
            if hashlib.sha256(contents).hexdigest() != self.sha256:
                raise ValueError(f"{self.file} from {self.source} does not have the checksum in corpus.tsv")
            (folder / self.file).write_bytes(contents)

        return cached("corpus", [self.file, self.sha256], check_and_copy) / self.file


def corpus() -> list[CorpusApp]:
    with Path(__file__).with_name("corpus.tsv").open() as table:
        rows = list(csv.reader(table, delimiter="\t"))[1:]
    return [
        CorpusApp(file, use, package, int(classes), int(methods), source, path, sha256)
        for file, use, package, classes, methods, source, path, sha256 in rows
    ]


def corpus_file(name: str) -> Path:
    return next(app for app in corpus() if app.file == name).fetch()


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for app in corpus():
        print(shutil.copy(app.fetch(), folder))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
