"""The relations between quantities. A new kind of figure is a new row."""

import operator
from collections.abc import Callable
from dataclasses import dataclass

from auditor.engine import maths, physics
from auditor.engine.rules import kdb


@dataclass(frozen=True, slots=True)
class Relation:
    """`formula` takes the arguments by position; a bare separator joins any number of them."""

    function: Callable[..., float]
    formula: str
    in_decibels: str | None = None  # the same, where the result is printed in dB
    increasing: bool = False
    clause: str | None = None
    filled_in: bool = False  # the formula already holds its numbers

    def written(self, arguments: list[str], decibels: bool = False) -> str:
        formula = self.in_decibels if decibels and self.in_decibels else self.formula
        if self.filled_in:
            return formula
        if "{*}" in formula:
            return formula.replace("{*}", ", ".join(arguments))
        return formula.format(*arguments) if "{" in formula else formula.join(arguments)


def constant(value: float, formula: str) -> Relation:
    return Relation(lambda: value, formula, filled_in=True)


_OET = "OET Bulletin 65, far-field prediction"
_D01 = "KDB 447498 D01 v06 4.3.1"
_MIMO = "KDB 662911 D01"

TIMES = Relation(operator.mul, "{0} × {1}", "{0} + {1}")
OVER = Relation(operator.truediv, "{0} / {1}", "{0} − {1}")
SUM = Relation(maths.total, " + ", increasing=True)
DIFFERENCE = Relation(operator.sub, "{0} − {1}")
GREATER = Relation(max, "max({*})", increasing=True)
LESSER = Relation(min, "min({*})", increasing=True)
PLUS_FRACTION = Relation(lambda power, fraction: power * (1 + fraction), "{0} × (1 + {1})")
TO_ERP = Relation(physics.erp_from_eirp, "{0} / 1.64", "{0} − 2.15 dB")
TO_EIRP = Relation(lambda erp: erp * physics.DIPOLE_GAIN, "{0} × 1.64", "{0} + 2.15 dB")
EIRP_FROM_FIELD = Relation(physics.eirp_from_field, "({0} × {1})² / 30")
FIELD_WITH_TOLERANCE = Relation(lambda field, ratio: field * maths.sqrt(ratio), "{0} × √{1}", "{0} + {1}")
CORRELATED_GAIN = Relation(physics.correlated_gain, "correlated({*})", increasing=True, clause=_MIMO)
UNCORRELATED_GAIN = Relation(physics.uncorrelated_gain, "mean({*})", increasing=True, clause=_MIMO)
ARRAY_GAIN = Relation(operator.mul, "{0} × {1}", "{0} + {1}", clause=_MIMO)

DENSITY = Relation(physics.density, "{0} / (4π × ({1})²)", clause=_OET)
GROUND_REFLECTION = Relation(lambda s: s * physics.GROUND_REFLECTION, "2.56 × {0}", clause=_OET)
FULL_REFLECTION = Relation(lambda s: s * physics.FULL_REFLECTION, "4 × {0}", clause=_OET)
E_FIELD = Relation(physics.e_field, "√(30 × {0}) / {1}")
H_FROM_E = Relation(lambda e: e / physics.IMPEDANCE, "{0} / 377 Ω")
DENSITY_FROM_E = Relation(physics.density_from_e, "({0})² / 377 Ω")

SAR_INDEX = Relation(kdb.sar_index, "({0} / {1}) × √({2} in GHz)", clause=_D01)
SAR_INDEX_BY_RULE = Relation(kdb.sar_index_by_rule, "({0} / {1}) × √({2} in GHz), each rounded", clause=_D01)
SAR_INDEX_WHOLE_MW = Relation(
    lambda power, distance, f: kdb.sar_index(maths.floor(power + 0.5), distance, f),
    "({0} in whole mW / {1}) × √({2} in GHz)",
    clause=_D01,
)
ESTIMATED_SAR = Relation(kdb.estimated_sar, "({0} / {1}) × √({2} in GHz) / 7.5", clause="KDB 447498 D01 v06 4.3.2")
ESTIMATED_LIMB_SAR = Relation(
    lambda power, distance, f: kdb.estimated_sar(power, distance, f, limb=True),
    "({0} / {1}) × √({2} in GHz) / 18.75",
    clause="KDB 447498 D01 v06 4.3.2",
)

RATIO = Relation(operator.truediv, "{0} / {1}")
FIELD_RATIO = Relation(lambda field, limit: (field / limit) ** 2, "({0} / {1})²")
MARGIN = Relation(operator.truediv, "10 log({0} / {1})")
FIELD_MARGIN = Relation(lambda limit, field: (limit / field) ** 2, "20 log({0} / {1})")
HEADROOM = Relation(lambda exposure, limit: 1 - exposure / limit, "1 − {0} / {1}")
SAFE_DISTANCE = Relation(physics.compliance_distance, "√({0} / (4π × {1}))", clause=_OET)
MOBILE_FLOOR = Relation(lambda distance: max(distance, 20), "max({0}, 20 cm)", clause="47 CFR 2.1091(b)")
NEAR_FIELD = Relation(physics.near_field_distance, "c / (2π × {0})")
MAX_GAIN = Relation(physics.max_gain, "{2} × 4π × ({1})² / {0}", clause=_OET)

# Arithmetic as a report writes it out, on the printed numbers.
WRITTEN = {
    "+": SUM,
    "*": Relation(operator.mul, "{0} × {1}"),
    "/": Relation(operator.truediv, "{0} / {1}"),
    "^": Relation(maths.power, "{0}^{1}"),
    "√": Relation(maths.sqrt, "√{0}"),
    "log": Relation(maths.log10, "log {0}"),
    "negate": Relation(operator.neg, "−{0}"),
}
