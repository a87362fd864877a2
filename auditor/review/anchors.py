"""Finds a number or a finding again by its place and printed text, which stay the same in a later release."""

import zlib
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar, cast

from auditor.models import Location, Spot, trusted
from extractors.document import Box

_Thing = TypeVar("_Thing", bound=Hashable)


class Spots(Generic[_Thing]):
    def __init__(self, things: Iterable[tuple[_Thing, str, Location]]) -> None:
        """Each thing with its printed text and its place."""
        self._places: dict[_Thing, tuple[str, Location]] = {}
        self._alike: dict[Hashable, list[_Thing]] = defaultdict(list)
        for thing, text, place in things:
            self._places[thing] = text, place
            self._alike[text, place.page, place.line, _surroundings(place)].append(thing)

    def of(self, thing: _Thing) -> Spot:
        text, place = self._places[thing]
        box = place.box and cast("Box", tuple(round(edge, 1) for edge in place.box))
        spot = trusted(Spot)(text=text, page=place.page, line=place.line, box=box, around=_surroundings(place))
        rivals = self._rivals(spot)
        return spot.model_copy(update={"nth": rivals.index(thing), "among": len(rivals)})

    def at(self, spot: Spot) -> _Thing | None:
        """None also where several stand at the place, and not as many as before: which is meant cannot be told."""
        rivals = self._rivals(spot)
        return rivals[spot.nth] if len(rivals) == spot.among > spot.nth >= 0 else None

    def _rivals(self, spot: Spot) -> list[_Thing]:
        alike = self._alike.get((spot.text, spot.page, spot.line, spot.around), [])
        return [thing for thing in alike if _covers(spot.box, self._places[thing][1].box)]


def _surroundings(place: Location) -> str | None:
    """A Word file has neither boxes nor lines, so the numbers and words of the row or sentence tell the place."""
    if place.cell:
        return f"{place.sheet}!{place.cell}"
    if place.box or place.line or not place.quote:
        return None
    return fingerprint("".join(filter(str.isalnum, place.quote)))


def fingerprint(text: str) -> str:
    return f"{zlib.crc32(''.join(text.split()).encode(errors='replace')):08x}"


def _covers(box: Box | None, other: Box | None) -> bool:
    if box is None or other is None:
        return box is other
    x, y = (other[0] + other[2]) / 2, (other[1] + other[3]) / 2
    return box[0] - 1 <= x <= box[2] + 1 and box[1] - 1 <= y <= box[3] + 1
