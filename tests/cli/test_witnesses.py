"""Witnesses with nested callbacks and with several threads, in each format."""

import json

from support import FolderTest
from test_formats import measure_page, result, step


def deed(text, line, thread, depth):
    place = {"file": "demo/Ticker.java", "line": line, "method": "demo.Ticker.run"}
    return {"text": text, **place, "thread": thread, "depth": depth}


def filler(text, line, **position):
    return [step(kind, text, line, filler=True, **position) for kind in ("cb", "cbret")]


NESTED = [
    *filler("ticker1.onCreate(_)", 8),
    step("cb", "ticker1.onStart()", 10, filler=True),
    step("ci", "manager1.commitNow()", 11, depth=1),
    *filler("page1.onAttach(_)", 30, depth=2),
    *filler("page1.onCreate(_)", 31, depth=2),
    step("cbret", "ticker1.onStart()", 12, filler=True),
    *filler("ticker1.onResume()", 13),
    step("cb", "ticker1.onPause()", 14),
    step("ci", "box1.setChecked(true)", 15, depth=1),
    step("cb", "listener1.onChecked()", 20, depth=2, actions=[deed("sets `clock` to null", 21, 0, 3)]),
    step("cbret", "listener1.onChecked()", 22, depth=2, actions=[deed("uses `clock`", 16, 0, 1)]),
]

THREADED = [
    *filler("ticker1.onCreate(_)", 8),
    *filler("task2.run()", 50, thread=2),
    step("cb", "task1.run()", 40, thread=1, actions=[deed("sets `clock`", 41, 1, 1)]),
    step("cb", "ticker1.onStop()", 27, actions=[deed("sets `busy`", 42, 1, 1), deed("sets `clock` to null", 28, 0, 1)]),
    step("ci", "log1.flush()", 43, thread=1, depth=1),
    step("cbret", "ticker1.onStop()", 29, actions=[deed("uses `clock`", 44, 1, 1)]),
]


class WitnessTest(FolderTest):
    def store(self, witness):
        alarm = result(14, "alarm", "`clock` can be null here", replayed=True, witness=witness)
        return self.write("stored.json", json.dumps({"version": 1, "results": [alarm]}))

    def render(self, witness, style):
        return self.run_command("merge", self.store(witness), "--format", style, status=1).stdout

    def steps(self, witness):
        return self.render(witness, "text").partition("\n")[2].partition("\n\n")[0] + "\n"


class Text(WitnessTest):
    def test_a_nested_callback_is_indented_and_no_fold_hides_that(self):
        self.assertEqual(
            self.steps(NESTED),
            """\
    1. ticker1.onCreate(_)                                     Ticker.java:8
    2. ticker1.onStart()          calls manager1.commitNow()   Ticker.java:11
  3-4.   page1.onAttach, onCreate
    5. ticker1.onResume()                                      Ticker.java:13
    6. ticker1.onPause()          calls box1.setChecked(true)  Ticker.java:15
    7.   listener1.onChecked()    sets `clock` to null         Ticker.java:21
    8. (back in ticker1.onPause)  uses `clock`                 Ticker.java:16
""",
        )

    def test_each_deed_stands_under_its_own_thread(self):
        self.assertEqual(
            self.steps(THREADED),
            """\
  1. ticker1.onCreate(_)                                   Ticker.java:8
  2. [thread 2] task2.run()                                Ticker.java:50
  3. [thread 1] task1.run()          sets `clock`          Ticker.java:41
  4. ticker1.onStop()                                      Ticker.java:27
  5. [thread 1] (back in task1.run)  sets `busy`           Ticker.java:42
  6. (back in ticker1.onStop)        sets `clock` to null  Ticker.java:28
  7. [thread 1] (back in task1.run)  calls log1.flush()    Ticker.java:43
  8. (back in ticker1.onStop)        returns               Ticker.java:29
  9. [thread 1] (back in task1.run)  uses `clock`          Ticker.java:44
""",
        )

    def test_a_constructor_can_have_a_callback_inside_and_an_exception_can_end_one(self):
        witness = [
            step("ci", "box1.toggle()", 5, depth=1),
            step("cb", "listener1.onChecked()", 20, depth=2, actions=[deed("sets `clock`", 6, 0, 1)]),
        ]
        self.assertEqual(
            self.steps(witness),
            """\
  1. (initialisation)         calls box1.toggle()  Ticker.java:5
  2.   listener1.onChecked()                       Ticker.java:20
  3. (initialisation)         sets `clock`         Ticker.java:6
""",
        )


class Json(WitnessTest):
    def test_threads_and_depths_survive_a_merge(self):
        for witness in (NESTED, THREADED):
            (alarm,) = json.loads(self.render(witness, "json"))["results"]
            for written, given in zip(alarm["witness"], witness, strict=True):
                self.assertEqual(
                    written, {"rules": [], "filler": False, "thread": 0, "depth": 0, "actions": []} | given
                )

    def test_an_impossible_thread_or_depth_is_refused(self):
        for key in ("thread", "depth"):
            for value in (-1, 2**32, 1.5, "1"):
                with self.subTest(key=key, value=value):
                    stored = self.store([step("cb", "task1.run()", 1, **{key: value})])
                    self.assertIn(f"`{key}` in a witness is not a whole number", self.refusal("merge", stored))


class Sarif(WitnessTest):
    def flows(self, witness):
        """By thread: the order, level and text of each location."""
        (code_flow,) = json.loads(self.render(witness, "sarif"))["runs"][0]["results"][0]["codeFlows"]
        return {
            flow["id"]: [
                (part["executionOrder"], part["nestingLevel"], part["location"]["message"]["text"])
                for part in flow["locations"]
            ]
            for flow in code_flow["threadFlows"]
        }

    def test_a_nested_callback_is_a_level_below_its_call(self):
        self.assertEqual(
            self.flows(NESTED)["main thread"][-5:],
            [
                (7, 0, "ticker1.onPause()"),
                (8, 1, "calls box1.setChecked(true)"),
                (9, 2, "listener1.onChecked()"),
                (10, 3, "sets `clock` to null"),
                (11, 1, "uses `clock`"),
            ],
        )

    def test_threads_have_their_own_flows_and_share_one_order(self):
        orders = {name: [order for order, _, _ in flow] for name, flow in self.flows(THREADED).items()}
        self.assertEqual(orders, {"main thread": [1, 5, 7, 9], "thread 1": [3, 4, 6, 8, 10], "thread 2": [2]})


class Html(WitnessTest):
    def test_a_nested_callback_is_drawn_inside_its_caller(self):
        page = measure_page(self, self.render(NESTED, "html"))
        *_, outer_label, inner_label = page["labels"]
        self.assertEqual((outer_label["text"], inner_label["text"]), ("ticker1.onPause()", "listener1.onChecked()"))
        self.assertGreater(inner_label["left"], outer_label["left"] + 20)
        *_, outer, inner = page["boxes"]
        (resumption,) = page["resumptions"]
        self.assertIn("back in ticker1.onPause", resumption["text"])
        edges = [outer["top"], inner["top"], inner["bottom"], resumption["top"], outer["bottom"]]
        self.assertEqual(edges, sorted(edges))

    def test_each_lane_names_its_thread(self):
        page = measure_page(self, self.render(THREADED, "html"))
        self.assertEqual(
            [lane["text"] for lane in page["lanes"]],
            ["Android framework", "main thread\nticker1", "thread 2\ntask2", "thread 1\ntask1"],
        )
        self.assertEqual(page["overflow"], 0)
