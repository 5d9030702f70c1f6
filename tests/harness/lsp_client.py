"""A small language client, for the protocol tests and the latency benchmark."""

import json
import queue
import re
import socket
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any
from urllib.parse import unquote, urlparse

from harness.binary import UNDER_WINE, hindsight_binary, isolated_environment

Json = Any

# Only a server that hangs gets near this.
PATIENCE_SECONDS = 240

CAPABILITIES = {
    "window": {"workDoneProgress": True, "showDocument": {"support": True}},
    "workspace": {
        "applyEdit": True,
        "codeLens": {"refreshSupport": True},
        "workspaceEdit": {"documentChanges": True, "resourceOperations": ["create"]},
    },
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "publishDiagnostics": {"relatedInformation": True},
        "rename": {"prepareSupport": True},
        "signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": True}}},
    },
}


class ResponseError(Exception):
    def __init__(self, error: Json) -> None:
        super().__init__(error["message"])
        self.code: int = error["code"]


def path_of(uri: str) -> Path:
    return Path(unquote(urlparse(uri).path))


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def with_drive(body: bytes) -> bytes:
    """Under Wine, URIs go out as VS Code writes them on Windows."""
    return body.replace(b"file:///", b"file:///z%3A/") if UNDER_WINE else body


def without_drive(body: bytes) -> bytes:
    return re.sub(rb"file:///(z%3A|Z:)/", b"file:///", body) if UNDER_WINE else body


