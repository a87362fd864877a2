"""What a report says about itself: its regulators, editions and exposure tier."""

import datetime
from collections.abc import Collection, Mapping

from auditor.checks import printed
from auditor.engine.rules import EXEMPTIONS, LIMITS, Exemption, LimitTable, accepted_on
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.frozen import cached_property, frozen
from extractors.linking.scope import Scope
from extractors.metadata.passages import Passages
from extractors.metadata.statements import Statements

_CITED_BY = {
    "fcc": ("fcc", "kdb", "oet"),
    "ised": ("rss", "ised"),
    "eu": ("en6", "icnirp", "eu-"),
    "au": ("asnzs", "arpansa"),
    "jp": ("japan",),
}
_COILS_BELOW_MHZ = 30
_ISSUES = ("rss102-6", "rss102-5", "rss102-4")


@frozen(slots=False)
class Setting:
    cited: Collection[str]
    says: Statements
    date: datetime.date | None
    assumed: Mapping[str, str]
    passages: Passages

    @cached_property
    def stated_regulators(self) -> list[str]:
        cited = [name for name, starts in _CITED_BY.items() if any(rule.startswith(starts) for rule in self.cited)]
        return cited or self.says.regulators

    @cached_property
    def regulators(self) -> list[str]:
        """Those that the report answers to; empty if it does not say."""
        return self.stated_regulators or ([self.assumed["regulator"]] if "regulator" in self.assumed else [])

    @cached_property
    def tiers(self) -> list[str]:
        """Those that a figure without a tier of its own may be worked out for."""
        if "tier" in self.assumed and len(self.says.tiers) != 1:
            return [self.assumed["tier"]]
        if self.says.tiers == ["occupational"]:
            return ["occupational", "general"]
        return ["general", "occupational"] if self.says.occupational_use else ["general"]

    @cached_property
    def issues(self) -> list[str]:
        """The issues of RSS-102 that the report cites, or else those of its date."""
        cited = [issue for issue in _ISSUES if issue in self.cited]
        return cited or [issue for issue in _ISSUES if self.date is None or accepted_on(LIMITS[issue], self.date)]

    def tables(self, regulator: str) -> list[LimitTable]:
        if regulator == "ised":
            return [LIMITS[issue] for issue in self.issues]
        tables = [table for table in LIMITS.values() if table.regulator == regulator]
        named = [table for table in tables if table.id.removesuffix("-local") in self.cited]
        if regulator == "eu":
            return named or [LIMITS["icnirp-1998"]]
        return named or (tables + [LIMITS["icnirp-1998"]] * (regulator == "au"))

    def exemptions(self, regulator: str) -> list[Exemption]:
        if regulator == "ised":
            ids = [f"{issue}-{kind}" for issue in self.issues for kind in ("eirp", "sar")]
            return [EXEMPTIONS[rule] for rule in (*ids, "ised-1mw")]
        regulator = "eu" if regulator == "au" else regulator
        rules = [rule for rule in EXEMPTIONS.values() if rule.regulator == regulator and rule.id != "fcc-mobile"]
        return [EXEMPTIONS["fcc-mobile"], *rules] if regulator == "fcc" and self._rests_on_2_1091() else rules

    def _rests_on_2_1091(self) -> bool:
        """Its exclusion has the figure of Pth and asks less, so it serves only a report that turns to it."""
        others = {"fcc-1.1307", "fcc-pth", "fcc-erp", "kdb-447498", "kdb-d01", "kdb-d04"}.intersection(self.cited)
        in_force = self.date is None or accepted_on(EXEMPTIONS["fcc-mobile"], self.date)
        return in_force and ("fcc-mobile" in self.cited or ("fcc-2.1091" in self.cited and not others))

    def names(self, rule: Exemption) -> bool:
        """Whether the report cites an exemption, or the document that holds it."""
        if rule.id.startswith("rss102"):
            kinds = [kind for kind in ("rss102-sar", "rss102-eirp") if kind in self.cited]
            return "ised" in self.regulators and (not kinds or f"rss102-{rule.id.rpartition('-')[2]}" in kinds)
        if rule.id == "kdb-d01":
            return "kdb-d01" in self.cited or ("kdb-447498" in self.cited and "fcc-pth" not in self.cited)
        routes_named = any(route in self.cited for route in ("fcc-pth", "fcc-erp"))
        if rule.id in ("fcc-pth", "fcc-erp") and not routes_named:
            return "kdb-d04" in self.cited or ("fcc-1.1307" in self.cited and not self.names(EXEMPTIONS["kdb-d01"]))
        return rule.id in self.cited


def is_probed(setting: Setting, scope: Scope, figure: Figure) -> bool:
    """Whether a field was measured with a probe, so that there is nothing to work it out from."""
    if figure.role is not Role.FIELD or scope.own(figure, *POWERS):
        return False
    if not scope.all(*POWERS):
        return Tag.MEASURED in figure.tags or setting.says.charger or setting.says.probed
    # A charger states the power of its coil, from which no field follows.
    frequencies = scope.find(figure, Role.FREQUENCY)
    return setting.says.charger and all(
        printed.value_of(source.figure) < _COILS_BELOW_MHZ for source in frequencies[:1]
    )
