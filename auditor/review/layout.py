"""The worksheet as a stored format: its sheets, its headings, and what its hidden column holds."""

import json
import re

from pydantic import Field

from auditor.models import Model, Spot
from auditor.review import CALCULATION, QUERIES, READING, RECORD
from extractors.figures import Role, Tag

FORMAT_VERSION = 1
KEY = "key"
# The headings that are read back. They may stand in any order, among others.
NEEDED = {
    CALCULATION: ("transmitter", KEY),
    READING: ("page", "label", "printed", "role", "unit", "value", KEY),
    QUERIES: ("code", "text", "decision", "reason", KEY),
    RECORD: ("name", "value"),
}
SEND, DISMISS = "send", "dismiss"
CONFIRM, YES = "confirm", "yes"
PRINTED = "printed "
ROW_NUMBER = "no."
# The inputs and results of Calculation, in the order of their columns.
NAMES = {
    Role.FREQUENCY: "frequency", Role.EMISSION: "field strength", Role.RANGE: "measuring range", Role.POWER: "power",
    Role.TOLERANCE: "tolerance", Tag.TUNE_UP: "tune-up power", Role.LOSS: "loss", Role.DUTY: "duty",
    Tag.AVERAGE: "average power", Role.GAIN: "gain", Role.ANTENNAS: "antennas", Role.DISTANCE: "distance",
    Role.RADIATED_CAP: "radiated cap", Role.EIRP: "EIRP", Role.ERP: "ERP", "compared": "compared power",
    Role.DENSITY: "density", Role.FIELD: "field", Role.SAR_INDEX: "SAR exclusion value", Role.SAR: "SAR",
    Role.LIMIT: "limit", Role.THRESHOLD: "threshold", Role.RATIO: "ratio", Role.SUM: "sum", Role.MARGIN: "margin",
    Role.SAFE_DISTANCE: "compliance distance", Role.NEAR_FIELD: "λ/2π", Role.MAX_GAIN: "maximum gain",
}  # fmt: skip
# An empty cell under one of these supplies the input of that name, in that unit.
SUPPLIED = {
    "frequency (MHz)": ("frequency", "MHz"),
    "duty (%)": ("duty", "%"),
    "gain (dBi)": ("gain", "dBi"),
    "gain (numeric)": ("gain", "numeric"),
    "distance (cm)": ("distance", "cm"),
}
REVIEWER, ADDRESSEE, REPORT_NUMBER = "reviewer", "addressee", "report number"
AS_OF, IGNORED, SET, OCR = "as of", "ignored codes", "set", "OCR"
SHA256, FORMAT = "SHA-256", "format version"


def is_figure(heading: str) -> bool:
    """Whether a column of Calculation holds an input or a result, and not a printed figure or a remark."""
    return re.sub(r"(?: \d+)?(?: \(.*\))?$", "", heading, count=1) in NAMES.values()


class Key(Model):
    """What a row is about, and how it was written. It travels with its row when a sheet is sorted."""

    spot: Spot | None = None
    through: Spot | None = Field(default=None, description="The last number of the column that the spot opens.")
    was: dict[str, str | float] = Field(default_factory=dict, description="By heading; a long text as a fingerprint.")
    assumed: tuple[str, ...] = Field(default=(), description="The headings of inputs that came from --set.")
    results: tuple[str, ...] = Field(default=(), description="The headings under which it has a formula.")

    def stored(self) -> str:
        return json.dumps(self.model_dump(mode="json", exclude_defaults=True), separators=(",", ":"))
