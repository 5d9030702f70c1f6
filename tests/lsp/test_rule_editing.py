"""The features inside .cbcftl files."""

import shutil

from fixture import ERROR, IMPORTS, PAUSE_RULE, PLAYER, STOP_RULE, WARNING, ServerTest, line_of, offers, verdicts
from harness import compile_java
from harness.lsp_client import ResponseError, edited, path_of, span_of, utf16_position, without_drive


class RuleEditing(ServerTest):
    def edit(self, text, **files):
        """Open the project's rule file with this text, beside further rule files."""
        self.app = self.project(text)
        self.file = self.app.rules
        for name, content in files.items():
            self.file.with_stem(name).write_text(content, encoding="utf-8")
        self.client = self.start(self.app)
        self.client.open(self.file)
        self.client.settle()

    @property
    def text(self):
        return self.client.texts[self.file]

    def ask(self, method, marker=None, **params):
        """At the marker, or else at the end of the file."""
        place = self.client.at(self.file, marker or "")
        if marker is None:
            place["position"] = utf16_position(self.text, len(self.text))
        return self.client.request("textDocument/" + method, {**place, **params})

    def hover(self, marker):
        return self.ask("hover", marker)["contents"]["value"]

    def faults(self):
        self.client.settle()
        found = self.client.diagnostics[self.file]
        return {self.text[slice(*span_of(self.text, each["range"]))]: each for each in found}

    def fix(self, fault):
        actions = self.ask("codeAction", range=fault["range"], context={"diagnostics": [fault]})
        self.client.set_text(self.file, edited(self.text, actions[0]["edit"]["changes"][self.file.as_uri()]))

    def test_completion_leads_with_what_the_app_overrides_and_adds_imports(self):
        self.edit(IMPORTS + "/* é😀 */ rule r(a: Activity): cb a.on")
        items = sorted(self.ask("completion")["items"], key=lambda item: item["sortText"])
        self.assertEqual(
            {item["label"] for item in items[:5]}, {"onCreate", "onResume", "onPause", "onStop", "onDestroy"}
        )
        create = next(item for item in items if item["label"] == "onCreate")
        self.assertTrue(edited(self.text, [create["textEdit"]]).endswith("cb a.onCreate(_)"))

        self.client.set_text(self.file, IMPORTS + "let p(h: Handle")
        handler = next(item for item in self.ask("completion")["items"] if item["detail"] == "android.os.Handler")
        self.assertEqual(
            edited(self.text, [handler["textEdit"], *handler["additionalTextEdits"]]),
            IMPORTS + "import android.os.Handler;\nlet p(h: Handler",
        )

    def test_signature_help(self):
        self.edit(IMPORTS + "let both(a: Activity, n) = true;\nlet p(a) = both(a, ")
        found = self.ask("signatureHelp")
        signature = found["signatures"][found["activeSignature"]]
        self.assertEqual(signature["label"], "both(a: Activity, n)")
        self.assertEqual(signature["label"][slice(*signature["parameters"][found["activeParameter"]]["label"])], "n")

    def test_lints_and_their_fixes(self):
        self.edit(STOP_RULE.replace("onDestroy", "onDestory").replace("onCreate(_)", "onCreate()"))
        self.assertEqual(self.faults()["Activity"]["severity"], ERROR)
        self.fix(self.faults()["Activity"])
        self.assertEqual(self.faults()["onDestory"]["severity"], WARNING)
        self.fix(self.faults()["onDestory"])
        self.fix(self.faults()["()"])
        self.assertEqual(self.text.split(), (IMPORTS + STOP_RULE).split())
        self.assertEqual(self.faults(), {})

    def test_a_rule_with_a_typo_proves_nothing_even_in_a_closed_file(self):
        self.edit("", other=IMPORTS + STOP_RULE.replace("onCreate", "onCraete"))
        other = self.file.with_stem("other")
        self.assertEqual(verdicts(self.client, self.app.source), ["alarm", "alarm"])
        expected = (
            "`Activity` has no method `onCraete`; did you mean `onCreate`? (the rule `stop_while_alive` is left out)"
        )
        self.assertEqual([each["message"] for each in self.client.diagnostics[other]], [expected])
        self.client.open(other)
        self.client.settle()
        self.assertEqual([each["message"] for each in self.client.diagnostics[other]], [expected])
        self.client.replace(other, "onCraete", "onCreate")
        self.client.settle()
        self.assertEqual(verdicts(self.client, self.app.source), ["alarm", "refuted"])

    def test_a_rebuild_can_settle_a_typo(self):
        self.edit(IMPORTS + STOP_RULE.replace("never", "never ci a.wipe() and never"))
        self.assertIn("left out", self.faults()["wipe"]["message"])
        self.app.build(PLAYER.replace("  @Override", "  void wipe() {} @Override", 1))
        self.client.wait_for(lambda _: verdicts(self.client, self.app.source) == ["alarm", "refuted"])
        self.assertEqual(self.faults(), {})

    def test_a_trait_has_a_hover_an_outline_and_matches(self):
        self.edit(IMPORTS + "/// Lifecycle.\nrule on_main: cb Activity.(onCreate|on*e)(...) runs on main;\n")
        self.assertEqual(self.faults(), {})
        hover = self.hover("on_main")
        self.assertIn("Lifecycle", hover)
        self.assertIn("runs on the main thread", hover)
        self.assertIn("Matches 1 callback", self.hover("onCreate"))
        self.assertIn("Matches 3 callbacks", self.hover("on*e"))
        self.assertEqual(len(self.ask("definition", "on*e")), 3)
        self.assertEqual([symbol["name"] for symbol in self.ask("documentSymbol")], ["on_main"])
        self.assertEqual(self.ask("codeLens"), [])

    def test_lints_from_z3_and_the_app(self):
        self.edit(
            IMPORTS
            + STOP_RULE
            + "rule weaker(a: Activity): cb a.onStop() => once cb a.onCreate(_);\n"
            + "rule circular(a: Activity): cb a.onPause() => once cb a.onPause();\n"
            + "rule absurd(a: Activity): cb a.onResume() => a != a;\n"
            + "rule idle(b: Activity): ci true = b.isFinishing() => once ci b.finish();\n"
        )
        messages = {text: fault["message"] for text, fault in self.faults().items()}
        self.assertEqual(len(messages), 4, messages)
        self.assertIn("the other rules imply it", messages["weaker"])
        self.assertIn("impossible", messages["cb a.onPause()"])
        self.assertIn("can never hold", messages["a != a"])
        self.assertIn("matches nothing in the app", messages["ci true = b.isFinishing()"])

    def test_definition_references_and_rename_cross_files(self):
        shared = "/// Made.\nlet created(x) = once cb x.onCreate(_);\n"
        self.edit(
            'use "shared.cbcftl";\n' + IMPORTS + STOP_RULE.replace("once cb a.onCreate(_)", "created(a)"), shared=shared
        )
        other = self.file.with_stem("shared")
        [definition] = self.ask("definition", "created")
        self.assertEqual(
            (path_of(definition["uri"]), definition["range"]["start"]), (other, {"line": 1, "character": 4})
        )
        self.assertEqual(path_of(self.ask("definition", "shared")[0]["uri"]), other)
        self.assertIn("Made", self.hover("created"))
        self.assertEqual(len(self.ask("references", "created", context={"includeDeclaration": False})), 1)
        self.assertEqual(len(self.ask("documentHighlight", "a: Activity")), 4)

        changes = self.ask("rename", "created", newName="made")["changes"]
        self.assertEqual(edited(shared, changes[other.as_uri()]), shared.replace("created", "made"))
        self.assertEqual(edited(self.text, changes[self.file.as_uri()]), self.text.replace("created", "made"))
        self.assertIsNone(self.ask("prepareRename", "onStop"))
        with self.assertRaisesRegex(ResponseError, "keyword"):
            self.ask("rename", "created", newName="once")

    def test_a_message_leads_to_the_app_code_that_it_matches(self):
        self.edit(IMPORTS + STOP_RULE)
        found = self.ask("references", "onDestroy", context={"includeDeclaration": True})
        [line] = [each["range"]["start"]["line"] for each in found if path_of(each["uri"]) == self.app.source]
        self.assertIn(line, (line_of("void onDestroy"), line_of("title = null")))
        self.assertIn("demo.Player.onDestroy", self.hover("onDestroy"))

    def test_a_bundled_file_opens_and_cannot_be_renamed(self):
        self.edit('use "activity.cbcftl";\n')
        self.file = path_of(self.ask("definition", "activity")[0]["uri"])
        self.client.open(self.file)
        name = self.text.split("\nrule ")[1].split("(")[0]
        self.assertIn("only if", self.hover(name + "("))
        self.assertIsNone(self.ask("prepareRename", name + "("))

    def test_hover_and_lens_show_what_a_rule_proves(self):
        self.edit(IMPORTS + PAUSE_RULE + "rule spare(a: Activity): cb a.onDestroy() => never cb a.onDestroy();\n")
        hover = self.hover("pause_after_resume")
        for part in (
            "An activity pauses only while it is resumed",
            "the framework calls `a.onPause()` only if the framework has called `a.onResume()`",
            "demo.Player.onPause",
            "Used by 1 proof",
            f"Player.java:{line_of('log.append') + 1}",
            "before quotienting",
        ):
            self.assertIn(part, hover)
        self.assertRegex(hover, r"the rule demands +cbret (player\d*|this)\.onPause\(\) not since cb \1\.onResume\(\)")

        used, spare = (lens["command"] for lens in self.ask("codeLens"))
        self.assertEqual((used["title"], spare["title"]), ("used by 1 proof", "used by 0 proofs"))
        link = f"]({self.app.source.as_uri()}#L{line_of('log.append') + 1})"
        self.assertIn(link, hover)
        self.assertIn(link, without_drive(path_of(self.client.execute(used)["uri"]).read_bytes()).decode())

    def lenses(self):
        return [lens["command"]["title"] for lens in self.ask("codeLens")]

    def test_examples_are_run_while_typing(self):
        self.edit(IMPORTS + PAUSE_RULE + 'forbids "a first pause" {\n  cb activity.onPause()\n}\n')
        self.assertEqual(self.faults(), {})
        self.assertEqual(self.lenses(), ["used by 1 proof", "✓ passes: by pause_after_resume"])
        self.client.replace(self.file, "  cb activity.onPause()", "  cb activity.onResume()\n  cb activity.onPause()")
        self.assertIn("should be forbidden", self.faults()["cb activity.onPause()"]["message"])
        self.assertEqual(self.lenses()[1], "✗ fails")
        self.assertEqual(self.ask("documentSymbol")[1]["name"], "a first pause")

    def test_hovers_spell_out_targets_sets_and_constants(self):
        lets = "let ends(a: Activity) = cb a.onDestroy() | ci a.setResult(FAILED);\nlet FAILED = -1;\n"
        rule = "rule *_alive(a: Activity): cb a.onStart() => once cb a.onCreate(_),\n"
        rule += "cb a.(onPause|onStop)() => once cb a.onCreate(_) and not once ends(a);"
        self.edit(IMPORTS + lets + rule)
        self.assertIn("- `stop_alive` for `cb a.onStop()`", self.hover("*_alive"))
        self.assertRegex(self.hover("onStop"), r"(?s)rule stop_alive.*Used by 1 proof")
        self.assertIn("- `ci a.setResult(-1)`", self.hover("ends(a);"))
        self.assertIn("let FAILED = -1", self.hover("FAILED"))
        (lens,) = self.ask("codeLens")
        self.assertIn("stop_alive", path_of(self.client.execute(lens["command"])["uri"]).read_text(encoding="utf-8"))

    def test_a_rule_that_is_switched_off_says_so(self):
        self.edit(IMPORTS + PAUSE_RULE + STOP_RULE)
        self.app.configure(disable=["pause_after_resume"])
        self.client.settle()
        self.assertEqual(verdicts(self.client, self.app.source), ["alarm", "refuted"])
        self.assertEqual(self.lenses(), ["switched off", "used by 1 proof"])
        self.assertIn("Switched off", self.hover("pause_after_resume"))
        self.client.open(self.app.source)
        hover = self.client.request("textDocument/hover", self.client.at(self.app.source, "log.append"))
        self.assertIn("`pause_after_resume` is switched off", hover["contents"]["value"])

    def test_a_rule_that_replaces_a_bundled_one_says_so_on_both_sides(self):
        name = "activity_pause_order"
        self.edit(f'use "activity.cbcftl";\n{IMPORTS}rule {name}(a: Activity): cb a.onPause() => true;\n')
        self.assertEqual(self.faults(), {})
        self.assertEqual(self.lenses()[0], "replaces 1 bundled rule")
        self.assertRegex(self.hover(name), r"Replaces\*\* the bundled rule .*activity.cbcftl#L")

        self.client.replace(self.file, "true", "cbret a.onPause() not since cb a.onResume()")
        self.client.settle()
        self.assertEqual(self.lenses()[1], "used by 1 proof")
        self.file = path_of(self.ask("definition", "activity")[0]["uri"])
        self.client.open(self.file)
        self.assertRegex(self.lenses()[0], r"1 of \d+ replaced by app.cbcftl")
        self.assertIn("Replaced** by your rule", self.hover("onPause() =>"))
        self.assertNotIn("Used by", self.hover("onPause() =>"))

    def test_a_rename_reaches_an_open_file_that_is_not_in_force(self):
        self.edit("let created(x) = once cb x.onCreate(_);\n")
        outside = self.app.root / "outside.cbcftl"
        self.client.open(outside, 'use "rules/app.cbcftl";\nlet twice(x) = created(x) and created(x);\n')
        self.client.apply(self.ask("rename", "created", newName="made"))
        self.assertIn("made(x) and made(x)", self.client.texts[outside])

    def test_a_file_that_is_not_in_force_has_a_fix(self):
        self.edit("")
        outside = self.app.root / "more rules.cbcftl"
        outside.write_text(IMPORTS + PAUSE_RULE)
        self.client.open(outside)
        self.client.settle()
        (action,) = offers(self.client, outside, "import")
        self.client.apply(action["edit"])
        self.client.settle()
        self.assertEqual(verdicts(self.client, self.app.source), ["refuted", "alarm"])
        self.assertEqual((self.client.diagnostics[outside], offers(self.client, outside, "import")), ([], []))

    def test_a_name_from_another_file_has_its_use_as_a_fix(self):
        shared = "let made(x) = once cb x.onCreate(_);\n"
        self.edit("/// Why.\nrule r(s: Screen): cb s.onStop() => made(s);\n", shared=shared)
        self.fix(self.faults()["Screen"])
        self.fix(self.faults()["made"])
        self.assertTrue(self.text.startswith('use "lifecycle.cbcftl";\nuse "shared.cbcftl";\n\n/// Why.'), self.text)
        self.assertNotIn(ERROR, [fault["severity"] for fault in self.faults().values()])

    def test_types_of_a_framework_jar_are_offered_after_those_that_the_app_uses(self):
        self.edit("let p(g: Gadget) = true;\nlet q(s: StringB")
        library = compile_java({"acme/Gadget.java": "package acme; public class Gadget {}"}, self.app.root / "library")
        self.app.configure(framework=[shutil.make_archive(library, "zip", library)])
        self.fix(self.faults()["Gadget"])
        self.assertIn("import acme.Gadget;", self.text)
        self.assertEqual(self.ask("completion")["items"][1]["label"], "StringBuilder")
        self.client.set_text(self.file, "let p(g: Gadg")
        self.assertIn("acme.Gadget", [item["detail"] for item in self.ask("completion")["items"]])

    def test_a_usual_rule_has_a_hover_and_examples_but_no_proofs(self):
        example = 'forbids "a first pause" by pause_after_resume {\n  cb activity.onPause()\n}\n'
        self.edit(IMPORTS + PAUSE_RULE.replace("\nrule", "\nusually rule") + example)
        self.assertEqual(self.faults(), {})
        self.assertRegex(self.hover("pause_after_resume"), "(?s)usually rule pause_after_resume.*no proof rests on it")
        self.assertEqual(self.lenses(), ["✓ passes: by pause_after_resume"])
        self.assertIn("usually rule", [item["label"] for item in self.ask("completion")["items"]])

    def test_the_wrong_kind_of_message_has_a_fix(self):
        self.edit(IMPORTS + "rule r(a: Activity): cb a.onStop() => once ci a.onStart();")
        self.fix(self.faults()["ci"])
        self.assertIn("once cb a.onStart()", self.text)

    def test_outline_colours_and_formatting(self):
        self.edit(IMPORTS + "// One.\n// Two.\ntype A=Activity;\nrule r(a:A):\n\tcb a.onStop()□→true;\nlet broken(")
        self.assertEqual([symbol["name"] for symbol in self.ask("documentSymbol")], ["A", "r", "broken"])
        self.assertEqual([(fold["startLine"], fold["endLine"]) for fold in self.ask("foldingRange")], [(1, 2), (4, 5)])
        self.assertIsNone(self.ask("formatting"))
        self.assertIn("line 7 has a syntax error", self.client.received("window/showMessage")[0]["message"])
        self.client.replace(self.file, "let broken(", "")
        self.assertEqual(
            edited(self.text, self.ask("formatting")),
            IMPORTS + "// One.\n// Two.\ntype A = Activity;\nrule r(a: A):\n  cb a.onStop() □→ true;\n",
        )

        legend = self.connect().initialize()["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
        data = self.ask("semanticTokens/full")["data"]
        colours, line, column = {}, 0, 0
        for down, right, length, kind, _ in zip(*[iter(data)] * 5):
            line, column = line + down, right + (0 if down else column)
            colours[self.text.splitlines()[line][column:][:length]] = legend[kind]
        expected = {"android": "namespace", "A": "type", "a": "variable", "onStop": "method", "□→": "operator"}
        self.assertEqual({word: colours[word] for word in expected}, expected)
