"""Goes through a document's blocks in order, and makes a region of each table and passage."""

import re
from collections.abc import Iterable, Sequence

from extractors.document import Block, Document, Paragraph, Table, strings_of
from extractors.frozen import replace
from extractors.mentions import Marked, Mention, all_mentions, mark
from extractors.mentions.numbers import comma_style
from extractors.names import radios_in
from extractors.patterns import lazy
from extractors.propose import run_on
from extractors.propose.grid import Cell, Grid, filled, is_data, is_header, parts_of
from extractors.propose.outline import Outline
from extractors.propose.paragraphing import Line, caption_above, caption_below, lines_of, mentions_in, passages_of
from extractors.propose.placed import headers_by_place
from extractors.propose.prose import ProseReader
from extractors.propose.regions import Layout, Region, Shape
from extractors.propose.rows import Surroundings, by_rows, header_and_body
from extractors.propose.rules import as_lookup, as_rule
from extractors.propose.signs import Earlier, Said
from extractors.propose.tables import GUESSED, Above, by_columns, continuations, layouts_of, same_header

_CONTENTS_LINE = lazy(r"\.{8}\s{0,9}\d{1,3}\s{0,9}$", re.M)
# The sections of a table with a column for each transmitter are numbered as tables of their own.
_NUMBERS_A_TABLE = 1000
_LONGEST_TITLE = 30


class Proposer:
    """Remembers what a later region may lean on."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.regions: list[Region] = []
        self.wording: list[str] = []
        self._comma = comma_style("\n".join(strings_of(blocks)))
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
        layouts: list[Layout | None] = [*layouts_of(grid, around, self._above_with_its_title(), self._section)]
        data = [row for row in body if is_data(row)]
        # A header may have run together above the table or inside it, or stand out of line with the values.
        unheaded = data and any(c.numeric and not any(r[i].words for r in header) for i, c in enumerate(data[0]))
        words = [cell.marked for row in header for cell in filled(row)] or self._lead
        for placed in headers_by_place(self._lead, data) if unheaded and not header else ():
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
            self._above = Above(
                header, data[-1] if data else None, around.table, () if data else _without_numbers(body)
            )
        elif above and data and best.drafted and best.drafted[-1].table == above.table:
            self._above = (
                replace(above, last_row=data[-1], titles=()) if len(data[-1]) == len(above.header[0]) else above
            )
        self._adjoins = self._above is not None and (self._above is not above)

    def _above_with_its_title(self) -> Above | None:
        """A radio's name between two parts of a table heads the rows below it."""
        above, line = self._above, self._lead[-1] if self._lead else None
        if above is None or line is None or len(line.words) > _LONGEST_TITLE or not radios_in(line.words):
            return above
        return replace(above, titles=[[Cell(Marked(line.text))] * len(above.header[0])])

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
        lines = [Line(paragraph, line) for paragraph, marked in whole.items() for line in lines_of(marked)]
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
        self, header: list[Marked], body: list[Marked], lines: list[Line], asides: dict[Paragraph, list[Mention]]
    ) -> None:
        around, grid = self._around(), run_on.by_lines(body)
        text = Marked.join((line.marked for line in lines), "\n")
        guesses = [by_rows(head, rows, around) for head, rows in run_on.headed_grids(header, body)]
        guesses.append(by_columns(run_on.by_lines([*header[-1:], *body]), around))
        layouts = [
            self._prose.layout([(text, around.context)]),
            *(layout and replace(layout, weight=GUESSED) for layout in guesses),
            *continuations([], run_on.by_gaps(body) or grid, around, self._above),
            as_lookup(run_on.by_lines([*header[-1:], *body]), around, values_only=True),
            as_rule(grid, " ".join(line.words for line in header[-3:])),
        ]
        self._add(
            "table", mentions_in(text, lines, asides), layouts, "\n".join(line.words for line in (*header, *body))
        )
        best = max(filter(None, layouts), key=lambda layout: layout.weight)
        if best.shape is Shape.LINES:
            self.wording.append(text.text.text)
        else:
            self._after_table(best, text.text.text)

    def _sentences(self, lines: list[Line], asides: dict[Paragraph, list[Mention]]) -> None:
        for passage in passages_of(lines):
            marked, heading = Marked.join((line.marked for line in passage), "\n"), passage[0].paragraph.heading
            text, mentions = marked.text.text, mentions_in(marked, passage, asides)
            self.wording.append(text)
            self._adjoins = self._adjoins and bool(re.search(r"(?i)\bcont(?:inued|'?d)|^page \d", text))
            if _CONTENTS_LINE.search(text):
                self._add("text", mentions, [Layout(Shape.UNRELATED, 9, "the table of contents")], "")
                continue
            if heading:
                self._outline.heading(text)
                self._section = text
            elif caption := caption_above(text):
                self._outline.caption(caption)
            self._add("text", mentions, [self._prose.layout([(marked, self._outline.context)])], text)
            if not heading and (caption := caption_below(text)):
                self._outline.caption(caption)


def _without_numbers(rows: Grid) -> Grid:
    return [row for row in rows if not any(cell.quantities for cell in row)]
