"""Cuts text into numbered lines and pages."""

from extractors.document import Place, Text
from extractors.frozen import frozen
from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.sizes import MAX_LINE_LENGTH, MAX_LINES, refuse_above
from extractors.readers.text.markup import clean

_LINE_END = lazy("\r\r?\n|[\r\n\x85\u2028\u2029]")
_COLOUR_CODE = lazy(r"\x1b\[[\d;]{0,20}m")
_ODD_SPACE = lazy("[\xa0\u2000-\u200a\u202f]")


@frozen()
class SourceLine:
    raw: str
    place: Place

    def text(self, part: str | None = None) -> Text:
        """The line, or a part of it, without markup."""
        return Text.at(clean(self.raw if part is None else part), self.place)


def split_pages(text: str) -> tuple[list[list[SourceLine]], int | None]:
    """The lines of each page, and the number of pages if form feeds tell it."""
    refuse_above(max(text.count("\n"), text.count("\r")) + text.count("\f"), MAX_LINES, "lines")
    lines = _LINE_END.split(_COLOUR_CODE.sub("", text))
    refuse_above(max(map(len, lines)), MAX_LINE_LENGTH, "characters in a line")
    if "\f" in text:
        pages = _by_form_feeds(lines)
        return pages, len(pages)
    return _by_page_lines(lines), None


def _by_form_feeds(lines: list[str]) -> list[list[SourceLine]]:
    pages: list[list[SourceLine]] = [[]]
    for number, line in enumerate(lines, 1):
        for index, part in enumerate(line.split("\f")):
            if index:
                pages.append([])
            pages[-1].append(SourceLine(_trimmed(part), Place(len(pages), number)))
    return pages if any(line.raw for line in pages[-1]) else pages[:-1]


def _by_page_lines(lines: list[str]) -> list[list[SourceLine]]:
    marks = [(index, found[0]) for index, line in enumerate(lines) if (found := _page_mark(line))]
    numbers = [number for _, number in marks]
    starts: dict[int, int | None] = {0: None}
    if marks and numbers == sorted(set(numbers)):
        if _marks_are_headers(lines, marks):
            starts.update([(0, numbers[0]), *marks[1:]])
        else:
            starts.update(zip([0, *(index + 1 for index, _ in marks[:-1])], numbers, strict=True))
            starts[marks[-1][0] + 1] = _page_after_last(lines, marks)
    pages: list[list[SourceLine]] = []
    page = None
    for index, line in enumerate(lines):
        if index in starts:
            page = starts[index]
            pages.append([])
        pages[-1].append(SourceLine(_trimmed(line), Place(page, index + 1)))
    return pages


def _page_mark(line: str) -> tuple[int, int | None] | None:
    line = " ".join(line.split())
    return None if shapes.is_sentence(line) and line.endswith(".") else shapes.page_number(line)


def _content(lines: list[str]) -> int:
    return sum(bool(line.strip()) for line in lines)


def _marks_are_headers(lines: list[str], marks: list[tuple[int, int]]) -> bool:
    before, after = _content(lines[: marks[0][0]]), _content(lines[marks[-1][0] + 1 :])
    return before <= 4 and after > before


def _page_after_last(lines: list[str], marks: list[tuple[int, int]]) -> int | None:
    """Text under the last footer is on the next page, unless that footer came straight after the one before."""
    index, number = marks[-1]
    total = (_page_mark(lines[index]) or (number, None))[1]
    page_was_empty = len(marks) > 1 and _content(lines[marks[-2][0] + 1 : index]) <= 3
    return number if page_was_empty or number == total or _content(lines[index + 1 :]) <= 3 else number + 1


def _trimmed(line: str) -> str:
    """Tabs at the end stay, because they mark empty cells. Odd spaces become plain, one for one."""
    if not line.isascii():
        line = _ODD_SPACE.sub(" ", line)
    return line.rstrip(" ") if line.strip() else ""
