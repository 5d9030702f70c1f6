"""Where over a hundred methods lead to an effect, the search skips most of them. It must lose no crash by that."""

import json

from cli.support import FolderTest, line_of
from harness import compile_java, framework_jar

DEPTH = 4
CALLERS = 120


def chain(name, last):
    """`name0()` gets to the statement `last` through a few calls, as do many methods of another callback."""
    links = "".join(f"  void {name}{number}() {{ {name}{number + 1}(); }}\n" for number in range(DEPTH))
    callers = "".join(f"  void other{number}() {{ {name}1(); }}\n" for number in range(CALLERS))
    cases = " ".join(f"case {number}: other{number}(); break;" for number in range(CALLERS))
    return f"""{links}  void {name}{DEPTH}() {{ {last} }}
{callers}  @Override protected void onPause() {{ switch (hashCode()) {{ {cases} }} }}
"""


def screen(members):
    return f"""package demo;

import android.widget.CompoundButton;

public class Screen extends android.app.Activity {{
  static Object draft;
  final CompoundButton box = new CompoundButton(this);
{members}}}
"""


def nesting(listener, last="box.setChecked(true);"):
    return screen(
        f"""
  @Override protected void onCreate(android.os.Bundle state) {{
    box.setOnCheckedChangeListener((button, checked) -> {{ {listener} }});
  }}

  @Override protected void onResume() {{
    draft = new Object();
    check0();
    draft.toString(); // asked
  }}
{chain("check", last)}"""
    )


def initialising(before):
    return screen(
        f"""
  static class Late {{
    static {{ draft = null; }}
    static void use() {{}}
  }}

  @Override protected void onResume() {{
    {before}
    draft = new Object();
    use0();
    draft.toString(); // asked
  }}
{chain("use", "Late.use();")}"""
    )


def factory(making):
    return screen(
        f"""
  static class Connection {{
    Object socket;
  }}
  Connection connection;

  @Override protected void onStart() {{
    connect0();
  }}

  @Override protected void onResume() {{
    Connection current = connection;
    if (current != null) current.socket.toString(); // asked
  }}
{chain("connect", f"Connection made = new Connection(); {making}")}"""
    )


class WidespreadTest(FolderTest):
    def verdict(self, source, status):
        classes = compile_java({"demo/Screen.java": source}, self.folder / "classes")
        line = line_of("asked", source)
        options = ["--framework", framework_jar(), "--at", f"Screen.java:{line}", "--certify", "--format", "json"]
        report = json.loads(self.run_command("verify", classes, *options, status=status).stdout)
        self.assertTrue(all(result.get("certified", True) for result in report["results"]))
        return {result["verdict"] for result in report["results"]}

    def assert_alarm(self, source):
        self.assertIn("alarm", self.verdict(source, 1))

    def assert_refuted(self, source):
        self.assertEqual(self.verdict(source, 0), {"refuted"})

    def test_a_callback_deep_inside_a_callee(self):
        self.assert_alarm(nesting("draft = null;"))

    def test_one_that_undoes_its_harm(self):
        self.assert_refuted(nesting("draft = null; draft = new Object();"))

    def test_one_that_is_cut_short_and_caught(self):
        caught = "try { box.setChecked(true); } catch (Throwable ignored) {}"
        self.assert_alarm(nesting("draft = null; finish(); draft = new Object();", caught))

    def test_an_initialiser_deep_inside_a_callee(self):
        self.assert_alarm(initialising(""))

    def test_one_that_has_run_already(self):
        self.assert_refuted(initialising("Late.use();"))

    def test_a_field_that_is_set_before_its_object_is_stored(self):
        self.assert_refuted(factory("made.socket = new Object(); connection = made;"))

    def test_one_that_is_not_always_set(self):
        self.assert_alarm(factory("if (isFinishing()) made.socket = new Object(); connection = made;"))

    def test_one_that_is_cleared_afterwards(self):
        self.assert_alarm(factory("made.socket = new Object(); connection = made; made.socket = null;"))
