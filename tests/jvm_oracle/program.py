"""A random activity as it is being written, and the statements that any of its methods may have.

A line that can throw has one dereference that can, of a field or a copy of one, so a default check is about it.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

Code = list[str]

LIFECYCLE = ("onCreate", "onStart", "onResume", "onPause", "onStop", "onDestroy")
IMPORTS = """android.os.* android.text.* android.view.View android.widget.* androidx.lifecycle.*
androidx.lifecycle.Observer java.util.* java.util.concurrent.Executors java.util.concurrent.ExecutorService
java.util.concurrent.locks.ReentrantLock vendor.Feed"""


@dataclass(frozen=True)
class Context:
    """Where code stands."""

    on_main: bool = True
    depth: int = 0

    def inner(self) -> "Context":
        return replace(self, depth=self.depth + 1)

    def on(self, main: bool) -> "Context":
        return Context(main, self.depth + 1)


@dataclass(frozen=True)
class Action:
    """A statement that runs other code, now or later, or moves a value."""

    write: Callable[[Context], Code]
    needs_main: bool = False


def block(head: str, body: Code, tail: str = "}") -> Code:
    return [f"{head} {{", *(f"  {line}" for line in body), tail]


class Program:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.package = f"app{seed}"
        self.superclass = "android.app.Activity"
        self.members: Code = []
        self.lifecycle: dict[str, Code] = {name: [] for name in LIFECYCLE}
        self.actions: list[Action] = []
        # The expressions that are tested, used and set to null.
        self.places: list[str] = []
        self.names = 0
        self.locks: list[str] = []
        self.locking = 0
        self.has_flag = self.chance(15)
        if self.has_flag:
            self.members.append("volatile boolean ready = true;")

    def chance(self, percent: int) -> bool:
        return self.random.randrange(100) < percent

    def pick(self, *options: str) -> str:
        return self.random.choice(options)

    def name(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def place(self) -> str:
        return self.places[0] if self.chance(60) else self.random.choice(self.places)

    def function(self, before: str, interface: str, method: str, parameters: Sequence[str], body: Code) -> Code:
        """A statement that ends by passing a lambda or an anonymous class."""
        names = [self.name("arg") for _ in parameters]
        if self.chance(55):
            return block(f"{before}({', '.join(names)}) ->", body, "});")
        declared = ", ".join(f"{kind} {name}" for kind, name in zip(parameters, names))
        return block(f"{before}new {interface}()", block(f"@Override public void {method}({declared})", body), "});")

    def runnable(self, before: str, body: Code) -> Code:
        return self.function(before, "Runnable", "run", [], body)

    def body(self, context: Context) -> Code:
        count = self.random.choice([1, 1, 2] if context.depth else [1, 2, 2, 3])
        return [line for _ in range(count) for line in self.statement(context)]

    def stages(self, *contexts: Context) -> list[Code]:
        """Code for steps that come in order. Often the first sets a place, the last clears it and the rest use it."""
        if self.chance(50):
            return [self.body(context) for context in contexts]
        place = self.place()
        middle = [self.locked([f"{place}.length();"]) for _ in contexts[2:]]
        return [self.locked([f'{place} = "staged";']), *middle, self.locked([f"{place} = null;"])]

    def statement(self, context: Context) -> Code:
        roll = self.random.randrange(100)
        if roll < 22 and context.depth < 2:
            return self.action(context)
        code = self.write() if roll < 55 else self.use(context.inner())
        return self.helper(self.locked(code)) if self.chance(12) else self.locked(code)

    def action(self, context: Context) -> Code:
        possible = [action for action in self.actions if context.on_main or not action.needs_main]
        if not possible or context.depth > 2:
            return []
        code = self.random.choice(possible).write(context)
        return (
            block("try", code, f"}} catch (UnsupportedOperationException {self.name('e')}) {{}}")
            if self.chance(10)
            else code
        )

    def write(self) -> Code:
        place = self.place()
        if self.chance(35):
            return [f'{place} = "set";', *(["ready = true;"] if self.has_flag else [])]
        code = [*(["ready = false;"] if self.has_flag else []), f"{place} = null;"]
        if self.chance(12):
            # The null shows only to another thread, or to whoever catches the exception.
            escape = ["if (Boolean.TRUE) throw new UnsupportedOperationException();"] if self.chance(30) else []
            code += [*escape, f'{place} = "restored";']
        return code

    def use(self, context: Context) -> Code:
        place = self.place()
        between = self.action(context) if self.chance(60) else []
        roll = self.random.randrange(100)
        if self.has_flag and roll < 30:
            return block("if (ready)", [*between, f"{place}.length();"])
        if roll < 55:
            return block(f"if ({place} != null)", [*between, f"{place}.length();"])
        if roll < 82:
            return [f'{place} = "fresh";', *between, f"{place}.length();"]
        if roll < 94:
            copy = self.name("copy")
            return [f"String {copy} = {place};", *block(f"if ({copy} != null)", [*between, f"{copy}.length();"])]
        return [f"{place}.length();"]

    def helper(self, code: Code) -> Code:
        name = self.name("help")
        is_synchronized = "Main.this" in self.locks and self.chance(self.locking)
        self.members += block(f"{self.pick('private ', '')}{'synchronized ' * is_synchronized}void {name}()", code)
        return [f"{name}();"]

    def locked(self, code: Code) -> Code:
        if not self.chance(self.locking):
            return code
        lock = self.locks[0] if self.chance(85) else self.random.choice(self.locks)
        if lock == "mutex":
            return ["mutex.lock();", *block("try", code, "} finally { mutex.unlock(); }")]
        return self.helper(code) if lock == "Main.this" and self.chance(10) else block(f"synchronized ({lock})", code)

    def text(self) -> str:
        members = list(self.members)
        for name, code in self.lifecycle.items():
            parameter, argument = ("Bundle state", "state") if name == "onCreate" else ("", "")
            if code:
                members += block(f"@Override protected void {name}({parameter})", [f"super.{name}({argument});", *code])
        lines = [f"package {self.package};", *(f"import {name};" for name in IMPORTS.split())]
        return "\n".join([*lines, *block(f"public class Main extends {self.superclass}", members), ""])
