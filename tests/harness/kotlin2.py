"""Kotlin 2 with kotlinx.coroutines and Compose, from conda-forge and Maven Central.

Debian's own compiler is Kotlin 1.3.
"""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from harness.cache import cached
from harness.compilers import QUICK_JVM, Sources, run_compiler
from harness.maven import Artifact, fetch

VERSION = "2.3.20"
COMPOSE_SHA256 = "76e3250547b9ca3cb1a49c272933b25cb3bccbc9ba12775dd6161a63d9aa7cf1"
COMPOSE = Artifact("org.jetbrains.compose.runtime", "runtime-desktop", "1.7.3", "jar", COMPOSE_SHA256)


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
    own = [home() / "lib" / f"{name}.jar" for name in ("kotlin-stdlib", "kotlinx-coroutines-core-jvm")]
    return [*own, fetch([COMPOSE]) / COMPOSE.file]


def compile_sources(sources: Sources, output: Path, libraries: Sequence[Path]) -> Path:
    """Each call that is not cached takes ten seconds or more, so pass all the sources at once."""
    command = [str(home() / "bin" / "kotlinc"), *(f"-J{flag}" for flag in QUICK_JVM), "-J-Xmx1g", "-nowarn"]
    command += ["-no-stdlib", "-module-name", output.name, "-cp", os.pathsep.join(map(str, [*libraries, *runtime()]))]
    command.append(f"-Xplugin={home() / 'lib' / 'compose-compiler-plugin.jar'}")
    return run_compiler(command, sources, output)
