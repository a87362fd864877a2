"""From a seed to a report whose answers are known."""

import math
import random
from dataclasses import dataclass

from tests.generator import slips
from tests.generator.evaluation import Evaluation, random_evaluation
from tests.generator.files import render
from tests.generator.layout import lay_out
from tests.generator.sheet import Figure, Rounding, Sheet, Slip
from tests.generator.style import Style


@dataclass(frozen=True)
class Case:
    seed: int
    evaluation: Evaluation
    rounding: Rounding
    style: Style
    figures: list[Figure]
    """Every derived figure that is printed."""
    slip: Slip | None
    spoiled: list[Figure]
    """The first figure that the slip makes wrong, in each of its rows."""
    blocks: list

    def write(self, folder):
        suffix, data = render(random.Random(f"file {self.seed}"), self.blocks, self.style.form)
        path = folder / f"seed-{self.seed}{suffix}"
        path.write_bytes(data)
        return path

    def describe(self):
        style = self.style
        flags = {
            "banner": style.banner and style.structure == "rows",
            "comma": style.decimal_comma,
            "carried": self.rounding.carried,
            "scientific": any("E" in figure.text for figure in self.figures),
        }
        return " ".join(
            [
                f"{self.evaluation.method}*{len(self.evaluation.transmitters)} {style.form} {style.structure}",
                f"units={style.units_in} distance={style.distance_in} order={style.order}",
                *(name for name, on in flags.items() if on),
                f"slip={self.slip.code if self.slip else 'none'}",
            ]
        )


def seed_with(code, number):
    """The numbered seed among those that plant that slip, or none."""
    return 2 * number if code is None else 2 * (number * len(slips.CODES) + slips.CODES.index(code)) + 1


def generate(seed, *, rounding=None, style=None):
    """Even seeds are correct; odd seeds take each slip in turn."""
    code = slips.CODES[seed // 2 % len(slips.CODES)] if seed % 2 else None
    rng = random.Random(seed)
    while True:
        evaluation = random_evaluation(rng)
        chosen = rounding or Rounding.random(rng)
        sheet = Sheet(evaluation, chosen)
        if not _passes(evaluation, sheet.rows()):
            continue
        planted = slips.plant(rng, sheet, code) if code else (None, [])
        if planted and _passes(evaluation, rows := sheet.rows(planted[0])):
            break
    total = sheet.total(rows) if evaluation.summed else None
    figures = [figure for row in rows for figure in row.figures.values()] + [total] * evaluation.summed
    style = style or Style.random(rng)
    return Case(seed, evaluation, chosen, style, figures, *planted, lay_out(rng, evaluation, rows, total, style))


def _passes(evaluation, rows):
    """Passes with room to spare, so that no rounding changes the verdict."""
    if evaluation.method == "d01":
        # The rule rounds the power to a whole mW before it compares.
        return all(
            row.values["ratio"] * math.ceil(row.values["average_power"]) / row.values["average_power"] < 0.9
            for row in rows
        )
    return (sum if evaluation.summed else max)(row.values["ratio"] for row in rows) < 0.9
