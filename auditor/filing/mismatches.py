"""Puts the differences into words, one finding for each cause and radio."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from auditor.codes import CODES
from auditor.filing import citing
from auditor.filing.judgements import Judgement
from auditor.filing.outcome import Comparison, Mismatch
from auditor.models import Severity, trusted

_CODES = {"power": "power-below-measured", "gain": "gain-below-filed", "distance": "distance-above-manual"}
MISSING_RADIO, OTHER_ID = "tested-radio-omitted", "ids-differ"
_VERBS = {"radio-report": "gives", "antenna": "gives", "grant": "lists", "manual": "declares"}


def code_of(judgement: Judgement) -> str:
    return MISSING_RADIO if judgement.is_missing else _CODES[judgement.claim.fact.kind]


def findings(judgements: Iterable[Judgement], outcomes: Mapping[int, bool | None]) -> Iterator[Mismatch]:
    groups: list[list[Judgement]] = []
    for found in judgements:
        if found.status == "differs" or found.excuse:
            group = next((group for group in groups if _are_one(group[0], found)), None)
            groups.append([found]) if group is None else group.append(found)
    for group in groups:
        group = [found for found in group if found.status == "differs"] or group
        group.sort(
            key=lambda found: (not found.is_firm, found.claim.source != "radio-report", -found.gap, -found.claim.value)
        )
        first = group[0]
        severity: Severity = "note" if first.status == "excused" else "error" if first.is_firm else "warning"
        changes = [outcomes.get(id(found), False) for found in group]
        yield trusted(Mismatch)(
            code=code_of(first),
            cause=CODES[code_of(first)].cause,
            severity=severity,
            message=_message(first),
            radio=first.radio,
            exhibit=first.exhibit,
            others=tuple(dict.fromkeys(found.claim.fact for found in group)),
            verdict_changes=None
            if severity == "note"
            else True
            if any(changes)
            else None
            if None in changes
            else False,
        )


def _are_one(one: Judgement, other: Judgement) -> bool:
    if code_of(one) != code_of(other):
        return False
    if one.is_missing:
        return one.claim.emitter.may_be(other.claim.emitter)
    return one.exhibit == other.exhibit and (
        one.claim.fact.kind != "gain"
        or one.claim.value == other.claim.value
        or not set(one.rows).isdisjoint(other.rows)
    )


def _message(found: Judgement) -> str:
    claim, radio = found.claim, found.radio
    source, other = f"the {citing.DOCUMENTS[claim.source]}", citing.cited(claim.fact)
    if found.is_missing or found.exhibit is None:
        done = "granted" if claim.source == "grant" else "tested"
        is_band = claim.fact.kind == "frequency"
        evidence = f"see {citing.place(claim.fact)}" if is_band else f"{source} {_VERBS[claim.source]} {other}"
        return f"{radio or 'A transmitter'} was {done}, and the exhibit does not evaluate it: {evidence}."
    ours, whose = citing.cited(found.exhibit), f" for {radio}" if radio else ""
    excuse = f"; {found.excuse}" if found.excuse else ""
    if claim.fact.kind == "distance":
        return f"The exhibit assumes {ours}, but {source} tells users to keep only {other}{excuse}."
    measures = {found.exhibit.measure or "conducted", claim.fact.measure or "conducted"}
    terms = " in like terms" if len(measures) > 1 else ""
    subject = "an antenna gain" if claim.fact.kind == "gain" else "a power"
    higher = f"which is {found.gap:.2f} dB more{terms}"
    return f"The exhibit has {subject} of {ours}{whose}, but {source} {_VERBS[claim.source]} {other}, {higher}{excuse}."


def identity_findings(comparisons: Sequence[Comparison]) -> Iterator[Mismatch]:
    groups: dict[tuple[str, str], list[Comparison]] = {}
    for comparison in comparisons:
        if comparison.status == "differs":
            groups.setdefault((comparison.other.kind, comparison.other.declared.text), []).append(comparison)
    for (kind, value), group in groups.items():
        ours = group[0].exhibit
        assert ours is not None
        theirs = f"{value} ({'; '.join(citing.place(comparison.other) for comparison in group)})"
        yield trusted(Mismatch)(
            code=OTHER_ID,
            cause="identity",
            severity=CODES[OTHER_ID].severity,
            message=f"The documents carry different {citing.SUBJECTS[kind]}s: {citing.cited(ours)} and {theirs}.",
            exhibit=ours,
            others=tuple(comparison.other for comparison in group),
            verdict_changes=False,
        )
