"""From the readings of one document to its claims: each with its radio, and with its chains summed."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from auditor.checks import describe, printed
from auditor.engine import physics
from auditor.engine.bands import Span
from auditor.engine.units import to_engine
from auditor.filing.emitters import Emitter, Radios, named, recognised, span_of
from auditor.filing.outcome import Detector, DocumentKind, Fact, FactKind, Measure
from auditor.models import Declared, trusted
from extractors.facts.readings import Reading
from extractors.facts.stated import Frequency
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.frozen import replace

_KINDS: dict[Role, FactKind] = {Role.GAIN: "gain", Role.DISTANCE: "distance", Role.FREQUENCY: "frequency"}
_MEASURES: dict[Role, Measure] = {Role.EIRP: "eirp", Role.ERP: "erp", Role.EMISSION: "field"}
# A wider range is one that was searched for emissions, or a rule's.
_WIDEST_BAND = 1.45
# A lone whole number of megahertz below this is a step or a bandwidth.
_LOWEST_WHOLE_MHZ = 100
_LOWEST_CHANNEL_MHZ = 200
# Outside the product's bands, or where none is known, a level below this is a spurious emission.
_SPURIOUS_DBM = -20
# The power limits of the usual rules, which a report prints as round numbers: 25 mW, 100 mW, 125 mW, 1 W and so on.
_USUAL_LIMITS_DBM = (14, 20, 21, 23, 24, 27, 30, 33, 36, 38.45)
_ROWS_OF_A_LIMIT = 3


@dataclass(frozen=True, slots=True)
class Claim:
    fact: Fact
    source: DocumentKind
    emitter: Emitter
    rounding: float = 0  # in dB: how much lower the value may be
    peers: tuple[float, ...] = ()  # the document's other readings of the same radio and measure
    is_nominal: bool = False  # rated, not measured
    is_doubtful: bool = False  # it sums ports that may not transmit together, or is their directional gain
    regulator: str | None = None

    @property
    def value(self) -> float:
        return self.fact.value or 0


def decibels(figure: Figure, range_m: float = 3) -> float | None:
    """A power in dBm, a gain in dBi, or a field strength as EIRP in dBm."""
    value = printed.value_of(figure)
    if figure.role is Role.EMISSION:
        value = physics.eirp_from_field(value, 100 * range_m)
    return physics.to_db(value) if value > 0 else None


def operating_bands(readings: Iterable[Reading]) -> Iterator[tuple[Reading, Emitter]]:
    for reading in readings:
        figure = reading.figure
        if figure.role is Role.FREQUENCY:
            low, high = span_of(Frequency(figure.number, figure.upper, figure.unit or "MHz"))
            is_step = low == high and low < _LOWEST_WHOLE_MHZ and figure.unit == "MHz" and figure.step >= 1
            # "2.4 GHz" is a band's name.
            is_name = low == high and figure.unit == "GHz" and figure.step >= 0.1
            band = named(reading.naming[:4], [(low, high)])
            if 0 < high <= low * _WIDEST_BAND and not is_step and not is_name and band.may_work_at((low, high)):
                yield reading, band


class Claims:
    """`mentioned` holds the families of radio that the document names."""

    def __init__(self, file: str, source: DocumentKind, readings: Sequence[Reading], mentioned: frozenset[str]) -> None:
        self._file, self._source, self._readings, self._mentioned = file, source, readings, mentioned
        self._operating = list(operating_bands(readings))
        self.radios = Radios((band for _, band in self._operating), mentioned)

    def all(self) -> list[Claim]:
        return [*self._powers(), *self._gains(), *self._distances(), *self._bands()]

    def _having(self, *roles: Role) -> list[tuple[Reading, Emitter]]:
        found = (reading for reading in self._readings if reading.figure.role in roles)
        families = {band.family for band in self.radios.bands}
        likely = families.pop() if len(families) == 1 else None
        return [(reading, named(reading.naming, self._channels(reading), likely)) for reading in found]

    def _channels(self, reading: Reading) -> list[Span]:
        """A plot's span and a mode's bandwidth are megahertz too, and make no radio of their own."""
        spans = list(filter(named(reading.naming).may_work_at, map(span_of, reading.frequencies)))
        if self._source == "grant" or reading.figure.role is Role.EMISSION:
            return spans
        is_low = any(band.spans[0][0] < _LOWEST_CHANNEL_MHZ for _, band in self._operating) or not self._operating
        return [span for span in spans if is_low or span[0] >= _LOWEST_CHANNEL_MHZ]

    def _powers(self) -> Iterator[Claim]:
        """The highest of each radio and measure, in a table of results and elsewhere."""
        found = [pair for pair in self._having(*POWERS, Role.EMISSION) if self._is_own_signal(*pair)]
        self.radios.add_channels(emitter for _, emitter in found)
        claims = {reading: self._claim(reading, self._assigned(emitter)) for reading, emitter in found}
        if self._source == "radio-report":
            claims = _without_limits(claims)
        groups: dict[object, list[Claim]] = {}
        for reading, claim in _with_chains_summed(claims):
            alike = (claim.emitter, claim.fact.measure, claim.fact.detector, claim.is_nominal, reading.is_result)
            groups.setdefault((alike, claim.is_doubtful), []).append(claim)
        measured = [group[0].emitter for group in groups.values() if not group[0].is_nominal]
        listed: set[object] = set()
        for group in sorted(groups.values(), key=len, reverse=True):
            # A table may give each power in dBm and, more coarsely, in watts.
            best = max(
                group, key=lambda claim: claim.value - claim.rounding + 0.02 * (claim.fact.declared.unit == "dBm")
            )
            is_outranked = (
                best.is_nominal and self._source == "radio-report" and any(map(best.emitter.may_be, measured))
            )
            if not is_outranked and (key := (best.emitter, best.fact.declared.text)) not in listed:
                listed.add(key)
                yield replace(best, peers=tuple(claim.value for claim in group if claim.value != best.value))

    def _is_own_signal(self, reading: Reading, emitter: Emitter) -> bool:
        level = decibels(reading.figure)
        in_band = bool(emitter.spans) and self.radios.holds(emitter)
        if reading.figure.role is Role.EMISSION:
            # The edge of the band is near, but not inside.
            inside = any(
                b.spans[0][0] - 0.5 <= f <= b.spans[0][1] + 0.5 for b in self.radios.bands for f, _ in emitter.spans
            )
            return self._source != "grant" and (inside or (not emitter.spans and not reading.is_result))
        return level is not None and (in_band or level > _SPURIOUS_DBM or self._source == "grant")

    def _assigned(self, emitter: Emitter) -> Emitter:
        """Each line of a grant stands by itself, and so does each point of an antenna's sweep."""
        if emitter.spans and self._source in ("grant", "antenna"):
            return recognised(emitter, self._mentioned) if self._source == "grant" else replace(emitter, family=None)
        return self.radios.assign(emitter)

    def _gains(self) -> Iterator[Claim]:
        claims = (self._claim(reading, self._assigned(emitter)) for reading, emitter in self._having(Role.GAIN))
        yield from _first_of_each(claims)

    def _distances(self) -> Iterator[Claim]:
        yield from _first_of_each(self._claim(reading, Emitter()) for reading, _ in self._having(Role.DISTANCE))

    def _bands(self) -> Iterator[Claim]:
        yield from _first_of_each(self._claim(reading, self._assigned(band)) for reading, band in self._operating)

    def _claim(self, reading: Reading, emitter: Emitter) -> Claim:
        figure = reading.figure
        kind = _KINDS.get(figure.role, "power")
        value = {"distance": printed.value_of(figure), "frequency": None}.get(kind, 0)
        detectors: list[Detector] = ["peak"] if Tag.PEAK in figure.tags else ["average"] * (Tag.AVERAGE in figure.tags)
        fact = trusted(Fact)(
            file=self._file,
            kind=kind,
            radio=emitter.title or None,
            declared=describe.declared(figure),
            value=decibels(figure, reading.range_m) if kind in ("power", "gain") else value,
            measure="conducted" if Tag.CONDUCTED in figure.tags else _MEASURES.get(figure.role),
            detector=next(iter(detectors), None),
        )
        return Claim(
            fact,
            self._source,
            emitter,
            _rounding(figure, self._source),
            is_nominal=Tag.NOMINAL in figure.tags and self._source != "grant",
            is_doubtful=kind == "gain" and "directional" in reading.cues,
            regulator=figure.regulator,
        )


