"""For each region of a document, the readings that its words and geometry allow. It decides nothing."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from extractors.document import Block, Document, Paragraph, Table, Text
from extractors.mentions import Marked, Mention, all_mentions, mark
from extractors.mentions.numbers import comma_style
from extractors.patterns import lazy
from extractors.propose import run_on
from extractors.propose.grid import Cell, Grid, filled, is_data, is_header, parts_of
from extractors.propose.outline import Outline
from extractors.propose.pages import about_exposure, is_furniture
from extractors.propose.placed import header_by_place
from extractors.propose.prose import ProseReader
from extractors.propose.regions import Layout, Proposal, Region, Shape
from extractors.propose.rows import Surroundings, by_rows, header_and_body
from extractors.propose.rules import as_lookup, as_rule
from extractors.propose.signs import Earlier, Said
from extractors.propose.tables import GUESSED, Above, by_columns, continuations, layouts_of, same_header

_CONTENTS_LINE = lazy(r"\.{8}\s{0,9}\d{1,3}\s{0,9}$", re.M)
_CONTINUES = lazy(r"\s{0,200}(?:[=≈]|[a-z]{2}|(?:m?W|dB[mi]?|[MG]Hz)\b|[-(]?\d[\d.,]{0,20}\s?(?:m?W|dB))")
_VALUE = lazy(r"\d\s?(?:dB|m?W\b|mW/|V/m)|[:=]\s{0,60}-?\d")
# The sections of a table with a column for each transmitter are numbered as tables of their own.
_NUMBERS_A_TABLE = 1000


def propose(document: Document, *, whole: bool = False) -> Proposal:
    """The regions of the pages about exposure, or with `whole` of every page that was read."""
    blocks = list(document.blocks) if whole else about_exposure(document)
    walk = _Walk(blocks)
    for is_text, group in groupby((b for b in blocks if not is_furniture(b)), key=lambda b: isinstance(b, Paragraph)):
        run = list(group)
        if is_text:
            walk.text([block for block in run if isinstance(block, Paragraph)])
        for block in run:
            if isinstance(block, Table):
                walk.table(block)
    for block in filter(is_furniture, blocks):
        walk.aside(block, "a running header or footer")
    return Proposal(tuple(walk.regions), "\n".join(walk.wording))


@dataclass(frozen=True, slots=True)
class _Line:
    paragraph: Paragraph
    marked: Marked


class _Walk:
    """Goes through the blocks in order, and remembers what a later region may lean on."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.regions: list[Region] = []
        self.wording: list[str] = []
        self._comma = comma_style("\n".join(text.text for text in Document(tuple(blocks)).texts()))
        self._outline = Outline()
        self._section = ""
        self._earlier = Earlier()
        self._prose = ProseReader(self._earlier)
        self._tables = 0
        self._above: Above | None = None
        self._adjoins = False  # nothing stands between here and the table above
        self._lead: list[Marked] = []  # the lines directly above

    def aside(self, block: Block, reason: str) -> None:
        mentions = (m for text in Document((block,)).texts() for m in all_mentions(mark(text, self._comma)))
        self._add("text", mentions, [Layout(Shape.UNRELATED, 9, reason)], "")

    def _add(self, kind: str, mentions: Iterable[Mention], layouts: Iterable[Layout | None], words: str) -> None:
        if found := tuple(mentions):
            ranked = tuple(sorted(filter(None, layouts), key=lambda layout: -layout.weight))
            self.regions.append(Region(kind, found, ranked, f"{self._section}\n{words[:2000]}"))

    def _around(self) -> Surroundings:
        self._tables += _NUMBERS_A_TABLE
        return Surroundings(self._outline.context, self._earlier, self._tables)

    def table(self, table: Table) -> None:
        cells = {text: Cell(mark(text, self._comma)) for text in dict.fromkeys(t for row in table.rows for t in row)}
        grid = [[cells[text] for text in row] for row in table.rows if any(text.text.strip() for text in row)]
        accounted: set[Cell] = set()
        for part in parts_of(grid) if grid else ():
            own = [cell for cell in dict.fromkeys(cell for row in part for cell in row) if cell not in accounted]
            accounted.update(own)
            self._grid(part, [mention for cell in own for mention in all_mentions(cell.marked)])
        self._lead = []

    def _grid(self, grid: Grid, mentions: list[Mention]) -> None:
        header, body = header_and_body(grid)
        around, above = self._around(), self._above
        if above and self._adjoins and same_header(header, above.header) and is_data(body[0] if body else []):
            around = replace(around, table=above.table)
        layouts: list[Layout | None] = [*layouts_of(grid, around, above, self._section)]
        data = [row for row in body if is_data(row)]
        # A header may have run together above the table or inside it, or stand out of line with the values.
        unheaded = data and any(c.numeric and not any(r[i].words for r in header) for i, c in enumerate(data[0]))
        words = [cell.marked for row in header for cell in filled(row)] or self._lead
        if unheaded and not header and (placed := header_by_place(self._lead, data)):
            layout = by_rows(placed, body, around)
            layouts.append(layout and replace(layout, reason="under the words that stand above its columns"))
        for cut in run_on.headings_over(words, data[0]) if unheaded else ():
            layout = by_rows(cut, body, around)
            plain = layouts[0].weight if layouts and layouts[0] and header else GUESSED
            layouts.append(layout and replace(layout, weight=plain - 0.25, reason="its header, cut anew"))
        text = "\n".join("\t".join(cell.words for cell in filled(row)) for row in grid)
        self._add("table", mentions, layouts, text)
        best = max(filter(None, layouts), key=lambda layout: layout.weight)
        self._after_table(best, text)
        if any(map(is_header, header)) and (best.shape is Shape.ROWS or not data):
            self._above = Above(header, data[-1] if data else None, around.table)
        elif above and data and best.drafted and best.drafted[-1].table == above.table:
            self._above = replace(above, last_row=data[-1]) if len(data[-1]) == len(above.header[0]) else above
        self._adjoins = self._above is not None and (self._above is not above)

    def _after_table(self, best: Layout, text: str) -> None:
        self._outline.new_block()
        self._prose = ProseReader(self._earlier)
        for slot in best.slots:
            for draft in slot.drafts:
                self._earlier.add(Said(draft, slot.options[0]))
        if best.shape is Shape.RULE:
            self._outline.after_rule_table()
        else:
            self.wording.append(text)

    def text(self, paragraphs: list[Paragraph]) -> None:
        whole = {paragraph: mark(paragraph.text, self._comma) for paragraph in paragraphs}
        lines = [_Line(paragraph, line) for paragraph, marked in whole.items() for line in _lines(marked)]
        # Digits that are no quantity are listed with the first line of their paragraph.
        asides = {p: [m for m in all_mentions(marked) if m.aside] for p, marked in whole.items()}
        done = 0
        for stretch in run_on.stretches([line.marked for line in lines]):
            # Words without numbers are read as text in any case: they may hold a heading or a caption.
            start = next(
                (
                    i
                    for i in range(stretch.start, stretch.body)
                    if lines[i].marked.quantities and not lines[i].paragraph.heading
                ),
                stretch.body,
            )
            start = max([start, *(i + 1 for i in range(start, stretch.body) if lines[i].paragraph.heading)])
            self._sentences(lines[done:start], asides)
            header = [line.marked for line in lines[stretch.start : stretch.body]]
            body = [line.marked for line in lines[stretch.body : stretch.end]]
            self._run_on(header, body, lines[start : stretch.end], asides)
            done = stretch.end
        self._sentences(lines[done:], asides)
        self._lead = [line.marked for line in lines[done:][-4:] if not line.marked.quantities]

    def _run_on(
        self, header: list[Marked], body: list[Marked], lines: list[_Line], asides: dict[Paragraph, list[Mention]]
    ) -> None:
        around, grid = self._around(), run_on.by_lines(body)
        text = Marked.join((line.marked for line in lines), "\n")
        guesses = [by_rows(head, rows, around) for head, rows in run_on.headed_grids(header, body)]
        guesses.append(by_columns(run_on.by_lines([*header[-1:], *body]), around))
        layouts = [
            self._prose.layout([(text, around.context)]),
            *(layout and replace(layout, weight=GUESSED) for layout in guesses),
            *continuations([], grid, around, self._above),
            as_lookup(run_on.by_lines([*header[-1:], *body]), around, values_only=True),
            as_rule(grid, " ".join(line.words for line in header[-3:])),
        ]
        self._add("table", _mentions(text, lines, asides), layouts, "\n".join(line.words for line in (*header, *body)))
        best = max(filter(None, layouts), key=lambda layout: layout.weight)
        if best.shape is Shape.LINES:
            self.wording.append(text.text.text)
        else:
            self._after_table(best, text.text.text)

    def _sentences(self, lines: list[_Line], asides: dict[Paragraph, list[Mention]]) -> None:
        for passage in _passages(lines):
            marked, heading = Marked.join((line.marked for line in passage), "\n"), passage[0].paragraph.heading
            text, mentions = marked.text.text, _mentions(marked, passage, asides)
            self.wording.append(text)
            self._adjoins = self._adjoins and bool(re.search(r"(?i)\bcont(?:inued|'?d)|^page \d", text))
            if _CONTENTS_LINE.search(text):
                self._add("text", mentions, [Layout(Shape.UNRELATED, 9, "the table of contents")], "")
                continue
            first, last = text.partition("\n")[0], text.rpartition("\n")[2]
            if heading:
                self._outline.heading(text)
                self._section = text
            elif _is_caption(first) and (first == text or not _CONTINUES.match(text, len(first))):
                self._outline.caption(first)
            self._add("text", mentions, [self._prose.layout([(marked, self._outline.context)])], text)
            if (
                not heading
                and last != first
                and _is_caption(last)
                and not _VALUE.search(last)
                and last.lstrip()[:1].isupper()
            ):
                self._outline.caption(last)


