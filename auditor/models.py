"""The result of an audit: what `auditor.audit` returns and `--format json` prints."""

import datetime
from collections.abc import Callable
from typing import Literal, ParamSpec, TypeVar, cast

from pydantic import BaseModel, ConfigDict, Field, computed_field

from auditor.version import __version__

SCHEMA_VERSION = 1
_Fields = ParamSpec("_Fields")
_Made = TypeVar("_Made")

Status = Literal["clean", "partial", "findings", "no-evaluation", "unreadable"]
Severity = Literal["error", "warning", "note"]
CheckStatus = Literal["agrees", "differs", "inherited", "unchecked"]
Disposition = Literal["checked", "input", "restated", "quoted-rule", "unrelated", "open"]
Kind = Literal[
    "power", "gain", "eirp", "erp", "density", "field", "limit", "threshold",
    "sar_index", "sar", "ratio", "sum", "margin", "distance", "max_gain",
]  # fmt: skip
Cause = Literal[
    "arithmetic", "unit", "limit", "edition", "verdict",
    "applicability", "inconsistent", "quoted-limit", "formula", "placeholder", "incomplete",
]  # fmt: skip
FilingCause = Literal["power", "gain", "distance", "radio", "identity"]


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, validate_by_name=True, serialize_by_alias=True, defer_build=True)


def trusted(model: Callable[_Fields, _Made]) -> Callable[_Fields, _Made]:
    """A model's constructor without validation, for the audit's own values. Building validators slows every start."""
    return cast("Callable[_Fields, _Made]", cast("type[Model]", model).model_construct)


class Location(Model):
    """Where something is printed."""

    page: int | None = Field(default=None, description="Counts from 1; null where the file has no pages.")
    line: int | None = Field(default=None, description="Counts from 1, in text files.")
    sheet: str | None = Field(default=None, description="The name of the sheet, in a workbook.")
    cell: str | None = Field(default=None, description="Such as F10, in a workbook.")
    box: tuple[float, float, float, float] | None = Field(
        default=None, description="Left, bottom, right, top in PDF user space, before rotation and cropping."
    )
    quote: str | None = Field(default=None, description="The line or table row in which it stands.")
    ocr: bool = Field(default=False, description="It was read from a picture.")


class Declared(Location):
    """A number as the report prints it."""

    text: str
    unit: str | None = None


class Input(Model):
    """A value that a figure was worked out from."""

    role: str = Field(description="Such as frequency, power, gain, distance, duty or limit.")
    declared: Declared
    origin: str = Field(description="Where it came from: 'same row', 'stated above', 'set by the reviewer', ...")
    assumed: bool = Field(default=False, description="The reviewer supplied it; the report does not print it.")


class Check(Model):
    """One derived figure beside its recomputation."""

    kind: Kind
    label: str = Field(default="", description="The figure's name for a reader, such as 'MPE limit'.")
    transmitter: int | None = Field(default=None, description="Index into the report's transmitters.")
    declared: Declared
    recomputed: float | None = Field(default=None, description="In the declared unit, with earlier errors corrected.")
    status: CheckStatus
    working: str | None = Field(default=None, description="The formula with the numbers put in.")
    clause: str | None = None
    inputs: tuple[Input, ...] = ()
    assumptions: tuple[str, ...] = ()
    reason: str | None = Field(default=None, description="Why it is unchecked.")


class Carried(Model):
    """A later figure that is wrong only because of a finding."""

    kind: Kind
    declared: Declared
    recomputed: float


class Finding(Model):
    code: str = Field(description="Stable; `mpe-audit explain CODE` describes it.")
    cause: Cause
    severity: Severity
    message: str = Field(description="Complete on its own: what is printed, what it should be, and the likely slip.")
    declared: Declared | None = Field(default=None, description="Null for a finding about no single number.")
    location: Location | None = Field(default=None, description="Where to look when `declared` is null.")
    label: str | None = None
    transmitter: int | None = None
    expected: float | None = Field(default=None, description="In the declared unit.")
    working: str | None = None
    explanation: str | None = Field(default=None, description="The likely slip alone, without the two figures.")
    clause: str | None = None
    inputs: tuple[Input, ...] = ()
    effect: Literal["understated", "overstated"] | None = Field(default=None, description="What it does to exposure.")
    carries_into: tuple[Carried, ...] = ()
    verdict_changes: bool | None = Field(default=None, description="Null where that cannot be told.")
    dismissed: bool = Field(default=False, description="By the reviewer: it is not sent, nor counted for the status.")
    reason: str | None = Field(default=None, description="The reviewer's, for dismissing or sending it.")
    query: str | None = Field(default=None, description="The reviewer's own wording, which the letter uses as it is.")


class Exposure(Model):
    """A transmitter's exposure against one limit or exemption threshold."""

    quantity: Literal["density", "e_field", "h_field", "power", "sar_index"]
    unit: str | None = Field(description="mW/cm², V/m, A/m or mW, whatever the report prints; null for sar_index.")
    declared: float | None
    recomputed: float
    declared_limit: float | None
    limit: float
    rule: str | None = Field(default=None, description="The id of the limit table or exemption, if known.")
    tier: Literal["general", "occupational"] | None = None
    complies: bool
    decisive: bool = Field(default=True, description="False for a missed exemption that another route makes good.")

    @property
    def ratio(self) -> float:
        """A ratio of powers, so that of a field is squared."""
        share = self.recomputed / self.limit if self.limit > 0 else 0
        return share * share if self.quantity in ("e_field", "h_field") else share


class Transmitter(Model):
    name: str
    frequency_mhz: float | None = None
    inputs: tuple[Input, ...] = Field(default=(), description="Its root inputs: declared, and derived from nothing.")
    exposures: tuple[Exposure, ...] = ()


