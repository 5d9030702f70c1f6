"""Kotlin 2 and kotlinx.coroutines, from conda-forge. Debian's own compiler is Kotlin 1.3."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from harness.cache import cached
from harness.compilers import QUICK_JVM, Sources, run_compiler

VERSION = "2.3.20"


def home() -> Path:
    """The folder that holds bin/kotlinc and lib/: `KOTLIN_HOME`, or one that is installed once."""
    if chosen := os.environ.get("KOTLIN_HOME"):
        return Path(chosen).resolve()

    def install(folder: Path) -> None:
        if not shutil.which("micromamba"):
            raise RuntimeError("these tests need Kotlin 2: set KOTLIN_HOME, or install micromamba")
        with tempfile.TemporaryDirectory() as scratch:
            create = ["micromamba", "create", "-y", "-q", "--no-deps", "-p", f"{scratch}/prefix", "-c", "conda-forge"]
            subprocess.run([*create, f"kotlin={VERSION}"], check=True, stdout=subprocess.DEVNULL)
            shutil.move(Path(scratch, "prefix", "libexec", "kotlin"), folder)

    return cached("kotlin", [VERSION], install) / "kotlin"


def runtime() -> list[Path]:
    return [home() / "lib" / f"{name}.jar" for name in ("kotlin-stdlib", "kotlinx-coroutines-core-jvm")]


def compile_sources(sources: Sources, output: Path, libraries: Sequence[Path]) -> Path:
    """Each call that is not cached takes ten seconds or more, so pass all the sources at once."""
    command = [str(home() / "bin" / "kotlinc"), *(f"-J{flag}" for flag in QUICK_JVM), "-J-Xmx1g", "-nowarn"]
    command += ["-no-stdlib", "-module-name", output.name, "-cp", os.pathsep.join(map(str, [*libraries, *runtime()]))]
    return run_compiler(command, sources, output)
