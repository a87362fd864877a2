"""A console that survives pipes and legacy code pages, and text that cannot steer it."""

import codecs
import io
import sys
import unicodedata
from typing import IO

from rich.console import Console
from rich.text import Text

from auditor.output.plain import plain

_ERROR_HANDLER = "mpe-audit-stand-ins"
_STAND_INS = {
    "²": "^2", "³": "^3", "π": "pi", "λ": "lambda", "Σ": "sum", "Ω": "ohm", "µ": "u", "μ": "u", "°": "deg",
    "→": "->", "×": "x", "·": "*", "÷": "/", "√": "sqrt", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-",
    "−": "-", "–": "-", "—": "-", "⁻": "^-", "‘": "'", "’": "'", "“": '"', "”": '"', "…": "...", "§": "s.",
}  # fmt: skip


def make_console(file: IO[str] | None = None) -> Console:
    """A console on `file` (standard output by default) that reads no markup and never fails to encode."""
    stream = sys.stdout if file is None else file
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors=_ERROR_HANDLER)
    return Console(file=stream, markup=False, emoji=False, highlight=False)


def safe(text: str, style: str = "") -> Text:
    """One line of a report's text, or a file name, with no markup, control or bidirectional characters."""
    return Text(plain(text), style=style)


def encodable(text: str, encoding: str) -> str:
    """The text with stand-ins already in place, so that columns can be measured as they will be printed."""
    return text.encode(encoding, _ERROR_HANDLER).decode(encoding)


def _stand_in(character: str) -> str:
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character) or unaccented or "?"


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_ERROR_HANDLER, _replace)
