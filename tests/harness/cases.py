"""The small apps of tests/acceptance/cases, whose notation docs/development.md describes."""

import functools
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import kotlin2
from harness.binary import ROOT
from harness.compilers import (
    KOTLIN_STDLIB,
    cached_jar,
    compile_java,
    compile_kotlin,
    dex,
    framework_jar,
    java_jar,
    stand_ins,
    write_sources,
)

CASES = ROOT / "tests" / "acceptance" / "cases"
KINDS = ("bug", "fix")
MODERN = CASES / "modern"


@functools.cache
def modern_libraries() -> list[Path]:
    """The stand-ins of the group `modern`, in Java and in Kotlin, and Kotlin 2's own libraries."""
    sources = stand_ins(*sorted(MODERN.glob("*.txt")))
    java = java_jar({name: text for name, text in sources.items() if not name.startswith("kotlin/")})
    kotlin = {path.name: path.read_text() for path in sorted((MODERN / "framework").glob("*.kt"))}
    jar = cached_jar([str(java), *kotlin.values()], lambda classes: kotlin2.compile_sources(kotlin, classes, [java]))
    return [java, jar, *kotlin2.runtime()]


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
    def is_modern(self) -> bool:
        return self.source.parent == MODERN

    @property
    def package(self) -> str:
        """kotlinc is slow to start, so one run takes both variants, in different packages."""
        if not self.is_kotlin:
            return "demo"
        return f"demo.{self.kind}.{self.source.stem.lower()}" if self.is_modern else f"demo.{self.kind}"

    @property
    def path(self) -> Path:
        """Under the source root."""
        return Path(*self.package.split("."), self.source.name)

    def text(self) -> str:
        """The source with the other variant's lines blanked, so that line numbers agree."""
        other = "//+" if self.kind == "bug" else "//-"
        lines = re.sub(r"package demo[\w.]*", f"package {self.package}", self.source.read_text(), count=1).splitlines()
        return "".join("\n" if line.endswith(other) else line + "\n" for line in lines)

    def libraries(self) -> list[Path]:
        if self.is_modern:
            return modern_libraries()
        return [KOTLIN_STDLIB, framework_jar()] if self.is_kotlin else [framework_jar()]

    def options(self) -> list[str | Path]:
        """What `hindsight verify` takes beside the app."""
        options: list[str | Path] = ["--package", "demo"]
        for jar in self.libraries():
            options += ["--framework", jar]
        if self.source.parent.name not in ("library", "kotlin", "modern", "soundness"):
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
    batches: dict[Path, list[Case]] = {}
    for case in cases:
        batches.setdefault(compiler_output(case, work), []).append(case)
    for output, batch in batches.items():
        sources = {str(case.path): case.text() for case in batch}
        if not batch[0].is_kotlin:
            compile_java(sources, output, libraries=batch[0].libraries())
        elif batch[0].is_modern:
            kotlin2.compile_sources(sources, output, modern_libraries())
        else:
            compile_kotlin(sources, output)

    apps = {case: pick_classes(case, work) for case in cases}
    if not as_dex:
        return apps
    dex({classes: classes.with_suffix(".dex") for classes in apps.values()})
    return {case: classes.with_suffix(".dex") for case, classes in apps.items()}


def compiler_output(case: Case, work: Path) -> Path:
    """The cases that share one are compiled in one run."""
    root = work / "modern" if case.is_modern else work
    return root / "kotlin" if case.is_kotlin else root / case.kind / "java"


def pick_classes(case: Case, work: Path) -> Path:
    """A case is one class and those nested in it, or all of a package of its own."""
    compiled = compiler_output(case, work)
    app = work / case.kind / f"{case.source.parent.name}-{case.source.stem}"
    (app / case.path.parent).mkdir(parents=True, exist_ok=True)
    for path in (compiled / case.path.parent).glob("*.class"):
        if path.stem.split("$")[0] == case.source.stem or (case.is_modern and case.is_kotlin):
            shutil.copy(path, app / case.path.parent)
    return app