def _rounding(figure: Figure, source: DocumentKind) -> float:
    """A grant's watts may have been rounded up."""
    if figure.role not in POWERS or (figure.step >= 1 and source != "grant"):
        return 0
    least = to_engine(figure.number - figure.step * (0.9 if source == "grant" else 0.5), figure.unit)
    return physics.to_db(printed.value_of(figure) / least) if least > 0 else 0


def _first_of_each(claims: Iterable[Claim]) -> Iterable[Claim]:
    distinct: dict[object, Claim] = {}
    for claim in claims:
        distinct.setdefault((claim.emitter, claim.fact.value, claim.regulator), claim)
    return distinct.values()


def _without_limits(claims: dict[Reading, Claim]) -> dict[Reading, Claim]:
    """A limit that lost its heading is a round number, and is stated once or is the same in every row."""
    columns: dict[object, list[float]] = {}
    for reading in claims:
        columns.setdefault((reading.table, reading.column), []).append(reading.figure.number)

    constant = {key for key, column in columns.items() if len(column) >= _ROWS_OF_A_LIMIT and len(set(column)) == 1}

    def is_limit(reading: Reading, claim: Claim) -> bool:
        is_round = claim.is_nominal or (reading.table, reading.column) in constant
        return is_round and any(math.isclose(claim.value, limit, abs_tol=0.04) for limit in _USUAL_LIMITS_DBM)

    return {reading: claim for reading, claim in claims.items() if not is_limit(reading, claim)}


