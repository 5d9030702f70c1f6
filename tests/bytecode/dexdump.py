"""Works out, from the text of `dexdump -d`, the IR that each method of a DEX file should have.

To compare any files with what Hindsight reads: PYTHONPATH=tests python3 -m bytecode.dexdump FILE.dex...
"""

import bisect
import functools
import re
import struct
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bytecode.loaded_app import Method, load

PRIMITIVES = dict(zip("VZBSCIJFD", "void boolean byte short char int long float double".split()))
SIGNS = dict(zip("add sub mul div rem and or xor shl shr ushr".split(), "+ - * / % & | ^ << >> >>>".split()))
TESTS = dict(zip("eq ne lt ge gt le".split(), "== != < >= > <=".split()))
DESCRIPTOR = r"\[*(?:L[^;]+;|[VZBSCIJFD])"
ANYTHING = "\0"  # Ends an expected instruction whose remainder dexdump does not show plainly.

# By mnemonic. {0} to {2} are the registers, {n} the literal, {t} the type, {f} the field and {j} the jump's address.
TEMPLATES: dict[str, list[str]] = {
    r"nop|move-result.*": [],
    r"move-exception": ["{0} = caught exception"],
    r"move.*|int-to-long": ["{0} = {1}"],
    r"return-void": ["return"],
    r"return.*": ["return {0}"],
    r"const-class": ["{0} = {t}.class"],
    r"const-method-handle": ["{0} = some java.lang.invoke.MethodHandle"],
    r"const-method-type": ["{0} = some java.lang.invoke.MethodType"],
    r"const(-wide)?(/.*)?": ["{0} = {n}"],
    r"monitor-enter": ["require {0} != null"],
    r"monitor-exit": ["unlock {0}"],
    r"check-cast": ["{0} = ({t}) {0}"],
    r"instance-of": ["{0} = {1} instanceof {t}"],
    r"array-length": ["{0} = {1}.length"],
    r"new-instance": ["{0} = new {t}"],
    r"new-array": ["{0} = new {t} of length {1}"],
    r"throw": ["throw {0}"],
    r"goto.*": ["goto @{j}"],
    r"cmp-long": ["{0} = {1} <=> {2}"],
    r"cmp.*": ["{0} = some int"],
    r"aget.*": ["{0} = {1}[{2}]"],
    r"aput.*": ["{1}[{2}] = {0}"],
    r"iget.*": ["{0} = {1}.{f}"],
    r"iput.*": ["{1}.{f} = {0}"],
    r"sget.*": ["{0} = {t}.{f}"],
    r"sput.*": ["{t}.{f} = {0}"],
    r"neg-int": ["{0} = {1} * -1"],
    r"not-int": ["{0} = {1} ^ -1"],
    r"int-to-byte": ["{0} = {1} << 24", "{0} = {0} >> 24"],
    r"int-to-short": ["{0} = {1} << 16", "{0} = {0} >> 16"],
    r"int-to-char": ["{0} = {1} & 65535"],
    r"rsub-int.*": ["{scratch} = {n}", "{0} = {scratch} - {1}"],
    r"(div|rem)-long.*": ["{0} = some long or throw"],
    **{f"if-{name}": ["if {0} " + sign + " {1} goto @{j}"] for name, sign in TESTS.items()},
    **{f"if-{name}z": ["if {0} " + sign + " 0 goto @{j}"] for name, sign in TESTS.items()},
    **{f"{name}-int": ["{0} = {1} " + sign + " {2}"] for name, sign in SIGNS.items()},
    **{f"{name}-int/2addr": ["{0} = {0} " + sign + " {1}"] for name, sign in SIGNS.items()},
    **{f"{name}-int/lit.*": ["{0} = {1} " + sign + " {n}"] for name, sign in SIGNS.items()},
    **{f".*-{kind}(/2addr)?": ["{0} = some " + kind] for kind in ("int", "long", "float", "double")},
}


@functools.cache
def templates_of(mnemonic: str) -> list[str]:
    return next(templates for pattern, templates in TEMPLATES.items() if re.fullmatch(pattern, mnemonic))


def first(pattern: str, text: str) -> str:
    """The pattern's group where it first matches, or nothing."""
    found = re.search(pattern, text)
    return found[1] if found else ""


def type_name(descriptor: str) -> str:
    element = descriptor.lstrip("[")
    return PRIMITIVES.get(element, element[1:-1].replace("/", ".")) + "[]" * (len(descriptor) - len(element))


def signature_types(signature: str) -> list[str]:
    """The parameters, then the result."""
    return [type_name(descriptor) for descriptor in re.findall(DESCRIPTOR, signature)]


def literal(operands: str) -> int:
    if decimal := first(r"#(?:int|long) (-?\d+)", operands):
        return int(decimal)
    return int.from_bytes(bytes.fromhex(first(r"// #(\w+)", operands).zfill(8)), "big", signed=True)