class Ratio(Model):
    """Exposure over its limit, of one transmitter or of several that transmit together. Up to 1 passes."""

    ratio: float
    name: str = Field(description="Whose it is.")
    transmitters: tuple[int, ...] = Field(default=(), description="Indexes into the report's transmitters.")
    against: Literal["limit", "threshold", "sum"] = Field(default="limit", description="A threshold is an exemption's.")


class Unread(Model):
    """A number that stays open, or a part of the file that could not be read."""

    reason: str
    declared: Declared | None = None
    page: int | None = None
    region: str | None = Field(default=None, description="The table or text that it belongs to, in words.")


class Identity(Model):
    fcc_id: str | None = None
    ic: str | None = None
    date: datetime.date | None = None
    product: str | None = None
    report_number: str | None = None
    applicant: str | None = None


class Verdict(Model):
    declared: Literal["pass", "fail"] | None = None
    recomputed: Literal["pass", "fail"] | None = None


class Review(Model):
    """What a worksheet added to the audit. Dismissals and reworded queries are marked on the findings."""

    reviewer: str | None = None
    addressee: str | None = Field(default=None, description="May have several lines.")
    report_number: str | None = None
    queries: tuple[str, ...] = Field(default=(), description="The reviewer's own, to be sent after the findings.")
    changes: tuple[str, ...] = Field(default=(), description="Corrections of the reading, and supplied inputs.")
    left_aside: tuple[str, ...] = Field(default=(), description="Edits without effect on the audit, such as what-ifs.")
    unmatched: tuple[str, ...] = Field(default=(), description="Decisions that no longer match anything.")


class Spot(Model):
    """Where a decision applies: a place and the text printed there."""

    text: str = ""
    page: int | None = None
    line: int | None = None
    box: tuple[float, float, float, float] | None = None
    around: str | None = Field(default=None, description="Its cell, or its row's fingerprint, without box or line.")
    nth: int = Field(default=0, description="Which one is meant, from 0, where `among` of them are alike in all that.")
    among: int = 1


class Decision(Model):
    cell: str = Field(description="Where the worksheet has it, such as Queries!C4.")
    spot: Spot


class Correction(Decision):
    """How a number, or the whole column in which it stands, is to be read."""

    label: str = ""
    through: Spot | None = Field(default=None, description="The column's last number; null for one number.")
    role: str | None = Field(default=None, description="Null leaves the role and the unit as they were read.")
    unit: str | None = None
    value: str | None = Field(default=None, description="The number as the reviewer retyped it.")


class Supply(Decision):
    """An input that the report leaves out, for one transmitter."""

    transmitter: str
    name: str
    value: str


class Ruling(Decision):
    """What is to become of a finding."""

    code: str
    dismissed: bool = False
    reason: str | None = None
    text: str | None = None


class Decisions(Model):
    """What a worksheet asks for. `Report.review` says what came of it."""

    corrections: tuple[Correction, ...] = ()
    supplies: tuple[Supply, ...] = ()
    rulings: tuple[Ruling, ...] = ()
    review: Review = Field(default=Review.model_construct(), description="What needs no matching.")


class Options(Model):
    """What the reviewer asked for. Equal options, version and bytes give an equal result."""

    as_of: datetime.date | None = None
    ignore: tuple[str, ...] = ()
    assume: dict[str, str] = Field(default_factory=dict, description="Inputs supplied with --set.")
    ocr: bool = True
    decisions: Decisions | None = Field(
        default=None, exclude_if=lambda decisions: decisions is None, description="Only where a worksheet holds some."
    )


class Report(Model):
    """The audit of one file."""

    schema_version: int = Field(default=SCHEMA_VERSION, alias="schema")
    file: str
    status: Status
    message: str | None = Field(default=None, description="Why the file is unreadable or holds no evaluation.")
    sha256: str | None = None
    version: str = __version__
    options: Options = Field(default=Options.model_construct())
    identity: Identity = Field(default=Identity.model_construct())
    rules_cited: tuple[str, ...] = ()
    rules_applied: tuple[str, ...] = Field(default=(), description="The editions that the recomputation used.")
    verdict: Verdict = Field(default=Verdict.model_construct())
    transmitters: tuple[Transmitter, ...] = ()
    sums: tuple[Ratio, ...] = Field(default=(), description="Of the radios that the report says transmit together.")
    checks: tuple[Check, ...] = ()
    findings: tuple[Finding, ...] = Field(default=(), description="Wrong verdicts first, then by severity.")
    unread: tuple[Unread, ...] = ()
    assumptions: tuple[str, ...] = Field(default=(), description="The reviewer's, each with whether it was used.")
    review: Review | None = Field(default=None, description="Null unless a worksheet with decisions was given.")

    @property
    def standing_findings(self) -> tuple[Finding, ...]:
        """Those that the reviewer has not dismissed."""
        return tuple(finding for finding in self.findings if not finding.dismissed)

    @computed_field(description="The highest recomputed ratio, alone or in a sum; null if none was worked out.")  # type: ignore[prop-decorator]
    @property
    def highest(self) -> Ratio | None:
        alone = (
            trusted(Ratio)(
                ratio=exposure.ratio,
                name=transmitter.name,
                transmitters=(index,),
                against="threshold" if exposure.quantity in ("power", "sar_index") else "limit",
            )
            for index, transmitter in enumerate(self.transmitters)
            for exposure in transmitter.exposures
            # Results saved without `decisive` show it by their verdict.
            if exposure.decisive and (exposure.complies or self.verdict.recomputed != "pass")
        )
        return max((*alone, *self.sums), key=lambda found: found.ratio, default=None)
