"""The outcome of holding one claim against the exhibit, and the rows that it is held against."""

from collections.abc import Sequence
from dataclasses import dataclass

from auditor.filing.basis import Row
from auditor.filing.claims import Claim
from auditor.filing.emitters import Emitter
from auditor.filing.outcome import Agreement, Fact

# For the rounding of the exhibit's figure, and of a conversion from milliwatts.
SLACK_DB = 0.1


@dataclass(frozen=True, slots=True)
class Judgement:
    claim: Claim
    status: Agreement
    rows: tuple[Row, ...] = ()  # those that the difference affects
    exhibit: Fact | None = None
    gap: float = 0  # in dB, by which the exhibit is lower
    excuse: str | None = None  # without one, an excused difference needs no note
    is_firm: bool = True  # if it differs: an error, not a warning
    is_missing: bool = False  # the exhibit has no row for its radio
    radio: str | None = None  # its name, the same in every document


def rows_for(emitter: Emitter, rows: Sequence[Row]) -> list[Row]:
    """The rows that evaluate a radio: at its frequency if there are any, or else elsewhere in its band."""
    akin = [row for row in rows if row.emitter.is_akin(emitter)]
    found = [row for row in akin if row.emitter.is_near(emitter)]
    found = found or [row for row in akin if emitter.shares_band(row.emitter)]
    alike = [row for row in found if row.emitter.technology in (None, emitter.technology)]
    return alike if alike and emitter.technology else found
