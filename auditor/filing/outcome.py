"""The result of checking a filing: what `auditor.audit_filing` returns and `mpe-audit filing --format json` prints."""

from typing import Literal

from pydantic import Field

from auditor.models import Declared, FilingCause, Identity, Model, Options, Report, Severity, Status
from auditor.version import __version__

FILING_SCHEMA_VERSION = 1

DocumentKind = Literal["exposure", "radio-report", "antenna", "manual", "grant", "other"]
FactKind = Literal["power", "gain", "distance", "fcc_id", "ic", "frequency"]
Measure = Literal["conducted", "eirp", "erp", "field"]
Detector = Literal["peak", "average"]
Agreement = Literal["agrees", "differs", "excused", "unchecked"]
Outcome = Literal["pass", "fail"]


class FiledDocument(Model):
    file: str
    kind: DocumentKind = Field(description="Told from its content; 'other' for a file that could not be read.")
    sha256: str | None = None
    pages: int | None = None
    regulators: tuple[str, ...] = Field(default=(), description="Those whose standards it cites; none serves all.")
    passed_over: str | None = Field(default=None, description="Why it was not opened, as with a photo.")
    problem: str | None = Field(default=None, description="Why it could not be read.")


class Fact(Model):
    """A value that a document states."""

    file: str
    kind: FactKind
    radio: str | None = None
    declared: Declared
    value: float | None = Field(default=None, description="In dBm, dBi or cm. A field strength is given as its EIRP.")
    measure: Measure | None = Field(default=None, description="Of a power; null where the document does not say.")
    detector: Detector | None = None
    parts: tuple[Declared, ...] = Field(
        default=(), description="The chains, or the power and its tolerance, of which `declared` is our sum."
    )


class Comparison(Model):
    """One fact beside the exhibit's value for the same radio."""

    radio: str | None = Field(description="Null for what holds for the whole product.")
    exhibit: Fact | None = Field(description="Null where the exhibit has no such value.")
    other: Fact
    status: Agreement = Field(
        description="A conservative exhibit agrees. 'excused' is a difference that has an innocent reading."
    )


class Mismatch(Model):
    """A disagreement between documents."""

    code: str = Field(description="Stable; `mpe-audit explain CODE` describes it.")
    cause: FilingCause
    severity: Severity
    message: str
    radio: str | None = None
    exhibit: Fact | None = None
    others: tuple[Fact, ...] = Field(description="What it disagrees with, the least favourable first.")
    verdict_changes: bool | None = Field(default=None, description="Null where that cannot be told.")


class Reworked(Model):
    """An exposure worked out again with the filing's values. A ratio is of powers, and passes up to 1."""

    file: str = Field(description="The exhibit.")
    name: str
    changes: str = Field(description="The values that were put in.")
    against: Literal["limit", "threshold", "sum"]
    exhibit_ratio: float | None = Field(description="Null for a radio that the exhibit leaves out.")
    ratio: float


class FilingVerdict(Model):
    exhibit: Outcome | None = Field(default=None, description="With the exhibit's own inputs.")
    filing: Outcome | None = Field(default=None, description="With the filing's values; null if it cannot be told.")
    changes: bool | None = None
    obstacle: str | None = Field(default=None, description="Why it cannot be told.")


class Filing(Model):
    """One product's documents, compared."""

    schema_version: int = Field(default=FILING_SCHEMA_VERSION, alias="schema")
    filing: str = Field(description="The product's FCC ID or IC number, or else the name of the folder.")
    status: Status
    message: str | None = Field(default=None, description="Why nothing was compared.")
    version: str = __version__
    options: Options = Field(default=Options.model_construct())
    identity: Identity = Field(default=Identity.model_construct())
    verdict: FilingVerdict = Field(default=FilingVerdict.model_construct())
    reworked: tuple[Reworked, ...] = Field(default=(), description="The highest ratio first.")
    documents: tuple[FiledDocument, ...] = ()
    facts: tuple[Fact, ...] = Field(default=(), description="What a reviewer would look up, not every row.")
    comparisons: tuple[Comparison, ...] = ()
    findings: tuple[Mismatch, ...] = Field(default=(), description="Those that change the verdict first.")
    not_checked: tuple[str, ...] = ()
    reports: tuple[Report, ...] = Field(default=(), description="Each exhibit's own audit. A SAR report has none.")
