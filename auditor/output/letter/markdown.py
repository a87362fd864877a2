"""A letter in Markdown, to paste into a message."""

import re
from collections.abc import Iterable, Iterator
from typing import TextIO

from auditor.output.letter.model import Letter, blocks

# Inline Markdown, HTML and TeX, and what a viewer turns into a link unasked: a URL, www., an e-mail address.
_MARKUP = re.compile(r"[\\`*_\[\]<>&|~$#@]|:(?=//)|(?<=www)\.|^=", re.IGNORECASE)
_LIST_MARKER = re.compile(r"^(\d*)([-+.)])(?= |-|$)")
_LINE_BREAK = "  \n"
_BULLETS = ("field", "detail", "note")


def write_markdown(letters: Iterable[Letter], out: TextIO) -> None:
    """With a rule between one letter and the next."""
    for index, letter in enumerate(letters):
        out.write("\n---\n\n" if index else "")
        out.write("".join(_paragraphs(letter)).lstrip("\n") + "\n")


def _paragraphs(letter: Letter) -> Iterator[str]:
    before, query_indent = None, ""
    for style, lines, lead in blocks(letter):
        margin, label = "", ""
        if style in _BULLETS:
            margin, label = f"{query_indent if style == 'detail' else ''}- ", _escaped(lead)
        elif lead:
            margin, query_indent = f"{lead} ", " " * (len(lead) + 1)
        elif style == "statement":
            margin = query_indent
        text = (_LINE_BREAK + " " * len(margin)).join(map(_escaped, lines))
        shape = {"title": "# {}", "heading": "## {}", "query": "**{}**", "record": "*{}*"}.get(style, "{}")
        yield "\n" if style == before and style in _BULLETS else "\n\n"
        yield margin + (f"{label} " if label else "") + shape.format(text)
        before = style


def _escaped(text: str) -> str:
    return _LIST_MARKER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", text))
