"""One self-contained page for a filing, with the exhibit's place and the other document's side by side."""

from collections.abc import Mapping
from dataclasses import dataclass

from auditor.codes import CODES
from auditor.filing import citing
from auditor.filing.outcome import Fact, Filing
from auditor.filing.show import summary
from auditor.output.entries import entries
from auditor.output.html.evidence import Evidence, Exhibit, source_of
from auditor.output.html.shell import CLOSING, opening, rendered
from auditor.output.html.spots import Spot

# A mismatch may be backed by every line of a grant; further ones are in the table.
_MOST_OTHERS = 3


@dataclass(frozen=True)
class Pictures:
    """What the page shows of one file."""

    facts: dict[Fact, Evidence]
    own: list[Exhibit]  # the findings of its own audit


def shown_files(filing: Filing) -> set[str]:
    return {fact.file for fact in _shown(filing)} | {report.file for report in filing.reports if report.findings}


def pictures_of(data: bytes | None, file: str, filing: Filing) -> Pictures:
    """Without the file's content, its lines are quoted."""
    with source_of(data) as source:
        return Pictures(
            {fact: source.evidence(_spots(fact)) for fact in _shown(filing) if fact.file == file},
            [found for report in filing.reports if report.file == file for found in source.exhibits(entries(report))],
        )


def filing_page(filing: Filing, pictures: Mapping[str, Pictures]) -> str:
    """`pictures` holds those of the `shown_files`."""
    article = rendered(
        "filing.html",
        filing=filing,
        pictures=pictures,
        most_others=_MOST_OTHERS,
        kinds={document.file: citing.DOCUMENTS[document.kind] for document in filing.documents},
        names=summary.file_names(filing),
        summary=summary,
        citing=citing,
        codes=CODES,
    )
    return opening(filing.filing) + article + CLOSING


def _shown(filing: Filing) -> list[Fact]:
    return [fact for found in filing.findings for fact in (found.exhibit, *found.others[:_MOST_OTHERS]) if fact]


def _spots(fact: Fact) -> list[Spot]:
    return [Spot(place, "figure", citing.SUBJECTS[fact.kind]) for place in fact.parts or (fact.declared,)]
