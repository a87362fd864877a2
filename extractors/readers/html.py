"""HTML pages. Scripts, styles and hidden elements are ignored, and nothing is fetched."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from extractors.document import Block, Document, Gap, Paragraph, Place, Text
from extractors.patterns import lazy
from extractors.readers import glyphs
from extractors.readers.sizes import MAX_NESTING, refuse_above
from extractors.readers.spans import Cell, table_blocks
from extractors.readers.text import text_blocks
from extractors.readers.text.markup import without_math
from extractors.readers.text.source import SourceLine
from extractors.readers.unseen import Unseen

_HEADINGS = frozenset(["h1", "h2", "h3", "h4", "h5", "h6"])
_BLOCKS = _HEADINGS | {
    *("p", "div", "li", "ul", "ol", "dl", "dt", "section", "article", "header", "footer", "main", "nav", "aside"),
    *("blockquote", "caption", "figure", "figcaption", "address", "hr", "pre", "center", "form", "body"),
}
_UNSEEN = frozenset(["script", "style", "title", "template", "noscript", "svg", "del", "annotation", "xml"])
_EMPTY = frozenset(["br", "hr", "img", "input", "meta", "link", "col", "wbr", "area", "base", "embed", "source"])
_END_OPTIONAL = frozenset(["p", "li", "dt", "dd", "td", "th", "tr"])
_PIXELS_PER_CM = 96 / 2.54
_HIDDEN = lazy(r"display\s{0,3}:\s{0,3}none", re.IGNORECASE)
_RAISED = lazy(r"vertical-align\s{0,3}:\s{0,3}super", re.IGNORECASE)
_SYMBOL_FONT = lazy(r"""font-family\s{0,3}:\s{0,3}["']?symbol\b""", re.IGNORECASE)
# Python's parser rescans to the end of the page for every tag or comment that is never closed.
_UNCLOSED_TAG = lazy(r"""<(?!!--|(?:[^<>"']|"[^"<]*+"|'[^'<]*+'|["'])*+>)""")


@dataclass(slots=True)
class _OpenTable:
    outside: list[Block]
    rows: list[list[Cell]] = field(default_factory=list)


def read_html(source: str) -> Document:
    parser = _parsed(source, Place(line=1))
    return Document(tuple(parser.finish()), gaps=parser.unread.gaps())


def html_blocks(source: str, start: Place) -> list[Block]:
    """`start` is the place of the source's first line."""
    return _parsed(source, start).finish()


def _parsed(source: str, start: Place) -> "_Parser":
    parser = _Parser(start)
    closed, end, rest = source.replace("\r\n", "\n").replace("\r", "\n").rpartition("-->")
    source = closed + end + rest.replace("<!--", "&lt;!--")
    parser.feed(_UNCLOSED_TAG.sub("&lt;", source).replace("<![", "<!-["))
    parser.close()
    return parser


