"""Indented, wrapped lines for the console. Nothing is ever cut short, and all text is taken as text."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from auditor.output.plain import plain
from auditor.output.terminal import encodable

Piece = str | tuple[str, str]  # Text alone, or with its style.

_WIDEST = 100
_NARROWEST = 24


class Lines:
    def __init__(self, console: Console) -> None:
        self._console = console
        self._lines: list[Text] = []
        self.width = min(console.width, _WIDEST)

    def measure(self, text: str) -> int:
        return cell_len(self._shown(text))

    def fits(self, text: str) -> bool:
        return self.measure(text) <= self.width

    def widest(self, texts: Iterable[str]) -> int:
        return max(map(self.measure, texts), default=0)

    def pad(self, text: str, width: int) -> str:
        return text + " " * (width - self.measure(text))

    def blank(self) -> None:
        self._lines.append(Text())

    def unbroken(self, *pieces: Piece) -> None:
        """One line however long, for a path or a digest that will be copied."""
        self._lines.append(self._text(pieces))

    def add(self, *pieces: Piece, indent: int = 0, lead: Sequence[Piece] = ()) -> None:
        """Wrap `pieces`, hanging after `lead`; they go below it where too little room is left beside it."""
        margin = self._text([" " * indent, *lead])
        body = self._text(pieces)
        if lead and self.width - margin.cell_len < min(_NARROWEST, body.cell_len):
            margin.rstrip()
            self._lines.append(margin)
            margin = Text(" " * (indent + 4))
        for part in body.wrap(self._console, max(self.width - margin.cell_len, _NARROWEST), overflow="fold"):
            line = margin + part
            line.rstrip()
            self._lines.append(line)
            margin = Text(" " * margin.cell_len)

    def section(self, title: str, style: str = "bold") -> None:
        self.blank()
        self.add((title, style))

    def print(self) -> None:
        self._console.print(Text("\n").join(self._lines), soft_wrap=True)

    def _shown(self, text: str) -> str:
        return encodable(plain(text), self._console.encoding)

    def _text(self, pieces: Iterable[Piece]) -> Text:
        styled = ((piece, "") if isinstance(piece, str) else piece for piece in pieces)
        return Text.assemble(*((self._shown(text), style) for text, style in styled))
