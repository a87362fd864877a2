"""One self-contained page for a report, or for an archive with an index."""

import base64
import hashlib
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.resources import files
from typing import TextIO

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from auditor.models import Report
from auditor.output import pages, wording
from auditor.output.entries import Entry, entries
from auditor.output.html.charts import charts
from auditor.output.html.crops import Crop, Cropper
from auditor.output.html.spots import Quote, quotes_of, spots_of
from auditor.output.plain import plain

_WORST_FIRST = ("wrong verdict", "findings", "partial", "unreadable", "no evaluation", "clean")


@dataclass(frozen=True)
class Exhibit:
    """A finding with its evidence."""

    entry: Entry
    crops: list[Crop]
    quotes: list[Quote]

    @property
    def kinds(self) -> set[str]:
        framed = {frame.spot.kind for crop in self.crops for frame in crop.frames}
        return {*framed, *(spot.kind for quote in self.quotes for _, spot in quote.pieces if spot)}


@dataclass(frozen=True)
class IndexRow:
    anchor: str
    file: str
    headline: str
    identity: str
    errors: int
    warnings: int
    summary: str

    @property
    def rank(self) -> int:
        return _WORST_FIRST.index(self.headline)


def write_html(items: Iterable[tuple[Report, bytes | None]], out: TextIO) -> None:
    """Each report comes with its file's content, from which the crops are made; without it, lines are quoted."""
    templates = _templates()
    rows: list[IndexRow] = []
    # The index comes first but is known last, and an archive's pictures need not fit in memory.
    with tempfile.TemporaryFile("w+", encoding="ascii") as articles:
        for report, data in items:
            rows.append(_index_row(report, f"report-{len(rows) + 1}"))
            article = templates.get_template("report.html").render(
                report=report, anchor=rows[-1].anchor, exhibits=_exhibits(report, data), charts=charts(report)
            )
            articles.write(_ascii(article))
        rows.sort(key=lambda row: (row.rank, -row.errors, -row.warnings))
        script = _asset("index.js")
        head = templates.get_template("head.html").render(
            rows=rows,
            totals=Counter(row.headline for row in rows),
            style=_asset("style.css"),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        out.write(_ascii(head))
        articles.seek(0)
        shutil.copyfileobj(articles, out)
    out.write("</main>\n</body>\n</html>\n")


def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__name__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: plain(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals["wording"] = wording
    return templates


def _asset(name: str) -> Markup:
    return Markup(files(__name__).joinpath("templates", name).read_text(encoding="ascii"))


def _ascii(markup: str) -> str:
    """Character references read the same whatever encoding the stream or a mail program applies."""
    return markup.encode("ascii", "xmlcharrefreplace").decode()


def _exhibits(report: Report, data: bytes | None) -> list[Exhibit]:
    exhibits = []
    with pages.opened(data if report.findings else None) as document:
        cropper = None if document is None else Cropper(document)
        for entry in entries(report):
            spots = spots_of(entry)
            crops = cropper.crops(spots) if cropper else []
            pictured = {frame.spot for crop in crops for frame in crop.frames}
            exhibits.append(Exhibit(entry, crops, quotes_of([spot for spot in spots if spot not in pictured])))
    return exhibits


def _index_row(report: Report, anchor: str) -> IndexRow:
    severities = Counter(finding.severity for finding in report.standing_findings)
    codes = ", ".join(dict.fromkeys(finding.code for finding in report.standing_findings))
    identity = wording.joined(report.identity.product, report.identity.fcc_id, report.identity.ic)
    summary = codes or report.message or wording.tally(report)
    headline = wording.headline(report)
    return IndexRow(anchor, report.file, headline, identity, severities["error"], severities["warning"], summary)
