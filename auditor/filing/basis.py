"""What an exhibit rests on: for each of its rows the power, gain and distance."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from auditor.engine import physics
from auditor.engine.units import to_engine
from auditor.filing.claims import Claim, Claims, with_total
from auditor.filing.emitters import Emitter, merged, named
from auditor.filing.outcome import Detector, Fact, FactKind, Measure
from auditor.models import Declared, Exposure, Report, Transmitter, trusted
from auditor.output.amounts import amount, amounts
from extractors.facts.words import port_in
from extractors.frozen import replace

_MEASURES: dict[str, Measure | None] = {"power": None, "eirp": "eirp", "erp": "erp", "emission": "field"}
# These exemptions hold from 20 cm, whether or not the exhibit counts that among its inputs.
_BEYOND_20_CM = ("-eirp",)


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    """One transmitter of an exhibit. Its powers include the tune-up tolerance."""

    file: str
    name: str
    emitter: Emitter
    power: Fact | None = None
    radiated: Fact | None = None  # EIRP or ERP
    gain: Fact | None = None
    applies_gain: bool = False  # otherwise the gain is only described
    distance: Fact | None = None
    needs_distance: bool = True
    port: str | None = None
    index: int | None = None  # among the report's transmitters
    exposures: tuple[Exposure, ...] = ()

    @property
    def has_power(self) -> bool:
        return bool(self.power or self.radiated)

    @property
    def is_complete(self) -> bool:
        has_distance = bool(self.distance) or not self.needs_distance
        return bool(self.emitter.family and self.emitter.spans and self.has_power and self.gain and has_distance)


def rows_of(file: str, report: Report | None, read: Callable[[], Claims], detector: Detector | None) -> list[Row]:
    """`read` gives what the exhibit states in words. It is called only for what the calculation leaves open."""
    rows = list(_calculated(report)) if report else []
    if not rows or not all(row.is_complete for row in rows):
        rows = _with_stated(file, rows, read())
    return [replace(row, power=row.power and row.power.model_copy(update={"detector": detector})) for row in rows]


def _with_stated(file: str, rows: list[Row], stated: Claims) -> list[Row]:
    """Where nothing was recomputed, as in a SAR report, the rows are what the exhibit states."""
    claims = stated.all()
    described = ((row, stated.radios.assign(row.emitter)) for row in rows)
    rows = [replace(row, emitter=replace(found, spans=row.emitter.spans or found.spans)) for row, found in described]
    # A row without a power, beside one that has it, only restates a limit or a result.
    rows = [row for row in rows if row.has_power or not any(o.has_power and o.emitter == row.emitter for o in rows)]
    if any(row.exposures for row in rows):
        # Without a name or a result, it is a conversion, and would pass for any radio.
        rows = [row for row in rows if row.exposures or row.emitter.title]
    if not rows:
        rows = [Row(file, c.emitter.title, c.emitter) for c in claims if c.fact.kind in ("power", "frequency")]
        rows = list({row.emitter: row for row in rows}.values())
    return [_completed(row, claims) for row in rows]


def _calculated(report: Report) -> Iterator[Row]:
    for index, transmitter in enumerate(report.transmitters):
        facts = _Facts(report, index, transmitter)
        power, radiated = facts.highest("power"), facts.highest("eirp", "erp", "emission")
        if not (power or radiated or transmitter.exposures) or _restates_a_threshold(transmitter):
            continue
        source = power or radiated
        naming = [transmitter.name, source.declared.quote or "" if source else ""]
        ends = (amounts(given.declared) for given in transmitter.inputs if given.role == "frequency")
        spans = [(min(found), max(found)) for found in ends if found and min(found) > 0]
        emitter = named(naming)
        spans = list(filter(emitter.may_work_at, spans or [(f, f) for f in (transmitter.frequency_mhz,) if f]))
        # A row evaluates the whole band that it names, at whichever channel.
        is_in_band = emitter.is_near(Emitter(spans=tuple(spans)))
        emitter = replace(emitter, spans=merged([*spans, *(emitter.spans if is_in_band else ())]))
        gain, distance = facts.given("gain"), facts.given("distance") or facts.compliance_distance()
        yield Row(
            report.file,
            transmitter.name,
            emitter,
            power,
            radiated,
            gain,
            applies_gain=gain is not None,
            distance=distance,
            needs_distance=bool(distance) or any(map(_needs_distance, transmitter.exposures)),
            port=port_in(transmitter.name),
            index=index,
            exposures=transmitter.exposures,
        )


def _restates_a_threshold(transmitter: Transmitter) -> bool:
    """As "20 mW = 13.01 dBm" does."""
    return any(e.quantity == "power" and abs(e.ratio - 1) < 1e-3 for e in transmitter.exposures)


def _needs_distance(exposure: Exposure) -> bool:
    return exposure.quantity != "power" or (exposure.rule or "").endswith(_BEYOND_20_CM)


class _Facts:
    """Of one transmitter of a report."""

    def __init__(self, report: Report, index: int, transmitter: Transmitter) -> None:
        self._report, self._transmitter = report, transmitter
        self._checks = [check for check in report.checks if check.transmitter == index]
        given = (*transmitter.inputs, *(given for check in self._checks for given in check.inputs))
        self._inputs = [(found.role, found.declared) for found in given if (amount(found.declared) or 0) > 0]

    def highest(self, *roles: str) -> Fact | None:
        """The power that is carried furthest: with its tolerance, and as it should be if it is wrong."""
        found = [self._power(role, declared, amount(declared)) for role, declared in self._inputs if role in roles]
        for check in self._checks:
            if check.kind in roles:
                is_wrong = check.status in ("differs", "inherited") and check.recomputed is not None
                right = to_engine(check.recomputed or 0, check.declared.unit) if is_wrong else amount(check.declared)
                found.append(self._power(check.kind, check.declared, right))
        facts = [fact for fact in found if fact]
        # Of a power and its conversion, the one in dBm reads best beside a radio report.
        best = max(facts, key=lambda fact: (fact.value or 0) + 0.05 * (fact.declared.unit == "dBm"), default=None)
        tolerance = next((declared for role, declared in self._transmitter_inputs() if role == "tolerance"), None)
        rated = next((fact for fact in facts if fact.declared in [d for _, d in self._transmitter_inputs()]), None)
        if best and rated and tolerance:
            factor = (amount(tolerance) or 1) + (tolerance.unit == "%")
            top = (rated.value or 0) + abs(physics.to_db(factor))
            if top > (best.value or 0) + 0.1:
                return with_total(rated, top, (rated.declared, tolerance))
        return best

    def _transmitter_inputs(self) -> list[tuple[str, Declared]]:
        return [(given.role, given.declared) for given in self._transmitter.inputs]

    def _power(self, role: str, declared: Declared, value: float | None) -> Fact | None:
        if role == "emission":
            ranges = (amount(given) for other, given in self._inputs if other == "range")
            number = physics.to_db(value or 1) if declared.unit == "dBµV/m" else value or 0
            value = physics.eirp_from_field(to_engine(number, declared.unit), next(ranges, None) or 300)
        return self._fact("power", declared, physics.to_db(value), _MEASURES[role]) if value and value > 0 else None

    def given(self, kind: FactKind) -> Fact | None:
        """The highest gain, or the shortest distance."""
        found = [(amount(declared) or 1, declared) for role, declared in self._inputs if role == kind]
        found += [
            (to_engine(check.recomputed, check.declared.unit), check.declared)
            for check in self._checks
            if check.kind == kind == "gain" and check.status == "agrees" and check.recomputed
        ]
        if not found:
            return None
        if kind == "distance":
            return self._fact(kind, *min(found, key=lambda pair: pair[0])[::-1])
        value, declared = max(found, key=lambda pair: pair[0] * (1.02 if pair[1].unit == "dBi" else 1))
        return self._fact(kind, declared, physics.to_db(value))

    def compliance_distance(self) -> Fact | None:
        found = (check.declared for check in self._checks if check.kind == "distance" and check.label != "λ/2π")
        declared = max(found, key=lambda declared: amount(declared) or 0, default=None)
        return self._fact("distance", declared, amount(declared) or 0) if declared else None

    def _fact(self, kind: FactKind, declared: Declared, value: float, measure: Measure | None = None) -> Fact:
        name = self._transmitter.name
        return trusted(Fact)(
            file=self._report.file, kind=kind, radio=name, declared=declared, value=value, measure=measure
        )


def _completed(row: Row, claims: Sequence[Claim]) -> Row:
    """What the calculation does not use, the exhibit may still state."""
    own = [claim for claim in claims if claim.emitter.may_be(row.emitter)]

    def stated(kind: FactKind, *measures: Measure | None) -> Fact | None:
        facts = [claim.fact for claim in own if claim.fact.kind == kind and claim.fact.measure in measures]
        return (min if kind == "distance" else max)(facts, key=lambda fact: fact.value or 0, default=None)

    if not row.has_power:
        row = replace(row, power=stated("power", None, "conducted"), radiated=stated("power", "eirp", "erp", "field"))
    distance = row.distance or (stated("distance", None) if row.needs_distance else None)
    return replace(row, gain=row.gain or stated("gain", None), distance=distance)
