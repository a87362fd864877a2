"""One self-contained page for a report, or for an archive with an index."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TextIO

from auditor.models import Report
from auditor.output import wording
from auditor.output.entries import entries
from auditor.output.html.charts import charts
from auditor.output.html.evidence import source_of
from auditor.output.html.shell import CLOSING, opening, rendered
from auditor.output.triage import Standing


@dataclass(frozen=True)
class IndexRow:
    anchor: str
    file: str
    headline: str
    identity: str
    standing: Standing
    summary: str


def write_html(items: Iterable[tuple[Report, bytes | None]], out: TextIO) -> None:
    """Each report comes with its file's content, from which the crops are made; without it, lines are quoted."""
    rows: list[IndexRow] = []
    # The index comes first but is known last, and an archive's pictures need not fit in memory.
    with tempfile.TemporaryFile("w+", encoding="ascii") as articles:
        for report, data in items:
            rows.append(_index_row(report, f"report-{len(rows) + 1}"))
            articles.write(_article(report, data, rows[-1].anchor))
        if len(rows) == 1:
            out.write(opening(rows[0].file))
        else:
            rows.sort(key=lambda row: row.standing.rank)
            out.write(opening(wording.counted(len(rows), "file"), "archive", "index.js"))
            out.write(rendered("index.html", rows=rows, totals=Counter(row.headline for row in rows)))
        articles.seek(0)
        shutil.copyfileobj(articles, out)
    out.write(CLOSING)


def _article(report: Report, data: bytes | None, anchor: str) -> str:
    with source_of(data if report.findings else None) as source:
        exhibits = source.exhibits(entries(report))
    return rendered("report.html", report=report, anchor=anchor, exhibits=exhibits, charts=charts(report))


def _index_row(report: Report, anchor: str) -> IndexRow:
    codes = ", ".join(dict.fromkeys(finding.code for finding in report.standing_findings))
    identity = wording.joined(report.identity.product, report.identity.fcc_id, report.identity.ic)
    summary = codes or report.message or wording.tally(report)
    return IndexRow(anchor, report.file, wording.headline(report), identity, Standing.of(report), summary)
