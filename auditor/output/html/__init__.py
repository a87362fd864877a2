"""One self-contained page for a report, or for an archive with an index."""

import hashlib
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TextIO

from auditor.models import Report
from auditor.output import wording
from auditor.output.entries import entries
from auditor.output.html.charts import charts
from auditor.output.html.evidence import source_of
from auditor.output.html.reading import reading_of
from auditor.output.html.shell import CLOSING, opening, rendered
from auditor.output.triage import Standing

Draw = Callable[[bytes | None, Report, str, bool], str]

# Once an archive's page has so many bytes, further reports go without their pages, so that it still opens.
_ROOM_FOR_PAGES = 60_000_000


@dataclass(frozen=True)
class IndexRow:
    anchor: str
    file: str
    headline: str
    identity: str
    standing: Standing
    summary: str


def article(data: bytes | None, report: Report, anchor: str, with_pages: bool = True) -> str:
    """One report. Its pictures are made from the file's content; without that, lines are quoted."""
    data = data if wording.is_audited(report) else None
    with source_of(data) as source:
        exhibits = source.exhibits(entries(report))
        is_that_file = data is not None and hashlib.sha256(data).hexdigest() == report.sha256
        reading = reading_of(report, data, source.cropper) if data and is_that_file and with_pages else None
    parts = {"exhibits": exhibits, "charts": charts(report), "reading": reading}
    return rendered("report.html", report=report, anchor=anchor, **parts)


def write_html(items: Iterable[tuple[Report, bytes | None]], out: TextIO, draw: Draw = article) -> None:
    """Each report comes with its file's content, if that is at hand."""
    rows: list[IndexRow] = []
    # The index comes first but is known last, and an archive's pictures need not fit in memory.
    with tempfile.TemporaryFile("w+", encoding="ascii") as articles:
        for report, data in items:
            rows.append(_index_row(report, f"report-{len(rows) + 1}"))
            articles.write(draw(data, report, rows[-1].anchor, articles.tell() < _ROOM_FOR_PAGES))
        if len(rows) == 1:
            out.write(opening(rows[0].file))
        else:
            rows.sort(key=lambda row: row.standing.rank)
            out.write(opening(wording.counted(len(rows), "file"), "archive", "index.js"))
            out.write(rendered("index.html", rows=rows, totals=Counter(row.headline for row in rows)))
        articles.seek(0)
        shutil.copyfileobj(articles, out)
    out.write(CLOSING)


def _index_row(report: Report, anchor: str) -> IndexRow:
    codes = ", ".join(dict.fromkeys(finding.code for finding in report.standing_findings))
    identity = wording.joined(report.identity.product, report.identity.fcc_id, report.identity.ic)
    summary = codes or report.message or wording.tally(report)
    return IndexRow(anchor, report.file, wording.headline(report), identity, Standing.of(report), summary)
