"""The role of a number in running text, where its unit and label leave it open. Each function may add to `tags`."""

import re

from extractors.equations import adds_a_gain, is_limit_formula, role_of_arithmetic
from extractors.figures import Expression, Figure, Role, Tag
from extractors.labels import Label, tier_in
from extractors.mentions.numbers import Quantity
from extractors.mentions.units import Dimension
from extractors.patterns import lazy
from extractors.wording import Sentence

# The cues that settle a number's role. A label with none of them leaves that to what came before.
TELLING: dict[Dimension | None, tuple[str, ...]] = {
    Dimension.POWER: ("power", "eirp", "erp", "limit"),
    Dimension.DENSITY: ("density", "limit", "mpe", "margin"),
    Dimension.E_FIELD: ("field", "emission", "limit"),
    Dimension.H_FIELD: ("field", "emission", "limit"),
    Dimension.GAIN: ("gain",),
    Dimension.LENGTH: ("distance", "size", "near_field", "safe_distance"),
    Dimension.FREQUENCY: ("frequency", "channel", "bandwidth"),
    Dimension.DECIBEL: ("tolerance", "loss", "duty", "gain", "margin", "uncertainty"),
    Dimension.PERCENT: ("tolerance", "duty", "ratio", "sum", "margin", "uncertainty", "limit"),
    None: ("gain", "ratio", "sum", "duty", "limit", "sar_index", "sar", "antennas", "margin"),
}

_BARE_RESULTS = frozenset({Role.GAIN, Role.RATIO, Role.SUM, Role.DUTY, Role.SAR_INDEX, Role.THRESHOLD, Role.ANTENNAS})

_MAY_BE_SUMS = (Role.UNKNOWN, Role.RATIO, Role.THRESHOLD)
_MINIMUM = lazy(r"\W{0,4}(?:and )?min(?:imum)?\W{0,3}")

_PI = lazy(r"(?:π|\bpi)\s?[=:≈]", re.I)


def length_role(
    sentence: Sentence,
    index: int,
    quantity: Quantity,
    role: Role,
    label: Label,
    previous: Figure | None,
    tags: set[Tag],
    after_result: bool,
) -> Role:
    if quantity.upper is not None:
        return Role.OTHER
    measuring = (previous is not None and previous.dimension is Dimension.E_FIELD) or sentence.speaks_of_emission
    if quantity.unit == "m" and quantity.number in (1, 3, 10) and (measuring or quantity.number == 3):
        return Role.RANGE
    chosen = Tag.EQUATED not in tags and (
        quantity.number % 5 == 0 or (quantity.unit == "m" and round(quantity.number * 100, 6) % 5 == 0)
    )
    if previous and previous.role is Role.SAFE_DISTANCE and sentence.gaps[index].strip() in ("or", "=", "("):
        return Role.SAFE_DISTANCE
    if role is Role.SAFE_DISTANCE and chosen and (label.sentence or "calculat" not in label.text):
        role = Role.DISTANCE
    elif (role is Role.DISTANCE and Tag.EQUATED in tags and not sentence.follows_length(index)) or (
        role is Role.DISTANCE
        and not chosen
        and quantity.step < 1
        and quantity.unit == "cm"
        and ("minimum" in label.text or after_result)
    ):
        role = Role.SAFE_DISTANCE
    if role in (Role.DISTANCE, Role.UNKNOWN):
        if sentence.is_lower_bound(index) or sentence.names_a_floor:
            role = Role.DISTANCE
            tags.add(Tag.QUOTED if quantity.unit == "mm" and quantity.number >= 50 else Tag.BOUND)
        elif sentence.bounds_a_rule(index):
            tags.add(Tag.QUOTED)
    return role


def bare_role(
    sentence: Sentence,
    index: int,
    role: Role,
    label: Label,
    expression: Expression | None,
    made: list[Figure],
    tags: set[Tag],
) -> Role:
    """A number without a unit has a role only where the wording is explicit."""
    quantity = sentence.quantities[index]
    if expression is not None and role not in (Role.GAIN, Role.DUTY, Role.SAR):
        by_form = role_of_arithmetic(expression)
        return role if by_form is Role.UNKNOWN and role in _BARE_RESULTS else by_form
    if Tag.EQUATED in tags and any(f.unit == "mm" for f in made):
        return Role.SAR_INDEX
    if _PI.search(sentence.gaps[index][-8:]) or (role is Role.THRESHOLD and "factor" in sentence.gaps[index][-12:]):
        return Role.OTHER
    adds_ratios = role is Role.RATIO and "+" in label.text and Tag.EQUATED in tags
    if adds_ratios or (role in _MAY_BE_SUMS and quantity.step < 1 and sentence.follows_combination(index)):
        return Role.SUM
    if role is Role.RATIO and made and made[-1].role is role and sentence.gaps[index].strip() in ("and", ","):
        return role
    if "/" in quantity.text and "duty" in sentence.text.text.lower():
        return Role.DUTY
    if role in _BARE_RESULTS and quantity.upper is None and sentence.is_value_of_label(index):
        near_its_cue = len(label.text) - max(label.cues.get(cue, -99) for cue in TELLING[None]) < 40
        if near_its_cue and (role is not Role.SUM or quantity.step < 1):
            return role
    if sentence.is_mostly_numbers:
        return Role.UNKNOWN
    if not sentence.is_value_of_label(index) and not sentence.is_upper_bound(index + 1):
        tags.add(Tag.QUOTED)
    return Role.UNKNOWN if quantity.step < 1 or sentence.follows_equals(index) else Role.OTHER


def density_role(quantity: Quantity, label: Label, expression: Expression | None, tags: set[Tag]) -> Role:
    """Labs write S for the limit too: "Occupational (S = 5 mW/cm²)". No calculation comes to exactly 1 mW/cm²."""
    if quantity.step >= 0.1 and quantity.number in (1, 5, 10, 50) and tier_in(label.text):
        tags.add(Tag.QUOTED)
        return Role.LIMIT
    if expression:
        return Role.LIMIT if is_limit_formula(expression) else Role.DENSITY
    if (quantity.number, quantity.unit) != (1, "mW/cm²") or tags & {Tag.EQUATED, Tag.TOTAL}:
        return Role.DENSITY
    if label.text.strip(" =") != "power density":
        tags.add(Tag.GENERIC)
    return Role.LIMIT


def power_role(
    sentence: Sentence,
    index: int,
    role: Role,
    own: Label,
    expression: Expression | None,
    previous: Figure | None,
    tags: set[Tag],
) -> Role:
    if _MINIMUM.fullmatch(own.text):
        return Role.OTHER
    if previous and previous.role is Role.TOLERANCE and (Tag.MAXIMUM in own.tags or "plus" in previous.label):
        tags.discard(Tag.TARGET)
        tags.add(Tag.TUNE_UP)
    converts_eirp = previous is not None and previous.role is Role.EIRP and sentence.gaps[index].strip() == "="
    radiated = converts_eirp or (expression is not None and adds_a_gain(expression))
    return Role.EIRP if role is Role.POWER and radiated else role
