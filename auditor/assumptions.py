"""Inputs that the reviewer supplies with --set, where the report leaves them out."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from extractors.figures import Figure, Role, Tag
from extractors.mentions.numbers import quantities
from extractors.mentions.unit_words import Dimension, dimension_of

_QUANTITIES = {
    "distance": (Role.DISTANCE, Dimension.LENGTH, "20cm"),
    "gain": (Role.GAIN, Dimension.GAIN, "2.5dBi"),
    "frequency": (Role.FREQUENCY, Dimension.FREQUENCY, "915MHz"),
    "duty": (Role.DUTY, Dimension.PERCENT, "50%"),
}
_CHOICES = {"tier": ("general", "occupational"), "regulator": ("fcc", "ised", "eu", "au", "jp")}
_SYNONYMS = {"uncontrolled": "general", "public": "general", "controlled": "occupational", "ic": "ised"}


def parse_assumptions(pairs: Iterable[str]) -> dict[str, str]:
    """Check NAME=VALUE and TRANSMITTER:NAME=VALUE pairs. Raises ValueError with a message for the user."""
    assumed: dict[str, str] = {}
    for pair in pairs:
        key, _, value = (part.strip() for part in (pair if "=" in pair else f"{pair}=").rpartition("="))
        transmitter, name = split_key(key)
        if ":" in key and not (transmitter and name in _QUANTITIES):
            choices = ", ".join(_QUANTITIES)
            raise ValueError(f"for one transmitter, write its name and one of {choices}, as in 'LTE B12:gain=3dBi'")
        key = f"{transmitter}:{name}" if transmitter else name
        if name in _CHOICES:
            value = _SYNONYMS.get(value.lower(), value.lower())
            if value not in _CHOICES[name]:
                raise ValueError(f"{name} is one of {', '.join(_CHOICES[name])}, not {value!r}")
        elif name in _QUANTITIES:
            assumed_figure(name, value)
        else:
            raise ValueError(f"cannot set {name!r}: choose from {', '.join([*_QUANTITIES, *_CHOICES])}")
        if assumed.setdefault(key, value) != value:
            raise ValueError(f"{key} is set twice")
    return assumed


def split_key(key: str) -> tuple[str, str]:
    """The transmitter, which is empty for all of them, and the input's name."""
    transmitter, _, name = key.rpartition(":")
    return transmitter.strip(), name.strip().lower()


def assumed_figure(name: str, value: str) -> Figure:
    role, dimension, example = _QUANTITIES[name]
    found = quantities(value)
    if len(found) != 1 or found[0].start or found[0].stop != len(value) or dimension_of(found[0].unit) is not dimension:
        raise ValueError(f"{name} needs a number with its unit, such as {name}={example}, not {value!r}")
    quantity = found[0]
    positive = quantity.number > 0 or (quantity.unit in ("dBi", "dBd") and quantity.number > -100)
    if (
        quantity.problem
        or not positive
        or (role in (Role.DUTY, Role.GAIN) and quantity.unit != "numeric" and quantity.number > 100)
    ):
        raise ValueError(f"{name}={value} is out of range")
    return Figure(
        quantity.text, quantity.number, quantity.step, quantity.unit, role, frozenset({Tag.ASSUMED}), quantity.upper
    )


def assumed_figures(assumed: Mapping[str, str]) -> list[Figure]:
    return [assumed_figure(name, value) for name, value in assumed.items() if name in _QUANTITIES]


def described(assumed: Mapping[str, str], used: Collection[str], outcomes: Mapping[str, str]) -> Iterator[str]:
    """`outcomes` are those of the inputs for one transmitter."""
    for key, value in assumed.items():
        yield f"{key} = {value} ({outcomes.get(key) or outcome(key in used)})"


def outcome(used: bool) -> str:
    return "used where the report gives none" if used else "not used: the report gives its own, or needs none"
