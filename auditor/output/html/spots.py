"""The places that a finding points at, and those places as quoted lines."""

from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from auditor.models import Location
from auditor.output import quotes, wording
from auditor.output.entries import Entry


@dataclass(frozen=True)
class Spot:
    place: Location
    kind: Literal["figure", "input", "carried"]
    title: str


@dataclass(frozen=True)
class Quote:
    where: str
    pieces: tuple[tuple[str, Spot | None], ...]


def spots_of(entry: Entry) -> list[Spot]:
    """A place that is two things is the first of them: the figure, an input, a figure it carries into."""
    spots = [
        *(Spot(place, "figure", entry.first.label or entry.title) for place in entry.places),
        *(Spot(given.declared, "input", wording.described(given)) for given in entry.inputs if not given.assumed),
        *(Spot(later.declared, "carried", f"{wording.name_of(later.kind)}, carried into") for later in entry.carried),
    ]
    distinct: dict[Location, Spot] = {}
    for spot in spots:
        distinct.setdefault(spot.place, spot)
    return list(distinct.values())


def quotes_of(spots: list[Spot]) -> list[Quote]:
    by_line: dict[tuple[str, str], list[Spot]] = {}
    for spot in spots:
        if spot.place.quote:
            by_line.setdefault((wording.where(spot.place), quotes.quoted_line(spot.place)), []).append(spot)
    return [Quote(where, _pieces(line, on_line)) for (where, line), on_line in by_line.items()]


def _pieces(line: str, spots: list[Spot]) -> tuple[tuple[str, Spot | None], ...]:
    owners: list[Spot | None] = [None] * len(line)
    for spot in reversed(spots):
        for start, end in quotes.spans(spot.place):
            owners[start:end] = [spot] * (end - start)
    runs = groupby(zip(line, owners, strict=True), key=lambda pair: pair[1])
    return tuple(("".join(character for character, _ in run), spot) for spot, run in runs)
