"""Puts back exponents and subscripts that a converter wrote on lines of their own."""

from collections.abc import Sequence
from dataclasses import replace

from extractors.document import Text
from extractors.patterns import lazy
from extractors.readers.text.flat.cells import FlatLine

_PER_AREA = lazy(r"(?:/\s?c?m|W c?m)$")
_SYMBOL = lazy(r"(?:(?<![A-Za-z])(?:[A-Za-z]|[A-Z]min)|\))$")
_SUBSCRIPT = lazy(r"[A-Za-z]{1,2}|min|max|eff|avg|lim|out|\(\w{1,3}\)")
_CLOSES = lazy(r"[)\].,](?: |$)")
_CARRIES_ON = lazy(r"[)\].,;:/·*=]")


def rejoin_scripts(lines: Sequence[FlatLine]) -> list[FlatLine]:
    result: list[FlatLine] = []
    glue: str | None = None
    for index, line in enumerate(lines):
        if glue is not None:
            result[-1] = _append(result[-1], glue, line)
            glue = None
            continue
        if result and _CLOSES.match(line.string) and len(result[-1].string) <= 500:
            result[-1] = _append(result[-1], "", line)
            continue
        if len(line.string) > 5 or not result or len(result[-1].string) > 500:
            result.append(line)
            continue
        before = " ".join(earlier.string for earlier in result[-2:])[-12:]
        after = lines[index + 1].string if index + 1 < len(lines) else ""
        carries_on = bool(_CARRIES_ON.match(after))
        in_formula = carries_on and bool(_SYMBOL.search(before))
        if line.string in ("2", "-2") and (_PER_AREA.search(before) or in_formula):
            result[-1] = _append(result[-1], "^", line)
        elif (
            _SUBSCRIPT.fullmatch(line.string)
            and not _PER_AREA.search(f"{before} {line.string}")
            and (in_formula or (line.string == "min" and after == "2"))
        ):
            result[-1] = _append(result[-1], "", line)
        else:
            result.append(line)
            continue
        if carries_on:
            glue = " " if after[0] in "=*" else ""
    return result


def _append(line: FlatLine, glue: str, more: FlatLine) -> FlatLine:
    text = Text.join([line.text(), more.text()], glue)
    return replace(line, string=text.text, mended=text)
