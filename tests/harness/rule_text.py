"""Finds the declarations of a .cbcftl file in the standard layout, for the tools that patch them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class WrittenRule:
    """One rule with `=>`. A declaration stands for one for each of its targets."""

    name: str
    # With only the variables that its target has.
    head: str
    # With its `throws` or `returns`.
    target: str
    # Without `unless escaped`. The targets of one `=>` share it.
    formula: str
    name_offset: int
    formula_offset: int


def declarations(text: str) -> Iterator[tuple[int, str]]:
    """Each with its offset, and blanks for its comments. Only a declaration starts with a word in the first column."""
    bare = re.sub(r"//.*|/\*[\s\S]*?\*/", lambda comment: " " * len(comment[0]), text)
    for found in re.finditer(r"^\w.*?(?=^\w|\Z)", bare, re.M | re.S):
        yield found.start(), found[0].rstrip()


def listed(text: str) -> Iterator[tuple[int, str]]:
    """The parts between the commas outside parentheses, each with its offset."""
    depth = start = 0
    for mark in re.finditer(r"[(),;]", text):
        depth += {"(": 1, ")": -1}.get(mark[0], 0)
        if depth == 0 and mark[0] != ")":
            yield start, text[start : mark.start()]
            start = mark.end()


def single_messages(message: str) -> list[str]:
    """`ci x.(a|b)()` is `ci x.a()` and `ci x.b()`."""
    found = re.fullmatch(r"([^(]*\.)\(([^)]*)\)(.*)", message.strip(), re.S)
    return [found[1] + method.strip() + found[3] for method in found[2].split("|")] if found else [message.strip()]


def word_for(message: str) -> str:
    """What stands for the `*` of a rule's name."""
    method = "new" if re.search(r"\bnew ", message) else message.split("(")[0].split(".")[-1]
    if message.startswith("cb"):
        method = re.sub(r"^on(?=[A-Z])", "", method)
    return re.sub(r"(?<=.)(?=[A-Z])", "_", method).lower()


def head_for(message: str, head: str) -> str:
    used = set(re.findall(r"(?<![\w.|])\w+", message))
    binders = [binder.strip() for _, binder in listed(head[1:-1] + ";")]
    kept = [binder for binder in binders if binder.partition(":")[0] in used]
    return f"({', '.join(kept)})" if kept else ""


def written_rules(text: str) -> Iterator[WrittenRule]:
    for offset, declaration in declarations(text):
        header = re.match(r"rule ([\w*]+)(\([^)]*\))?:", declaration)
        if not header or "=>" not in declaration:
            continue
        body = re.sub(r"\b(unless\s+escaped\s+)?ignoring\b[^;]*", "", declaration[header.end() :])
        rules: list[tuple[str | None, str, str, str, int]] = []
        waiting: list[tuple[str | None, str]] = []
        for start, part in listed(body):
            target, arrow, formula = part.partition("=>")
            message, words = target[: target.rindex(")") + 1], target[target.rindex(")") + 1 :]
            label = re.match(r"\s+as ([\w*]+)", words)
            waiting += [(label[1] if label else None, each) for each in single_messages(message)]
            if arrow:
                outcome = words[label.end() :] if label else words
                at = offset + header.end() + start + len(target + arrow)
                rules += [(*each, outcome, re.sub(r"\bunless escaped\b", "", formula), at) for each in waiting]
                waiting = []
        pattern = header[1] if "*" in header[1] or len(rules) == 1 else f"{header[1]}_*"
        for own_name, message, outcome, formula, at in rules:
            name = (own_name or pattern).replace("*", word_for(message))
            head = head_for(message, header[2] or "()")
            yield WrittenRule(name, head, message + outcome, formula, offset + header.start(1), at)
