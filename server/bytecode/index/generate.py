#!/usr/bin/env python3
"""Write framework.txt, the embedded index of framework types. docs/frameworks.md says how to get the inputs."""

import argparse
import re
import tarfile
from collections import defaultdict
from pathlib import Path

from sources import OBJECT, Overload, Type, Types, read_dex, read_jdk, read_signature_file, read_typings

HEAD = """\
# The framework's types. Written by generate.py: do not edit.
#
# Names and shapes of public APIs, from NativeScript's @nativescript/types-android, the Android Open Source Project's
# api/current.txt, and AndroidX and Material Components as built into Appium's android-apidemos and
# appium-espresso-driver (all Apache-2.0). The supertypes of java.* are completed from OpenJDK.
#
# One type a line, sorted, with tabs between: name; class, abstract, final or interface; superclass, if it is not
# java.lang.Object; interfaces; methods. A method lists the parameter count of each overload, with `s` if it is static.
"""
TYPINGS = ("android-platform-21-37-merged.d.ts", "android-platform-37.d.ts", "androidx-32.d.ts")
LIBRARY_API = re.compile(
    r"(androidx|com\.google\.android\.material)\.(?!compose\.|test\.|.*(\$\d|\$\$|\$-|\.R$|\.R\$))"
)

# For the types that only the typings describe, these methods give away an interface that the typings lose.
TELLING_METHODS = {
    "android.os.Parcelable": {Overload("describeContents", 0, False), Overload("writeToParcel", 2, False)},
    "java.lang.Comparable": {Overload("compareTo", 1, False)},
    "java.lang.Iterable": {Overload("iterator", 0, False)},
}
ENUM_METHODS = {Overload("values", 0, True), Overload("valueOf", 1, True)}


def ancestors(name: str, types: Types) -> set[str]:
    found: set[str] = set()
    pending = [name]
    while pending:
        if known := types.get(pending.pop()):
            pending += known.supertypes() - found
            found |= known.supertypes()
    return found - {name}


def unite(types: Types, others: Types) -> None:
    """Add another version of the same types. The first to describe a type decides its kind and superclass."""
    for name, other in others.items():
        known = types.setdefault(name, other)
        known.interfaces |= other.interfaces
        known.methods |= other.methods


def read_package(archive: Path) -> Types:
    types: Types = {}
    with tarfile.open(archive) as package:
        for name in TYPINGS:
            member = package.extractfile(f"package/lib/android/{name}")
            assert member
            unite(types, read_typings(member.read().decode()))
    return types


def library_api(app: Types) -> Types:
    public = {name for name, found in app.items() if found.public and LIBRARY_API.match(name)}
    wanted = public.union(*(ancestors(name, app) for name in public))
    return {name: app[name] for name in wanted & app.keys()}


def repair(loose: Type, types: Types) -> None:
    """The typings give a generic interface as the superclass, and do not say what is an enum."""
    if loose.superclass in types and types[loose.superclass].kind == "interface":
        loose.interfaces.add(loose.superclass)
        loose.superclass = OBJECT
    if loose.superclass == OBJECT and loose.kind != "interface" and loose.methods.keys() >= ENUM_METHODS:
        loose.superclass = "java.lang.Enum"


def merge(typings: Types, exact: Types, jdk: Types) -> Types:
    """Exact sources decide what they cover. The typings add the other types, and the methods of other versions."""
    types: Types = {}
    for name in typings.keys() | exact.keys():
        known = exact.get(name) or typings[name]
        types[name] = Type(known.kind, known.superclass, set(known.interfaces), known.methods.copy())
    for name, loose in typings.items():
        repair(loose, types)
        found = types[name]
        found.interfaces |= loose.interfaces
        if name not in exact:
            found.superclass = loose.superclass
            found.interfaces |= {key for key, told in TELLING_METHODS.items() if told <= loose.methods.keys()}
        elif found.superclass in (above := ancestors(loose.superclass, types)) and name not in above:
            found.superclass = loose.superclass  # a later version put a class between the two
    for name in jdk.keys() & types.keys():
        types[name].interfaces |= ancestors(name, jdk) & {key for key in jdk if jdk[key].kind == "interface"}
    for name, loose in typings.items():
        add_new_methods(name, loose, types, typings)
    for name, found in types.items():
        found.interfaces -= {name}.union(*(ancestors(parent, types) for parent in found.supertypes() - {name}))
    return types


def add_new_methods(name: str, loose: Type, types: Types, typings: Types) -> None:
    """Add what the typings declare, unless they only repeat it from a supertype."""
    parents = [source[key] for key in ancestors(name, types) for source in (types, typings) if key in source]
    for method, count in loose.methods.items():
        is_repeated = method.name != "<init>" and not method.static and any(method in p.methods for p in parents)
        if method not in types[name].methods and not is_repeated:
            types[name].methods[method] = count


def line(name: str, found: Type) -> str:
    overloads = defaultdict(list)
    for method in sorted(found.methods.elements()):
        overloads[method.name].append(f"{method.arity}{'s' if method.static else ''}")
    methods = " ".join(f"{method}:{','.join(arities)}" for method, arities in overloads.items())
    superclass = "" if found.superclass == OBJECT else found.superclass
    return "\t".join([name, found.kind, superclass, " ".join(sorted(found.interfaces)), methods]).rstrip() + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("typings", type=Path, help="the archive of @nativescript/types-android")
    parser.add_argument("signatures", type=Path, help="api/current.txt of Android's frameworks/base")
    parser.add_argument("apps", type=Path, nargs="+", help="APKs that hold AndroidX, not shrunk, the newest first")
    parser.add_argument("--javap", default="javap", help="of JDK 21 or later")
    options = parser.parse_args()

    typings = read_package(options.typings)
    exact = read_signature_file(options.signatures.read_text())
    for app in options.apps:
        unite(exact, library_api(read_dex(app)))
    jdk = read_jdk(options.javap, sorted(name for name in typings | exact if name.startswith(("java.", "javax."))))
    types = merge(typings, exact, jdk)
    Path(__file__).with_name("framework.txt").write_text(
        HEAD + "".join(line(*entry) for entry in sorted(types.items()))
    )


if __name__ == "__main__":
    main()
