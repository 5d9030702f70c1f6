"""Builds the test app, its driver and the recorder, and gives the command that runs them under Robolectric."""

import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

from conform.artifacts import artifacts
from harness.binary import ROOT
from harness.cache import cached
from harness.maven import Artifact, fetch

HERE = Path(__file__).parent
RECORDER = ROOT / "server" / "recorder"
PLATFORM = "android-all-instrumented"
# Robolectric takes the app to be compiled against the latest platform that it knows.
COMPILE_PLATFORM = "15-robolectric-12650502-i7"
API_LEVELS = (29, 34)

# The app's package that is copied, the package of the copy, and what is replaced in it.
COPIES = (
    ("androidx", "platform", {r"androidx\.(fragment|loader)\.app": "android.app", r"androidx\.loader": "android"}),
    ("rx3", "rx2", {r"reactivex\.rxjava3(\.core)?": "reactivex"}),
)
# The app uses deprecated methods on purpose, and the platform's classes have annotations that it does not ship.
LINT = ("-Xlint:all,-deprecation,-removal,-classfile", "-Werror", "-XDsuppressNotes")


def contents(*paths: Path) -> list[bytes]:
    files = sorted(file for path in paths for file in [path, *path.rglob("*")] if file.is_file())
    return [part for file in files for part in (file.name.encode(), file.read_bytes())]


def recorder() -> Path:
    def build(folder: Path) -> None:
        subprocess.run([RECORDER / "build", folder / "hindsight-recorder.jar"], check=True)

    return cached("recorder", contents(RECORDER), build) / "hindsight-recorder.jar"


def newest_platform(wanted: list[Artifact]) -> Path:
    return max(fetch(wanted) / each.file for each in wanted if each.name == PLATFORM)


def run_quietly(command: list[str | Path]) -> None:
    """aapt2 warns of how the platform's jar is packed."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{command[0]} failed:\n{done.stderr}")


def compiled(resources: Path, archive: Path) -> Path:
    subprocess.run(["aapt2", "compile", "--no-crunch", "--dir", resources, "-o", archive], check=True)
    return archive


def libraries(wanted: list[Artifact]) -> Path:
    """The classes of each AAR in jars/, and the app's resources linked with theirs: app.apk, and R classes in r/."""

    def unpack_and_link(folder: Path) -> None:
        overlays: list[str | Path] = []
        packages = set()
        (folder / "jars").mkdir()
        (folder / "sources").mkdir()
        for each in (each for each in wanted if each.packaging == "aar"):
            unpacked = folder / "unpacked" / each.file
            with zipfile.ZipFile(fetch(wanted) / each.file) as archive:
                archive.extractall(unpacked)
            (unpacked / "classes.jar").rename(folder / "jars" / f"{each.file}.jar")
            if any((unpacked / "res").rglob("*.xml")):
                overlays += ["-R", compiled(unpacked / "res", unpacked / "res.zip")]
                packages.update(re.findall(r'package="(.*?)"', (unpacked / "AndroidManifest.xml").read_text()))
        link: list[str | Path] = [
            "aapt2",
            "link",
            "--auto-add-overlay",
            "--no-version-vectors",
            "-o",
            folder / "app.apk",
        ]
        link += [
            "--manifest",
            HERE / "AndroidManifest.xml",
            "-I",
            newest_platform(wanted),
            "--java",
            folder / "sources",
        ]
        link += ["--extra-packages", ":".join(sorted(packages)), compiled(HERE / "res", folder / "res.zip"), *overlays]
        run_quietly(link)
        subprocess.run(["javac", "-d", folder / "r", *(folder / "sources").rglob("*.java")], check=True)
        shutil.rmtree(folder / "unpacked")
        shutil.rmtree(folder / "sources")

    inputs: list[str | bytes] = [
        *(each.sha256 for each in wanted),
        *contents(HERE / "res", HERE / "AndroidManifest.xml"),
    ]
    return cached("conform-libraries", inputs, unpack_and_link)


def write_copies(folder: Path) -> None:
    app = HERE / "java" / "conform" / "app"
    for original, copy, replacements in COPIES:
        (folder / copy).mkdir(parents=True)
        for source in (app / original).iterdir():
            text = source.read_text().replace(f"conform.app.{original}", f"conform.app.{copy}")
            for pattern, replacement in replacements.items():
                text = re.sub(pattern, replacement, text)
            if not (app / copy / source.name).exists():
                (folder / copy / source.name).write_text(text)


def command(api_level: int) -> list[str]:
    wanted = artifacts()
    fetched, linked = fetch(wanted), libraries(wanted)
    jars = [fetched / each.file for each in wanted if each.packaging == "jar" and each.name != PLATFORM]
    path = [recorder(), linked / "r", *sorted((linked / "jars").iterdir()), *jars, newest_platform(wanted)]
    class_path = os.pathsep.join(map(str, path))

    def compile_app(folder: Path) -> None:
        write_copies(folder / "copies")
        sources = [*(HERE / "java").rglob("*.java"), *(folder / "copies").rglob("*.java")]
        stubs: list[str | Path] = ["-sourcepath", HERE / "stubs", "-Xprefer:source", "-implicit:none", "-proc:none"]
        subprocess.run(["javac", *LINT, *stubs, "-classpath", class_path, "-d", folder, *sources], check=True)
        shutil.copytree(HERE / "services", folder / "META-INF" / "services")
        platforms = {each.version: fetched / each.file for each in wanted if each.name == PLATFORM}
        platforms[COMPILE_PLATFORM] = newest_platform(wanted)
        (folder / "robolectric-deps.properties").write_text(
            "".join(f"org.robolectric\\:{PLATFORM}\\:{version}={jar}\n" for version, jar in platforms.items())
        )
        settings = folder / "com" / "android" / "tools" / "test_config.properties"
        settings.parent.mkdir(parents=True)
        settings.write_text(
            f"android_merged_manifest={HERE / 'AndroidManifest.xml'}\nandroid_resource_apk={linked / 'app.apk'}\n"
        )

    classes = cached(
        "conform-app", [class_path, *contents(HERE / "java", HERE / "services", Path(__file__))], compile_app
    )
    return [
        *("java", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=512m", "-Xmx3g"),
        f"-javaagent:{recorder()}=conform.app,-conform.driver,-java.util.List,-java.util.ArrayList",
        f"-Drobolectric-deps.properties={classes / 'robolectric-deps.properties'}",
        f"-Drobolectric.enabledSdks={api_level}",
        *("-classpath", f"{classes}{os.pathsep}{class_path}", "org.junit.runner.JUnitCore", "conform.driver.Main"),
    ]
