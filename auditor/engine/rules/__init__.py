"""Every limit table and exemption, by id. Within a regulator the current edition comes first."""

from datetime import date

from auditor.engine.rules import australia, eu, fcc, ised, ised_exemptions, japan, kdb
from auditor.engine.rules.exemptions import Compared, Exemption, Threshold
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
]

LIMITS: dict[str, LimitTable] = {
    table.id: table for table in (*fcc.LIMITS, *ised.LIMITS, *eu.LIMITS, *australia.LIMITS, *japan.LIMITS)
}
EXEMPTIONS: dict[str, Exemption] = {
    rule.id: rule for rule in (*fcc.EXEMPTIONS, *kdb.EXEMPTIONS, *ised_exemptions.EXEMPTIONS, *eu.EXEMPTIONS)
}


def accepted_on(rule: LimitTable | Exemption, day: date) -> bool:
    """A rule carries only confirmed dates, so an unconfirmed one never rules it out."""
    return (rule.since or date.min) <= day <= (rule.until or date.max)
