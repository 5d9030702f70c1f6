"""Stricter versions of each rule. A run that breaks one would have caught the rule being wrong in that way.

Each drops a side of an `or`, in the rule or in a `let` that it names.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from conform.replay import replay


@dataclass(frozen=True)
class Mutant:
    name: str
    rule: str
    # What it adds to each file.
    declarations: tuple[tuple[str, str], ...]


def declarations(file: Path) -> list[str]:
    """In the standard layout, only a declaration starts with a word in the first column."""
    text = re.sub(r"//.*|/\*[\s\S]*?\*/", "", file.read_text())
    return [each.strip() for each in re.split(r"^(?=\w)", text, flags=re.M) if each.strip()]


def without_one_alternative(text: str) -> Iterator[str]:
    """`and` binds tighter than `or`, so `false` can be joined to either side with no parentheses."""
    chain_begun = [False]
    for token in re.finditer(r"[()]|\bor\b", text):
        if token[0] == "(":
            chain_begun.append(False)
        elif token[0] == ")":
            chain_begun.pop()
        else:
            if not chain_begun[-1]:
                yield f"{text[:token.start()]}and false {text[token.start():]}"
            chain_begun[-1] = True
            yield f"{text[:token.end()]} false and{text[token.end():]}"


def mutants_of(rule: str, file: str, rest: str, lets: dict[str, list[tuple[str, str]]]) -> Iterator[Mutant]:
    """`rest` follows the rule's name. Which objects escape is no matter to a recorded run."""
    head, formula = re.sub(r"\bunless escaped\b[^;]*", "", rest).split("=>", 1)
    for number, stricter in enumerate(without_one_alternative(formula)):
        name = f"{rule}__{number}"
        yield Mutant(name, rule, ((file, f"rule {name}{head}=>{stricter}"),))
    for let in sorted(set(re.findall(r"(?<![.\w])(\w+)\(", formula)) & lets.keys()):
        let_file, body = min(lets[let], key=lambda each: each[0] != file)
        for number, stricter in enumerate(without_one_alternative(body)):
            name = f"{rule}__{let}_{number}"
            using = re.sub(rf"(?<![.\w]){let}\(", f"{name}_let(", formula)
            yield Mutant(name, rule, ((let_file, f"let {name}_let{stricter}"), (file, f"rule {name}{head}=>{using}")))


class Mutation:
    def __init__(self, specs: Path, scratch: Path) -> None:
        self.folder = scratch / "mutants"
        self.folder.mkdir()
        # Small while most histories have to be tried again.
        self.batch = 100
        files = {file.name: declarations(file) for file in sorted(specs.glob("*.cbcftl"))}
        self.vocabulary = {
            file: [each for each in texts if not re.match(r"(rule|allows|forbids)\b", each)]
            for file, texts in files.items()
        }
        named = [
            (found[1], found[2], file, found[3])
            for file, texts in files.items()
            for text in texts
            if (found := re.fullmatch(r"(let|rule) (\w+)(.*)", text, re.S))
        ]
        lets: dict[str, list[tuple[str, str]]] = {}
        for _, name, file, rest in (each for each in named if each[0] == "let"):
            lets.setdefault(name, []).append((file, rest))
        self.by_rule = {
            name: list(mutants_of(name, file, rest, lets))
            for kind, name, file, rest in named
            if kind == "rule" and "=>" in rest
        }
        self.alive = {mutant.name: mutant for mutants in self.by_rule.values() for mutant in mutants}

    def killed(self, rule: str) -> int:
        return sum(mutant.name not in self.alive for mutant in self.by_rule[rule])

    def try_on(self, histories: list[str]) -> None:
        """A replay names only the first mutant that a history breaks, so that history is tried again without it."""
        queue = list(histories)
        while queue and self.alive:
            self.write_alive()
            verdicts = replay(queue[: self.batch], self.folder)
            rejected = [verdict for verdict in verdicts if verdict.broken]
            for verdict in rejected:
                self.alive.pop(verdict.broken or "", None)
            queue = queue[self.batch :] + [verdict.history for verdict in rejected]
            if len(verdicts) == self.batch and len(rejected) < self.batch / 8:
                self.batch *= 2

    def write_alive(self) -> None:
        texts = {file: list(vocabulary) for file, vocabulary in self.vocabulary.items()}
        for mutant in self.alive.values():
            for file, declaration in mutant.declarations:
                texts[file].append(declaration)
        for file, parts in texts.items():
            (self.folder / file).write_text("\n".join(parts))
