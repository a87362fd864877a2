"""Patterns that nearly always fail, and are spared the search: looking for a few strings is many times quicker."""

import re
from collections.abc import Iterable, Iterator
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from extractors.frozen import cached_property
from extractors.patterns import lazy

_REPEATS = ("MAX_REPEAT", "MIN_REPEAT", "POSSESSIVE_REPEAT")
# What looking for one key costs, as a share of a search.
_LOOKING = 0.0005
# In letters. Other signs are as rare as a word.
_RARITY = {" ": 0.3, **dict.fromkeys(".,:-/()\t\n", 1)}


class Keyed:
    """A pattern in the syntax of `re`. It runs only on a text that has one of its `keys`, as each match must."""

    def __init__(self, source: str, flags: int = 0) -> None:
        self._source, self._flags = source, flags
        self._pattern = lazy(source, flags)

    @cached_property
    def keys(self) -> list[str]:
        parsed = _parser.parse(self._source, self._flags)
        self._ignores_case = bool(parsed.state.flags & re.I)
        keys = {key.lower() if self._ignores_case else key for key in _required(parsed)}
        return sorted(key for key in keys if not any(part in key for part in keys - {key}))

    def search(self, text: str) -> re.Match[str] | None:
        return self._pattern.search(text) if self._has_a_key(text) else None

    def finditer(self, text: str) -> Iterator[re.Match[str]]:
        return self._pattern.finditer(text) if self._has_a_key(text) else iter(())

    def sub(self, replacement: str, text: str) -> str:
        return self._pattern.sub(replacement, text) if self._has_a_key(text) else text

    def _has_a_key(self, text: str) -> bool:
        keys = self.keys
        text = text.lower() if self._ignores_case else text
        for key in keys:  # noqa: SIM110  A generator takes three times as long.
            if key in text:
                return True
        return False


def _required(sequence: Iterable[tuple[Any, Any]]) -> set[str]:
    """The rarest strings of which a match has one. Syntax that is not known here requires only the empty string."""
    options, literal = [], ""
    for operation, argument in sequence:
        if operation.name == "LITERAL":
            literal += chr(argument)
            continue
        options.append({literal})
        literal = ""
        if operation.name == "BRANCH":
            options.append(set().union(*map(_required, argument[1])))
        elif operation.name == "IN":
            options.append(set().union(*(_required([member]) for member in argument)))
        elif operation.name == "SUBPATTERN" and not any(argument[1:3]):
            options.append(_required(argument[3]))
        elif operation.name in _REPEATS and argument[0]:
            options.append(_required(argument[2]))
    return min([*options, {literal}], key=lambda keys: sum(_LOOKING + _commonness(key) for key in keys))


def _commonness(key: str) -> float:
    return 0.35 ** sum(1 if character.isalnum() else _RARITY.get(character, 4) for character in key)
