"""Goes through the pages that were laid out, and gives each number its statement."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from extractors.document import Block, Document, Paragraph, Table, Text, opening_place, strings_of
from extractors.facts.stated import Setting, Statement, in_words, sentences_of
from extractors.facts.subjects import Sections, heading_in
from extractors.facts.tabulated import TableWalk
from extractors.frozen import replace
from extractors.mentions import Marked, mark
from extractors.mentions.numbers import comma_style
from extractors.patterns import lazy

_LEVEL = lazy(r"(?i)db|power(?! ?(?:dens|suppl))|gain|watt|[\d(\[] ?m?w\b(?! ?/)|\d ?[cm]m\b|inch")
_BAND = lazy(
    r"(?is)^[^\t]{0,60}(?:freq|band).*\d ?[kmg]hz|freq.{0,40}hz\W*\t\d|hz ?(?:[-–~]|to) ?\d|[-–~] ?[\d.]+ ?[kmg]hz"
)
_VALUE = lazy(r"(?i)db|hz|[\d(\[]\s?(?:m?w|[cm]?m|ft)\b|watt|(?:centi|milli|\d\s?)met|inch|feet")
_FULL_STOP = lazy(r"(?<=[a-z]{4})(?<!pprox)(?<![fF]req)\.(?: ?\n| (?=[A-Z]))")


def statements(document: Document, sections_at: Callable[[int], Sections]) -> Iterator[Statement]:
    """`sections_at` gives the headings in force at the top of a page, which may stand on pages not laid out."""
    comma = comma_style("\n".join(strings_of(document.blocks)))
    setting, last_page = Setting(Sections()), 0
    above: TableWalk | None = None
    for number, block in enumerate(_run_on(document)):
        page = opening_place(block).page or 0
        if page > last_page + 1 and document.pages:
            setting, above = Setting(sections_at(page)), None
        last_page = max(page, last_page)
        if isinstance(block, Table) and not above and not _may_state_a_fact(block, setting):
            continue
        if isinstance(block, Table):
            table = TableWalk((page, number), setting, comma)
            if above and block.rows:
                table.run_on_from(above, block)
            yield from table.walk(block)
            above = table
            setting = replace(table.setting, heading=setting.heading, caption="", frequencies=())
            continue
        above = None
        for text, is_heading in [(block.text, True)] if block.heading else _headed(block.text):
            if not _VALUE.search(text.text):
                for line in [text.text] if is_heading else text.text.split("\n"):
                    setting = setting.under(Marked(Text(line)), is_heading) if line.strip() else setting
                continue
            part = mark(text, comma)
            if is_heading:
                setting = setting.under(part, is_heading=True)
            for sentence in sentences_of(part):
                yield from in_words(sentence, setting)
                if not is_heading:
                    setting = setting.under(sentence)


def _may_state_a_fact(table: Table, setting: Setting) -> bool:
    """Many tables list only addresses, channels or limits. A short one may be a heading."""
    if len(table.rows) < 3 or setting.subject == "power":
        return True
    rows = ("\t".join(cell.text for cell in row) for row in table.rows)
    return any(_LEVEL.search(row) or _BAND.search(row) for row in rows)


def _headed(whole: Text) -> Iterator[tuple[Text, bool]]:
    """Running text, and the numbered headings that stand among its lines."""
    text, done = whole.text, 0
    for line in re.finditer(r"(?m)^ *\d.*", text):
        if (heading := heading_in(" ".join(line[0].split()))) and heading.number:
            yield from _passages(whole, done, line.start())
            yield whole.slice(*line.span()), True
            done = line.end()
    yield from _passages(whole, done, len(text))


def _passages(whole: Text, start: int, end: int) -> Iterator[tuple[Text, bool]]:
    """Cut after full stops, so that sentences without a value need not be parsed. Those need no places either."""
    for stop in (*(found.end() for found in _FULL_STOP.finditer(whole.text, start, end)), end):
        words = whole.text[start:stop]
        yield whole.slice(start, stop) if _VALUE.search(words) else Text(words), False
        start = stop


def _run_on(document: Document) -> Iterator[Block]:
    """Widely spaced lines come as a paragraph each, though they are one sentence."""
    blocks = (block for block in document.blocks if not (isinstance(block, Paragraph) and block.furniture))
    for (is_running, _), group in groupby(
        blocks, lambda b: (isinstance(b, Paragraph) and not b.heading, opening_place(b).page)
    ):
        if is_running:
            yield Paragraph(Text.join((block.text for block in group if isinstance(block, Paragraph)), "\n"))
        else:
            yield from group