def _lines(marked: Marked) -> Iterator[Marked]:
    """A line break inside a number, or between it and its unit, parts nothing."""
    text, start = marked.text.text, 0
    inside = {position for q in marked.quantities for position in range(q.start, q.stop)} if "\n" in text else set()
    for found in re.finditer("\n", text):
        if found.start() not in inside:
            yield marked.slice(start, found.start())
            start = found.end()
    yield marked.slice(start, len(text)) if start else marked


def _mentions(marked: Marked, lines: list[_Line], asides: dict[Paragraph, list[Mention]]) -> list[Mention]:
    found = [*marked.mentions, *(mention for line in lines for mention in asides.pop(line.paragraph, ()))]
    order: dict[Text, int] = {line.paragraph.text: index for index, line in enumerate(lines)}
    return sorted(found, key=lambda mention: (order[mention.source], mention.start))


def _passages(lines: list[_Line]) -> Iterator[list[_Line]]:
    """Paragraphs, joined where a blank line or a page break fell inside a sentence or an equation."""
    held: list[_Line] = []
    for paragraph, group in groupby(lines, key=lambda line: line.paragraph):
        own = list(group)
        if held and (paragraph.heading or held[0].paragraph.heading or not _continues(held[-1], own[0])):
            yield held
            held = []
        held += own
    if held:
        yield held


def _continues(before: _Line, after: _Line) -> bool:
    ending = before.marked.words
    return ending.endswith("=") or (not ending.endswith(".") and bool(_CONTINUES.match(after.marked.text.text)))


def _is_caption(line: str) -> bool:
    line = line.strip()
    return (
        not line.endswith((".", ","))
        and not re.search(r"\bID\b|IC\s?:\s?\d", line)
        and (not _VALUE.search(line) or bool(re.match(r"[\w./() -]{2,24}:", line)))
    )
