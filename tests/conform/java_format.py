"""Runs google-java-format with the given arguments, for `./dev lint` and `./dev format`."""

import os
import subprocess
import sys

from conform.artifacts import artifacts
from harness.maven import Artifact, fetch

FORMATTER = Artifact(
    "com.google.googlejavaformat",
    "google-java-format",
    "1.24.0",
    "jar",
    "9a4e0b9f4ec4d71a8a1d3641fd481118100fda2eeab712dbdfd4b2a06e9de4ce",
)
COMPILER_PACKAGES = ("api", "code", "file", "parser", "tree", "util")


def main(arguments: list[str]) -> int:
    jars = [FORMATTER, *(each for each in artifacts() if each.group == "com.google.guava")]
    class_path = os.pathsep.join(str(fetch(jars) / each.file) for each in jars)
    exports = [f"--add-exports=jdk.compiler/com.sun.tools.javac.{name}=ALL-UNNAMED" for name in COMPILER_PACKAGES]
    java = ["java", "-XX:TieredStopAtLevel=1", *exports, "-classpath", class_path]
    return subprocess.run([*java, "com.google.googlejavaformat.java.Main", *arguments], check=False).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
