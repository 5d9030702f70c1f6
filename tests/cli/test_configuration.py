"""hindsight.toml as people save it, and as they get it wrong."""

from support import DESTROY_ONCE, ProjectTest, line_of, untimed, verdicts


class Configuration(ProjectTest):
    def test_encodings_and_white_space_make_no_difference(self):
        self.write("règles.cbcftl", DESTROY_ONCE)
        self.configure('specs = ["règles.cbcftl"]\ntimeout = 20\n')
        file = self.folder / "hindsight.toml"
        text = file.read_text(encoding="utf-8")
        clean = untimed(self.report())
        self.assertEqual(verdicts(clean)[line_of("once")], "refuted")
        for name, saved in {
            "byte-order mark": text.encode("utf-8-sig"),
            "UTF-16": text.encode("utf-16"),
            "UTF-16 big-endian, no mark": text.encode("utf-16-be"),
            "Windows-1252": text.encode("cp1252"),
            "CRLF": text.replace("\n", "\r\n").encode(),
            "tabs": text.replace(" = ", "\t=\t").encode(),
            "no final newline": text.rstrip().encode(),
            "non-breaking spaces": text.replace(" = ", "\u00a0=\u00a0").encode(),
            "a string for a list": text.replace("[", "").replace("]", "").encode(),
        }.items():
            with self.subTest(name):
                file.write_bytes(saved)
                self.assertEqual(untimed(self.report()), clean)

    def test_a_string_in_a_code_page_gets_a_warning(self):
        file = self.folder / "hindsight.toml"
        start = file.read_bytes() + b'[[suppress]]\ncheck = "null-field"\n'
        for encoding, reason in {"cp1251": "известно", "gbk": "已知问题", "cp949": "알려진 문제"}.items():
            with self.subTest(encoding):
                file.write_bytes(start + f'reason = "{reason}"'.encode(encoding))
                warning = self.run_command("verify", status=0).stderr
                self.assertRegex(warning, "hindsight.toml:6:10: the file is not UTF-8.*Save it as UTF-8")
                file.write_bytes(start + f'reason = "known" # {reason}'.encode(encoding))
                self.assertEqual(self.run_command("verify", status=0).stderr, "")
        file.write_bytes(start + 'reason = "表"'.encode("shift_jis"))
        self.assertIn("Save it as UTF-8", self.refusal("verify"))

    def test_fmt_does_not_garble_a_code_page(self):
        file = self.folder / "rules.cbcftl"
        unformatted = "// {}\nimport   android.app.Activity;\n"
        file.write_bytes(saved := unformatted.format("известно").encode("cp1251"))
        self.assertIn("Save it as UTF-8", self.run_command("fmt", file, status=1).stdout)
        self.assertEqual(file.read_bytes(), saved)
        file.write_bytes(unformatted.format("«\u00a0créée\u00a0»").encode("cp1252"))
        self.run_command("fmt", file, status=0)
        self.assertIn("créée", file.read_text(encoding="utf-8"))

    def test_a_fault_names_its_place_cause_and_fix(self):
        for text, words in [
            ('spec = ["a"]', ":1:1: unknown key `spec`; did you mean `specs`?"),
            ("\ndefault_specs = false", ":2:1: unknown key `default_specs`; did you mean `default-specs`?"),
            ("colour = true", "the keys are app, "),
            ('[hindsight]\napp = ["a"]', "remove this heading"),
            ("app = [“a.apk”]", "“ is a typographic quote; write a straight"),
            (r'app = ["app\debug\a.apk"]', "write paths with /"),
            ("app = [a.apk]", ":1:8: "),
            ('app = ["a.apk”]', "” is a typographic quote"),
            ('app = ["Zoé’s.apk" "b.apk"]', "expected a line such as"),
            ("app = [1]", ":1:8: expected a string in quotes for `app`"),
            ('app = [""]', "empty string"),
            ('default-specs = "false"', "true or false, without quotes"),
            ('timeout = "10s"', "number of seconds"),
            ("timeout = -1", "number of seconds"),
            ('[[suppress]]\ncheck = "assert"', "needs a reason"),
            ('[[suppress]]\nreason = "all"', "selects nothing"),
            ('[suppress]\nreason = "all"', "`[[suppress]]` heading"),
            ('[[suppress]]\nfile = "A.java"\nreason = "r"\ntimeout = 1', "move it above"),
        ]:
            with self.subTest(text):
                self.write("hindsight.toml", text)
                message = self.refusal("verify")
                self.assertIn("hindsight.toml:", message)
                self.assertIn(words, message)
