"""The roles, units and numbers that a reviewer may write in the sheet Reading. Each raises ValueError for a bad one."""

from extractors.figures import Role, Tag
from extractors.lexicon import lexicon
from extractors.mentions.numbers import Comma, Quantity, quantities
from extractors.mentions.unit_words import UNITS, dimension_of, unit_after
from extractors.propose.regions import Option

UNRELATED, OPERAND, NO_UNIT = "unrelated", "operand", "none"
ROLES = (*(role.value for role in Role if role not in (Role.OTHER, Role.UNKNOWN)), UNRELATED, OPERAND, "unknown")
UNIT_CHOICES = (NO_UNIT, *UNITS)
_WITHOUT_MEANING = (UNRELATED, OPERAND, "unknown")
_SURE = 99.0


def name_of(option: Option) -> str:
    """As `extract` gives it."""
    if option.role is Role.UNKNOWN and Tag.OPERAND in option.tags:
        return OPERAND
    return UNRELATED if option.role is Role.OTHER else option.role.value


def role_named(text: str) -> str:
    name = "_".join(text.lower().replace("-", " ").split())
    if name not in ROLES:
        raise ValueError(f"{f'{text!r} is no role' if text else 'the role is empty'}; choose from {', '.join(ROLES)}")
    return name


def unit_named(text: str) -> str | None:
    if text.lower() in ("", NO_UNIT):
        return None
    if text in UNITS:
        return text
    unit, end = unit_after(text, 0)
    if unit not in UNITS or end < len(text):
        raise ValueError(f"{text!r} is no unit; choose from {', '.join(UNIT_CHOICES)}")
    return unit


def unit_for(role: str, unit: str | None) -> str | None:
    """The unit in which a figure of this role is read: a power in "dB" is in dBm. None is guessed among several."""
    meant = _meanings(role, unit)
    meant = [unit] if unit in meant else meant[:1] if unit else meant
    if len(meant) != 1:
        fitting = ", ".join(choice or NO_UNIT for choice in (*UNITS, None) if _meanings(role, choice) == [choice])
        raise ValueError(f"the role {role} {f'cannot be in {unit}' if unit else 'needs a unit'}; choose from {fitting}")
    return meant[0]


def _meanings(role: str, unit: str | None) -> list[str | None]:
    if role in _WITHOUT_MEANING:
        return [unit]
    entry = lexicon()["role"][role]
    if not {unit or NO_UNIT, dimension_of(unit)} & entry["units"].keys():
        return []
    return [other or None for other in entry.get("reads", {}).get(unit or NO_UNIT, [unit])]


def number_in(text: str) -> Quantity:
    found = quantities(text, Comma.AMBIGUOUS)
    if len(found) != 1 or found[0].start or found[0].stop < len(text):
        raise ValueError(f"{text!r} is not a number")
    if found[0].problem:
        raise ValueError(f"{text!r} cannot be used: {found[0].problem}")
    return found[0]


def option_for(role: str, unit: str | None, was: Option | None) -> Option:
    """A term of an equation stays one while its role stays. Nothing that the reviewer names is a quoted rule."""
    if role == UNRELATED:
        return Option(Role.OTHER, unit, _SURE, reason="marked so by the reviewer")
    if role == OPERAND:
        return Option(Role.UNKNOWN, unit, _SURE, frozenset({Tag.OPERAND}))
    return Option(Role(role), unit, _SURE, was.tags - {Tag.QUOTED} if was and name_of(was) == role else frozenset())
