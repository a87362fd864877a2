"""Weighs the roles that a label, a unit and some signs allow, by the lexicon."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any

from extractors.figures import Role, Tag
from extractors.lexicon import Label, lexicon
from extractors.mentions.numbers import Quantity
from extractors.mentions.unit_words import dimension_of
from extractors.propose.regions import Option

# Rivals this far behind are not offered, unless nothing speaks for any role.
_REACH, _RIVALS, _RIVALS_OF_UNKNOWN = 13, 4, 14
_TELLING = 4
_ROLES = {role.value: role for role in Role}
_DECIBELS_OF_A_TOLERANCE = 4
_PER_CENTIMETRE = {"m": 0.01, "cm": 1, "mm": 2}


@cache
def _roles_for(unit: str | None) -> list[tuple[str, float, dict[str, Any]]]:
    keys = (unit, dimension_of(unit)) if unit else ("none",)
    priors = (
        (name, next((entry["units"][key] for key in keys if key in entry["units"]), None), entry)
        for name, entry in lexicon()["role"].items()
    )
    return [(name, prior, entry) for name, prior, entry in priors if prior is not None]


@cache
def telling_topics(unit: str | None) -> tuple[str, ...]:
    """The topics that settle the role of a number in this unit."""
    entries = (entry for _, prior, entry in _roles_for(unit) if prior > -2 and (unit or "reason" not in entry))
    return tuple({topic: 0 for e in entries for topic, weight in e.get("topics", {}).items() if weight >= _TELLING})


@cache
def _heard(unit: str | None) -> frozenset[str]:
    entries = (entry for _, prior, entry in _roles_for(unit) if prior > -4)
    return frozenset(topic for entry in entries for topic, weight in entry.get("topics", {}).items() if weight > 0)


def weigh(
    label: Label,
    unit: str | None,
    signs: Collection[str],
    numbers: Sequence[float],
    lent: Mapping[Role, str] | None = None,
) -> tuple[Option, ...]:
    """The likeliest roles first. `lent` holds the units of the figures around, for a number that has none."""
    lending = tuple(lent.items()) if lent and unit is None else ()
    strengths = tuple(label.strengths(_heard(unit)).items())
    options: Sequence[Option] = _weighed(strengths, unit, frozenset(signs), lending)
    if guessed := {option.unit for option in options if option.guessed_unit}:
        unlikely = {read_as for read_as in guessed if not _are_plausible(numbers, read_as)}
        options = [o for o in options if not (o.guessed_unit and o.unit in unlikely)]
    if unit is None and ("beside millimetres" in signs or "after sar_index" in signs):
        options = tuple(o for o in options if not (o.guessed_unit and o.role in (Role.THRESHOLD, Role.LIMIT)))
    if options[0].role is Role.UNKNOWN:
        return tuple(option for option in options if option.role is not Role.OTHER)[:_RIVALS_OF_UNKNOWN]
    least = options[0].weight - _REACH
    near = [option for option in options if option.weight > least]
    roles = list({option.role: None for option in near})[:_RIVALS]
    return tuple([option for option in near if option.role in roles])


@lru_cache(maxsize=4096)
def _weighed(
    strengths: tuple[tuple[str, float], ...],
    unit: str | None,
    signs: frozenset[str],
    lent: tuple[tuple[Role, str], ...],
) -> tuple[Option, ...]:
    general, lenders = lexicon()["signs"], dict(lent)
    for_any_role = sum(general.get(sign, 0) for sign in signs)
    options = []
    for name, prior, entry in _roles_for(unit):
        topics, own = entry.get("topics", {}), entry.get("signs", {})
        weight = prior + sum([topics[topic] * strength for topic, strength in strengths if topic in topics])
        weight += sum([own[sign] for sign in signs if sign in own])
        if name not in _ROLES:
            tags = frozenset({Tag.QUOTED} if entry.get("quoted") else ())
            options.append(Option(Role.OTHER, unit, weight, tags, entry["reason"]))
            continue
        weight += for_any_role if _ROLES[name] is not Role.UNKNOWN else 0
        for read_as, how in _units(entry, unit, lenders):
            guessed = how == "guessed_unit"
            options.append(Option(_ROLES[name], read_as, weight + general.get(how, 0), guessed_unit=guessed))
    return tuple(sorted(options, key=attrgetter("weight"), reverse=True))


def _units(entry: Mapping[str, Any], unit: str | None, lent: Mapping[Role, str]) -> Iterator[tuple[str | None, str]]:
    """A printed unit is never searched. Only one that is missing is borrowed from a neighbour, or guessed."""
    stands_for = entry.get("reads", {}).get(unit or "none", [unit])
    borrowed = next((lent[role] for role in entry.get("borrows", ()) if role in lent), None) if lent else None
    if borrowed and {borrowed, dimension_of(borrowed)} & entry["units"].keys():
        # A threshold beside a power in dBm is as likely to be in mW.
        yield borrowed, "guessed_unit" if borrowed == "dBm" else "borrowed_unit"
        stands_for = [other for other in stands_for if not other or borrowed == "dBm"]
    for other in stands_for:
        yield other or None, "guessed_unit" if other and unit is None else ""


def _are_plausible(numbers: Sequence[float], unit: str | None) -> bool:
    bounds = lexicon()["plausible"].get(unit)
    return not (bounds and numbers) or bool(bounds[0] <= min(numbers) and max(numbers) <= bounds[1])


def signs_of_values(values: Sequence[Quantity], unit: str | None) -> set[str]:
    """What the printed digits alone suggest."""
    numbers = [value.number for value in values]
    whole = all(value.step >= 1 for value in values)
    per_cm = _PER_CENTIMETRE.get(unit or "")
    round_ = per_cm is not None and all(round(n / per_cm / 5, 6) % (0.5 if unit == "mm" else 1) == 0 for n in numbers)
    spans = [value.upper / value.number for value in values if value.upper]
    seen = {
        "fraction": not whole,
        "fine": all(value.step <= 0.001 for value in values) and any(n % 1 for n in numbers),
        "bare_fine": unit is None and any(round(2 * n, 9) % 1 for n in numbers),
        "plain": all(n in (1, 2, 5, 10, 50, 100) for n in numbers),
        "unity": all(n == (100 if unit == "%" else 1) for n in numbers) and unit in (None, "%"),
        "varies": len(set(numbers)) > 1,
        "small_whole": whole and unit is None and min(numbers) < 300,
        "year": whole and unit is None and all(1990 <= n <= 2040 for n in numbers),
        "hundreds": unit is None and min(numbers) >= 300,
        "counting": whole and len(numbers) > 2 and numbers == [numbers[0] + n for n in range(len(numbers))],
        "large": unit != "%" and max(map(abs, numbers)) > _DECIBELS_OF_A_TOLERANCE,
        "negative": min(numbers) < 0,
        "round": round_,
        "uneven": per_cm is not None and not round_,
        "finer_than_a_centimetre": bool(per_cm)
        and any(round(n / (per_cm or 1), 6) % 1 for n in numbers)
        and unit != "mm",
        "millimetres": unit == "mm",
        "test_site": unit == "m" and set(numbers) == {3},
        "span": bool(spans) and dimension_of(unit) == "length",
        "wide": bool(spans) and min(spans) >= 4,
        "plus_minus": all(value.tolerance for value in values),
    }
    return {sign for sign, present in seen.items() if present}
