"""Is the exhibit's gain below the filed one, or its distance beyond the one that users are told to keep?"""

from collections.abc import Iterator, Sequence

from auditor.filing.basis import Row
from auditor.filing.claims import Claim
from auditor.filing.emitters import Emitter, merged, overlap
from auditor.filing.judgements import SLACK_DB, Judgement
from extractors.frozen import replace

# 7.8 inches and 8 inches both stand for 20 cm.
_DISTANCE_SLACK = 1.03


def judge_gain(claim: Claim, rows: Sequence[Row]) -> Judgement:
    """Against the highest of the radio's rows, since each may have an antenna of its own."""
    facts = {row: row.gain for row in rows if row.gain}
    if not facts:
        return Judgement(claim, "unchecked", tuple(rows))
    highest = max(facts.values(), key=lambda fact: fact.value or 0)
    gap = claim.value - (highest.value or 0)
    affected = tuple(row for row, fact in facts.items() if (fact.value or 0) >= (highest.value or 0) - SLACK_DB)
    found = Judgement(claim, "agrees", affected, highest, gap)
    if round(gap, 6) <= SLACK_DB:
        return found
    if claim.is_doubtful:
        return replace(found, status="excused", excuse="a directional gain applies only to correlated signals")
    return replace(found, status="differs", is_firm=bool(claim.emitter.spans) or claim.source != "antenna")


def in_band(sheet: Sequence[Claim], radios: Sequence[Emitter]) -> Iterator[Claim]:
    """An antenna sheet's highest gain in each radio's band. Its sweep outranks its headline, which may lie outside."""
    sweep = [claim for claim in sheet if _is_point(claim)]
    # Radios that share a band may each have an antenna of their own, and a sheet does not say whose it is.
    for radio in (Emitter(spans=(band,)) for band in merged(span for each in radios for span in each.spans)):
        points = [claim for claim in sweep if radio.covers(claim.emitter.spans[0][0])] or _nearest(sweep, radio)
        ranges = [
            claim
            for claim in sheet
            if not _is_point(claim) and any(overlap(one, two) for one in claim.emitter.spans for two in radio.spans)
        ]
        swept = {claim.value for claim in sweep} if points else set()
        if found := points + [claim for claim in ranges if claim.value not in swept]:
            best = max(found, key=lambda claim: claim.value)
            yield replace(best, emitter=radio)
    # Where either side gives no frequency, there is only the highest to go by.
    unplaced = (
        sheet
        if not any(radio.spans for radio in radios)
        else []
        if sweep
        else [c for c in sheet if not c.emitter.spans]
    )
    if unplaced:
        yield replace(max(unplaced, key=lambda claim: claim.value), emitter=Emitter())


def _is_point(claim: Claim) -> bool:
    return len(claim.emitter.spans) == 1 and claim.emitter.spans[0][0] == claim.emitter.spans[0][1]


def _nearest(sweep: Sequence[Claim], radio: Emitter) -> list[Claim]:
    near = [claim for claim in sweep if radio.is_near(claim.emitter)]
    return sorted(near, key=lambda claim: abs(claim.emitter.spans[0][0] - radio.spans[0][0]))[:1]


def judge_distance(claim: Claim, rows: Sequence[Row]) -> Judgement:
    """A radio that is evaluated at several distances counts with its shortest."""
    shortest: dict[Emitter, Row] = {}
    for row in sorted((row for row in rows if row.distance), key=_distance, reverse=True):
        shortest[row.emitter] = row
    if not shortest:
        return Judgement(claim, "unchecked")
    furthest = max(shortest.values(), key=_distance)
    beyond = {emitter for emitter, row in shortest.items() if _distance(row) > claim.value * _DISTANCE_SLACK}
    affected = tuple(row for row in rows if row.distance and row.emitter in beyond)
    return Judgement(claim, "differs" if beyond else "agrees", affected, furthest.distance)


def _distance(row: Row) -> float:
    return (row.distance.value or 0) if row.distance else 0
