"""Which verdicts outlive a change of the app's code."""

import shutil

from fixture import IMPORTS, PLAYER, STOP_RULE, ServerTest, line_of, results
from harness import compile_java
from test_busy import chinese_rings

OTHER = """package demo;

public class Other extends android.app.Activity {
  static Player player;
  String name;

  @Override protected void onStart() { name = "other"; }

  @Override public void onLowMemory() { /* more */ }
}
"""
SHARING_PLAYER = PLAYER.replace("private ", "").replace("title = new", "Other.player = this; title = new")


class RebuildTest(ServerTest):
    """`log` has an alarm, and `title` is refuted."""

    def begin(self, rules=IMPORTS + STOP_RULE, **settings):
        self.app = self.project(rules)
        self.app.configure(**settings)
        self.compile(SHARING_PLAYER, OTHER)
        self.client = self.start(self.app)
        self.before = self.client.settle()

    def compile(self, player, other):
        self.app.source.write_text(player, encoding="utf-8")
        built = compile_java({"demo/Player.java": player, "demo/Other.java": other}, self.folder())
        shutil.copytree(built, self.app.classes, dirs_exist_ok=True)

    def rebuild(self, player=SHARING_PLAYER, other=OTHER):
        """The number of verdicts that were kept, and whether there was a search."""
        self.compile(player, other)
        before, self.before = self.before, self.client.settle()
        return self.before["reused"] - before["reused"], self.before["verified"] > before["verified"]

    def hover(self, marker):
        return self.client.request("textDocument/hover", self.client.at(self.app.source, marker))["contents"]["value"]

    def lines(self):
        alarm, proof = self.client.diagnostics[self.app.source]
        steps = [step["location"] for step in alarm["relatedInformation"]]
        return [place["range"]["start"]["line"] for place in (alarm, proof, *steps)]

    def test_moved_lines_start_no_search_and_show_in_the_results(self):
        self.begin()
        lines = self.lines()
        self.assertEqual(self.rebuild("// Two more\n// lines.\n" + SHARING_PLAYER), (2, False))
        self.assertEqual(self.lines(), [line + 2 for line in lines])

    def test_a_kept_proof_can_still_be_explained(self):
        self.begin()
        moved = "\n\n" + SHARING_PLAYER
        self.assertEqual(self.rebuild(moved), (2, False))
        proof = self.client.request("hindsight/proof", {"id": results(self.client)["title"]["id"]})
        self.assertIn(line_of("title = null", moved) + 1, [state["location"]["line"] for state in proof["states"]])
        self.assertIn("never", self.hover("title.append"))
        self.assertIn("States just before this line", self.hover("title = null"))
        on_rule = self.client.request("textDocument/hover", self.client.at(self.app.rules, "stop_while_alive"))
        self.assertIn("after quotienting", on_rule["contents"]["value"])

    def test_an_edit_of_another_class_starts_no_search(self):
        edited = OTHER.replace('"other";', "new StringBuilder().append(getIntent()).toString(); findViewById(1);")
        for bundled in (False, True):
            with self.subTest(bundled=bundled):
                self.begin(default_specs=bundled)
                self.assertEqual(self.rebuild(other=edited), (2, False))

    def test_nodes_count_as_reused_or_as_computed(self):
        self.begin()
        cold = self.before
        self.assertEqual(cold["nodesReused"], 0)
        self.assertGreater(cold["nodesComputed"], 0)
        self.rebuild("\n" + SHARING_PLAYER)
        self.assertEqual((self.before["nodesComputed"], self.before["nodesReused"]), (cold["nodesComputed"],) * 2)
        self.rebuild(SHARING_PLAYER.replace('notes.append("stopped")', "finish()"))
        self.assertGreater(self.before["nodesComputed"], cold["nodesComputed"])
        self.assertIn(self.before["nodesReused"], range(cold["nodesComputed"] + 1, 2 * cold["nodesComputed"]))

    def test_a_search_that_ran_out_is_redone_only_if_it_read_the_changed_code(self):
        self.begin(IMPORTS + STOP_RULE + chinese_rings(), timeout=0.3)
        self.assertEqual(results(self.client)["log"]["verdict"], "unknown")
        self.assertEqual(self.rebuild(other=OTHER.replace('"other"', '"another"')), (2, False))
        self.rebuild(SHARING_PLAYER.replace('log.append("paused");', 'if (log != null) log.append("paused");'))
        self.assertEqual(results(self.client)["log"]["verdict"], "refuted")

    def test_a_proof_outlives_the_renumbering_of_its_lambda_or_class(self):
        lambdas = ("() -> BODY", "new Runnable() { public void run() { BODY; } }")
        rules = "rule posted(r: Runnable): cb r.run() => once ci android.os.Handler.post(r);"
        for function in lambdas:
            with self.subTest(function=function):

                def posting(early, late):
                    post = "new android.os.Handler().post(%s);"
                    first = post % function.replace("BODY", early) if early else ""
                    body = 'name = "x"; ' + post % function.replace("BODY", late)
                    return OTHER.replace('name = "other";', first).replace("/* more */", body)

                self.begin(IMPORTS + STOP_RULE + rules)
                checked = "{ name = null; name = new String(); name.length(); }"
                self.rebuild(other=posting("", checked))
                self.assertEqual(results(self.client)["name"]["verdict"], "refuted")
                self.assertEqual(self.rebuild(other=posting("{ getIntent(); }", checked)), (3, False))

    def test_an_edit_of_one_method_redoes_only_what_passes_through_it(self):
        self.begin()
        self.assertEqual(self.rebuild(SHARING_PLAYER.replace('notes.append("stopped")', "finish()")), (1, True))

    def test_a_new_write_in_code_that_the_proof_never_entered_undoes_it(self):
        self.begin()
        self.rebuild(other=OTHER.replace("/* more */", "player.title = null;"))
        self.assertEqual(results(self.client)["title"]["verdict"], "alarm")

    def test_a_new_call_of_an_unchanged_writer_undoes_a_proof(self):
        self.begin()
        self.rebuild(other=OTHER.replace("/* more */", "player.onDestroy();"))
        self.assertEqual(results(self.client)["title"]["verdict"], "alarm")

    def test_a_new_callin_that_a_rule_waits_for_undoes_a_proof(self):
        self.begin(IMPORTS + STOP_RULE.replace(";", " or once ci a.finish();"))
        self.assertEqual(results(self.client)["title"]["verdict"], "refuted")
        self.rebuild(other=OTHER.replace("/* more */", "player.finish();"))
        self.assertEqual(results(self.client)["title"]["verdict"], "alarm")

    def test_a_new_override_of_a_callback_in_the_witness_ends_the_alarm(self):
        self.begin(IMPORTS + "rule r(a: Activity): cb a.onPause() => cbret a.onPause() not since cb a.onRestart();")
        self.assertEqual(results(self.client)["log"]["verdict"], "alarm")
        restart = "protected void onRestart() { log = new StringBuilder(); }\n  @Override protected void onResume"
        self.rebuild(SHARING_PLAYER.replace("protected void onResume", restart))
        self.assertEqual(results(self.client)["log"]["verdict"], "refuted")
