"""Names the slip behind a wrong figure by replaying it. A slip is named only if it reproduces what is printed."""

import math
from collections.abc import Callable, Iterator
from typing import Protocol

from auditor.checks import printed
from auditor.checks.terms import Applied, Leaf, Term, Way, evaluate, leaves, substituted
from auditor.engine import relations as r
from auditor.engine.interval import Interval, image
from auditor.engine.physics import DIPOLE_GAIN, from_db, to_db
from extractors.figures import EXPOSURES, POWERS, Figure, Role
from extractors.frozen import frozen, replace
from extractors.linking.scope import Scope
from extractors.mentions.unit_words import Dimension

Change = Callable[[float], float]


class Values(Protocol):
    """What replaying a slip needs of a recomputation."""

    scope: Scope

    def agrees(self, figure: Figure) -> bool: ...

    def span(self, way: Way, as_printed: bool = False) -> Interval | None: ...

    def leaf_span(self, leaf: Leaf, as_printed: bool = False) -> Interval: ...


_MOST_WAYS = 40
_MOST_ROWS = 40


@frozen()
class Slip:
    code: str
    explanation: str
    way: Way | None = None  # the right way, which the slip spoiled


@frozen()
class _Misuse:
    """An input that was put into the formula wrongly."""

    code: str
    explanation: str
    fits: Callable[[Figure], bool]
    change: Change


def _is(role: Role, *units: str) -> Callable[[Figure], bool]:
    return lambda figure: figure.role is role and (not units or figure.unit in units)


def _scaled(factor: float) -> Change:
    return lambda value: value * factor


_MISUSES = (
    _Misuse("gain-as-numeric", "The gain in dBi is used as if it were numeric.", _is(Role.GAIN, "dBi", "dB"), to_db),
    _Misuse(
        "dbm-as-mw", "The power in dBm is used as if it were mW.", lambda f: f.role in POWERS and f.unit == "dBm", to_db
    ),
    _Misuse("distance-not-squared", "The distance is not squared.", _is(Role.DISTANCE), math.sqrt),
    _Misuse(
        "distance-not-squared",
        "The distance in metres is not squared.",
        _is(Role.DISTANCE),
        lambda cm: 10 * math.sqrt(cm),
    ),
    _Misuse(
        "unit-frequency",
        "The frequency is put in as GHz where the formula takes MHz.",
        _is(Role.FREQUENCY),
        _scaled(1e-3),
    ),
    _Misuse(
        "unit-frequency",
        "The frequency is put in as MHz where the formula takes GHz.",
        _is(Role.FREQUENCY),
        _scaled(1e3),
    ),
    _Misuse("unit-distance", "The distance in mm is put in as if it were cm.", _is(Role.DISTANCE, "mm"), _scaled(10)),
    _Misuse("unit-distance", "The distance in cm is put in as if it were mm.", _is(Role.DISTANCE, "cm"), _scaled(0.1)),
    _Misuse(
        "unit-distance", "The distance in cm is put in as if it were metres.", _is(Role.DISTANCE, "cm"), _scaled(100)
    ),
    _Misuse(
        "unit-distance", "The distance in metres is put in as if it were cm.", _is(Role.DISTANCE, "m"), _scaled(0.01)
    ),
    _Misuse("gain-omitted", "The antenna gain is left out.", _is(Role.GAIN), lambda gain: 1.0),
    _Misuse("numeric-as-dbi", "The numeric gain is used as if it were in dBi.", _is(Role.GAIN, "numeric"), from_db),
)


def diagnose(recomputation: Values, figure: Figure, ways: list[Way], mistakes: list[Way]) -> Slip | None:
    """One slip is likelier than a slip on top of a convention."""
    plain = [way for way in ways if not way.conventions]
    slip = _replay(recomputation, figure, plain, [m for m in mistakes if not m.conventions]) if plain else None
    return slip or (_replay(recomputation, figure, ways, mistakes) if ways else None)


