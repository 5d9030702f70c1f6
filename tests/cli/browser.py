"""Runs a probe against an HTML report in Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

# The report runs no script but its own, so a page beside it reaches in through frames.
PROBE = """<!doctype html>{frames}<pre></pre><script>
onload = () => {{
  const measure = (view, page) => {{ {script} }};
  const found = [...document.querySelectorAll("iframe")].map((one) => measure(one.contentWindow, one.contentDocument));
  document.querySelector("pre").textContent = JSON.stringify(found);
}};
</script>"""

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--allow-file-access-from-files",
    *(["--no-sandbox"] if os.geteuid() == 0 else []),
]


def probe(folder: Path, report: str, script: str, *views: tuple[int, str], anchor: str = "") -> list[Any]:
    """What the body of a function of `view` and `page` returns, for each width in pixels and colour scheme."""
    browser = shutil.which("chromium")
    if browser is None:
        raise RuntimeError("chromium is not on PATH")
    frames = "".join(
        f'<iframe src="report.html{anchor}" width="{width}" height="900" style="color-scheme: {scheme}"></iframe>'
        for width, scheme in views or [(1280, "light")]
    )
    (folder / "report.html").write_text(report, encoding="utf-8")
    (folder / "probe.html").write_text(PROBE.format(frames=frames, script=script), encoding="utf-8")
    command = [browser, *FLAGS, f"--user-data-dir={folder / 'profile'}", "--dump-dom", (folder / "probe.html").as_uri()]
    page = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    return list(json.loads(html.unescape(re.findall(r"(?s)<pre>(.*?)</pre>", page)[0])))
