"""A frequency outside the 3GPP, Wi-Fi or Bluetooth band that its row names."""

import re
from collections.abc import Iterator

from auditor.checks import describe, printed
from auditor.checks.radios.naming import bands_named, families_in
from auditor.checks.whole.evaluation import Evaluation, Row, ratio_shown
from auditor.engine import bands
from auditor.engine.bands import RadioBand
from auditor.engine.rules import LIMITS
from auditor.models import Finding
from extractors.figures import Figure, Role, Tag

_EDGE, _ROUND_NAME = 0.006, 0.14
# Below this a number in the column is a channel or a bandwidth.
_LOWEST_MHZ = 300
_PLANNED = frozenset({"cellular", "wifi", "bluetooth"})


def frequencies_out_of_band(evaluation: Evaluation) -> Iterator[Finding]:
    placed = {row: found for row in evaluation.rows if (found := _frequency(evaluation, row))}
    named = {row: _bands(evaluation, row, figure) for row, figure in placed.items()}
    fitting = {row.words for row, figure in placed.items() if named[row] and _fits(figure, named[row])}
    plans = set(filter(None, named.values()))
    seen = set()
    for row, figure in placed.items():
        if not named[row] or figure in seen or _fits(figure, named[row]):
            continue
        # Text without rules leaves it open which rows a merged name covers.
        if row.words in fitting and not row.record.name and any(_fits(figure, others) for others in plans):
            continue
        seen.add(figure)
        yield _finding(evaluation, row, figure, named[row])


def _frequency(evaluation: Evaluation, row: Row) -> Figure | None:
    scope = evaluation.scope
    own = row.record.having(Role.FREQUENCY) if row.record.table is not None else []
    found = own or [s.figure for s in scope.find(row.comparison.figure, Role.FREQUENCY) if s.firm]
    found = [f for f in found if not f.tags & {Tag.NOMINAL, Tag.QUOTED, Tag.INFERRED, Tag.ASSUMED} and not f.rival]
    found = [f for f in found if printed.value_of(f) >= _LOWEST_MHZ and f.text not in row.record.name]
    return found[0] if len(found) == 1 and (own or row.record.table is None) else None


def _bands(evaluation: Evaluation, row: Row, frequency: Figure) -> tuple[RadioBand, ...]:
    record = row.record
    words = record.name if families_in(record.name) and bands_named(record.name) else row.words
    if families_in(record.name) and not families_in(record.section) <= families_in(record.name):
        words = record.name
    if record.table is None:
        stated = evaluation.scope.record(frequency)
        lone = sum(len(r.having(Role.FREQUENCY)) for r in evaluation.scope.records if r.context == stated.context) == 1
        words = stated.text[:200] if families_in(stated.text[:200]) else _name_above(evaluation, frequency) * lone
    elif not record.name and not record.section:
        return ()
    if not families_in(words) <= _PLANNED or re.search(r"(?i)\+|\bca[_ ]|en.?dc", words):
        return ()
    found = bands_named(words, row.radio if record.table is not None and row.radio != "cellular" else None)
    if not found and not families_in(words) and re.fullmatch(r"(?i)(?:band ?|b)\d+", words):
        found = bands_named(words, "cellular") if any(other.radio == "cellular" for other in evaluation.rows) else ()
    if any(band in bands.UNII.values() for band in found) and re.search(r"(?i)band|nii.?4", words):
        # Some labs count the four 5 GHz bands in a way of their own.
        return (*found, bands.WIFI_5G)
    # A name may give one radio's band and only the name of another.
    return found if {band.family for band in found} >= families_in(words) else ()


def _name_above(evaluation: Evaluation, frequency: Figure) -> str:
    """The heading or the "Mode:" line of a calculation that is set out line by line."""
    passages, passage = evaluation.passages.all, evaluation.passages.holding(frequency.mention)
    at = passages.index(passage) if passage else 0
    above = (p.text for p in reversed(passages[max(0, at - 2) : at]) if len(p.text) < 50 and families_in(p.text))
    return next((text for text in above if not re.match(r"(?i)product|eut|equipment|device|model", text)), "")


def _fits(frequency: Figure, named: tuple[RadioBand, ...]) -> bool:
    span = printed.as_input(frequency)
    # "Band 13, 700 MHz" and "Band 4, 1700 MHz" go by round names.
    mhz = round(printed.value_of(frequency), 3)
    is_round = mhz % 50 == 0 if named[0].family == "cellular" else mhz in (2400, 2500, 5000, 6000)
    reach = _ROUND_NAME if frequency.upper is None and is_round else _EDGE
    return any(
        span.low * scale <= high * (1 + reach) and low * (1 - reach) <= span.high * scale
        for band in named
        for low, high in band.spans
        for scale in (1, 1e-3)
    )


def _finding(evaluation: Evaluation, row: Row, figure: Figure, named: tuple[RadioBand, ...]) -> Finding:
    band, comparison = named[0], row.comparison
    low, high = band.uplink
    message = (
        f"{describe.placed(figure)} lies outside the band that its row names: {band.name} "
        f"{'transmits' if band.downlink else 'lies'} at {low:g}-{high:g} MHz."
    )
    table, changes = LIMITS.get(comparison.rule or ""), None
    if table and comparison.quantity in ("density", "e_field", "h_field"):
        limits = table.at(low, comparison.tier or "general", comparison.quantity)
        share = comparison.limit / limits[0].value(low) if limits else None
        ratio = share and row.ratio * share ** (1 if comparison.quantity == "density" else 2)
    else:
        ratio = (
            evaluation.ratio_if(row, lambda f: low if f is figure else None) if comparison.rule == "kdb-d01" else None
        )
    if ratio:
        worse, changes = max(ratio, row.ratio), row.ratio <= 1 < ratio
        at = f"{low:g} MHz" if ratio > row.ratio else describe.as_text(figure)
        side = "over" if worse > 1 else "within"
        message += f" At the less favourable {at} the ratio is {ratio_shown(worse)}, {side} the limit."
    return evaluation.at(
        figure, "frequency-outside-band", message, transmitter=row.transmitter, verdict_changes=changes
    )