def _replay(recomputation: Values, figure: Figure, ways: list[Way], mistakes: list[Way]) -> Slip | None:
    def reproduces(span: Interval | None) -> bool:
        return span is not None and printed.agrees(figure, span)

    def as_printed(leaf: Leaf) -> Interval:
        return recomputation.leaf_span(leaf, as_printed=True)

    def rescaled(changes: Iterator[tuple[str, str, Change]]) -> Slip | None:
        for code, explanation, change in changes:
            for way in ways:
                if reproduces(evaluate(Applied(r.Relation(change, "{0}"), (way.term,)), as_printed)):
                    return Slip(code, explanation, way)
        return None

    ways = ways[:_MOST_WAYS]
    if figure.role is not Role.LIMIT and (slip := rescaled(_mislabelled(figure))):
        return slip
    copied = _copied(recomputation, figure)
    if copied and figure.digits > 3 and figure.role not in (Role.LIMIT, Role.THRESHOLD):
        return copied
    for mistake in mistakes:
        if reproduces(recomputation.span(mistake, as_printed=True)):
            return Slip(mistake.slip or "", mistake.explanation)
    if figure.role is Role.LIMIT and (slip := rescaled(_mislabelled(figure))):
        return slip
    if copied and figure.digits > 2:
        return copied
    if slip := rescaled(_wrong_quantity(figure, ways)):
        return slip
    for misuse in _MISUSES:
        for way in ways:
            squares = figure.role in (Role.DENSITY, Role.RATIO, Role.MARGIN) or way.rule == "fcc-erp"
            applies = misuse.code != "distance-not-squared" or squares
            applies = applies and any(misuse.fits(leaf.figure) and not leaf.raw for leaf in leaves(way.term))
            if applies and reproduces(evaluate(way.term, _misusing(misuse, as_printed))):
                return Slip(misuse.code, misuse.explanation, way)
    for way, term, slip in _rearranged(recomputation, figure, ways):
        if reproduces(evaluate(term, as_printed)):
            return replace(slip, way=way)
    return copied or (rescaled(_shifted()) if figure.digits > 1 and not figure.in_decibels else None)


def _misusing(misuse: _Misuse, value_of: Callable[[Leaf], Interval]) -> Callable[[Leaf], Interval]:
    return lambda leaf: image(misuse.change, value_of(leaf)) if misuse.fits(leaf.figure) else value_of(leaf)


def _mislabelled(figure: Figure) -> Iterator[tuple[str, str, Change]]:
    if figure.unit == "mW/cm²":
        yield "unit-density", "It is the figure in W/m², labelled mW/cm² (1 mW/cm² = 10 W/m²).", _scaled(10)
    elif figure.unit == "W/m²":
        yield "unit-density", "It is the figure in mW/cm², labelled W/m² (1 mW/cm² = 10 W/m²).", _scaled(0.1)
    elif figure.unit == "W":
        yield "unit-power", "It is the figure in mW, labelled W.", _scaled(1e3)
    elif figure.unit == "mW":
        yield "unit-power", "It is the figure in W, labelled mW.", _scaled(1e-3)
    elif figure.dimension is Dimension.LENGTH:
        for unit, centimetres in (("cm", 1), ("m", 100), ("mm", 0.1)):
            if unit != figure.unit:
                factor = printed.value_of(replace(figure, number=1)) / centimetres
                yield "unit-distance", f"It is the figure in {unit}, labelled {figure.unit}.", _scaled(factor)
    elif figure.role in (Role.RATIO, Role.SUM) and figure.unit == "%":
        yield "unit-percent", "It is the plain ratio, labelled as a percentage.", _scaled(0.01)
    elif figure.role in (Role.RATIO, Role.SUM):
        yield "unit-percent", "It is a percentage, printed as a plain ratio.", _scaled(100)
    if figure.role in (Role.RATIO, Role.SUM) and figure.digits > 1:
        for factor in (10, 0.1):
            yield (
                "unit-density",
                "A density in mW/cm² is held against a limit in W/m², or the reverse.",
                _scaled(factor),
            )


