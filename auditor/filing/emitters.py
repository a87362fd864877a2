"""A radio in a band, as one document knows it, and whether two documents mean the same one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from auditor.checks.radios.naming import band_at, bands_named, families_in, title_of
from auditor.engine.bands import CELLULAR, Span
from auditor.engine.units import to_engine
from extractors.facts.stated import Frequency
from extractors.facts.words import may_name_a_radio, technology_in
from extractors.frozen import replace

# The two ends of a band, such as 824 and 849 MHz, lie no further apart than this.
_NEAR = 1.036
# From the lowest cellular band to the highest.
_WIDEST = 8
# These words name a range of frequencies, or overlap other names, and so tell no radio from another.
_VAGUE = frozenset({"vhf", "uhf", "rfid"})
_WHERE: dict[str, tuple[Span, ...]] = {
    "wifi": ((2400, 2500), (4900, 7125)),
    "bluetooth": ((2400, 2484),),
    "zigbee": ((2400, 2484),),
    "lora": ((430, 435), (470, 510), (863, 870), (902, 928)),
    "zwave": ((863, 870), (902, 928)),
    "nfc": ((13, 14),),
    "cellular": ((617, 862), (880, 901), (1427, 2400), (2496, 4900)),
}
_WIFI_FIRST, _WIFI_LAST = (2412, 2422), (2452, 2462, 2467, 2472, 2484)
_NARROW_FIRST, _NARROW_LAST = (2401, 2410), (2473, 2481)
# Antennas are specified over these, wherever in them a radio works.
_ALLOCATIONS: tuple[Span, ...] = ((433.05, 434.79), (863, 870), (902, 928), (2400, 2483.5))


@dataclass(frozen=True, slots=True)
class Emitter:
    """What is not known is None or empty, and then matches anything."""

    family: str | None = None
    technology: str | None = None
    spans: tuple[Span, ...] = ()
    narrowband: bool = False  # its channels at 2.4 GHz are not those of Wi-Fi

    @property
    def title(self) -> str:
        name = self.technology or (title_of(self.family) if self.family else "")
        spans = ", ".join(f"{low:g}" if low == high else f"{low:g}-{high:g}" for low, high in self.spans)
        return " ".join(filter(None, (name, spans and f"{spans} MHz")))

    def may_work_at(self, span: Span) -> bool:
        """A rule's range, or a frequency from another row, is no place for a radio of this name."""
        places = _WHERE.get(self.family or "") if self.family in ("wifi", "bluetooth") else None
        return any(_within(span, (places[0][0], top)) for _, top in places) if places else span[1] <= span[0] * _WIDEST

    def completed_by(self, others: Sequence["Emitter"]) -> "Emitter":
        """With the family and the band on which they agree. A band grows to the one that holds it."""
        families = {other.family for other in others if other.family}
        bands = {o.spans for o in others if o.spans and all(any(_within(s, b) for b in o.spans) for s in self.spans)}
        return replace(
            self,
            family=self.family or (families.pop() if len(families) == 1 else None),
            spans=bands.pop() if len(bands) == 1 and self.family != "cellular" else self.spans,
        )

    def is_akin(self, other: "Emitter") -> bool:
        """Whether the names allow them to be one radio."""
        if self.family and other.family:
            return self.family == other.family
        return not any(one.narrowband and two.family == "wifi" for one, two in ((self, other), (other, self)))

    def is_near(self, other: "Emitter") -> bool:
        pairs = [(one, two) for one in self.spans for two in other.spans]
        return not pairs or any(are_near(one, two) for one, two in pairs)

    def may_be(self, other: "Emitter") -> bool:
        return self.is_akin(other) and self.is_near(other)

    def shares_band(self, other: "Emitter") -> bool:
        """As 5180 and 5825 MHz do for Wi-Fi."""
        family = self.family or other.family
        plan = [band for band in CELLULAR.values() if family == "cellular"]
        plan += filter(None, (band_at(family or "wifi", low) for low, _ in self.spans))
        return any(
            all(any(_within(span, band.uplink) for span in side.spans) for side in (self, other)) for band in plan
        )

    def covers(self, f_mhz: float) -> bool:
        """Whether an antenna's gain at that frequency is in this radio's band."""
        allocated = (next((band for band in _ALLOCATIONS if _within(span, band)), span) for span in self.spans)
        return any(low * 0.999 <= f_mhz <= high * 1.001 for low, high in allocated)


def _within(span: Span, band: Span) -> bool:
    return band[0] - 2 <= span[0] and span[1] <= band[1] + 2


def are_near(one: Span, two: Span) -> bool:
    return one[0] <= two[1] * _NEAR and two[0] <= one[1] * _NEAR


def overlap(one: Span, two: Span) -> bool:
    return one[0] <= two[1] and two[0] <= one[1]


