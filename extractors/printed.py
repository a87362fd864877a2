"""Makes a figure of a quantity, wherever it is printed."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from extractors.document import Text
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.labels import Label, regulator_in, tier_in
from extractors.mentions.numbers import Quantity
from extractors.names import keys_in
from extractors.patterns import lazy

_QUOTE_LENGTH = 300
_MOST_DECIBELS = 250
_BOOKKEEPERS_MINUS = lazy(r"(?<=(?:^|[:=])\s{0,40}\()[\d.,]{1,12}\)|[\d.,]{1,12}-(?=\s{0,9}$|\s{1,9}dB)")


def quote_of(text: str, around: int = 0) -> str:
    start = max(0, around - _QUOTE_LENGTH // 2) if len(text) > _QUOTE_LENGTH else 0
    return " ".join(text[start : start + _QUOTE_LENGTH].split())


def make_figure(text: Text, quantity: Quantity, role: Role, label: Label, tags: Iterable[Tag], naming: str) -> Figure:
    """`naming` is the text that may name the figure's transmitter, regulator and tier."""
    tags = set(tags)
    if (quantity.unit or "").startswith("dB") and abs(quantity.number) + quantity.step > _MOST_DECIBELS:
        quantity = replace(quantity, problem="it is out of any plausible range")
    if (quantity.unit or "").startswith("dB") and _BOOKKEEPERS_MINUS.match(text.text, quantity.start):
        quantity = replace(quantity, problem="its brackets or its trailing dash may stand for a minus")
    if role is Role.FREQUENCY and _names_a_band(quantity):
        tags.add(Tag.NOMINAL)
    if quantity.tolerance:
        tags.add(Tag.SIGNED)
    return Figure(
        text=" ".join(quantity.text.split()),
        number=quantity.number,
        step=quantity.step,
        unit=quantity.unit,
        role=Role.UNKNOWN if quantity.problem and role is not Role.OTHER else role,
        tags=frozenset(tags),
        upper=quantity.upper,
        label=label.text,
        keys=keys_in(naming),
        regulator=regulator_in(naming),
        tier=tier_in(naming),
        place=text.place(quantity.start, quantity.end),
        quote=quote_of(text.text, quantity.start),
        problem=quantity.problem,
    )


def _names_a_band(quantity: Quantity) -> bool:
    if quantity.upper is not None:
        return False
    return quantity.step >= 0.1 if quantity.unit == "GHz" else quantity.step >= 1 and quantity.number % 100 == 0


def with_tolerances(figures: list[Figure]) -> list[Figure]:
    """A power directly before its tolerance is the rated one, whatever its label says of tune-up."""
    settled = list(figures)
    for index, (figure, following) in enumerate(pairwise(figures)):
        signed = following.role is Role.TOLERANCE and Tag.SIGNED in following.tags
        if signed and figure.role in POWERS and figure.expression is None:
            settled[index] = replace(figure, tags=figure.tags - {Tag.TUNE_UP} | {Tag.TARGET})
    return settled
