"""From source text to class files and DEX, against the stand-in framework of framework/*.txt."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from harness.cache import cached
from harness.packages import package_files

HERE = Path(__file__).resolve().parent
QUICK_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]
# Debian's JDK 17, whichever is the machine's default.
JDK = next(Path("/usr/lib/jvm").glob("java-17-openjdk-*"), Path("/usr/lib/jvm/default-java"))
JAVA = [str(JDK / "bin" / "java"), *QUICK_JVM]
JAVA_LIBRARIES = Path("/usr/share/java")
KOTLIN_STDLIB = JAVA_LIBRARIES / "kotlin-stdlib.jar"

# The text of each source file, by its path under the source root, such as `demo/Ticker.java`.
Sources = Mapping[str, str]


def write_sources(sources: Sources, root: Path) -> list[Path]:
    for name, text in sources.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    return [root / name for name in sources]


def run_tool(command: Sequence[str | Path]) -> None:
    done = subprocess.run(
        command, env=os.environ | {"JAVA_HOME": str(JDK)}, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed:\n{done.stdout}{done.stderr}")


def run_compiler(command: Sequence[str], sources: Sources, output: Path) -> Path:
    def make(classes: Path) -> None:
        with tempfile.TemporaryDirectory() as root:
            run_tool([*command, "-d", classes, *write_sources(sources, Path(root))])

    inputs = [*command, *(part for source in sorted(sources.items()) for part in source)]
    shutil.copytree(cached("classes", inputs, make), output, dirs_exist_ok=True, copy_function=shutil.copy)
    return output


def javac(*flags: str) -> list[str]:
    quick = [f"-J{flag}" for flag in QUICK_JVM]
    return [str(JDK / "bin" / "javac"), *quick, "-nowarn", "-proc:none", "-encoding", "UTF-8", *flags]


def stand_ins(*listings: Path) -> dict[str, str]:
    """The Java sources in framework/*.txt and in these listings, whose classes replace those of the same name."""
    sources = {}
    for listing in [*sorted((HERE / "framework").glob("*.txt")), *listings]:
        for unit in re.split(r"^(?=package )", listing.read_text(), flags=re.M)[1:]:
            package, name = re.findall(r"package ([\w.]+);.*?(?:class|interface|enum) (\w+)", unit, flags=re.S)[0]
            sources[f"{package.replace('.', '/')}/{name}.java"] = unit
    return sources


def cached_jar(inputs: Iterable[str], compile_into: Callable[[Path], object]) -> Path:
    def make(folder: Path) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            compile_into(classes := Path(scratch, "framework"))
            Path(shutil.make_archive(str(folder / "framework"), "zip", classes)).rename(folder / "framework.jar")

    return cached("framework", inputs, make) / "framework.jar"


def java_jar(sources: Sources) -> Path:
    return cached_jar(sources.values(), lambda classes: run_compiler(javac("--release", "8"), sources, classes))


def framework_jar() -> Path:
    """Signatures of the few Android and library types that test apps use. Pass it as `--framework`."""
    return java_jar(stand_ins())


def class_path(libraries: Sequence[Path]) -> str:
    return os.pathsep.join(map(str, libraries or [framework_jar()]))


def compile_java(
    sources: Sources, output: Path, *, release: int = 8, debug: bool = True, libraries: Sequence[Path] = ()
) -> Path:
    """Write the class files under `output`, and return it. `libraries` stand in place of `framework_jar`."""
    flags = ["-g" if debug else "-g:none", "--release", str(release), "-cp", class_path(libraries)]
    return run_compiler(javac(*flags), sources, output)


def compile_kotlin(sources: Sources, output: Path) -> Path:
    """As `compile_java`. Each call that is not cached takes several seconds, so pass all the sources at once."""
    command = ["kotlinc", *(f"-J{flag}" for flag in QUICK_JVM), "-J-Xmx1g", "-nowarn", "-cp", str(framework_jar())]
    return run_compiler(command, sources, output)


def desugar(outputs: Mapping[Path, Path]) -> None:
    """Lower lambdas to Java 7. One run of ProGuard takes as many of the folders as have no class name in common."""
    options = "-target 1.7 -dontshrink -dontoptimize -dontobfuscate -dontpreverify -dontwarn -dontnote".split()
    pending = dict(outputs)
    while pending:
        taken: set[Path] = set()
        batch = []
        for classes in list(pending):
            if taken.isdisjoint(names := {path.relative_to(classes) for path in classes.rglob("*.class")}):
                taken |= names
                batch += ["-injars", f'"{classes}"', "-outjars", f'"{pending.pop(classes)}"']
        run_tool([*JAVA, "-jar", JAVA_LIBRARIES / "proguard.jar", *batch, "-libraryjars", framework_jar(), *options])


def dex(outputs: Mapping[Path, Path]) -> None:
    """Turn each folder of Java 8 class files into the DEX file that it maps to. One call for many is much quicker.

    Debian 12 has no d8, so this takes ProGuard and the dx inside the Android Gradle plugin. ProGuard fails on a method
    reference to a class of the JDK.
    """

    def make(folder: Path) -> None:
        builder = "usr/share/java/com.android.tools.build.builder-2.2.2.jar"
        dx = package_files("deb:libgradle-android-plugin-java", [builder]) / builder
        jars = {classes: folder / f"{index}.jar" for index, classes in enumerate(outputs)}
        desugar(jars)
        pairs = [path for jar in jars.values() for path in (jar, jar.with_suffix(".dex"))]
        run_tool([*JAVA, "-cp", f"{dx}:{JAVA_LIBRARIES / 'guava.jar'}", HERE / "Dexer.java", *pairs])

    inputs: list[str | bytes] = [str(framework_jar())]
    for classes in outputs:
        inputs += ["next app", *(path.read_bytes() for path in sorted(classes.rglob("*.class")))]
    made = cached("dex", inputs, make)
    for index, output in enumerate(outputs.values()):
        shutil.copy(made / f"{index}.dex", output)
