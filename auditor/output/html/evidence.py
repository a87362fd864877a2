"""Shows places in a file: as crops of its pages, or else as quoted lines."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from auditor.output import pages
from auditor.output.entries import Entry
from auditor.output.html.crops import Crop, Cropper
from auditor.output.html.spots import Quote, Spot, quotes_of, spots_of


@dataclass(frozen=True)
class Evidence:
    crops: list[Crop]
    quotes: list[Quote]

    @property
    def kinds(self) -> set[str]:
        framed = {frame.spot.kind for crop in self.crops for frame in crop.frames}
        return {*framed, *(spot.kind for quote in self.quotes for _, spot in quote.pieces if spot)}


@dataclass(frozen=True)
class Exhibit:
    """A finding with its evidence."""

    entry: Entry
    evidence: Evidence


class Source:
    def __init__(self, cropper: Cropper | None) -> None:
        self.cropper = cropper

    def evidence(self, spots: list[Spot]) -> Evidence:
        crops = self.cropper.crops(spots) if self.cropper else []
        pictured = {frame.spot for crop in crops for frame in crop.frames}
        return Evidence(crops, quotes_of([spot for spot in spots if spot not in pictured]))

    def exhibits(self, entries: list[Entry]) -> list[Exhibit]:
        return [Exhibit(entry, self.evidence(spots_of(entry))) for entry in entries]


@contextmanager
def source_of(data: bytes | None) -> Iterator[Source]:
    with pages.opened(data) as document:
        yield Source(None if document is None else Cropper(document))
