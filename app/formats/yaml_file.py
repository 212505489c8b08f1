"""Reads YAML with every scalar as text, and remembers where each value stood.

YAML's own typing would turn a station called NO into false, and 007 or the hour 010 into other
numbers. The study model knows which keys are numbers, so it does the converting.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from yaml import MappingNode, Node, ScalarNode, SequenceNode

from skywave.formats.decimal_commas import check_commas
from skywave.formats.text import read_text
from skywave.formats.unchecked_study import NAMED_LISTS
from skywave.schemas.errors import InputError
from skywave.schemas.study.base import Location

MAX_DEPTH = 40
MAX_VALUES = 5_000_000
MAX_VALUES_FROM_ALIASES = 500_000

_LISTS_OF_NUMBERS = ("frequenc", "hour", "r12", "time_percentages")
_CURES = {
    "\t": "Indent with spaces, not tabs.",
    "\xa0": "Replace its no-break spaces with plain ones.",
    "\\": "Write a path with / or in 'single quotes', and check the indents.",
}
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


@dataclass(frozen=True)
class YamlFile:
    path: Path
    root: Node
    data: Any

    def place(self, location: Location) -> str:
        """The line and the keys of a place, passing over those keys that the file has not."""
        node, line = self.root, self.root.start_mark.line
        keys: list[str] = []
        for key in location:
            if isinstance(node, MappingNode):
                # A list of named things may be written as a mapping, so a number may index one.
                if isinstance(key, int) and (not keys or keys[-1] not in NAMED_LISTS):
                    continue
                pairs = node.value[key : key + 1] if isinstance(key, int) else node.value
                pairs = [pair for pair in pairs if isinstance(key, int) or pair[0].value == key]
                if not pairs:
                    continue
                name, node = pairs[0]
                line = name.start_mark.line
                keys.append(name.value)
            elif isinstance(node, SequenceNode) and isinstance(key, int) and key < len(node.value):
                node = node.value[key]
                line = node.start_mark.line
                keys.append(f"item {key + 1}")
        return f"{self.path}, line {line + 1}" + (f" ({' > '.join(keys)})" if keys else "")


def read_yaml(path: Path) -> YamlFile:
    text = read_text(path)
    try:
        _refuse_oversized(text, path)
        root = yaml.compose(text, _LOADER)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        written = "".join(text.split("\n")[line - 1 : line])
        cures = (cure for mark, cure in _CURES.items() if mark in written)
        cure = next(cures, "Check its indents, colons and brackets.")
        problem = ", ".join(filter(None, (error.context, error.problem)))
        raise InputError(f"{path}, line {line}: this is not YAML: {problem}. {cure}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path} is not YAML: {error}") from None
    if root is None:
        raise InputError(f"{path} is empty. `skywave init` writes a study to start from.")
    return YamlFile(path, root, _plain(root, path))


def _refuse_oversized(text: str, path: Path) -> None:
    """Counts what the file would expand to, before any of it is built."""
    values = aliased = 0.0
    open_nodes: list[tuple[str | None, float]] = []
    sizes: dict[str | None, float] = {}
    for event in yaml.parse(text, _LOADER):
        if isinstance(event, yaml.AliasEvent):
            size = sizes.get(event.anchor, 1)
            values, aliased = values + size, aliased + size
        elif isinstance(event, yaml.CollectionStartEvent):
            open_nodes.append((event.anchor, values))
            sizes[event.anchor] = math.inf  # Until it is closed, an alias of it has no end.
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = open_nodes.pop()
            sizes[anchor] = values - before
        else:
            values += 1
        for amount, limit, what in (
            (len(open_nodes), MAX_DEPTH, "levels of nesting"),
            (aliased, MAX_VALUES_FROM_ALIASES, "values repeated through aliases"),
            (values, MAX_VALUES, "values"),
        ):
            if amount > limit:
                line = event.start_mark.line + 1 if event.start_mark else 1
                raise InputError(
                    f"{path}, line {line}: a study may have at most {limit:,} "
                    f"{what}. Simplify it, or move long lists to CSV files."
                )


def _check_commas(key: str, listed: SequenceNode, where: str) -> None:
    """To YAML, [9,6, 15,4] is four numbers."""
    if not key.startswith(_LISTS_OF_NUMBERS):
        return
    groups: list[str] = []
    end = None
    for item in listed.value:
        text = item.value if isinstance(item, ScalarNode) else "?"
        groups.append(f"{groups.pop()},{text}" if item.start_mark.index - 1 == end else text)
        end = item.end_mark.index
    if not key.startswith(("frequenc", "hour")):
        # Such lists are often written as [90,10], and their numbers have one decimal at most.
        groups = [group if re.fullmatch(r"\d+,\d", group) else "?" for group in groups]
    check_commas(groups, f"{where} ({key})", hours=key.startswith("hour"))


def _plain(node: Node, path: Path) -> Any:
    if isinstance(node, ScalarNode):
        return None if node.tag.endswith(":null") else node.value
    if isinstance(node, SequenceNode):
        return [_plain(item, path) for item in node.value]
    merged: dict[str, Any] = {}
    own: dict[str, Any] = {}
    for key, value in node.value:
        where = f"{path}, line {key.start_mark.line + 1}"
        content = _plain(value, path)
        if isinstance(value, SequenceNode) and value.flow_style and path.suffix.lower() != ".json":
            _check_commas(str(key.value), value, where)
        if key.tag.endswith(":merge"):
            for other in reversed(content) if isinstance(content, list) else [content]:
                if not isinstance(other, dict):
                    raise InputError(
                        f"{where}: << can only merge keys and values. Check the alias."
                    )
                merged |= other
        elif not isinstance(key, ScalarNode):
            raise InputError(f"{where}: a key must be plain text. Put it in quotes.")
        elif key.value in own:
            raise InputError(f"{where}: '{key.value}' is given twice. Keep one of them.")
        elif content is None:
            cure = "Give one, or remove the key."
            if key.value.lstrip("+-")[:1].isdigit():
                cure = (
                    "Inside { } a comma starts a new key. Write a decimal comma as a point, and "
                    "put a place in quotes."
                )
            raise InputError(f"{where}: '{key.value}' has no value. {cure}")
        else:
            own[key.value] = content
    return merged | own
