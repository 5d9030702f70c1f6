"""Stricter versions of each rule. A run that breaks one would have caught the rule being wrong in that way.

Each drops a side of an `or`, or one of the messages after `once` or `not since`, in the rule or in a `let` that it
names.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from conform.replay import replay
from harness.rule_text import WrittenRule, declarations, single_messages, written_rules

MESSAGE = r"(?:cb|cbret|ci) [^(]*(?:(?<=\.)\([^)]*\))?\([^)]*\)"


@dataclass(frozen=True)
class Mutant:
    name: str
    rule: str
    # What it adds to each file.
    declarations: tuple[tuple[str, str], ...]


def without_one_side(text: str) -> Iterator[str]:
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


def without_one_message(text: str) -> Iterator[str]:
    """Only here do alternatives mean `or`. After `never` or before `not since`, fewer would allow more."""
    for choice in re.finditer(rf"\b(?:once|not since)\s+({MESSAGE}(?:\s*\|\s*{MESSAGE})*)", text):
        messages = [each for written in re.findall(MESSAGE, choice[1]) for each in single_messages(written)]
        for dropped in range(len(messages)):
            if others := " | ".join(messages[:dropped] + messages[dropped + 1 :]):
                yield text[: choice.start(1)] + others + text[choice.end(1) :]


def without_one_alternative(text: str) -> Iterator[str]:
    yield from without_one_side(text)
    yield from without_one_message(text)


def mutants_of(rule: WrittenRule, file: str, lets: dict[str, list[tuple[str, str]]]) -> Iterator[Mutant]:
    """Which objects escape is no matter to a recorded run."""

    def declared(name: str, formula: str) -> tuple[str, str]:
        return file, f"rule {name}{rule.head}: {rule.target}=>{formula};"

    for number, stricter in enumerate(without_one_alternative(rule.formula)):
        name = f"{rule.name}__{number}"
        yield Mutant(name, rule.name, (declared(name, stricter),))
    for let in sorted(set(re.findall(r"(?<![.\w])(\w+)\(", rule.formula)) & lets.keys()):
        let_file, body = min(lets[let], key=lambda each: each[0] != file)
        for number, stricter in enumerate(without_one_alternative(body)):
            name = f"{rule.name}__{let}_{number}"
            using = re.sub(rf"(?<![.\w]){let}\(", f"{name}_let(", rule.formula)
            yield Mutant(name, rule.name, ((let_file, f"let {name}_let{stricter}"), declared(name, using)))


class Mutation:
    def __init__(self, specs: Path, scratch: Path) -> None:
        self.folder = scratch / "mutants"
        self.folder.mkdir()
        # Small while most histories have to be tried again.
        self.batch = 100
        files = {file.name: file.read_text() for file in sorted(specs.glob("*.cbcftl"))}
        self.vocabulary = {
            file: [each for _, each in declarations(text) if not re.match(r"(rule|allows|forbids)\b", each)]
            for file, text in files.items()
        }
        lets: dict[str, list[tuple[str, str]]] = {}
        for file, vocabulary in self.vocabulary.items():
            for declaration in vocabulary:
                if let := re.fullmatch(r"let (\w+)(.*)", declaration, re.S):
                    lets.setdefault(let[1], []).append((file, let[2]))
        self.by_rule = {
            rule.name: list(mutants_of(rule, file, lets))
            for file, text in files.items()
            for rule in written_rules(text)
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