def _with_chains_summed(claims: dict[Reading, Claim]) -> Iterator[tuple[Reading, Claim]]:
    """The chains of a row give way to their sum, unless their table prints its totals."""
    totalled = {reading.table for reading in claims if reading.chain == "total"}
    rows: dict[object, dict[str, Reading]] = {}
    for reading, claim in claims.items():
        is_chain = reading.is_result and claim.fact.measure != "field" and "apart" not in reading.cues
        if reading.chain and is_chain and reading.table not in totalled:
            ports = rows.setdefault((reading.table, reading.peers, reading.frequencies, reading.figure.unit), {})
            if reading.chain not in ports or claim.value > claims[ports[reading.chain]].value:
                ports[reading.chain] = reading
    sure: set[Reading] = set()
    for first, *others in (ports.values() for ports in rows.values() if len(ports) > 1):
        total = summed([claims[reading].fact for reading in (first, *others)])
        yield first, replace(claims[first], fact=total, is_doubtful="together" not in first.cues)
        sure.update((first, *others) if "together" in first.cues else ())
    yield from (pair for pair in claims.items() if pair[0] not in sure)


def summed(facts: Sequence[Fact]) -> Fact:
    """The total power, placed at its first part."""
    total = physics.to_db(math.fsum(physics.from_db(fact.value or 0) for fact in facts))
    return with_total(facts[0], total, tuple(fact.declared for fact in facts))


def with_total(fact: Fact, dbm: float, parts: tuple[Declared, ...]) -> Fact:
    declared = fact.declared.model_copy(update={"text": f"{dbm:.2f}", "unit": "dBm"})
    return fact.model_copy(update={"declared": declared, "value": dbm, "parts": parts})
