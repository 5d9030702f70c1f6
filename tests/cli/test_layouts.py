"""Inflating a layout runs a fragment only if the APK's resources allow that."""

import json
import zipfile

from bytecode.builders import FRAMEWORK_RESOURCES
from cli.support import FolderTest, line_of, verdicts
from harness import compile_java, framework_jar
from harness.compilers import dex, run_tool

NAMESPACE = 'xmlns:android="http://schemas.android.com/apk/res/android"'
MANIFEST = f"""<manifest {NAMESPACE} package="org.demo">
  <uses-sdk android:minSdkVersion="26"/>
  <application><activity android:name=".Screen"/></application>
</manifest>"""


def layout(child):
    return f"<FrameLayout {NAMESPACE}>{child}</FrameLayout>"


RESOURCES = {
    "layout/plain.xml": layout("<TextView/>"),
    "layout/plain_within.xml": layout('<include layout="@layout/plain"/>'),
    "layout/tagged.xml": layout('<fragment android:name="org.demo.Screen$Part"/>'),
    "layout/container.xml": layout('<FrameLayout android:name="org.demo.Screen$Part"/>'),
    "layout/within.xml": layout('<include layout="@layout/container"/>'),
    "layout/themed.xml": layout('<include layout="?android:attr/layout"/>'),
    "layout/turned.xml": layout("<TextView/>"),
    "layout-land/turned.xml": layout('<include layout="@layout/tagged"/>'),
    "layout/aliased.xml": layout("<TextView/>"),
    "values-large/aliases.xml": '<resources><item type="layout" name="aliased">@layout/tagged</item></resources>',
}
PLATFORM_LIST_ITEM = 0x01090003
WITHOUT_FRAGMENT = {
    "plain": "R.layout.plain",
    "plain_within": "R.layout.plain_within",
    "platform": PLATFORM_LIST_ITEM,
    "kept": "chosen()",
}
WITH_FRAGMENT = {name: f"R.layout.{name}" for name in "tagged container within themed turned aliased".split()} | {
    "changed": "changing",
    "computed": "hashCode()",
    "absent": 0x7F7F0000,
}
CASES = WITHOUT_FRAGMENT | WITH_FRAGMENT

METHODS = "".join(
    f"""
  void {name}(LayoutInflater inflater) {{
    draft = new Object();
    inflater.inflate({argument}, null, false);
    draft.toString(); // {name}
  }}
"""
    for name, argument in CASES.items()
)
SOURCE = f"""package org.demo;

import android.view.LayoutInflater;

public class Screen extends android.app.Activity {{
  static Object draft;
  int layout = R.layout.plain;
  int changing = R.layout.plain;

  int chosen() {{ return layout; }}

  @Override protected void onPause() {{ changing = R.layout.tagged; }}

  public static class Part extends androidx.fragment.app.Fragment {{
    public Part() {{ draft = null; }}
  }}

  @Override protected void onResume() {{
    LayoutInflater inflater = (LayoutInflater) new java.util.ArrayList<Object>().get(0);
    switch (hashCode()) {{
      {" ".join(f"case {number}: {name}(inflater); break;" for number, name in enumerate(CASES))}
    }}
  }}
{METHODS}
  @Override protected void onStart() {{
    draft = new Object();
    setContentView(R.layout.tagged);
    draft.toString(); // content
  }}
}}
"""


class LayoutTest(FolderTest):
    def link(self, *options):
        for name, text in RESOURCES.items():
            self.write(f"res/{name}", text)
        apk, compiled, generated = (self.folder / name for name in ("app.apk", "compiled.zip", "generated"))
        run_tool(["aapt2", "compile", "--dir", self.folder / "res", "-o", compiled])
        inputs = ["-I", FRAMEWORK_RESOURCES, "--manifest", self.write("AndroidManifest.xml", MANIFEST), compiled]
        run_tool(["aapt2", "link", *options, "--java", generated, "-o", apk, *inputs])
        sources = {"org/demo/Screen.java": SOURCE, "org/demo/R.java": (generated / "org/demo/R.java").read_text()}
        dex({compile_java(sources, self.folder / "classes"): self.folder / "classes.dex"})
        with zipfile.ZipFile(apk, "a") as archive:
            archive.write(self.folder / "classes.dex", "classes.dex")
        return apk

    def refuted_in(self, app):
        done = self.run_command("verify", app, "--framework", framework_jar(), "--format", "json", status=1)
        found = verdicts(json.loads(done.stdout))
        return {name for name in [*CASES, "content"] if found[line_of(name, SOURCE)] == "refuted"}

    def test_only_a_layout_without_fragments_runs_none(self):
        self.assertEqual(self.refuted_in(self.link()), set(WITHOUT_FRAGMENT))

    def test_a_sparse_table_is_read_alike(self):
        self.assertEqual(self.refuted_in(self.link("--enable-sparse-encoding")), set(WITHOUT_FRAGMENT))

    def test_without_resources_any_layout_of_the_app_may_have_one(self):
        self.link()
        self.assertEqual(self.refuted_in(self.folder / "classes.dex"), {"platform"})
