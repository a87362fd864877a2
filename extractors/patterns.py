"""Regular expressions that cost nothing until they are used. Compiling them all would outlast auditing a report."""

import re
from typing import Any, cast

# Syntax that `re` lacks, and the usual opening of a look-behind of varying width. It refuses the rest by itself.
_EXTENDED = ("\\p{", "(?r)", "(?<=(?:")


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


def _compile(source: str, flags: int) -> Any:
    """`re` compiles four times faster, so it gets whatever it can take."""
    if not any(syntax in source for syntax in _EXTENDED):
        try:
            return re.compile(source, flags)
        except re.error:
            pass
    import regex

    return regex.compile(source, int(flags))
