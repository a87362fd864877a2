"""From the studies of a filing's files to its result."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

from auditor.filing import citing
from auditor.filing.case import Case, cases
from auditor.filing.gaps import case_gaps, file_gaps
from auditor.filing.identities import compare_ids, several_products
from auditor.filing.mismatches import code_of, findings, identity_findings
from auditor.filing.outcome import Comparison, Fact, Filing, FilingVerdict, Mismatch, Outcome
from auditor.filing.rework import Rework
from auditor.filing.study import Study
from auditor.models import Identity, Options, Report, Severity, Status, trusted
from auditor.output import wording


def assemble(name: str, studies: Sequence[Study], options: Options) -> Filing:
    """`name` stands for a product without an ID."""
    exhibits = [study for study in studies if study.is_exhibit]
    found = cases(studies) if exhibits else []
    identity = _identity(exhibits, studies)
    about: dict[str, Any] = {
        "filing": identity.fcc_id or identity.ic or name,
        "options": options,
        "identity": identity,
        "documents": tuple(study.document for study in studies),
        "facts": tuple(dict.fromkeys(_facts(studies, found))),
        "not_checked": tuple(file_gaps(studies, found)),
    }
    if not exhibits:
        return trusted(Filing)(**about | _without_exhibit(studies))
    if pair := next(filter(None, (several_products(case.exhibits, studies) for case in found)), None):
        products = " and ".join(map(citing.cited, pair))
        message = f"it holds several products, {products}; give one product's documents at a time"
        refusal: dict[str, Any] = {
            "filing": name,
            "identity": trusted(Identity)(),
            "status": "unreadable",
            "message": message,
        }
        return trusted(Filing)(**about | refusal)
    return trusted(Filing)(**about | _compared(found, studies, options, about["not_checked"]))


def _without_exhibit(studies: Sequence[Study]) -> dict[str, Any]:
    problems = [study.document.problem for study in studies if study.document.problem]
    if problems and all(study.document.problem or study.document.passed_over for study in studies):
        return {
            "status": "unreadable",
            "message": problems[0] if len(problems) == 1 else "none of its files could be read",
        }
    unread = f"; {wording.counted(len(problems), 'file')} could not be read" if problems else ""
    return {"status": "no-evaluation", "message": f"the filing holds no RF-exposure exhibit{unread}"}


def _compared(found: list[Case], studies: Sequence[Study], options: Options, gaps: Sequence[str]) -> dict[str, Any]:
    mismatches: list[Mismatch] = []
    comparisons: list[Comparison] = []
    reworks = []
    for case in found:
        kept = [judgement for judgement in case.judgements if code_of(judgement) not in options.ignore]
        reworks.append(Rework(case, [judgement for judgement in kept if judgement.status == "differs"]))
        ids = list(compare_ids(case.exhibits, list(dict.fromkeys((*case.exhibits, *case.documents)))))
        mismatches += (*findings(kept, reworks[-1].outcomes), *identity_findings(ids))
        comparisons += (
            trusted(Comparison)(radio=j.radio, exhibit=j.exhibit, other=j.claim.fact, status=j.status)
            for j in case.judgements
        )
        comparisons += ids
    mismatches = [mismatch for mismatch in dict.fromkeys(mismatches) if mismatch.code not in options.ignore]
    mismatches.sort(key=lambda mismatch: (not mismatch.verdict_changes, get_args(Severity).index(mismatch.severity)))
    reports = tuple(study.report for study in studies if study.report)
    not_checked = tuple(dict.fromkeys((*gaps, *(gap for case in found for gap in case_gaps(case, len(found) == 1)))))
    rows = sorted((row for rework in reworks for row in rework.reworked), key=lambda row: row.ratio)
    # A radio that was left out is added once, with its highest power.
    reworked = {(row.file, row.name, row.exhibit_ratio): row for row in rows}.values()
    return {
        "status": _status(mismatches, reports, not_checked),
        "verdict": _verdict([study for study in studies if study.is_exhibit], reworks),
        "reworked": tuple(sorted(reworked, key=lambda row: -row.ratio)),
        "comparisons": tuple(dict.fromkeys(comparisons)),
        "findings": tuple(mismatches),
        "not_checked": not_checked,
        "reports": reports,
    }


def _identity(exhibits: Sequence[Study], studies: Sequence[Study]) -> Identity:
    ordered = [*exhibits, *studies]
    known = next((exhibit.report.identity for exhibit in exhibits if exhibit.report), trusted(Identity)())
    ids: dict[str, str] = {fact.kind: fact.declared.text for study in reversed(ordered) for fact in study.ids}
    product = next((s.product for s in ordered if s.product and s.document.kind in ("exposure", "radio-report")), None)
    return known.model_copy(update={**ids, "product": product})


def _facts(studies: Sequence[Study], found: Sequence[Case]) -> Iterator[Fact]:
    """Of an antenna's sweep, the highest gain in each band and the highest of all."""
    for study in studies:
        yield from study.ids
        stated = [claim for claim in study.claims if claim.fact.kind != "frequency"]
        if study.document.kind == "antenna":
            yield from (claim.fact for case in found for claim in case.claims if claim.fact.file == study.file)
            stated = sorted((claim for claim in stated if claim.fact.kind == "gain"), key=lambda c: -c.value)[:1]
        yield from (claim.fact for claim in stated if claim.fact.kind != "distance" or claim.source != "radio-report")


def _verdict(exhibits: Sequence[Study], reworks: Sequence[Rework]) -> FilingVerdict:
    own = [exhibit.report.verdict.recomputed if exhibit.report else None for exhibit in exhibits]
    before: Outcome | None = "fail" if "fail" in own else None if None in own else "pass"
    changes = any(fails for rework in reworks for fails in rework.outcomes.values())
    if changes or before == "fail":
        return trusted(FilingVerdict)(exhibit=before, filing="fail", changes=changes and before != "fail")
    obstacles = [obstacle for rework in reworks for obstacle in rework.obstacles]
    if before is None:
        is_sar = all(exhibit.report is None for exhibit, outcome in zip(exhibits, own, strict=True) if outcome is None)
        obstacles.append("measured SAR is not recomputed" if is_sar else "the exhibit could not be recomputed whole")
    elif not all(wording.complies(exhibit.report) for exhibit in exhibits if exhibit.report):
        obstacles.append("the exhibit by itself does not show compliance")
    if obstacles:
        return trusted(FilingVerdict)(exhibit=before, obstacle="; ".join(dict.fromkeys(obstacles)))
    return trusted(FilingVerdict)(exhibit=before, filing="pass", changes=False)


def _status(mismatches: Sequence[Mismatch], reports: Sequence[Report], not_checked: Sequence[str]) -> Status:
    if any(found.severity != "note" for found in mismatches) or any(r.status == "findings" for r in reports):
        return "findings"
    return "partial" if not_checked or any(report.status != "clean" for report in reports) else "clean"