class _Parser(HTMLParser):
    def __init__(self, start: Place) -> None:
        super().__init__()
        self.unread = Unseen()
        self._page = start.page
        self._lines_before = (start.line or 1) - 1
        self._blocks: list[Block] = []
        self._tables: list[_OpenTable] = []
        self._parts: list[tuple[str, int]] = []
        self._heading = False
        self._preformatted = False
        self._unseen: list[str] = []
        self._raised: tuple[str, int] | None = None
        self._symbol: str | None = None

    def _line(self) -> int:
        return self._lines_before + self.getpos()[0]

    def finish(self) -> list[Block]:
        while self._tables:
            self._end_table()
        self._flush()
        return self._blocks

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        style = values.get("style", "")
        if self._unseen:
            self._unseen += [tag] * (tag == self._unseen[0] and tag not in _END_OPTIONAL)
        elif tag in _UNSEEN or (tag not in _EMPTY and ("hidden" in values or _HIDDEN.search(style))):
            self._unseen = [tag]
        elif tag in ("img", "object", "embed", "iframe"):
            self._note_unread(tag, values)
        elif tag in ("table", "tr", "td", "th"):
            self._start_table_part(tag, values)
        elif tag in _BLOCKS:
            self._flush()
            self._heading |= tag in _HEADINGS
            self._preformatted |= tag == "pre"
        elif tag == "sup" or _RAISED.search(style):
            self._raised = self._raised or (tag, len(self._parts))
        elif values.get("face", "").lower() == "symbol" or _SYMBOL_FONT.search(style):
            self._symbol = tag
        elif tag in ("br", "dd"):
            self._parts.append(("\n" if tag == "br" else " ", self._line()))

    def handle_endtag(self, tag: str) -> None:
        if self._unseen:
            if tag == self._unseen[0]:
                self._unseen.pop()
            if tag != "table" or not self._unseen or self._unseen[0] not in _END_OPTIONAL:
                return
            self._unseen = []
        if tag == self._symbol:
            self._symbol = None
        if self._raised and tag == self._raised[0]:
            start = self._raised[1]
            exponent = glyphs.plain("".join(text for text, _ in self._parts[start:])).replace("–", "-")
            self._parts[start:] = [(glyphs.raised(exponent), self._line())]
            self._raised = None
        elif tag == "table" and self._tables:
            self._end_table()
        elif tag in _BLOCKS or tag in ("td", "th"):
            self._flush()
            self._preformatted &= tag != "pre"
            self._heading &= tag not in _HEADINGS

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        if self._symbol:
            data = "".join(map(glyphs.symbol, data))
        self.unread.text(data)
        line = self._line()
        if self._preformatted:
            self._parts.append((data, line))
        else:
            self._parts += ((" " * bool(index) + part, line + index) for index, part in enumerate(data.split("\n")))

    def _note_unread(self, tag: str, values: dict[str, str]) -> None:
        name = " ".join(values.get(key, "")[:200] for key in ("alt", "title", "src", "data"))
        where = f" on line {self._line()}"
        if tag != "img":
            self.unread.embedded(Gap(None, f"an embedded object{where} was not read: save the report as PDF"), name)
        elif re.fullmatch(r"\d{1,6}(?:px)?", values.get("width", "")):
            self.unread.picture(None, _span(values["width"]) / _PIXELS_PER_CM, name, where)

    def _start_table_part(self, tag: str, values: dict[str, str]) -> None:
        self._flush()
        if tag == "table" or not self._tables:
            self._tables.append(_OpenTable(self._blocks))
            refuse_above(len(self._tables), MAX_NESTING, "tables inside each other")
        rows = self._tables[-1].rows
        if tag == "tr" or (tag != "table" and not rows):
            rows.append([])
        if tag in ("td", "th"):
            self._blocks = []
            rows[-1].append(Cell(self._blocks, _span(values.get("colspan")), _span(values.get("rowspan"))))

    def _end_table(self) -> None:
        self._flush()
        table = self._tables.pop()
        self._blocks = table.outside
        self._blocks += table_blocks(table.rows)

    def _flush(self) -> None:
        parts, self._parts, self._raised = self._parts, [], None
        if self._preformatted and parts:
            lines = "".join(text for text, _ in parts).split("\n")
            self._blocks += text_blocks(
                [SourceLine(raw.rstrip(), Place(self._page, n)) for n, raw in enumerate(lines, parts[0][1])]
            )
        elif (text := _running_text(parts, self._page)).text:
            self._blocks.append(Paragraph(text, heading=self._heading))


def _running_text(parts: list[tuple[str, int]], page: int | None) -> Text:
    """White space collapsed as a browser would, with each source line keeping its number."""
    lines: list[tuple[list[str], int]] = []
    for text, number in parts:
        if not lines or (lines[-1][1] != number and not text.startswith("^")):
            lines.append(([], number))
        lines[-1][0].append(text)
    pieces: list[Text] = []
    for texts, number in lines:
        text = re.sub(r" ?\n ?", "\n", re.sub(r"[^\S\n]+", " ", glyphs.plain(without_math("".join(texts)))))
        if not pieces or pieces[-1].text[-1].isspace():
            text = text.lstrip(" ")
        if text:
            pieces.append(Text.at(text, Place(page, number)))
    whole = Text.join(pieces, "")
    return (
        whole.slice(len(whole.text) - len(whole.text.lstrip()), len(whole.text.rstrip()))
        if whole.text.strip()
        else Text("")
    )


def _span(value: str | None) -> int:
    match = re.match(r"\s*(\d{1,6})", value or "")
    return int(match[1]) if match else 1
