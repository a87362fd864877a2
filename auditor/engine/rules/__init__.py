"""Every limit table and exemption, by id. Within a regulator the current edition comes first."""

from datetime import date

from auditor.engine.rules import australia, eu, fcc, ised, ised_exemptions, japan, kdb
from auditor.engine.rules.exemptions import PORTABLE_CM, SAR_MAX_MHZ, Compared, Exemption, Threshold
from auditor.engine.rules.limits import REGULATOR_NAMES, Band, LimitTable, Quantity, Regulator, Tier

__all__ = [
    "EXEMPTIONS",
    "LIMITS",
    "REGULATOR_NAMES",
    "Band",
    "Compared",
    "Exemption",
    "LimitTable",
    "Quantity",
    "Regulator",
    "Threshold",
    "Tier",
    "accepted_on",
    "judged_by_sar",
]

# Up to here the tables have field levels against nerve stimulation, which hold at any distance.
_SAR_TAKES_OVER_MHZ = 10

LIMITS: dict[str, LimitTable] = {
    table.id: table for table in (*fcc.LIMITS, *ised.LIMITS, *eu.LIMITS, *australia.LIMITS, *japan.LIMITS)
}
EXEMPTIONS: dict[str, Exemption] = {
    rule.id: rule for rule in (*fcc.EXEMPTIONS, *kdb.EXEMPTIONS, *ised_exemptions.EXEMPTIONS, *eu.EXEMPTIONS)
}


def accepted_on(rule: LimitTable | Exemption, day: date) -> bool:
    """A rule carries only confirmed dates, so an unconfirmed one never rules it out."""
    return (rule.since or date.min) <= day <= (rule.until or date.max)


def judged_by_sar(regulator: str, f_mhz: float, distance_cm: float) -> bool:
    """Whether a device is so close to the body that SAR or an exemption decides, and no table of limits."""
    lowest = fcc.FIELD_LIMITS_TO_MHZ if regulator == "fcc" else _SAR_TAKES_OVER_MHZ
    return distance_cm < PORTABLE_CM and lowest < f_mhz <= SAR_MAX_MHZ