@dataclass
class Context:
    superclass: str
    interfaces: list[str]
    lambda_sites: set[int]


class ExpectedMethod:
    def __init__(self, text: str, dex: bytes, context: Context) -> None:
        self.dex, self.context = dex, context
        registers = int(first(r"registers +: (\d+)", text))
        self.scratch, self.array = f"v{registers}", f"v{registers + 1}"
        listed = re.findall(r"^(\w{6,}): [\w .]+\|(\w{4,}): (\S+) ?(.*)", text, re.M)
        self.instructions = [each for each in listed if not re.fullmatch(r"(array|\w+-switch)-data", each[2])]
        self.code: list[str] = []
        self.addresses: list[int] = []
        for index, (offset, address, mnemonic, operands) in enumerate(self.instructions):
            _, _, following, target = (self.instructions[index + 1 : index + 2] or [[""] * 4])[0]
            result = f"{target} = " if following.startswith("move-result") else ""
            operations = self.translate(int(offset, 16), int(address, 16), mnemonic, operands, result)
            self.code += operations
            self.addresses += [int(address, 16)] * len(operations)
        self.code = [re.sub(r"goto @(\d+)", lambda jump: f"goto {self.pc(int(jump[1]))}", each) for each in self.code]
        tables = text[text.rindex("\n      catches ") :]
        self.lines = self.read_lines(tables)
        self.handlers = list(self.read_handlers(tables))
        self.locals = self.read_locals(tables)

    def pc(self, address: int | str) -> int:
        return bisect.bisect_left(self.addresses, int(address, 16) if isinstance(address, str) else address)

    def read_lines(self, tables: str) -> list[int]:
        lines = [0] * len(self.code)
        for address, line in re.findall(r"0x(\w+) line=(\d+)", tables):
            lines[self.pc(address) :] = [int(line)] * (len(lines) - self.pc(address))
        return lines

    def read_handlers(self, tables: str) -> Iterator[tuple[str, ...]]:
        for begin, end, catches in re.findall(r"0x(\w+) - 0x(\w+)\n((?: +\S+ -> 0x\w+\n)+)", tables):
            for caught, target in re.findall(r"(\S+) -> 0x(\w+)", catches):
                name = "" if caught == "<any>" else type_name(caught)
                yield (str(self.pc(begin)), str(self.pc(end)), name, str(self.pc(target)))

    def read_locals(self, tables: str) -> list[tuple[str, ...]]:
        found = re.findall(r"0x(\w+) - 0x(\w+) reg=(\d+) (<[^>]*>\S*|\S+) ", tables)
        scopes = [(holder, name, str(self.pc(begin)), str(self.pc(end))) for begin, end, holder, name in found]
        return sorted(scope for scope in scopes if scope[1] != "(null)" and scope[2] != scope[3])

    def translate(self, offset: int, address: int, mnemonic: str, operands: str, result: str) -> list[str]:
        registers = re.findall(r"v\d+", first(r"^(\{.*?\}|(?:v\d+(?:, |$))*)", operands))
        named_type = type_name(first(rf", ({DESCRIPTOR})(?:\.| //)", operands))
        if mnemonic.startswith("const-string"):
            plain = re.fullmatch(r'v\d+, ("[ !#-?A-\[\]-~]*") // string@\w+', operands)
            return [f"{registers[0]} = " + (plain[1] if plain else '"' + ANYTHING)]
        if mnemonic.startswith("invoke"):
            return self.call(mnemonic, operands, registers, named_type, result)
        if mnemonic.startswith("filled-new-array"):
            code = [f"{self.scratch} = {len(registers)}", f"{self.array} = new {named_type} of length {self.scratch}"]
            for index, register in enumerate(registers):
                code += [f"{self.scratch} = {index}", f"{self.array}[{self.scratch}] = {register}"]
            return code + [result + self.array] * bool(result)
        if mnemonic.endswith("-switch") or mnemonic == "fill-array-data":
            table = offset + 2 * struct.unpack_from("<i", self.dex, offset + 2)[0]
            return self.fill(table, *registers) if "fill" in mnemonic else self.switch(table, address, *registers)
        target = int(first(r"(\w+) // [+-]", operands) or "0", 16)
        if mnemonic == "goto/32":
            target = (address + int(operands[1:], 16)) % 2**32
        values = {"n": literal(operands), "t": named_type, "f": first(r";\.(.+?):", operands), "j": target}
        return [template.format(*registers, scratch=self.scratch, **values) for template in templates_of(mnemonic)]

    def call(self, mnemonic: str, operands: str, registers: list[str], owner: str, result: str) -> list[str]:
        if mnemonic.startswith("invoke-custom"):
            # The tests of call sites cover these. A lambda is made, initialised and moved; anything else is one call.
            site = first(r"call_site@(\w+)", operands)
            return [ANYTHING] * (2 + bool(result) if int(site, 16) in self.context.lambda_sites else 1)
        name = first(r", \S+?\.([^.:]+):\(", operands)
        callee = owner if "static" in mnemonic else registers.pop(0)
        if "super" in mnemonic and owner not in self.context.interfaces:
            owner = self.context.superclass
        if "super" in mnemonic or "direct" in mnemonic:
            callee += f".<{owner}>"
        arguments = []
        for parameter in signature_types(re.findall(r"\(\S*\)\S+", operands)[-1])[:-1]:
            arguments.append(registers[0])
            del registers[: 2 if parameter in ("long", "double") else 1]
        return [f"{result}{callee}.{name}({', '.join(arguments)})"]

    def switch(self, table: int, address: int, register: str) -> list[str]:
        kind, count, lowest = struct.unpack_from("<HHi", self.dex, table)
        is_packed = kind == 0x100
        keys = range(lowest, lowest + count) if is_packed else struct.unpack_from(f"<{count}i", self.dex, table + 4)
        jumps = struct.unpack_from(f"<{count}i", self.dex, table + 4 + (4 if is_packed else 4 * count))
        cases = "".join(f" {key}: goto @{address + jump};" for key, jump in zip(keys, jumps))
        return [f"switch {register} {{{cases} }}"]

    def fill(self, table: int, register: str) -> list[str]:
        width, count = struct.unpack_from("<HI", self.dex, table + 2)
        made = re.match(rf"{register} = new (\S+) of", self.code[-1] if self.code else "")
        letter = "H" if made and made[1] == "char[]" else {1: "b", 2: "h", 4: "i", 8: "q"}[width]
        values = struct.unpack_from(f"<{count}{letter}", self.dex, table + 8)
        code = [f"fill {register} with {{{', '.join(map(str, values))}}}"]
        for index in (index for index, value in enumerate(values) if value < 0 and width == 2 and not made):
            code += [f"{self.array} = some int", f"{self.scratch} = {index}"]
            code += [f"{register}[{self.scratch}] = {self.array}"]
        return code


