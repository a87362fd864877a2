"""A document as sentences and table rows, each with its place and the heading above it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from extractors.document import Block, Paragraph, Place, Table, Text
from extractors.frozen import cached_property, frozen
from extractors.keyed import Keyed
from extractors.mentions import Mention
from extractors.patterns import lazy

_BREAK = lazy(r"(?<=[\w)%²][.!?])\s+(?=[^\sa-z])|\n(?=\s*[^\sa-z(])")
# A line that ends so runs on, whatever the next one starts with. Nor does an abbreviation end a sentence.
_RUNS_ON = lazy(
    r"(?:[,&+]|\b(?:and|or|the|an?|of|with|for|to|in|at|by|is|are|has|not|from|than|least|between|both)"
    r"|\b(?i:max|min|no|ant|approx|freq|e\.g|i\.e|cat|rev)\.)[ \t]*$"
)
_NUMBERED_TITLE = lazy(r"\d{1,2}(?:\.\d{1,2}){0,3}\.?\s+[A-Z][A-Za-z /-]{3,50}$")
_HISTORY = Keyed(
    r"(?:revision|document|change|version|report|modification|release|amendment)s? (?:history|record|log|list)"
    r"|history of|^\W*revisions?\W*$|\brev(?:ision|\.)?\t.{0,60}(?:description|change|reason|remark)",
    re.I,
)
_CHANGE = lazy(
    r"\b(?:changed?|corrected|updated?|revised|increased|reduced|amended|replaced|raised)\b.{0,90}\b(?:from|to)\b"
    r"|\b(?:previous(?:ly)?|former(?:ly)?|earlier|original(?:ly)?|superseded|was)\b.{0,60}\d"
    r"|^\W*(?:rev(?:ision|\.)?|version|issue) ?[A-Z\d]{1,2}\b",
    re.I,
)
_LONGEST = 700
_QUOTED = 200


@frozen(eq=False, slots=False)
class Passage:
    """A sentence, a line of a list, or a table's row with a tab between its cells."""

    text: str
    start: Text  # the paragraph or first cell, in which it starts at `offset`
    offset: int
    block: int
    heading: str = ""
    header: str | None = None  # the first row of its table

    @property
    def place(self) -> Place:
        return self.start.place(self.offset, self.offset + len(self.text))

    @cached_property
    def lower(self) -> str:
        return self.text.lower().replace("’", "'")

    @property
    def quote(self) -> str:
        words = " ".join(self.text.split())
        return words if len(words) <= _QUOTED else f"{words[:_QUOTED].rpartition(' ')[0]} …"

    @cached_property
    def is_history(self) -> bool:
        """It tells what an earlier version said."""
        return bool(_HISTORY.search(self.heading) or _HISTORY.search(self.header or "") or _CHANGE.search(self.text))


class Passages:
    def __init__(self, blocks: Iterable[Block] = ()) -> None:
        self._blocks = blocks
        self._said: dict[re.Pattern[str], bool] = {}
        self._in_text: dict[Text, list[Passage]] = defaultdict(list)

    @cached_property
    def all(self) -> list[Passage]:
        found: list[Passage] = []
        heading = ""
        for index, block in enumerate(self._blocks):
            if isinstance(block, Table):
                found += self._rows(block, index, heading)
            elif not block.furniture:
                for start, end in _sentences(block):
                    text = " ".join(block.text.text[start:end][:_LONGEST].split())
                    if block.heading or _NUMBERED_TITLE.match(text) or (len(text) < 40 and _HISTORY.search(text)):
                        heading = text
                    found.append(Passage(text, block.text, start, index, heading))
                    self._in_text[block.text].append(found[-1])
        return found

    @cached_property
    def text(self) -> str:
        """All of them in lower case, one a line."""
        return "\n".join(passage.lower for passage in self.all)

    def say(self, pattern: re.Pattern[str]) -> bool:
        """Whether the text has a match. The answer is kept, since a table may ask for each of its rows."""
        if pattern not in self._said:
            self._said[pattern] = bool(pattern.search(self.text))
        return self._said[pattern]

    def holding(self, mention: Mention | None) -> Passage | None:
        if mention is None or not self.all:
            return None
        found = self._in_text.get(mention.source, [])
        return next((p for p in reversed(found) if p.header is not None or p.offset <= mention.start), None)

    def _rows(self, table: Table, index: int, heading: str) -> Iterator[Passage]:
        header = None
        for row in table.rows:
            cells = [cell for cell in dict.fromkeys(row) if cell.text.strip()]
            if cells:
                text = "\t".join(" ".join(cell.text[:_LONGEST].split()) for cell in cells)
                header = text if header is None else header
                passage = Passage(text, cells[0], 0, index, heading, header)
                for cell in cells:
                    self._in_text[cell].append(passage)
                yield passage


def _sentences(paragraph: Paragraph) -> Iterator[tuple[int, int]]:
    text, start = paragraph.text.text, 0
    for found in _BREAK.finditer(text):
        if found.start() > start and not _RUNS_ON.search(text[max(start, found.start() - 12) : found.start()]):
            yield start, found.start()
            start = found.end()
    if text[start:].strip():
        yield start, len(text)
