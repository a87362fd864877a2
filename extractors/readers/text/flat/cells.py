"""A line of flattened text, and the words and values that it is made of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extractors.document import Block, Paragraph, Text
from extractors.patterns import lazy
from extractors.readers import shapes

# The lines that some blocks replace: start, end, blocks.
Found = tuple[int, int, list[Block]]

_WORD = lazy(
    r"\d \d{3}(?:\.\d{1,3})? ?~ ?\d \d{3}(?:\.\d{1,3})?"
    r"|(?:[^\s(\[]|\([^()]{0,30}\)(?=\S)|\[[^\[\]]{0,30}\](?=\S))++|\([^()]{0,30}\)|\[[^\[\]]{0,30}\]|\S"
)
_VERDICT = lazy(r"pass(?:ed)?|fail(?:ed)?|yes|no|ok|compl(?:y|ies|iant|ied)|exempt(?:ed)?|excluded", re.IGNORECASE)
_NAMES_DISTANCE = lazy(r"(?:at|@) ?[RrDd] ?= ?\d{1,4} ?[cm]?m\b")
_LINKS = frozenset(["±", "+/-", "~", "to", "×", "x"])
_LONGEST_ROW = 400


@dataclass(frozen=True, slots=True)
class Token:
    text: Text
    line: int
    is_value: bool = False

    @property
    def string(self) -> str:
        return self.text.text


@dataclass(frozen=True, slots=True)
class FlatLine:
    source: Paragraph
    start: int
    string: str
    mended: Text | None = None

    @classmethod
    def of(cls, paragraph: Paragraph) -> Iterator["FlatLine"]:
        start = 0
        for string in paragraph.text.text.split("\n"):
            yield cls(paragraph, start, string)
            start += len(string) + 1

    def text(self) -> Text:
        return self.mended or self.source.text.slice(self.start, self.start + len(self.string))

    def has_cells(self) -> bool:
        """Whether it is one value, or has two side by side. Cheap, since every line of a file is asked."""
        line = self.string
        if len(line) > _LONGEST_ROW or "=" in line or ": " in line:
            return False
        return shapes.is_value(line) or bool(re.search(r"[\d)%z] [-<+]?\d[^ ]{0,20}(?: [-<+(]?\d|$| [A-Z]\w+$)", line))

    def is_fragment(self) -> bool:
        """Whether it could be part of a table rather than a sentence, statement or caption."""
        line = self.string
        if len(line) > _LONGEST_ROW or line.endswith(":") or shapes.is_caption(line) or shapes.page_number(line):
            return False
        if re.search(r": |[a-z]{4}\.$| (?:is|are|was|the|and|that) ", line) or (
            "=" in line and not _NAMES_DISTANCE.search(line)
        ):
            return False
        return not shapes.is_numbered_heading(line) or self.has_cells()


def words(lines: Sequence[FlatLine], start: int, end: int) -> list[Token]:
    """Words, with a short bracket kept whole even where it runs over a line's end."""
    text = Text.join((lines[index].text() for index in range(start, end)), "\n")
    tokens = []
    line, position = start, 0
    for match in _WORD.finditer(text.text):
        line += text.text.count("\n", position, match.start())
        position = match.start()
        piece = text.slice(*match.span())
        tokens.append(Token(Text(piece.text.replace("\n", " "), piece.runs), line))
    return tokens


def cells(tokens: Sequence[Token]) -> list[Token]:
    """Each value with its unit, tolerance and bracketed aside as one token; other words as they are."""
    result: list[Token] = []
    for index, token in enumerate(tokens):
        before = result[-1] if result and result[-1].is_value else None
        if before and _extends(before, token, tokens[index + 1] if index + 1 < len(tokens) else None):
            result[-1] = Token(Text.join([before.text, token.text]), before.line, is_value=True)
        else:
            is_value = shapes.is_value(token.string) or shapes.is_placeholder(token.string)
            result.append(Token(token.text, token.line, is_value))
    return result


def _extends(value: Token, token: Token, following: Token | None) -> bool:
    word = token.string
    last = value.string.rpartition(" ")[2]
    if last != value.string and (last in _LINKS or last in "-–"):
        return shapes.is_value(word)
    if word in "-–" and following and value.line == following.line:
        return all(re.match(r"\d{3}", end.string) for end in (value, following))
    return (
        word in _LINKS
        or (word[0] == "±" and value.line == token.line)
        or shapes.is_unit(word)
        or (word[0] == "(" and shapes.is_value(word))
    )


def is_verdict(token: Token) -> bool:
    return bool(_VERDICT.fullmatch(token.string))


def joined(tokens: Sequence[Token]) -> Text:
    return Text.join(token.text for token in tokens)
