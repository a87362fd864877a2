"""Puts back exponents and subscripts that a converter wrote on lines of their own."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from extractors.document import Block, Paragraph, Text
from extractors.frozen import frozen, replace
from extractors.patterns import lazy

_PER_AREA = lazy(r"(?:/\s?c?m|W c?m)$")
_SYMBOL = lazy(r"(?:(?<![A-Za-z])(?:[A-Za-z]|[A-Z]min)|\))$")
_SUBSCRIPT = lazy(r"[A-Za-z]{1,2}|min|max|eff|avg|lim|out|\(\w{1,3}\)")
_CLOSES = lazy(r"[)\].,](?: |$)")
_CARRIES_ON = lazy(r"[)\].,;:/·*=]")


@frozen()
class _Line:
    source: Paragraph
    start: int
    string: str
    mended: Text | None = None

    def text(self) -> Text:
        return self.mended or self.source.text.slice(self.start, self.start + len(self.string))


def with_scripts_rejoined(blocks: Sequence[Block]) -> list[Block]:
    result: list[Block] = []
    for is_text, group in groupby(blocks, key=lambda block: isinstance(block, Paragraph)):
        run = list(group)
        lines = [line for block in run if isinstance(block, Paragraph) for line in _lines(block)]
        result += _paragraphs(_rejoined(lines)) if is_text else run
    return result


def _lines(paragraph: Paragraph) -> Iterator[_Line]:
    start = 0
    for string in paragraph.text.text.split("\n"):
        yield _Line(paragraph, start, string)
        start += len(string) + 1


def _paragraphs(lines: Sequence[_Line]) -> Iterator[Paragraph]:
    for source, group in groupby(lines, key=lambda line: line.source):
        own = list(group)
        unchanged = "\n".join(line.string for line in own) == source.text.text
        yield source if unchanged else Paragraph(Text.join((line.text() for line in own), "\n"), source.heading)


def _rejoined(lines: Sequence[_Line]) -> list[_Line]:
    result: list[_Line] = []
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


def _append(line: _Line, glue: str, more: _Line) -> _Line:
    text = Text.join([line.text(), more.text()], glue)
    return replace(line, string=text.text, mended=text)
