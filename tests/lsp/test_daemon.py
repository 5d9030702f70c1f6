"""The life cycle, the transports, and input that is not what LSP prescribes."""

import socket
import subprocess
import sys
import unittest

from fixture import ERROR, IMPORTS, PAUSE_RULE, ServerTest, results, verdicts
from harness import run_hindsight
from harness.binary import UNDER_WINE
from harness.lsp_client import ResponseError, frame, path_of

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602


class DaemonTest(ServerTest):
    def assert_fails(self, client, code, method, params=None):
        with self.assertRaises(ResponseError) as raised:
            client.request(method, params)
        self.assertEqual(raised.exception.code, code)

    def test_life_cycle(self):
        client = self.connect()
        self.assert_fails(client, -32002, "hindsight/stats")
        capabilities = client.initialize()["capabilities"]
        self.assertEqual(capabilities["textDocumentSync"]["change"], 2)
        self.assertEqual(capabilities["positionEncoding"], "utf-16")
        self.assert_fails(client, INVALID_REQUEST, "initialize")
        self.assertIsNone(client.request("shutdown"))
        self.assert_fails(client, INVALID_REQUEST, "hindsight/stats")
        client.notify("exit")
        self.assertEqual(client.wait_for_exit(), 0)

    def test_exit_without_shutdown_fails(self):
        client = self.connect()
        client.initialize()
        client.notify("exit")
        self.assertEqual(client.wait_for_exit(), 1)

    def test_root_uri_serves_as_the_folder(self):
        project = self.project()
        client = self.connect()
        client.initialize(rootUri=project.root.as_uri(), workspaceFolders=None)
        self.assertEqual(client.settle()["assertions"], 2)

    def test_exits_and_cleans_up_when_its_input_closes(self):
        project = self.project()
        project.source.unlink()
        client = self.start(project)
        listing = path_of(results(client)["log"]["location"]["uri"])
        self.assertTrue(listing.exists())
        client.hang_up()
        self.assertEqual(client.wait_for_exit(), 1)
        self.assertFalse(listing.exists())

    @unittest.skipIf(UNDER_WINE, "Wine has numbers of its own for processes")
    def test_exits_when_the_clients_process_ends(self):
        with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as editor:
            client = self.connect()
            client.initialize(processId=editor.pid)
        self.assertEqual(client.wait_for_exit(), 1)

    def test_serves_a_loopback_port(self):
        project = self.project()
        client = self.connect(tcp=True)
        self.assertIn("127.0.0.1:", client.announcement)
        client.initialize(project.root)
        client.settle()
        self.assertEqual(verdicts(client, project.source), ["alarm", "refuted"])
        client.hang_up()
        self.assertEqual(client.wait_for_exit(), 1)

    def test_a_port_in_use_is_a_usage_error(self):
        with socket.create_server(("127.0.0.1", 0)) as taken:
            done = run_hindsight("lsp", "--port", str(taken.getsockname()[1]))
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot listen", done.stderr)

    def test_survives_malformed_messages(self):
        client = self.start()
        too_long = 2**26 + 1
        for name, data, code in [
            ("not JSON", frame(b"{oops"), PARSE_ERROR),
            ("not UTF-8", frame(b'"\xff"'), PARSE_ERROR),
            ("empty", frame(b""), PARSE_ERROR),
            ("no length", b"Content-Type: text\r\n\r\n{}", PARSE_ERROR),
            ("negative length", b"Content-Length: -2\r\n\r\n{}", PARSE_ERROR),
            ("length too short", b'Content-Length: 3\r\n\r\n{"id": 1}', PARSE_ERROR),
            ("too deep", frame(b"[" * 100_000 + b"]" * 100_000), PARSE_ERROR),
            ("too long", frame(b" " * too_long), PARSE_ERROR),
            ("no object", frame(b"[1]"), INVALID_REQUEST),
            ("no method", frame(b'{"id": "x", "method": 5}'), INVALID_REQUEST),
        ]:
            with self.subTest(name):
                client.write(data)
                self.assertEqual(client.wait_for(lambda message: "error" in message)["error"]["code"], code)
                self.assertEqual(client.request("hindsight/stats")["assertions"], 0)

    def test_survives_wrong_parameters(self):
        client = self.start(self.project())
        self.assert_fails(client, METHOD_NOT_FOUND, "textDocument/nonsense")
        self.assert_fails(client, INVALID_PARAMS, "textDocument/hover", {"textDocument": 3})
        self.assert_fails(client, INVALID_PARAMS, "hindsight/witness", {"id": 3})
        self.assert_fails(client, INVALID_PARAMS, "workspace/executeCommand", {"command": "nonsense"})
        client.notify("textDocument/didOpen", {"textDocument": {"uri": 1}})
        client.notify("$/nonsense")
        missing = {"textDocument": {"uri": "file:///missing.java"}, "position": {"line": 0, "character": 0}}
        self.assertIsNone(client.request("textDocument/hover", missing))

    def test_a_message_may_arrive_in_pieces_with_further_headers(self):
        client = self.start()
        body = b'{"jsonrpc": "2.0", "id": "piecemeal", "method": "hindsight/stats"}'
        for byte in b"content-length: %d\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n%s" % (len(body), body):
            client.write(bytes([byte]))
        self.assertIn("result", client.wait_for(lambda message: message.get("id") == "piecemeal"))

    def test_several_folders_are_apart_and_can_come_and_go(self):
        first, second = self.project(), self.project(IMPORTS + PAUSE_RULE)
        client = self.start(first)
        folders = [{"uri": project.root.as_uri(), "name": ""} for project in (first, second)]
        client.notify("workspace/didChangeWorkspaceFolders", {"event": {"added": folders[1:], "removed": []}})
        self.assertEqual(client.settle()["assertions"], 4)
        self.assertEqual(verdicts(client, first.source), ["alarm", "refuted"])
        self.assertEqual(verdicts(client, second.source), ["refuted", "alarm"])

        client.notify("workspace/didChangeWorkspaceFolders", {"event": {"added": [], "removed": folders[:1]}})
        self.assertEqual(client.settle()["assertions"], 2)
        self.assertEqual(client.diagnostics[first.source], [])
        self.assertEqual(verdicts(client, second.source), ["refuted", "alarm"])

    def test_checks_a_rule_file_with_no_workspace(self):
        client = self.start()
        file = self.folder() / "unsaved.cbcftl"
        client.open(file, "rule broken")
        client.settle()
        self.assertEqual(client.diagnostics[file][0]["severity"], ERROR)
        client.close_document(file)
        client.settle()
        self.assertEqual(client.diagnostics[file], [])