def utf16_position(text: str, offset: int) -> Json:
    before = text[:offset]
    return {"line": before.count("\n"), "character": len(before.rpartition("\n")[2].encode("utf-16-le")) // 2}


def offset_of(text: str, position: Json) -> int:
    lines = text.splitlines(keepends=True) + [""]
    column = lines[position["line"]].encode("utf-16-le")[: 2 * position["character"]].decode("utf-16-le")
    return sum(map(len, lines[: position["line"]])) + len(column)


def span_of(text: str, span: Json) -> tuple[int, int]:
    return offset_of(text, span["start"]), offset_of(text, span["end"])


def edited(text: str, edits: list[Json]) -> str:
    spans = [(*span_of(text, edit["range"]), index) for index, edit in enumerate(edits)]
    for start, end, index in sorted(spans, reverse=True):
        text = text[:start] + edits[index]["newText"] + text[end:]
    return text


class Client:
    """Starts a server. Its messages are taken in only while the caller waits for one, so nothing changes unseen."""

    def __init__(self, *options: str, tcp: bool = False) -> None:
        self.process = subprocess.Popen(
            [hindsight_binary(), "lsp", *(["--port", "0"] if tcp else ["--stdio"]), *options],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE if tcp else None,
            env=isolated_environment(),
        )
        assert self.process.stdin and self.process.stdout
        self._input: IO[bytes] = self.process.stdout
        self._output: IO[bytes] = self.process.stdin
        self._socket = self._connect() if tcp else None

        self.messages: list[Json] = []
        self.diagnostics: dict[Path, list[Json]] = {}
        self.texts: dict[Path, str] = {}
        self.versions: dict[Path, int] = {}
        # How to answer the server's requests, by method. Any other gets null.
        self.answers: dict[str, Callable[[Json], Json]] = {}
        self._requests = 0
        self._arrivals: queue.SimpleQueue[Json] = queue.SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _connect(self) -> socket.socket:
        assert self.process.stderr
        self.announcement = self.process.stderr.readline().decode().strip()
        connection = socket.create_connection(("127.0.0.1", int(self.announcement.rpartition(":")[2])))
        self._input, self._output = connection.makefile("rb"), connection.makefile("wb")
        return connection

    def _read(self) -> None:
        while header := self._input.readline():
            self._input.readline()
            self._arrivals.put(json.loads(without_drive(self._input.read(int(header.partition(b":")[2])))))
        self._arrivals.put(None)

    def write(self, data: bytes) -> None:
        self._output.write(data)
        self._output.flush()

    def _send(self, **message: Json) -> None:
        self.write(frame(with_drive(json.dumps({"jsonrpc": "2.0", **message}, ensure_ascii=False).encode())))

    def notify(self, method: str, params: Json = None) -> None:
        self._send(method=method, params=params or {})

    def start_request(self, method: str, params: Json = None) -> int:
        self._requests += 1
        self._send(id=self._requests, method=method, params=params or {})
        return self._requests

    def result_of(self, request: int) -> Json:
        response = self.wait_for(lambda message: "method" not in message and message["id"] == request)
        if "error" in response:
            raise ResponseError(response["error"])
        return response["result"]

    def request(self, method: str, params: Json = None) -> Json:
        return self.result_of(self.start_request(method, params))

    def wait_for(self, wanted: Callable[[Json], object]) -> Json:
        """The next message that is wanted."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while (message := self._arrivals.get(timeout=max(0, deadline - time.monotonic()))) is not None:
            self.messages.append(message)
            if message.get("method") == "textDocument/publishDiagnostics":
                self.diagnostics[path_of(message["params"]["uri"])] = message["params"]["diagnostics"]
            elif "method" in message and "id" in message:
                answer = self.answers.get(message["method"], lambda _: None)
                self._send(id=message["id"], result=answer(message.get("params")))
            if wanted(message):
                return message
        raise EOFError(f"the server went away with status {self.process.wait()}")

    def received(self, method: str) -> list[Json]:
        """The parameters of each such message so far."""
        return [message.get("params") for message in self.messages if message.get("method") == method]

    def initialize(self, *folders: Path, **params: Json) -> Json:
        workspace = [{"uri": folder.as_uri(), "name": folder.name} for folder in folders]
        result = self.request("initialize", {"capabilities": CAPABILITIES, "workspaceFolders": workspace, **params})
        self.notify("initialized")
        return result

    def settle(self) -> Json:
        """Wait until every change so far is verified and published, and return the statistics."""
        return self.request("hindsight/waitUntilIdle")

    def open(self, path: Path, text: str | None = None) -> None:
        self.texts[path] = path.read_text(encoding="utf-8") if text is None else text
        self.versions[path] = 1
        item = {"uri": path.as_uri(), "languageId": path.suffix[1:], "version": 1, "text": self.texts[path]}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def _change(self, path: Path, text: str, change: Json) -> None:
        self.texts[path] = text
        self.versions[path] += 1
        document = {"uri": path.as_uri(), "version": self.versions[path]}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def set_text(self, path: Path, text: str) -> None:
        self._change(path, text, {"text": text})

    def splice(self, path: Path, start: int, end: int, new: str) -> None:
        """An incremental edit, between two offsets in characters."""
        text = self.texts[path]
        span = {"start": utf16_position(text, start), "end": utf16_position(text, end)}
        self._change(path, text[:start] + new + text[end:], {"range": span, "text": new})

    def replace(self, path: Path, old: str, new: str) -> None:
        start = self.texts[path].index(old)
        self.splice(path, start, start + len(old), new)

    def append(self, path: Path, new: str) -> None:
        self.splice(path, len(self.texts[path]), len(self.texts[path]), new)

    def apply(self, edit: Json) -> None:
        """Make a `WorkspaceEdit` in buffers, as an editor does."""
        steps = [step for step in edit.get("documentChanges", []) if "edits" in step]
        changes = {step["textDocument"]["uri"]: step["edits"] for step in steps} | edit.get("changes", {})
        for uri, edits in changes.items():
            path = path_of(uri)
            if path not in self.texts:
                self.open(path, path.read_bytes().decode() if path.exists() else "")
            self.set_text(path, edited(self.texts[path], edits))

    def save_all(self) -> None:
        for path, text in self.texts.items():
            path.write_bytes(text.encode())
            self.notify("textDocument/didSave", {"textDocument": {"uri": path.as_uri()}})

    def close_document(self, path: Path) -> None:
        del self.texts[path]
        self.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def at(self, path: Path, marker: str) -> Json:
        """The parameters of a request at the start of the first `marker` in a file."""
        text = self.texts[path] if path in self.texts else path.read_text(encoding="utf-8")
        return {"textDocument": {"uri": path.as_uri()}, "position": utf16_position(text, text.index(marker))}

    def execute(self, command: Json) -> Json:
        return self.request("workspace/executeCommand", {key: command[key] for key in ("command", "arguments")})

    def hang_up(self) -> None:
        self._output.close()
        if self._socket:
            self._socket.shutdown(socket.SHUT_WR)

    def wait_for_exit(self) -> int:
        try:
            return self.process.wait(PATIENCE_SECONDS)
        finally:
            self.process.kill()
            self._reader.join()
            for end in (self._input, self._output, self._socket, self.process.stdin, self.process.stdout):
                if end:
                    end.close()
            if self.process.stderr:
                self.process.stderr.close()

    def shut_down(self) -> int:
        """End as an editor does, and return the exit status."""
        self.request("shutdown")
        self.notify("exit")
        return self.wait_for_exit()
