"""Past some size the model stops telling objects and callers apart. That must lose no failure."""

import json

from bench.scale import generate
from harness import compile_java, framework_jar
from support import FolderTest, line_of

SITES = 150
CLASSES, METHODS = 50, 90

BOXES = f"""package demo;
public class Boxes extends android.app.Activity {{
  static class Box {{ Runnable action; }}
  private Object model = new Object();
  private Box last;

  private void fill(Box box) {{
    box.action = () -> model = null;
    last = box;
  }}

  @Override protected void onCreate(android.os.Bundle state) {{
    {"fill(new Box());" * SITES}
  }}

  @Override protected void onStart() {{
    last.action.run();
    model.toString(); // use
  }}
}}
"""

CALLERS = f"""package demo;
public class Callers extends android.app.Activity {{
  static android.view.View button;
  private Object model;

  @Override protected void onCreate(android.os.Bundle state) {{
    button = findViewById(1);
    button.setOnClickListener(view -> model = null);
  }}

  @Override protected void onStart() {{
    {"".join(f"Part{part}.m0();" for part in range(CLASSES))}
  }}

  @Override protected void onResume() {{
    model = new Object();
    Part0.m{METHODS - 2}();
    model.toString(); // use
  }}
}}
""" + "".join(
    f"class Part{part} {{"
    + "".join(f"static void m{i}() {{ m{i + 1}(); }}" for i in range(METHODS))
    + f"static void m{METHODS}() {{ Callers.button.performClick(); }} }}\n"
    for part in range(CLASSES)
)


class LargeApps(FolderTest):
    def verdicts_of_last_use(self, name, source):
        compile_java({f"demo/{name}.java": source}, self.folder / "classes")
        line = f"{name}.java:{line_of('use', source)}"
        options = ("--framework", framework_jar(), "--at", line, "--format", "json")
        report = json.loads(self.run_command("verify", "classes", *options, status=1).stdout)
        return [result["verdict"] for result in report["results"]]

    def test_a_write_to_the_objects_of_many_sites(self):
        self.assertEqual(self.verdicts_of_last_use("Boxes", BOXES), ["alarm"])

    def test_a_callback_inside_thousands_of_methods(self):
        self.assertEqual(self.verdicts_of_last_use("Callers", CALLERS), ["alarm"])

    def test_only_the_best_alarms_get_a_fix_unless_their_line_is_asked_for(self):
        def alarms(*options):
            done = self.run_command("verify", app, "--format", "json", *options, status=1)
            return [result for result in json.loads(done.stdout)["results"] if result["verdict"] == "alarm"]

        app = generate(130, self.folder / "screens")
        found = alarms()
        fixed = {result["rank"]: "fix" in result for result in found}
        self.assertEqual((len(fixed), sorted(rank for rank in fixed if fixed[rank])), (33, list(range(1, 11))))
        last = max(found, key=lambda result: result["rank"])
        self.assertIn("fix", alarms("--at", f"{last['file']}:{last['line']}")[0])