def span_of(frequency: Frequency) -> Span:
    return to_engine(frequency.number, frequency.unit), to_engine(frequency.upper or frequency.number, frequency.unit)


def merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    """Those that overlap are made one."""
    joined: list[Span] = []
    for span in sorted(spans):
        if joined and overlap(joined[-1], span):
            joined[-1] = (joined[-1][0], max(joined[-1][1], span[1]))
        else:
            joined.append(span)
    return tuple(joined)


def named(naming: Sequence[str], spans: Iterable[Span] = (), likely: str | None = None) -> Emitter:
    """By the nearest words that name a radio. Without a frequency, the band is the one that they name.

    `likely` is the family in whose terms a bare "5G" or "Band 5" is read.
    """
    families = next((found for words in naming if (found := families_in(words) - _VAGUE)), frozenset[str]())
    family = min(families) if len(families) == 1 else None
    modes = (mode for mode in map(technology_in, naming) if mode and families_in(mode) == {family})
    technology = next(modes, None)
    bands = next(filter(None, (bands_named(words, family) for words in naming)), ()) if family else ()
    if likely in ("wifi", "cellular") and not families and naming:
        bands = bands_named(naming[0], likely)
    return Emitter(family, technology, merged(spans) or merged(band.uplink for band in bands))


def recognised(emitter: Emitter, mentioned: frozenset[str]) -> Emitter:
    """With the family that its channels show, or the only one that its document mentions for that band."""
    if not emitter.spans:
        return emitter
    low, high = emitter.spans[0][0], emitter.spans[-1][1]
    if low in _WIFI_FIRST and high in _WIFI_LAST:
        return replace(emitter, family="wifi")
    if emitter.family:
        return emitter
    narrowband = _NARROW_FIRST[0] <= low <= _NARROW_FIRST[1] and _NARROW_LAST[0] <= high <= _NARROW_LAST[1]
    fitting = {
        family
        for family in mentioned - ({"wifi"} if narrowband else set())
        if all(any(overlap(span, band) for band in _WHERE.get(family, ())) for span in emitter.spans)
    }
    return replace(emitter, family=min(fitting) if len(fitting) == 1 else None, narrowband=narrowband)


def families_mentioned(texts: Iterable[str]) -> frozenset[str]:
    lines = (line for text in texts for line in text.splitlines() if may_name_a_radio(line))
    return frozenset().union(*map(families_in, lines))


class Radios:
    """The radios of one document, to which its figures are assigned."""

    def __init__(self, operating: Iterable[Emitter], mentioned: frozenset[str]) -> None:
        self._mentioned = mentioned
        groups: dict[Emitter, list[Span]] = {}
        for emitter in (recognised(emitter, mentioned) for emitter in operating):
            groups.setdefault(replace(emitter, spans=()), []).extend(emitter.spans)
        self.bands = [replace(kind, spans=(span,)) for kind, spans in groups.items() for span in merged(spans)]
        self.are_described = bool(self.bands)

    def add_channels(self, channels: Iterable[Emitter]) -> None:
        """Test channels outside the described bands make bands of their own."""
        found: list[Emitter] = []
        for channel in sorted((c for c in channels if c.spans and not self._fitting(c)), key=lambda c: c.spans):
            kin = [
                i
                for i, band in enumerate(found)
                if replace(channel, spans=band.spans) == band and band.is_near(channel)
            ]
            if kin:
                ends = (found[kin[-1]].spans[0][0], max(found[kin[-1]].spans[0][1], channel.spans[-1][1]))
                found[kin[-1]] = replace(channel, spans=(ends,))
            else:
                found.append(replace(channel, spans=channel.spans[:1]))
        self.bands += (recognised(band, self._mentioned) for band in found)

    def holds(self, emitter: Emitter) -> bool:
        return any(band.is_near(emitter) for band in self.bands)

    def assign(self, emitter: Emitter) -> Emitter:
        """The band that a figure belongs to, or all those that it may belong to."""
        bands = self._fitting(emitter)
        if not bands:
            return recognised(emitter, self._mentioned)
        families, technologies = {band.family for band in bands}, {band.technology for band in bands}
        return Emitter(
            emitter.family or (families.pop() if len(families) == 1 else None),
            emitter.technology or (technologies.pop() if len(technologies) == 1 else None),
            merged(span for band in bands for span in band.spans),
            all(band.narrowband for band in bands),
        )

    def _fitting(self, emitter: Emitter) -> list[Emitter]:
        near = [band for band in self.bands if band.may_be(emitter)]
        if emitter.family:
            near = [band for band in near if band.technology == emitter.technology] or near
        return [band for band in near if any(overlap(band.spans[0], span) for span in emitter.spans)] or near
