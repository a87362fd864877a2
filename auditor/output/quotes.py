"""Finds a figure in the line that was quoted for it, for input that has no page to show."""

import re

from auditor.models import Declared, Location
from auditor.output.plain import plain


def quoted_line(place: Location) -> str:
    """The quote with its cells kept apart, or the bare figure where nothing was quoted."""
    quote = place.quote or (place.text if isinstance(place, Declared) else "")
    return plain(quote.strip().replace("\t", " | "))


def spans(place: Location) -> list[tuple[int, int]]:
    """Where the figure stands in its quoted line; the whole line for a place that is no one figure."""
    line = quoted_line(place)
    if isinstance(place, Declared) and place.text:
        whole_number = rf"(?<![\d.^])(?<!\d,){re.escape(plain(place.text))}(?![.,]?\d)"
        if found := [match.span() for match in re.finditer(whole_number, line)]:
            return found
    return [(0, len(line))] if line else []
