"""Makes the draft of a figure from a mention, wherever it is printed."""

from collections.abc import Iterable

from extractors.figures import Figure, Role, Tag
from extractors.lexicon import Label, regulator_in, tier_in
from extractors.mentions import Marked, quote_of
from extractors.mentions.numbers import MOST_DECIBELS, Quantity
from extractors.names import keys_in
from extractors.patterns import lazy

_BOOKKEEPERS_MINUS = lazy(r"(?<=(?:^|[:=])\s{0,40}\()[\d.,]{1,12}\)|[\d.,]{1,12}-(?=\s{0,9}$|\s{1,9}dB)")


def draft_of(marked: Marked, index: int, unit: str | None, label: Label, tags: Iterable[Tag], naming: str) -> Figure:
    """`naming` is the text that may name the figure's transmitter, regulator and tier."""
    quantity, mention = marked.quantities[index], marked.mentions[index]
    tags, problem = set(tags), quantity.problem
    if (unit or "").startswith("dB"):
        if abs(quantity.number) + quantity.step > MOST_DECIBELS:
            problem = "it is out of any plausible range"
        elif _BOOKKEEPERS_MINUS.match(marked.text.text, quantity.start):
            problem = "its brackets or its trailing dash may stand for a minus"
    if _names_a_band(quantity):
        tags.add(Tag.NOMINAL)
    if quantity.tolerance:
        tags.add(Tag.SIGNED)
    return Figure(
        text=" ".join(quantity.text.split()),
        number=quantity.number,
        step=quantity.step,
        unit=unit,
        role=Role.UNKNOWN,
        tags=frozenset(tags),
        upper=quantity.upper,
        label=label.text,
        keys=keys_in(naming),
        regulator=regulator_in(naming),
        tier=tier_in(naming),
        place=mention.place,
        quote=quote_of(marked.text.text, quantity.start),
        problem=problem,
        mention=mention,
    )


def _names_a_band(quantity: Quantity) -> bool:
    if quantity.upper is not None:
        return False
    if quantity.unit == "GHz":
        return quantity.step >= 0.1
    return quantity.unit == "MHz" and quantity.step >= 1 and quantity.number % 100 == 0


def is_toleranced(marked: Marked, index: int) -> bool:
    following = marked.quantities[index + 1 : index + 2]
    return bool(following) and following[0].tolerance and not marked.quantities[index].tolerance


def as_rated(tags: Iterable[Tag]) -> set[Tag]:
    """A power directly before its tolerance is the rated one, whatever its label says of tune-up."""
    return {*tags, Tag.TARGET} - {Tag.TUNE_UP}
