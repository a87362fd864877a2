"""Roles and regions in a reviewer's words."""

from auditor.checks.describe import KINDS
from extractors.figures import Role
from extractors.propose.regions import Option, Region

_INPUTS = {
    Role.FREQUENCY: "a frequency", Role.TOLERANCE: "a tune-up tolerance", Role.LOSS: "a cable loss",
    Role.DUTY: "a duty cycle", Role.ANTENNAS: "a number of antennas", Role.RANGE: "a measuring distance",
    Role.DISTANCE: "a separation distance", Role.RADIATED_CAP: "a cap on radiated power",
    Role.SUM_LIMIT: "the limit of a sum", Role.UNKNOWN: "something else",
}  # fmt: skip


def described(option: Option) -> str:
    if option.role not in KINDS:
        return option.reason or _INPUTS[option.role]
    name = KINDS[option.role][1]
    name = name if name[1].isupper() else name.lower()
    return f"the {name} in {option.unit}" if option.guessed_unit else f"the {name}"


def place_of(region: Region) -> str:
    place = region.mentions[0].place
    if place.sheet:
        return f"the {region.kind} on sheet {place.sheet}"
    if place.page:
        return f"the {region.kind} on page {place.page}"
    return (
        f"the {region.kind} at line {place.line}" if place.line else f"the {region.kind} with {region.mentions[0].text}"
    )
