"""The lab's spreadsheet: works each figure out, rounds it, and carries any slip forward."""

import math
from dataclasses import dataclass

from tests.generator import rules
from tests.generator.evaluation import DENSITY_METHODS, ERP_METHODS

KINDS = {
    "max_power": "power", "linear_power": "power", "average_power": "power", "numeric_gain": "gain",
    "eirp_dbm": "eirp", "eirp": "eirp", "average_eirp": "eirp", "erp_dbm": "erp", "erp": "erp", "average_erp": "erp",
    "density": "density", "field": "field", "sar_index": "sar_index", "limit": "limit",
    "ratio": "ratio", "margin": "margin", "safe_distance": "distance", "sum": "sum",
}  # fmt: skip
# The sheet works in mW, cm, MHz and mW/cm².
SCALE = {"W": 1e-3, "m": 1e-2, "mm": 10, "GHz": 1e-3, "W/m²": 10, "%": 100}
DECIBELS = ("dB", "dBm")


@dataclass(frozen=True)
class Rounding:
    digits: int
    """Significant digits of a column's smallest figure."""
    carried: bool
    scientific: bool = False

    @classmethod
    def random(cls, rng):
        digits = rng.choice((1, 2, 2, 3, 3, 3, 4, 4, 5))
        return cls(digits, carried=digits > 1 and rng.random() < 0.4, scientific=rng.random() < 0.15)


@dataclass(frozen=True)
class Slip:
    code: str
    rows: tuple[int, ...]
    key: str | None = None
    """With `value`, a figure that is typed over."""
    value: float | None = None


@dataclass(frozen=True)
class Figure:
    key: str
    text: str
    unit: str

    @property
    def value(self):
        return float(self.text)

    @property
    def last_digit(self):
        mantissa, _, exponent = self.text.partition("E")
        return 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))


@dataclass(frozen=True)
class Row:
    figures: dict[str, Figure]
    values: dict[str, float]
    """Every step, printed or not, in the sheet's own units."""


class Sheet:
    def __init__(self, evaluation, rounding):
        self.evaluation = evaluation
        self.carried = False
        self.formats = dict.fromkeys(evaluation.units, ".12g")
        exact = self.rows()
        self.formats = {key: _format(key, [row.figures[key] for row in exact], rounding) for key in exact[0].figures}
        self.carried = rounding.carried

    def rows(self, slip=None):
        return [
            self.row(transmitter, slip if slip and index in slip.rows else None)
            for index, transmitter in enumerate(self.evaluation.transmitters)
        ]

    def total(self, rows):
        unit = self.evaluation.units["ratio"]
        value = sum(row.values["ratio"] for row in rows) * SCALE.get(unit, 1)
        return Figure("sum", format(value, self.formats["ratio"]), unit)

    def row(self, transmitter, slip=None):
        row = Row({}, {})

        def put(key, value):
            if slip and slip.key == key:
                value = slip.value
            if key in self.evaluation.units:
                unit = self.evaluation.units[key]
                scale = SCALE.get(unit, 1)
                row.figures[key] = Figure(key, format(value * scale, "z" + self.formats[key]), unit)
                if self.carried:
                    value = row.figures[key].value / scale
            row.values[key] = value
            return value

        code = slip.code if slip and slip.key is None else None
        conducted, radiated = _powers(self.evaluation, transmitter, code, put)
        _results(self.evaluation, transmitter, code, put, conducted, radiated)
        return row


def _format(key, figures, rounding):
    if figures[0].unit in DECIBELS:
        return ".1f" if rounding.digits < 3 else ".2f"
    is_result = key in ("density", "ratio", "sar_index")
    digits = rounding.digits if is_result else max(rounding.digits, 2)
    smallest = min(figure.value for figure in figures)
    if rounding.scientific and is_result and smallest < 0.01:
        return f".{max(digits - 1, 1)}E"
    return f".{max(digits - 1 - math.floor(math.log10(smallest)), 0)}f"


def _powers(evaluation, transmitter, code, put):
    """The time-averaged conducted power, and the ERP or EIRP, in mW."""

    def milliwatts(dbm, slipped):
        return dbm if slipped and code == "dbm-as-mw" else rules.linear(dbm)

    duty = transmitter.duty ** (2 if code == "duty-twice" else 1)
    dbm = put("max_power", transmitter.dbm + (0 if code == "tune-up-omitted" else transmitter.tolerance_db))
    by_decibels = evaluation.adds_decibels and evaluation.method != "d01"
    peak = put("linear_power", milliwatts(dbm, not by_decibels))
    conducted = put("average_power", peak * duty)
    gain = put("numeric_gain", transmitter.dbi if code == "gain-as-numeric" else rules.linear(transmitter.dbi))
    lost_db = transmitter.loss_db + (rules.DIPOLE_DB if code == "erp-for-eirp" else 0)
    as_erp = evaluation.method in ERP_METHODS
    if by_decibels:
        dbi = 10 * math.log10(gain) if code == "gain-as-numeric" else transmitter.dbi
        radiated_dbm = put("eirp_dbm", dbm + dbi - lost_db)
        if as_erp:
            radiated_dbm = put("erp_dbm", radiated_dbm - rules.DIPOLE_DB)
        radiated = milliwatts(radiated_dbm, True)
    else:
        radiated = peak * gain / rules.linear(lost_db) / (1.64 if as_erp else 1)
    key = ("average_" if "duty" in evaluation.units else "") + ("erp" if as_erp else "eirp")
    return conducted, put(key, radiated * duty)


def _results(evaluation, transmitter, code, put, conducted, radiated):
    method, cm = evaluation.method, evaluation.cm
    if method in DENSITY_METHODS:
        in_metres = evaluation.units["density"] == "W/m²"
        exposure = radiated / (4 * math.pi * cm**2)
        if code == "distance-not-squared":
            exposure *= cm / 100 if in_metres else cm
        if code == "unit-density":
            exposure *= 0.1 if in_metres else 10
        exposure = put("density", exposure)
    elif method == "eu":
        exposure = put("field", math.sqrt(30 * radiated / 1000) / (cm / 100))
    elif method == "d01":
        exposure = put("sar_index", conducted / (10 * cm) * math.sqrt(transmitter.mhz / 1000))
    else:
        exposure = max(conducted, radiated) if method == "pth" else radiated
    limit = put("limit", rules.limit(method, transmitter.mhz, cm))
    share = (exposure / limit) ** (2 if method == "eu" else 1)
    put("ratio", share)
    put("margin", -10 * math.log10(share))
    put(
        "safe_distance",
        math.sqrt(radiated / (4 * math.pi * limit)) if "density" in evaluation.units else cm * share**0.5,
    )
