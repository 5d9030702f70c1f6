"""Nested callbacks, threads and assumptions, as an editor gets them."""

from fixture import ServerTest, results
from harness.programs import ASSUMING, NESTING, RACING


class RealWitnesses(ServerTest):
    def serve(self, program):
        project = self.project(program.rules)
        project.build(program.source)
        self.source = project.source
        self.client = self.start(project)
        return results(self.client)["draft"]

    def hover(self):
        return self.client.request("textDocument/hover", self.client.at(self.source, "draft.toString"))["contents"][
            "value"
        ]

    def assert_told(self, alarm, pattern):
        """In the diagnostic, the hover and the text for the clipboard. Returns the witness's steps."""
        witness = self.client.request("hindsight/witness", {"id": alarm["id"]})
        related = self.client.diagnostics[self.source][0]["relatedInformation"]
        for text in ("\n".join(line["message"] for line in related), self.hover(), witness["text"]):
            self.assertRegex(text, pattern)
        return witness["steps"]

    def test_a_nested_callback(self):
        pattern = (
            r"setChecked.*\n\d\.   \w+\.onCheckedChanged.*\n     sets `draft`.*\n\d\. \(back in player1\.onResume\)"
        )
        call, inner, returned = self.assert_told(self.serve(NESTING), pattern)[-3:]
        self.assertEqual(
            [(step["kind"], step["depth"]) for step in (call, inner, returned)], [("ci", 1), ("cb", 2), ("cbret", 2)]
        )
        self.assertEqual([action["depth"] for action in returned["actions"]], [1])

    def test_a_race(self):
        pattern = r"\d\. \[thread 1\] \w+\.run\(\).*\n   sets `draft` to null.*\n\d\. \(back in player1\.onResume\)"
        steps = self.assert_told(self.serve(RACING), pattern)
        returns = [step for step in steps if step["kind"] == "cbret"]
        self.assertEqual([steps[step["callback"]]["text"] for step in returns], [step["text"] for step in returns])
        self.assertEqual({step["thread"] for step in steps if step["name"] == "run"}, {1})
        self.assertEqual(steps[-1]["actions"][-1]["thread"], 0)

    def test_a_proof_says_what_it_assumes_as_text(self):
        self.assertIn("No test calls <onDestroy> twice.", " ".join(self.serve(ASSUMING)["assumes"]))
        self.assertRegex(self.hover(), r"This proof assumes:\n\n(- .*\n)*- .*No test calls \\<onDestroy\\> twice")