def expected_methods(path: Path) -> Iterator[tuple[tuple[str, ...], ExpectedMethod]]:
    """By class, name, parameters and result."""
    dump = subprocess.run(["dexdump", "-d", path], capture_output=True, check=True).stdout.decode(errors="replace")
    dex = path.read_bytes()
    sites = re.findall(r"Call site #(\d+):.*\n(?:  link.*\n){3}  link.*\(MethodType\)", dump)
    for text in re.split(r"^Class #\d+ +-$", dump, flags=re.M)[1:]:
        name, superclass = map(type_name, re.findall(r"^  (?:Class descriptor|Superclass) +: '(.*)'", text, re.M))
        interfaces = [type_name(each) for each in re.findall(r"^    #\d+ +: '(.*)'", text, re.M)]
        context = Context(superclass, interfaces, set(map(int, sites)))
        for member in re.split(r"^    #\d+ +: \(in .*\)$", text, flags=re.M):
            if "\n      registers " in member:
                method, signature = re.findall(r"^      (?:name|type) +: '(.*)'", member, re.M)[:2]
                *parameters, result = signature_types(signature)
                yield (name, method, ",".join(parameters), result), ExpectedMethod(member, dex, context)


def differences(expected: ExpectedMethod, actual: Method, compare_lines: bool) -> Iterator[str]:
    if len(expected.code) != len(actual.code):
        yield f"{len(actual.code)} instructions, not {len(expected.code)} {actual.records['undecodable']}"
    for pc, (wanted, found) in enumerate(zip(expected.code, actual.code)):
        if wanted != found and not (wanted.endswith(ANYTHING) and found.startswith(wanted[:-1])):
            yield f"{pc}: {found}, not {wanted}"
    if expected.handlers != actual.records["handler"]:
        yield f"handlers {actual.records['handler']}, not {expected.handlers}"
    if expected.locals != sorted(actual.records["local"]):
        yield f"locals {sorted(actual.records['local'])}, not {expected.locals}"
    if compare_lines and expected.lines != actual.lines:
        yield f"lines {actual.lines}, not {expected.lines}"


def compare(path: Path) -> tuple[list[str], list[str]]:
    """The differences, and the mnemonic of each instruction that was compared."""
    app = load(path)
    faults, mnemonics = [], []
    for key, expected in expected_methods(path):
        owner = app.classes[key[0]]
        # dexdump does not apply Kotlin's source maps.
        found = differences(expected, owner.methods[key[1:]], compare_lines=not owner.source.endswith(".kt"))
        faults += [f"{key[0]}.{key[1]}: {fault}" for fault in found]
        mnemonics += [mnemonic for _, _, mnemonic, _ in expected.instructions]
    return faults, mnemonics


if __name__ == "__main__":
    failed = False
    for argument in sys.argv[1:]:
        unequal, compared = compare(Path(argument))
        print(*unequal[:20], f"{argument}: {len(compared)} instructions, {len(unequal)} differences", sep="\n")
        failed = failed or bool(unequal)
    sys.exit(failed)
