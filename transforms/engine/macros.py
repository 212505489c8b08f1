"""The macros that definitions share. Each subpackage keeps its own in a `macros` folder."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_STATEMENT = re.compile(r"((?:^--.*\n)*)^(create macro (\w+)\((?s:.*?));$", re.MULTILINE)
_NOT_CODE = re.compile(r"--.*|'[^']*'")
_CALL = re.compile(r"\b(\w++)\(")


@dataclass(frozen=True)
class Macro:
    """`about` is the comment above it, and `source` its file from the top of the repository."""

    name: str
    about: str
    statement: str
    source: str

    @property
    def gives_table(self) -> bool:
        return ") as table\n" in self.statement


def bare(query: str) -> str:
    """Without its comments and quoted text."""
    return _NOT_CODE.sub(" ", query)


@cache
def macros() -> dict[str, Macro]:
    found: dict[str, Macro] = {}
    for file in sorted(Path(__file__).parents[1].glob("*/macros/*.sql")):
        for comment, statement, name in _STATEMENT.findall(file.read_text(encoding="utf-8")):
            if name in found:
                raise ValueError(f"{file} defines the macro {name} a second time")
            about = " ".join(line.removeprefix("--").strip() for line in comment.splitlines())
            found[name] = Macro(name, about, statement, "/".join(file.parts[-4:]))
    return found


@cache
def macros_behind(query: str) -> tuple[Macro, ...]:
    """Those that a query calls, and those that they call, each after all that it needs."""
    needed: dict[Macro, None] = {}
    for name in dict.fromkeys(_CALL.findall(bare(query))):
        if macro := macros().get(name):
            needed |= dict.fromkeys((*macros_behind(macro.statement.partition("(")[2]), macro))
    return tuple(needed)


def every_macro() -> tuple[Macro, ...]:
    """In an order in which they can be created."""
    return macros_behind(" ".join(f"{name}()" for name in macros()))
