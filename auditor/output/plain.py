"""Makes a report's text, or a file name, fit to show anywhere."""

import re

# Controls, line separators, bidirectional overrides, and the lone surrogates of an undecodable file name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    """One line: breaks and tabs become spaces, and what could steer a display is spelled out, as in `\\x1b`."""
    return _UNPRINTABLE.sub(_spell_out, text)


def _spell_out(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r\u2028\u2029" else match[0].encode("unicode_escape").decode()
