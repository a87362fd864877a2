"""Every figure that was read from a file, before any is judged: what `mpe-audit extract` shows."""

import hashlib

from pydantic import Field

from auditor.checks import describe
from auditor.checks.recompute import Recomputation
from auditor.models import SCHEMA_VERSION, Check, Declared, Disposition, Input, Model, Options, Unread, trusted
from auditor.pipeline import gaps_of, worked
from auditor.reading.ledger import Entry
from auditor.reading.spoken import place_of
from auditor.reading.status import declared_in
from auditor.version import __version__
from extractors.document import Document
from extractors.figures import Figure, Record, Role, Tag
from extractors.mentions import Mention
from extractors.propose import propose
from extractors.readers import read


class ReadFigure(Model):
    role: str = Field(description="Such as frequency, power or density; 'unknown' where none was found.")
    label: str = Field(description="The header or the words that name it, in lower case.")
    declared: Declared
    quoted: bool = Field(description="It is part of a rule's wording, not of this evaluation.")
    problem: str | None = Field(description="Why its value cannot be trusted.")
    inputs: tuple[Input, ...] = Field(description="What it is worked out from; empty for a declared input.")


class ReadRow(Model):
    """Figures that belong together: a row or column of a table, or a sentence."""

    name: str
    in_table: bool
    figures: tuple[ReadFigure, ...]


class Number(Model):
    """A line of the ledger: what became of one printed number."""

    declared: Declared
    disposition: Disposition
    reason: str
    role: str | None = Field(description="As in `rows`; null for a number that is no figure of the evaluation.")
    working: str | None = Field(description="The formula with the numbers put in, if it was recomputed.")
    region: str = Field(description="The table or text that it belongs to, in words.")


class Extraction(Model):
    schema_version: int = Field(default=SCHEMA_VERSION, alias="schema")
    file: str
    sha256: str
    version: str = __version__
    options: Options
    rows: tuple[ReadRow, ...]
    unread: tuple[Unread, ...] = Field(description="The parts of the file that could not be read.")
    numbers: tuple[Number, ...] = Field(description="The ledger: each number on a page of the evaluation, once.")


def extraction_of(data: bytes, name: str, options: Options) -> Extraction:
    """Raises UnreadableError."""
    document = read(data, ocr=options.ocr)
    work = worked(document, propose(document), options)
    recomputation = work.recomputation
    return Extraction(
        file=name,
        sha256=hashlib.sha256(data).hexdigest(),
        options=options,
        rows=tuple(_row(recomputation, record) for record in recomputation.scope.records),
        unread=gaps_of(document),
        numbers=tuple(_number(recomputation, entry) for entry in work.ledger),
    )


def placed_numbers(data: bytes, options: Options) -> tuple[Document, list[tuple[Mention, Number, Check | None]]]:
    """The ledger. A mention says where in the document's texts its number stands."""
    document = read(data, ocr=options.ocr)
    work = worked(document, propose(document), options)
    checks = {f.mention: check for f, check in zip(work.results.figures, work.results.checks, strict=True)}
    return document, [(e.mention, _number(work.recomputation, e), checks.get(e.mention)) for e in work.ledger]


def _row(recomputation: Recomputation, record: Record) -> ReadRow:
    figures = tuple(_figure(recomputation, figure) for figure in record.figures)
    return ReadRow(name=record.name, in_table=record.table is not None, figures=figures)


def _role(figure: Figure) -> str:
    return "operand" if figure.role is Role.UNKNOWN and Tag.OPERAND in figure.tags else figure.role.value


def _number(recomputation: Recomputation, entry: Entry) -> Number:
    figure = entry.figure
    way = recomputation.outcome(figure).way if figure and entry.disposition in ("checked", "restated") else None
    return trusted(Number)(
        declared=declared_in(entry),
        disposition=entry.disposition,
        reason=entry.reason,
        role=_role(figure) if figure else None,
        working=describe.working(recomputation, way, figure) if way and figure else None,
        region=place_of(entry.region),
    )


def _figure(recomputation: Recomputation, figure: Figure) -> ReadFigure:
    way = recomputation.outcome(figure).way
    return ReadFigure(
        role=_role(figure),
        label=" ".join(figure.label.split()).strip(",.:;=+ "),
        declared=describe.declared(figure),
        quoted=Tag.QUOTED in figure.tags,
        problem=figure.problem,
        inputs=describe.inputs_of(way) if way else (),
    )
