// A proved fix as an edit of Java or Kotlin. In each source, `§` marks the line of the fix and `¤` the failing
// expression.

#include "lsp/code/fix_edits.h"

#include <doctest/doctest.h>

namespace hindsight::lsp {
namespace {

using Edit = engine::Fix::Edit;

std::string fixed(const std::string& extension, std::string text, engine::Fix fix, const std::string& result = "void") {
  const bool is_failure = text.find("¤") != std::string::npos;
  const std::size_t mark = text.find(is_failure ? "¤" : "§");
  text.erase(mark, 2);
  fix.location = {.method = "demo.Feed.onStop", .owner = "demo.Feed"};
  const auto document = make_document("file:///Feed." + extension, "", 1, text);
  const FixSite site{document->text->lines.line_at(mark), is_failure ? std::optional(mark) : std::nullopt, result};
  const auto edits = edits_for(fix, site, SourceText(*document));
  return edits ? spec::apply_edits(text, *edits) : "no edit";
}

/// Gives the members of the class `Feed` once they have a guard.
std::string guarded(const std::string& extension, const std::string& members, const std::string& result = "void") {
  const std::string start = "class Feed {\n";
  const std::string text = fixed(extension, start + members + "\n}\n", {.edit = Edit::Guard, .code = "gone"}, result);
  return text.starts_with(start) ? text.substr(start.size(), text.size() - start.size() - 3) : text;
}

TEST_CASE("a guard goes before the whole statement") {
  CHECK(guarded("java", "  void f() {\n    a(\"}\");\n    b(new X() {},\n      ¤c.d);\n  }") ==
        "  void f() {\n    a(\"}\");\n    if (gone) return;\n    b(new X() {},\n      c.d);\n  }");
  CHECK(guarded("java", "boolean f() { switch (n) { case 1: return ¤c.d; } }", "boolean") ==
        "boolean f() { switch (n) { case 1: if (gone) return false; return c.d; } }");
  CHECK(guarded("kt", "  fun f() {\n    n++\n    val x = a\n      .b(\"${g(\"{\")}\") +\n      ¤c!!.d\n  }") ==
        "  fun f() {\n    n++\n    if (gone) return\n    val x = a\n      .b(\"${g(\"{\")}\") +\n      c!!.d\n  }");
}

TEST_CASE("a branch or a lambda without braces gets them") {
  CHECK(guarded("java", "void f() { if (a) ¤c.d(); else e(); }") ==
        "void f() { if (a) { if (gone) return; c.d(); } else e(); }");
  CHECK(guarded("java", "void f() { if (a) b(); else if (¤c.d) { e(); } g(); }") ==
        "void f() { if (a) b(); else { if (gone) return; if (c.d) { e(); } } g(); }");
  CHECK(guarded("java", "void f() { post(() -> ¤c.d(1, 2), 3); }") ==
        "void f() { post(() -> { if (gone) return; c.d(1, 2); }, 3); }");
  CHECK(guarded("java", "Runnable r = () -> ¤c.d();") == "Runnable r = () -> { if (gone) return; c.d(); };");
  CHECK(guarded("kt", "fun f() { when (n) {\n1 -> ¤c!!.d()\nelse -> e()\n} }") ==
        "fun f() { when (n) {\n1 -> { if (gone) return; c!!.d() }\nelse -> e()\n} }");
}

TEST_CASE("a Kotlin guard leaves its own lambda") {
  CHECK(guarded("kt", "fun f() { data.observe(this) { x -> if (x) { ¤c!!.d() } } }") ==
        "fun f() { data.observe(this) { x -> if (x) { if (gone) return@observe; c!!.d() } } }");
  CHECK(guarded("kt", "fun f() { h.postDelayed({ ¤c!!.d() }, 1) }") ==
        "fun f() { h.postDelayed({ if (gone) return@postDelayed; c!!.d() }, 1) }");
  CHECK(guarded("kt", "fun f() { scope.launch { x?.let { ¤c!!.d() } } }") ==
        "fun f() { scope.launch { x?.let { if (gone) return@launch; c!!.d() } } }");
  CHECK(guarded("kt", "val o = Observer<List<X>> { ¤c!!.d() }") ==
        "val o = Observer<List<X>> { if (gone) return@Observer; c!!.d() }");
  CHECK(guarded("kt", "fun f() { post(object : R { override fun run() { ¤c!!.d() } }) }") ==
        "fun f() { post(object : R { override fun run() { if (gone) return; c!!.d() } }) }");
}

TEST_CASE("no edit is offered that would not compile") {
  CHECK(guarded("kt", "fun f() = ¤c!!.d()") == "no edit");
  CHECK(guarded("kt", "fun f(): String { return ¤c!!.d }", "java.lang.String") == "no edit");
  CHECK(guarded("kt", "val f = { ¤c!!.d() }") == "no edit");
  CHECK(guarded("java", "int n = ¤c.d;") == "no edit");
  CHECK(guarded("java", "void f() { g(; ¤c.d(); }") == "no edit");
}

TEST_CASE("a call goes into its callback, however that is laid out") {
  const engine::Fix stop{.edit = Edit::Insert, .code = "stop()"};
  CHECK(fixed("java", "class Feed {\n§  void onStop() { c = null; }\n}", stop) ==
        "class Feed {\n  void onStop() { stop(); c = null; }\n}");
  CHECK(fixed("java", "class Feed {\n\tvoid onStop() {\n§\t}\n}", stop) ==
        "class Feed {\n\tvoid onStop() {\n\t\tstop();\n\t}\n}");
  CHECK(fixed("kt", "class Feed {\n  override fun onStop() {\n§    super.onStop()\n  }\n}", stop) ==
        "class Feed {\n  override fun onStop() {\n    stop()\n    super.onStop()\n  }\n}");
}

TEST_CASE("a callback that the class lacks is added at its end") {
  const engine::Fix stop{.edit = Edit::Override, .code = "stop()", .subject = "onStop"};
  CHECK(
      fixed("java", "§class Feed {\n  int n; // }\n}\nclass Other {}", stop) ==
      "class Feed {\n  int n; // }\n\n  @Override\n  public void onStop() {\n    super.onStop();\n    stop();\n  }\n}\n"
      "class Other {}");
  CHECK(fixed("kt", "§class Feed : Base({ 1 }) {\n  val n = 1\n}", stop) ==
        "class Feed : Base({ 1 }) {\n  val n = 1\n\n  override fun onStop() {\n    super.onStop()\n    stop()\n  }\n}");
}

TEST_CASE("a replacement takes only whole names in code") {
  const engine::Fix owner{.edit = Edit::Replace, .code = "view.scope", .subject = "scope"};
  CHECK(fixed("kt", "§fun f() { /* scope */ scopes(\"scope\"); scope.launch {} }\n", owner) ==
        "fun f() { /* scope */ scopes(\"scope\"); view.scope.launch {} }\n");
  CHECK(fixed("kt", "§fun f() {}\nval scope = 1\n", owner) == "no edit");
}

}  // namespace
}  // namespace hindsight::lsp