def _wrong_quantity(figure: Figure, ways: list[Way]) -> Iterator[tuple[str, str, Change]]:
    erp_used = "ERP is used where the formula takes EIRP: 2.15 dB is missing."
    if figure.role in (Role.DENSITY, Role.EIRP) and not ways[0].restates:
        yield "erp-for-eirp", erp_used, _scaled(1 / DIPOLE_GAIN)
    elif figure.role in (Role.FIELD, Role.SAFE_DISTANCE):
        yield "erp-for-eirp", erp_used, _scaled(DIPOLE_GAIN**-0.5)
    elif figure.role is Role.ERP:
        yield "eirp-for-erp", "It is the EIRP: 2.15 dB is not subtracted.", _scaled(DIPOLE_GAIN)
    elif figure.role is Role.MARGIN and figure.in_decibels:
        yield "wrong-log", "20·log is used; a ratio of powers or densities takes 10·log.", lambda ratio: ratio**2
        yield "wrong-log", "10·log is used; a ratio of field strengths takes 20·log.", math.sqrt
    elif figure.role is Role.GAIN and not figure.in_decibels and figure.digits > 1:
        yield "wrong-log", "The gain is converted with 20·log; a power gain takes 10·log.", math.sqrt
    if figure.role in POWERS and not figure.in_decibels:
        yield "dbm-as-mw", "It is the power in dBm, taken as mW.", to_db
    if figure.role is Role.SAFE_DISTANCE:
        yield "root-omitted", "The square root is not taken.", lambda distance: distance**2


def _shifted() -> Iterator[tuple[str, str, Change]]:
    for factor, words in (
        (10, "ten times too high"),
        (0.1, "ten times too low"),
        (100, "100 times too high"),
        (0.01, "100 times too low"),
    ):
        yield "decimal-shift", f"It is {words}: the decimal point has moved.", _scaled(factor)


def _copied(recomputation: Values, figure: Figure) -> Slip | None:
    scope = recomputation.scope
    if figure.role in (Role.LIMIT, Role.THRESHOLD) and figure.digits < 3:
        return None
    for other in scope.column(figure)[: 4 * _MOST_ROWS]:
        if other is not figure and other.number == figure.number and recomputation.agrees(other):
            name = scope.record(other).name
            return Slip("other-row", f"It is the value of another row{f', {name}' if name else ''}.")
    return None


def _rearranged(recomputation: Values, figure: Figure, ways: list[Way]) -> Iterator[tuple[Way, Term, Slip]]:
    """The formula with a term of a sum left out, or with an input from another row."""
    scope = recomputation.scope
    for way in ways[:4]:
        term = way.term
        total = term.arguments[0] if way.written and isinstance(term, Applied) else term
        if isinstance(total, Applied) and total.relation is r.SUM and figure.role is Role.SUM:
            for left_out in total.arguments:
                rest = Applied(r.SUM, tuple(a for a in total.arguments if a is not left_out))
                first = next(leaves(left_out), None)
                explanation = f"{f'The term {first.figure.text}' if first else 'A term'} is left out of the sum."
                yield (
                    way,
                    replace(term, arguments=(rest,)) if total is not term and isinstance(term, Applied) else rest,
                    Slip("sum-term-omitted", explanation),
                )
        elif figure.digits > 2:
            for leaf in leaves(term):
                if scope.position(leaf.figure) >= 0 and leaf.figure.role in POWERS | EXPOSURES | {
                    Role.GAIN,
                    Role.LIMIT,
                    Role.FREQUENCY,
                }:
                    for other in scope.column(leaf.figure)[:_MOST_ROWS]:
                        swapped = substituted(term, leaf, Leaf(replace(leaf.source, figure=other)))
                        explanation = (
                            f"It is worked out with {printed.with_unit(other.text, other.unit)} from another row."
                        )
                        yield way, swapped, Slip("other-row", explanation)
