"""Every figure that was read from a file, before any is judged: what `mpe-audit extract` shows."""

import hashlib

from pydantic import Field

from auditor.checks import describe
from auditor.checks.recompute import Recomputation
from auditor.models import SCHEMA_VERSION, Declared, Input, Model, Options, Unread
from auditor.pipeline import gaps_of, recompute
from auditor.version import __version__
from extractors.evaluation import extract
from extractors.figures import Figure, Record, Role, Tag
from extractors.metadata.citations import read_citations
from extractors.metadata.identity import read_identity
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


class Extraction(Model):
    schema_version: int = Field(default=SCHEMA_VERSION, alias="schema")
    file: str
    sha256: str
    version: str = __version__
    options: Options
    rows: tuple[ReadRow, ...]
    unread: tuple[Unread, ...] = Field(description="The parts of the file that could not be read.")


def extraction_of(data: bytes, name: str, options: Options) -> Extraction:
    """Raises UnreadableError."""
    document = read(data, ocr=options.ocr)
    evaluation = extract(document)
    recomputation = recompute(evaluation, read_citations(document), read_identity(document).date, options)
    return Extraction(
        file=name,
        sha256=hashlib.sha256(data).hexdigest(),
        options=options,
        rows=tuple(_row(recomputation, record) for record in recomputation.scope.records),
        unread=gaps_of(evaluation),
    )


def _row(recomputation: Recomputation, record: Record) -> ReadRow:
    figures = tuple(_figure(recomputation, figure) for figure in record.figures)
    return ReadRow(name=record.name, in_table=record.table is not None, figures=figures)


def _figure(recomputation: Recomputation, figure: Figure) -> ReadFigure:
    way = recomputation.outcome(figure).way
    return ReadFigure(
        role="operand" if figure.role is Role.UNKNOWN and Tag.OPERAND in figure.tags else figure.role.value,
        label=" ".join(figure.label.split()).strip(",.:;=+ "),
        declared=describe.declared(figure),
        quoted=Tag.QUOTED in figure.tags,
        problem=figure.problem,
        inputs=describe.inputs_of(way) if way else (),
    )
