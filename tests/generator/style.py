"""A lab's house style: the form of its file, the shape of its tables, and how it writes labels and numbers."""

from dataclasses import dataclass

from tests.generator import wording
from tests.generator.sheet import KINDS, SCALE

FORMS = ("tab", "pipe", "spaces", "spaces", "docx", "docx", "pdf-ruled", "pdf-half-ruled", "pdf-borderless")
STRUCTURES = ("rows", "rows", "rows", "transposed", "list", "worked", "split")
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Quantities that a lab prints twice, in two units, under one name.
SAME_QUANTITY = {"numeric_gain": "gain", "eirp_dbm": "eirp", "erp_dbm": "erp"}


@dataclass(frozen=True)
class Style:
    form: str = "pipe"
    structure: str = "rows"
    units_in: str = "header"
    distance_in: str = "column"
    order: str = "usual"
    banner: bool = False
    decimal_comma: bool = False
    times_ten: bool = False
    plus_minus: bool = False

    @classmethod
    def random(cls, rng):
        return cls(
            form=rng.choice(FORMS),
            structure=rng.choice(STRUCTURES),
            units_in=rng.choice(("header", "header", "own-row", "cell")),
            distance_in=rng.choice(("column", "column", "heading", "note")),
            order=rng.choice(("usual", "varied", "varied", "shuffled")),
            banner=rng.random() < 0.25,
            decimal_comma=rng.random() < 0.15,
            times_ten=rng.random() < 0.4,
            plus_minus=rng.random() < 0.5,
        )


class Voice:
    """One report's choice among the wordings, kept the same throughout."""

    def __init__(self, rng, evaluation, style):
        self.evaluation, self.style = evaluation, style
        self.joins_tolerance = style.plus_minus and "tolerance" in evaluation.units
        self.labels = {key: rng.choice(labels) for key, labels in wording.LABELS.items()}
        self.labels["limit"] = rng.choice(wording.LIMIT_LABELS[evaluation.method])
        if "tolerance" in evaluation.units:
            self.labels["power"] = self.labels["power_with_tolerance" if self.joins_tolerance else "nominal_power"]
        if evaluation.units.get("ratio") == "%":
            self.labels["ratio"] = self.labels["percent"]
        self.spellings = {unit: rng.choice(spellings) for unit, spellings in wording.UNIT_SPELLINGS.items()}
        self.numeric = rng.choice(wording.NUMERIC)
        self.brackets = rng.choice(("{} ({})", "{} ({})", "{} [{}]", "{}({})"))
        self.gap = rng.choice((" ", " ", ""))
        self.dash = rng.choice(("-", "~", " - ", "–"))
        self.passes = rng.choice(wording.PASSES)

    def quantity(self, key):
        if key == "linear_power":
            return "max_power" if "tolerance" in self.evaluation.units else "power"
        return SAME_QUANTITY.get(key, key)

    def label(self, key):
        return self.labels[self.quantity(key)]

    def unit(self, key):
        unit = self.evaluation.units.get(key, "")
        return self.numeric if key == "numeric_gain" else self.spellings.get(unit, unit)

    def label_with_unit(self, key):
        return self.brackets.format(self.label(key), self.unit(key)) if self.unit(key) else self.label(key)

    def with_unit(self, key, text):
        if key == "numeric_gain":
            return f"{text} ({self.numeric})"
        return f"{text}{self.gap}{self.unit(key)}".strip()

    def number(self, text):
        mantissa, _, exponent = text.partition("E")
        if exponent and self.style.times_ten:
            text = f"{mantissa} × 10{str(int(exponent)).translate(SUPERSCRIPTS)}"
        return text.replace(".", ",") if self.style.decimal_comma else text

    def scaled(self, key, value):
        return self.number(f"{value * SCALE.get(self.evaluation.units[key], 1):g}")

    def cells(self, transmitter, row):
        """Everything printed about one transmitter, without units."""
        units = self.evaluation.units
        cells = {"name": transmitter.name}
        if "band" in units:
            cells["band"] = self.dash.join(self.scaled("band", edge) for edge in transmitter.band)
        inputs = {
            "frequency": transmitter.mhz,
            "power": transmitter.dbm,
            "tolerance": transmitter.tolerance_db,
            "gain": transmitter.dbi,
            "loss": transmitter.loss_db,
            "duty": transmitter.duty,
            "distance": self.evaluation.cm,
        }
        cells |= {key: self.scaled(key, value) for key, value in inputs.items() if key in units}
        if self.joins_tolerance:
            cells["power"] += "±" + cells.pop("tolerance")
        else:
            cells["power"] = self.number(f"{transmitter.dbm:.2f}")
        return cells | {key: self.number(figure.text) for key, figure in row.figures.items()} | {"verdict": self.passes}


def is_result(key):
    return key in KINDS or key == "verdict"
