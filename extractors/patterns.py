"""Regular expressions that cost nothing until they are used. Compiling them all would outlast auditing a report."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, cast

# Syntax that `re` lacks, and the usual opening of a look-behind of varying width. It refuses the rest by itself.
_EXTENDED = ("\\p{", "(?r)", "(?<=(?:")
# How far a match, and what it looks ahead at, may lie from its key.
_REACH = 100


class _Lazy:
    def __init__(self, source: str, flags: int) -> None:
        self._source, self._flags = source, flags
        self._compiled: Any = None

    def __getattr__(self, name: str) -> Any:
        self._compiled = self._compiled or _compile(self._source, self._flags)
        # Kept on the instance, so that later calls do not come through here.
        value = self.__dict__[name] = getattr(self._compiled, name)
        return value


def lazy(source: str, flags: int = 0) -> re.Pattern[str]:
    """A pattern in the syntax of `regex`, with flags from `re`."""
    return cast("re.Pattern[str]", _Lazy(source, flags))


def lowered(text: str) -> str:
    """In lower case, with each character still at its offset."""
    return text.replace("İ", "i").lower()


def matches_near(pattern: re.Pattern[str], text: str, lower: str, keys: Iterable[str]) -> Iterator[re.Match[str]]:
    """As `finditer`, for short matches that each hold one of the keys, which are looked for in `lowered(text)`."""
    windows: list[list[int]] = []
    for at in sorted(at for key in keys for at in _offsets(key, lower)):
        if not windows or at - _REACH > windows[-1][1]:
            windows.append([max(0, at - _REACH), 0])
        windows[-1][1] = at + _REACH
    for start, end in windows:
        yield from pattern.finditer(text, start, end)


def _offsets(key: str, text: str) -> Iterator[int]:
    at = -1
    while (at := text.find(key, at + 1)) >= 0:
        yield at


def _compile(source: str, flags: int) -> Any:
    """`re` compiles four times faster, so it gets whatever it can take."""
    if not any(syntax in source for syntax in _EXTENDED):
        try:
            return re.compile(source, flags)
        except re.error:
            pass
    import regex

    return regex.compile(source, int(flags))
