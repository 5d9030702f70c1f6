"""The language server on andstatus.dex, while one method after another gets another constant."""

import hashlib
import json
import random
import re
import statistics
import subprocess
import zlib
from pathlib import Path

from bench.editor import milliseconds
from bench.measure import Options, print_header, print_row
from harness.corpus import corpus_file
from harness.lsp_client import Client

# A `const/16` of the app's own code, by its offset in the file.
CLASS_OR_CONSTANT = re.compile(r"Class descriptor +: '(\S+)'|^([0-9a-f]+): 13\w\w \w+ +\|", re.MULTILINE)


def offsets_of_constants(dex: Path) -> list[int]:
    listing = subprocess.run(["dexdump", "-d", dex], capture_output=True, check=True).stdout.decode(errors="replace")
    offsets, owner = [], ""
    for descriptor, offset in CLASS_OR_CONSTANT.findall(listing):
        owner = descriptor or owner
        if offset and owner.startswith("Lorg/andstatus/"):
            offsets.append(int(offset, 16) + 2)
    return offsets


def seal(dex: bytearray) -> None:
    dex[12:32] = hashlib.sha1(dex[32:]).digest()
    dex[8:12] = zlib.adler32(dex[12:]).to_bytes(4, "little")


def run(options: Options) -> None:
    original = corpus_file("andstatus.dex")
    dex = bytearray(original.read_bytes())
    app = options.work / original.name
    app.write_bytes(dex)
    (options.work / "hindsight.toml").write_text(f"app = [{json.dumps(app.name)}]\n")
    client = Client()
    try:
        client.initialize(options.work)
        totals = client.settle()
        times, shares = [], []
        for offset in random.Random(1).sample(offsets_of_constants(original), 2 * options.repeats):
            dex[offset] ^= 1
            seal(dex)
            app.write_bytes(dex)
            times.append(milliseconds(client.settle))
            before, totals = totals, client.settle()
            reused, computed = (totals[key] - before[key] for key in ("nodesReused", "nodesComputed"))
            shares.append(100 * reused / (reused + computed))
    finally:
        client.shut_down()
    print_header("After a rebuild", "Samples", "Median", "Worst")
    print_row("Milliseconds until every verdict is current", len(times), statistics.median(times), max(times))
    print_row("Nodes reused, %", len(shares), statistics.median(shares), min(shares))
