"""The small apps of tests/acceptance/cases, whose notation docs/development.md describes."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.binary import ROOT
from harness.compilers import KOTLIN_STDLIB, compile_java, compile_kotlin, dex, framework_jar, write_sources

CASES = ROOT / "tests" / "acceptance" / "cases"
KINDS = ("bug", "fix")


@dataclass(frozen=True)
class Case:
    """One variant of a source file. A file that expects nothing of a fix has only the `bug` variant."""

    source: Path
    kind: str

    @property
    def label(self) -> str:
        suffix = f":{self.kind}" if has_fix(self.source) else ""
        return f"{self.source.parent.name}/{self.source.stem}{suffix}"

    @property
    def is_kotlin(self) -> bool:
        return self.source.suffix == ".kt"

    @property
    def package(self) -> str:
        """kotlinc is slow to start, so one run takes both variants, in different packages."""
        return f"demo.{self.kind}" if self.is_kotlin else "demo"

    @property
    def path(self) -> Path:
        """Under the source root."""
        return Path(*self.package.split("."), self.source.name)

    def text(self) -> str:
        """The source with the other variant's lines blanked, so that line numbers agree."""
        other = "//+" if self.kind == "bug" else "//-"
        lines = self.source.read_text().replace("package demo", f"package {self.package}", 1).splitlines()
        return "".join("\n" if line.endswith(other) else line + "\n" for line in lines)

    def options(self) -> list[str | Path]:
        """What `hindsight verify` takes beside the app."""
        options: list[str | Path] = ["--package", "demo"]
        for jar in [KOTLIN_STDLIB, framework_jar()] if self.is_kotlin else [framework_jar()]:
            options += ["--framework", jar]
        if self.source.parent.name not in ("library", "kotlin", "soundness"):
            options.append("--no-default-specs")
        if (spec := self.source.with_suffix(".cbcftl")).exists():
            options += ["--spec", spec]
        return [*options, *" ".join(re.findall(r"^//! (.*)", self.text(), flags=re.M)).split()]


def has_fix(source: Path) -> bool:
    return "fix=" in source.read_text()


def all_cases() -> list[Case]:
    sources = sorted(path for path in CASES.glob("*/*") if path.suffix in (".java", ".kt"))
    return [Case(source, kind) for source in sources for kind in KINDS if kind == "bug" or has_fix(source)]


def find_case(label: str) -> Case:
    """Such as `paper/Finish:bug` or `semantics/Guards`."""
    return {case.label: case for case in all_cases()}[label]


def build_cases(cases: Sequence[Case], work: Path, *, as_dex: bool = False) -> dict[Case, Path]:
    """The app of each case, under `work`. Their sources are left under the root `work/KIND/src`."""
    for case in cases:
        write_sources({str(case.path): case.text()}, work / case.kind / "src")
    if kotlin := {str(case.path): case.text() for case in cases if case.is_kotlin}:
        compile_kotlin(kotlin, work / "kotlin")
    for kind in KINDS:
        if java := {str(case.path): case.text() for case in cases if case.kind == kind and not case.is_kotlin}:
            compile_java(java, work / kind / "java")

    apps = {case: pick_classes(case, work) for case in cases}
    if not as_dex:
        return apps
    dex({classes: classes.with_suffix(".dex") for classes in apps.values()})
    return {case: classes.with_suffix(".dex") for case, classes in apps.items()}


def pick_classes(case: Case, work: Path) -> Path:
    """A case is one class and those nested in it."""
    compiled = work / "kotlin" if case.is_kotlin else work / case.kind / "java"
    app = work / case.kind / f"{case.source.parent.name}-{case.source.stem}"
    (app / case.path.parent).mkdir(parents=True, exist_ok=True)
    for path in (compiled / case.path.parent).glob("*.class"):
        if path.stem.split("$")[0] == case.source.stem:
            shutil.copy(path, app / case.path.parent)
    return app
