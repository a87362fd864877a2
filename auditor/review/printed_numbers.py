"""A report's numbers as the sheet Reading addresses them: each by its spot, in the layout that is listed for it."""

import re
from collections.abc import Sequence

from auditor.models import Location, trusted
from auditor.reading.choice import Choice
from auditor.review.anchors import Spots
from extractors.mentions import Mention
from extractors.mentions.numbers import Quantity, quantities
from extractors.propose.regions import Layout, Shape, Slot

_DECIMAL = re.compile(r"\d{1,4}\.\d{1,6}")


def location_of(mention: Mention) -> Location:
    place = mention.place
    return trusted(Location)(
        page=place.page, line=place.line, sheet=place.sheet, cell=place.cell, box=place.box, quote=mention.quote
    )


def mention_spots(choices: Sequence[Choice]) -> Spots[Mention]:
    return Spots((m, m.text, location_of(m)) for choice in choices for m in choice.region.mentions)


def listed_layout(choice: Choice) -> Layout:
    """A table that was taken for a rule, or for something unrelated, is listed by the columns that it would have."""
    if choice.layout.slots:
        return choice.layout
    tables = (layout for layout in choice.region.layouts if layout.shape in (Shape.ROWS, Shape.COLUMNS))
    return next(tables, choice.layout)


def mentions_of(slot: Slot) -> list[Mention]:
    return [draft.mention for draft in slot.drafts if draft.mention]


def quantity_of(mention: Mention) -> Quantity | None:
    """Also of a decimal that was taken for a section's number by its place alone, and may be a value."""
    if mention.quantity or not _DECIMAL.fullmatch(mention.text):
        return mention.quantity
    return next(iter(quantities(mention.text)), None)
