"""Builds the fuzz targets with ASan and UBSan, and runs each: briefly from a fixed seed, or for --seconds."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from bytecode import builders
from harness import ROOT
from harness.compilers import javac, run_compiler, run_tool

SANITIZERS = "-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"


def contents(folder: Path, pattern: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(folder.rglob(pattern))]


def dex_seeds() -> list[bytes]:
    return [builders.sample_dex().read_bytes(), builders.shrunk_dex().read_bytes()]


def class_file_seeds() -> list[bytes]:
    modern = {"Modern.java": (ROOT / "tests/jvm/programs/Modern.java").read_text()}
    folders = builders.shop_classes(), run_compiler(
        javac("-g", "--release", "17", "--enable-preview"), modern, builders.fresh("classes")
    )
    return [seed for folder in folders for seed in contents(folder, "*.class")]


def resource_seeds() -> Iterator[bytes]:
    for in_bundle, entries in enumerate([builders.linked_resources(), builders.linked_resources("--proto-format")]):
        for name, content in entries.items():
            role = 0 if name == "AndroidManifest.xml" else 2 if name.endswith(".xml") else 4
            yield bytes([role | in_bundle]) + content


def mapping_seeds() -> list[bytes]:
    return [builders.shrunk_dex().read_bytes() + (builders.FIXTURES / "mapping.txt").read_bytes()]


def rule_seeds() -> list[bytes]:
    return contents(ROOT / "tests/acceptance", "*.cbcftl") + contents(ROOT / "specs", "*.cbcftl")


def framing_seeds() -> list[bytes]:
    bodies = [b'{"jsonrpc":"2.0","id":1,"method":"shutdown"}', b"", b" " * 300]
    frames = [b"Content-Length: %d\r\nContent-Type: text/plain\r\n\r\n%s" % (len(body), body) for body in bodies]
    return [*frames, b"".join(reversed(frames))]


def stack_trace_seeds() -> list[bytes]:
    return contents(ROOT / "tests/cli/traces", "*.txt")


@dataclass(frozen=True)
class Target:
    seeds: Callable[[], Iterable[bytes]]
    brief_runs: int
    longest_input: int = 16384


TARGETS = {
    "dex": Target(dex_seeds, 3000),
    "class_file": Target(class_file_seeds, 10000),
    "resources": Target(resource_seeds, 20000),
    "mapping": Target(mapping_seeds, 5000),
    "rules": Target(rule_seeds, 500, longest_input=2048),
    "framing": Target(framing_seeds, 10000),
    "stack_trace": Target(stack_trace_seeds, 1000, longest_input=4096),
}


def build(folder: Path, names: list[str], jobs: int, is_brief: bool) -> None:
    # Optimising takes longer than a brief run does.
    options = {
        "HINDSIGHT_FUZZ": "ON",
        "CMAKE_CXX_COMPILER": "clang++-19",
        "CMAKE_BUILD_TYPE": "Fuzz",
        "CMAKE_CXX_FLAGS": f"-O{0 if is_brief else 1} -gline-tables-only {SANITIZERS}",
        "CMAKE_UNITY_BUILD": "ON",
        "CMAKE_UNITY_BUILD_BATCH_SIZE": "0",
    }
    run_tool(
        ["cmake", "-S", ROOT, "-B", folder, "-G", "Ninja", *(f"-D{key}={value}" for key, value in options.items())]
    )
    run_tool(["cmake", "--build", folder, "--parallel", str(jobs), "--target", *(f"fuzz_{name}" for name in names)])


def fuzz(folder: Path, name: str, seeds: list[bytes], seconds: int | None) -> bool:
    """Whether nothing was found. An input that fails is left in `folder`."""
    target = TARGETS[name]
    length = [f"-max_total_time={seconds}"] if seconds else ["-seed=1", f"-runs={target.brief_runs}"]
    limits = [f"-max_len={target.longest_input}", "-timeout=30", "-rss_limit_mb=2048", "-malloc_limit_mb=512"]
    with tempfile.TemporaryDirectory() as corpus:
        for index, seed in enumerate(seeds):
            Path(corpus, str(index)).write_bytes(seed)
        command = [f"{folder}/tests/fuzz/fuzz_{name}", *length, *limits, f"-artifact_prefix={folder}/{name}-", corpus]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    without_progress = re.sub(r"(?m)^#\d+\t.*\n", "", done.stderr)
    print(f"{name}:", *re.findall(r"Done \d+ runs.*", done.stderr) or [without_progress], flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"{', '.join(TARGETS)}; default: all")
    parser.add_argument("--seconds", type=int, help="for each target, from a random seed")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--build-dir", type=Path, default=ROOT / "build/fuzz")
    options = parser.parse_args()
    names = options.targets or list(TARGETS)
    if unknown := set(names) - set(TARGETS):
        parser.error(f"no such target: {', '.join(sorted(unknown))}")
    build(options.build_dir, names, options.jobs, is_brief=not options.seconds)
    seeds = {name: list(TARGETS[name].seeds()) for name in names}
    with ThreadPoolExecutor(options.jobs) as pool:
        passed = list(pool.map(lambda name: fuzz(options.build_dir, name, seeds[name], options.seconds), names))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
