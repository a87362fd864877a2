"""What was not compared, and why. A fact that was not found never counts as agreeing."""

from collections.abc import Iterator, Sequence

from auditor.engine.rules import REGULATOR_NAMES
from auditor.filing import citing
from auditor.filing.basis import Row
from auditor.filing.case import BINDING, Case
from auditor.filing.judgements import rows_for
from auditor.filing.outcome import DocumentKind
from auditor.filing.study import Study
from auditor.output import wording

_WITH_GRANTS = {"fcc", "ised"}
_MOST_NAMED = 6


def file_gaps(studies: Sequence[Study], cases: Sequence[Case]) -> Iterator[str]:
    for study in studies:
        name, document = citing.short_name(study.file), study.document
        if document.problem:
            yield f"{name} was not read: {document.problem}."
        yield from (f"{name}: {gap}." for gap in study.gaps)
        if (
            cases
            and not study.is_copy
            and document.kind in BINDING["power"]
            and not any(study in case.documents for case in cases)
        ):
            yield f"{name} was not compared: there is no exhibit for {_regulators(document.regulators)}."


def _regulators(ids: Sequence[str]) -> str:
    return " and ".join(name for key, name in REGULATOR_NAMES.items() if key in ids)


def case_gaps(case: Case, is_only: bool) -> Iterator[str]:
    lead = "" if is_only or not case.regulators else f"{_regulators(case.regulators)}: "
    return (f"{lead}{gap}" for gap in (*_of_exhibits(case), *(_of_inputs(case) if case.rows else ())))


def _of_exhibits(case: Case) -> Iterator[str]:
    for exhibit in case.exhibits:
        name = citing.short_name(exhibit.file)
        if not exhibit.rows:
            yield f"No input could be read from the exhibit {name}, so none was compared."
        elif exhibit.report is None or not wording.is_audited(exhibit.report):
            yield f"The stated inputs of {name} were compared, but its results were not recomputed."
    for found in case.judgements:
        radio, fact = found.radio or "A radio", found.claim.fact
        if found.is_missing and found.status == "unchecked":
            yield f"{radio} was tested ({citing.place(fact)}); it may be in an unread part of the exhibit."
    unlike = [j for j in case.judgements if j.excuse and j.claim.source in BINDING[j.claim.fact.kind]]
    for kind in ("power", "gain"):
        if radios := [found.radio or "a radio" for found in unlike if found.claim.fact.kind == kind]:
            yield f"The {kind} of {_listed(radios)} could not be compared in like terms."


def _of_inputs(case: Case) -> Iterator[str]:
    kinds = {study.document.kind for study in case.documents}
    for kind in ("power", "gain"):
        binding = [j for j in case.judgements if j.claim.fact.kind == kind and j.claim.source in BINDING[kind]]
        met = [row.emitter for j in binding if j.exhibit for row in j.rows]
        met += (j.claim.emitter for j in binding if j.exhibit and j.claim.source != "antenna")
        done = {row for emitter in met for row in rows_for(emitter, case.rows)}
        left = [row for row in case.rows if row not in done]
        unstated = [row for row in left if not (row.gain if kind == "gain" else row.power or row.radiated)]
        if unstated:
            yield f"The exhibit states no {kind}{_whose(unstated, case)}, so none was compared."
        if unfound := [row for row in left if row not in unstated]:
            sources = " or ".join(citing.DOCUMENTS[source] for source in BINDING[kind])
            yield f"No {sources} gives the {kind}{_whose(unfound, case)}, so it was not compared."
    yield from _of_distance(case, "manual" in kinds)
    expected: list[DocumentKind] = ["radio-report", "antenna"]
    expected += ["grant"] if _WITH_GRANTS & set(case.regulators) else []
    yield from (f"No {citing.DOCUMENTS[kind]} was found." for kind in expected if kind not in kinds)
    for study in case.documents:
        wanted = {"radio-report": "power", "grant": "power", "antenna": "gain"}.get(study.document.kind)
        if wanted and not any(c.fact.kind == wanted and c.fact.file == study.file for c in case.claims):
            yield f"No {wanted}{' in the band' * (wanted == 'gain')} was found in {citing.short_name(study.file)}."
    if _WITH_GRANTS & set(case.regulators) and not any(exhibit.ids for exhibit in case.exhibits):
        yield "The exhibit carries no FCC ID or IC number, so none was compared."


def _of_distance(case: Case, has_manual: bool) -> Iterator[str]:
    stated = next((wording.printed(row.distance.declared) for row in case.rows if row.distance), None)
    told = [
        found for found in case.judgements if found.claim.fact.kind == "distance" and found.claim.source == "manual"
    ]
    consequence = f", so the distance of {stated} was not compared." if stated else "."
    if not has_manual:
        yield f"No manual was found{consequence}"
    elif stated and not told:
        yield f"No separation distance was found in the manual{consequence}"
    elif not stated and any(row.needs_distance for row in case.rows):
        yield "The exhibit states no distance, so none was compared."


def _whose(rows: Sequence[Row], case: Case) -> str:
    if len(rows) == len(case.rows):
        titles = {row.emitter.title for row in rows} - {""}
        return " of any radio" if len(titles) > 1 else "".join(f" of {title}" for title in titles)
    return f" of {_listed([row.name or row.emitter.title for row in rows])}"


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
