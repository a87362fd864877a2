"""One self-contained page for `mpe-audit diff`, with the old and the new report's places side by side."""

from dataclasses import dataclass

from auditor.models import Declared
from auditor.output import changes
from auditor.output.entries import Entry
from auditor.output.html.evidence import Evidence, Source, source_of
from auditor.output.html.shell import CLOSING, opening, rendered
from auditor.output.html.spots import Spot
from auditor.revision import Revision

# A revision of a long table changes hundreds of inputs; further ones are listed without their places.
_MOST_SHOWN = 30


@dataclass(frozen=True)
class _Pair:
    step: changes.Step
    old: Evidence
    new: Evidence


def revision_page(revision: Revision, old_data: bytes | None, new_data: bytes | None) -> str:
    old, new = revision.old_report, revision.new_report
    with source_of(old_data) as before, source_of(new_data) as after:
        doubtful = [
            (before.exhibits([Entry(old, (fix.finding,))])[0], changes.doubts(fix))
            for fix in revision.fixed
            if fix.doubtful
        ]
        sections = [
            (title, (before if report is old else after).exhibits(found))
            for title, report, found in changes.sections(revision)
        ]
        pairs = [
            _Pair(step, _place(before, step.change.old, index), _place(after, step.change.new, index))
            for index, step in enumerate(changes.steps(revision))
        ]
    article = rendered(
        "revision.html", revision=revision, changes=changes, doubtful=doubtful, sections=sections, pairs=pairs
    )
    return opening(f"{old.file} → {new.file}") + article + CLOSING


def _place(source: Source, declared: Declared | None, index: int) -> Evidence:
    return source.evidence([Spot(declared, "figure", "the changed input")] if declared and index < _MOST_SHOWN else [])
