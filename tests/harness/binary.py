"""The binary under test."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The binary is a script that starts the build for Windows, to which the file system is the drive Z:.
UNDER_WINE = "HINDSIGHT_UNDER_WINE" in os.environ


def hindsight_binary() -> Path:
    """The one that HINDSIGHT names, or else the one in build/."""
    return Path(os.environ.get("HINDSIGHT", ROOT / "build" / "hindsight")).resolve()


def isolated_environment() -> dict[str, str]:
    """Without the machine's Android SDK, which would change what a run finds."""
    return {name: value for name, value in os.environ.items() if name not in ("ANDROID_HOME", "ANDROID_SDK_ROOT")}


def run_hindsight(
    *arguments: str | Path, cwd: Path | None = None, timeout: float = 300
) -> subprocess.CompletedProcess[str]:
    """Run it to its end, capturing its output. Any exit status is returned."""
    return subprocess.run(
        [hindsight_binary(), *arguments],
        cwd=cwd,
        env=isolated_environment(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
        check=False,
    )
