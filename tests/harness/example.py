"""Build a bundled example as two projects, FOLDER/bug and FOLDER/fix: `python3 -m harness.example NAME FOLDER`."""

import shutil
import sys
import tempfile
from pathlib import Path

from harness.binary import ROOT
from harness.compilers import HERE, compile_java, compile_kotlin, run_tool

EXAMPLES = ROOT / "docs" / "examples"


def sources_under(root: Path, pattern: str) -> dict[str, str]:
    return {str(path.relative_to(root)): path.read_text() for path in root.rglob(pattern)}


def build_example(project: Path, *, fixed: bool, name: str = "ticker") -> Path:
    """Leave the sources, their classes and a hindsight.toml in `project`, and return it."""
    shutil.copytree(EXAMPLES / name, project, dirs_exist_ok=True, ignore=shutil.ignore_patterns("fix.patch"))
    if fixed:
        run_tool(["patch", "--directory", project, "--strip=0", "--input", EXAMPLES / name / "fix.patch"])
    if kotlin := sources_under(project / "src", "*.kt"):
        with tempfile.TemporaryDirectory() as scratch:
            compiled = compile_kotlin(kotlin | sources_under(HERE / "framework" / "coroutines", "*.kt"), Path(scratch))
            shutil.copytree(
                compiled / "demo", project / "classes" / "demo", dirs_exist_ok=True, copy_function=shutil.copy
            )
    else:
        compile_java(sources_under(project / "src", "*.java"), project / "classes")
    return project


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    for kind in ("bug", "fix"):
        build_example(Path(sys.argv[2], kind), fixed=kind == "fix", name=sys.argv[1])
