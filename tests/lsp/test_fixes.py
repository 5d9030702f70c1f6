"""The proved fix as a quick fix: it compiles, and its line is then refuted."""

import json

from fixture import ERROR, HINT, WARNING, ServerTest, offers, verdict_diagnostics
from harness import compile_java, find_case, framework_jar, kotlin2
from harness.cases import modern_libraries
from harness.compilers import write_sources

JAVA = ("Ticker", "Binding", "Detached", "Cancelled", "Observed")

KOTLIN_IMPORTS = """package demo

import android.app.Activity
import android.os.Bundle
import android.os.Handler
import android.view.View
import android.widget.TextView
import androidx.fragment.app.Fragment
import androidx.lifecycle.MutableLiveData

"""
KOTLIN = {
    "Clock": """class Clock : Activity() {
    private val handler = Handler()
    private var label: TextView? = null
    private val tick = Runnable { label!!.text = "now" }

    override fun onStart() {
        super.onStart()
        label = TextView(this)
        handler.post(tick)
    }

    override fun onStop() {
        super.onStop()
        label = null
    }
}
""",
    "Splash": """class Splash : Activity() {
    private var label: TextView? = null

    override fun onCreate(state: Bundle?) {
        label = TextView(this)
        Handler().postDelayed({ label!!.text = "ready" }, 1000)
    }

    override fun onDestroy() { label = null }
}
""",
    "Banner": """class Banner : Fragment() {
    private val handler = Handler()
    private val hide = Runnable { requireActivity().finish() }

    override fun onResume() {
        super.onResume()
        handler.postDelayed(hide, 1000)
    }
}
""",
    "Greeting": """class Greeting : Fragment() {
    override fun onViewCreated(view: View, state: Bundle?) {
        Handler().postDelayed(object : Runnable {
            override fun run() {
                if (System.nanoTime() > 0)
                    requireContext().toString()
            }
        }, 1000)
    }
}
""",
    "Gauge": """class Gauge : Fragment() {
    private val level = MutableLiveData<String>()
    private var label: TextView? = null

    override fun onViewCreated(view: View, state: Bundle?) {
        label = TextView(view.context)
        view.postDelayed({
            level.value?.let { text ->
                label!!.text = text
            }
        }, 1000)
    }

    override fun onDestroyView() {
        super.onDestroyView()
        label = null
    }
}
""",
}


class QuickFixTest(ServerTest):
    def check_fixes(self, sources, libraries, compile_into):
        root = self.folder()
        files = write_sources(sources, root / "src")
        compile_into(sources, root / "classes")
        framework = json.dumps([str(jar) for jar in libraries])
        (root / "hindsight.toml").write_text(f'app = ["classes"]\nsources = ["src"]\nframework = {framework}\n')
        client = self.connect()
        client.initialize(root)
        client.settle()

        mended = []
        for file in files:
            listed = client.request("hindsight/results", {"uri": file.as_uri()})["results"]
            alarm = min((each for each in listed if "fix" in each), key=lambda each: each["rank"])
            line = file.read_text().splitlines()[alarm["location"]["range"]["start"]["line"]]
            fixes = [each for each in offers(client, file, line) if each["title"].startswith("Fix, proved")]
            self.assertTrue(fixes, alarm)
            client.apply(fixes[0]["edit"])
            client.settle()
            self.assertIsNone(client.request("hindsight/planFix", {"id": alarm["id"]}), "it is offered only once")
            mended.append((file, alarm))

        client.save_all()
        compile_into({name: (root / "src" / name).read_text() for name in sources}, root / "classes")
        client.settle()
        for file, alarm in mended:
            listed = client.request("hindsight/results", {"uri": file.as_uri()})["results"]
            (fixed,) = (each for each in listed if each["id"] == alarm["id"])
            self.assertEqual((fixed["verdict"], fixed.get("unreachable")), ("refuted", False), file.read_text())

    def test_in_java(self):
        cases = [find_case(f"library/{name}:bug") for name in JAVA]
        self.check_fixes({str(case.path): case.text() for case in cases}, [framework_jar()], compile_java)

    def test_in_kotlin(self):
        libraries = modern_libraries()
        sources = {f"demo/{name}.kt": KOTLIN_IMPORTS + text for name, text in KOTLIN.items()}
        self.check_fixes(sources, libraries, lambda texts, output: kotlin2.compile_sources(texts, output, libraries))


SCREEN = """package demo;

public class Screen extends android.app.Activity implements android.view.View.OnClickListener {
  private Object rare, likely, safe = this;

  @Override protected void onCreate(android.os.Bundle state) { findViewById(1).setOnClickListener(this); }
  @Override protected void onStart() { rare = likely = this; new android.os.Handler().postDelayed(this::tick, 99); }
  @Override protected void onStop() { rare = likely = null; }
  @Override protected void onDestroy() { safe = null; }

  public void onClick(android.view.View view) { rare.hashCode(); }
  private void tick() { likely.hashCode(); }
  @Override protected void onPause() { safe.hashCode(); }
}
"""


class LikelihoodTest(ServerTest):
    def test_severities_and_ranks_follow_it(self):
        project = self.project("")
        source = project.source.with_name("Screen.java")
        source.write_text(SCREEN)
        compile_java({"demo/Screen.java": SCREEN}, project.root / "screen")
        project.configure(app=["screen"], default_specs=True)
        client = self.start(project)
        self.assertEqual([each["severity"] for each in verdict_diagnostics(client, source)], [WARNING, ERROR, HINT])
        rare, likely, _ = client.request("hindsight/results")["results"]
        self.assertEqual([(each["likelihood"], each["rank"]) for each in (likely, rare)], [("likely", 1), ("rare", 2)])
        self.assertIn(rare["likelihoodReason"], verdict_diagnostics(client, source)[0]["message"])
        witness = client.request("hindsight/witness", {"id": likely["id"]})
        self.assertIn("Screen", witness["instructions"][0])
        self.assertTrue(witness["canApplyFix"])
        self.assertIn(likely["fix"]["text"], client.request("hindsight/suggestRules", {"id": likely["id"]})["note"])
