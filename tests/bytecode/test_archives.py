import os
import struct
import unittest
import zipfile

from bytecode.builders import (
    archive,
    class_entries,
    class_file,
    fresh,
    sample_dex,
    shop_classes,
    shrunk_dex,
    with_checksum,
    write,
)
from bytecode.loaded_app import load, refusal

MIB = 1 << 20


def stating_sizes(path, size, compressed=None):
    """The archive, with other sizes in its directory."""
    data = bytearray(path.read_bytes())
    start = 0
    while (start := data.find(b"PK\x01\x02", start) + 1) > 0:
        struct.pack_into("<I", data, start + 23, size)
        if compressed:
            struct.pack_into("<I", data, start + 19, compressed)
    return write(path.name, bytes(data))


def sparse(name, start, size):
    path = write(name, start)
    os.truncate(path, size)
    return path


class FormatTest(unittest.TestCase):
    def test_multidex_in_androids_order(self):
        first = sample_dex().read_bytes()
        shadowed = with_checksum(first.replace(b"Values.java", b"Shadow.java"))
        entries = {"classes10.dex": shadowed, "classes2.dex": first, "classes.dex": shrunk_dex().read_bytes()}
        classes = load(archive("app.apk", {**entries, "assets/classes.dex": b"", **class_entries("Stray")})).classes
        self.assertEqual(list(classes), [*load(shrunk_dex()).classes, *load(sample_dex()).classes])
        self.assertEqual(classes["org.sample.Values"].source, "org/sample/Values.java")

    def test_a_jar_reads_as_its_folder_does(self):
        folder = shop_classes()
        entries = {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*.class")}
        ignored = dict.fromkeys(["module-info.class", "META-INF/versions/9/A.class", "__MACOSX/._A.class"], b"")
        classes = load(archive("shop.jar", {**entries, **ignored})).classes
        self.assertEqual(classes, load(folder).classes)
        self.assertIn("shop.Till$Apple", classes)

    def test_several_inputs_form_one_app_whatever_their_names(self):
        inputs = write("é one.jar", shrunk_dex().read_bytes()), write("two.dex", class_file("B"))
        self.assertEqual(list(load(*inputs, archive("three", class_entries("C"))).classes), ["a.a", "a.b", "B", "C"])

    def test_framework_classes_are_read_when_asked_for(self):
        entries = {**class_entries(("android.app.Activity", "base.Base")), "base/Broken.class": b"\xca\xfe"}
        jar = archive("android.jar", entries)
        wanted = ["--find", "android.app.Activity", "--find", "android.app.Service", "--find", "no.Such"]
        found = {name: each.origin for name, each in load("--framework", jar, *wanted).classes.items()}
        self.assertEqual(found, {"android.app.Activity": "framework", "android.app.Service": "index"})
        self.assertIn("android.jar!base/Broken.class: ", refusal("--framework", jar, "--find", "base.Broken"))

    def test_the_framework_may_be_dex(self):
        self.assertEqual(load("--framework", shrunk_dex(), "--find", "a.b").classes["a.b"].origin, "framework")

    def test_bad_input_is_named_with_the_cause(self):
        apk = archive("app.apk", {"classes.dex": sample_dex().read_bytes()}).read_bytes()
        pipe = fresh("pipe")
        os.mkfifo(pipe)
        for path, message in (
            (fresh("missing.apk"), "missing.apk: cannot be read: No such file"),
            (pipe, "pipe: cannot be read: it is not a regular file"),
            (write("empty.apk", b""), "empty.apk: the file is empty"),
            (write("Main.java", "class Main {}"), "Main.java: not an APK"),
            (write("base.odex", b"dey\n036\0"), "base.odex: DEX that a device has optimised"),
            (write("half.apk", apk[: len(apk) // 2]), "half.apk: a truncated or corrupt archive"),
            (write("flip.apk", apk[:200] + bytes([apk[200] ^ 1]) + apk[201:]), "flip.apk!classes.dex: cannot be read"),
            (archive("bad.apk", {"classes.dex": b"nonsense"}), "bad.apk!classes.dex: not a DEX file"),
            (archive("split.apk", {"res/a.png": b""}), "split.apk: it holds no code"),
            (archive("app.xapk", {"base.apk": apk, "config.en.apk": b""}), "app.xapk!base.apk"),
            (fresh("unused").parent, "it holds no code"),
        ):
            self.assertIn(message, refusal(path))


class LimitTest(unittest.TestCase):
    """`refusal` allows less memory than any of these would need if it were read."""

    def test_large_files(self):
        self.assertIn("over the limit of 256 MiB", refusal(sparse("a.dex", b"dex\n", 256 * MIB + 1)))
        self.assertIn("over the limit of 4096 MiB", refusal(sparse("a.apk", b"PK\3\4", 5000 * MIB)))
        self.assertIn("over the limit of 256 MiB", refusal("--framework", sparse("a.jar", b"PK\3\4", 300 * MIB)))
        self.assertIn("over the limit of 1024 MiB", refusal(sample_dex(), "--mapping", sparse("m", b"", 2000 * MIB)))

    def test_large_entries(self):
        for entry, limit in (("classes.dex", 256), ("classes.jar", 256), ("AndroidManifest.xml", 16)):
            apk = stating_sizes(archive("a.apk", {entry: b"x"}), 300 * MIB)
            self.assertIn(f"a.apk!{entry}: its size, 300 MiB, is over the limit of {limit} MiB", refusal(apk))

    def test_many_entries_that_are_large_together(self):
        jar = archive("a.jar", {f"C{index}.class": b"x" for index in range(11)})
        self.assertIn("over the limit of 2048 MiB", refusal(stating_sizes(jar, 200 * MIB)))

    def test_an_entry_that_expands_too_far(self):
        bomb = fresh("bomb.apk")
        with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as output:
            with output.open("classes.dex", "w") as entry:
                for _ in range(120):
                    entry.write(bytes(MIB))
        self.assertIn("100 times its compressed size", refusal(bomb))
        self.assertIn("its size is not what the archive states", refusal(stating_sizes(bomb, 1000)))
        self.assertIn("100 times its compressed size", refusal(stating_sizes(bomb, 120 * MIB, compressed=60 * MIB)))

    def test_an_archive_in_an_archive_is_opened_one_level_deep(self):
        nested = archive("inner.jar", class_entries("Deep"))
        for _ in range(2):
            nested = archive("outer.aar", {"classes.jar": nested.read_bytes()})
        self.assertIn("it holds no code", refusal(nested))
