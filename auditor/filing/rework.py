"""Works an exhibit's exposures out again with the filing's values."""

from dataclasses import dataclass, field

from auditor.engine import physics
from auditor.engine.calculator import Source, calculate
from auditor.engine.rules import EXEMPTIONS, LIMITS
from auditor.engine.rules.exemptions import PORTABLE_CM, SAR_MAX_MHZ
from auditor.filing import citing
from auditor.filing.basis import Row
from auditor.filing.case import Case
from auditor.filing.judgements import Judgement
from auditor.filing.outcome import Reworked
from auditor.models import Exposure

# KDB 447498 takes no distance below 5 mm.
_CLOSEST_CM = 0.5


@dataclass
class _Change:
    power_db: float = 0
    gain_db: float = 0
    distance_cm: float | None = None
    judgements: list[Judgement] = field(default_factory=list)

    @property
    def words(self) -> str:
        parts = (
            f"power {self.power_db:+.2f} dB" if self.power_db else "",
            f"gain {self.gain_db:+.2f} dB" if self.gain_db else "",
            f"distance {self.distance_cm:g} cm" if self.distance_cm else "",
        )
        return ", ".join(filter(None, parts))


class Rework:
    """`outcomes` says of each difference whether the exposure then fails; None where that cannot be told."""

    def __init__(self, case: Case, differences: list[Judgement]) -> None:
        self._case = case
        self.reworked: list[Reworked] = []
        self.obstacles: list[str] = []
        self.outcomes: dict[int, bool | None] = {id(found): False for found in differences}
        self._rises: dict[tuple[str, int | None], tuple[float, _Change]] = {}
        for row, change in _changes(differences).items():
            self._rework_row(row, change)
        self._rework_sums()
        missing = [found for found in differences if found.is_missing]
        for found in missing:
            self._add_radio(found)

    def _settle(self, judgements: list[Judgement], fails: bool | None, obstacle: str | None = None) -> None:
        for found in judgements:
            before = self.outcomes[id(found)]
            self.outcomes[id(found)] = True if before or fails else None if None in (before, fails) else False
        if obstacle:
            self.obstacles.append(obstacle)

    def _rework_row(self, row: Row, change: _Change) -> None:
        exposures = [exposure for exposure in row.exposures if exposure.decisive]
        factors = [_factor(exposure, row, change) for exposure in exposures]
        known = [(e.ratio * factor, e) for e, factor in zip(exposures, factors, strict=True) if factor is not None]
        if not known:
            sar = "measured SAR is not recomputed" if row.index is None else "an exposure could not be worked out again"
            self._settle(change.judgements, None, sar)
            return
        ratio, exposure = max(known, key=lambda pair: pair[0])
        against = "threshold" if exposure.quantity in ("power", "sar_index") else "limit"
        self._add(row.file, row.name, change.words, against, exposure.ratio, ratio)
        self._rises[row.file, row.index] = (ratio - exposure.ratio, change)
        if ratio > 1:
            self._settle(change.judgements, exposure.complies)
        elif obstacle := _other_method(exposure, row, change):
            self._settle([found for found in change.judgements if found.claim.fact.kind == "distance"], None, obstacle)

    def _rework_sums(self) -> None:
        for report in (exhibit.report for exhibit in self._case.exhibits if exhibit.report):
            for total in report.sums:
                rises = [
                    self._rises[key] for index in total.transmitters if (key := (report.file, index)) in self._rises
                ]
                if rises:
                    ratio = total.ratio + sum(rise for rise, _ in rises)
                    words = "; ".join(dict.fromkeys(change.words for _, change in rises))
                    self._add(report.file, total.name, words, "sum", total.ratio, ratio)
                    self._settle(
                        [found for _, change in rises for found in change.judgements], total.ratio <= 1 < ratio
                    )

    def _add_radio(self, found: Judgement) -> None:
        """Alone, at the exhibit's distance and by its kind of rule."""
        claim, title = found.claim, found.claim.emitter.title or "a radio"
        gains = [other.value for other in self._case.kin(claim.emitter) if other.fact.kind == "gain"]
        model = next(((row, e) for row in self._case.rows for e in row.exposures if e.decisive), None)
        is_radiated = claim.fact.measure in ("eirp", "erp", "field")
        if claim.fact.kind != "power" or not (is_radiated or gains) or not claim.emitter.spans or model is None:
            self._settle([found], None, f"the exposure from {title} cannot be worked out from the filing")
            return
        row, exposure = model
        gain = max(gains, default=0)
        eirp = claim.value + (
            {"erp": physics.to_db(physics.DIPOLE_GAIN)}.get(claim.fact.measure or "", 0) if is_radiated else gain
        )
        told = [
            j.claim.value for j in self._case.judgements if j.claim.fact.kind == "distance" and j.status == "differs"
        ]
        distance = min([*told, (row.distance.value if row.distance else None) or PORTABLE_CM])
        source = Source(
            claim.emitter.spans[0][0], physics.from_db(eirp - gain), gain, distance, tier=exposure.tier or "general"
        )
        ratio = _ratio_alone(source, exposure, self._case.regulators)
        if ratio is None:
            self._settle([found], None, f"the exhibit's rule does not cover {title}")
            return
        against = "threshold" if exposure.quantity in ("power", "sar_index") else "limit"
        self._add(row.file, title, f"added, with {citing.value(claim.fact)} at {distance:g} cm", against, None, ratio)
        highest = max((e.report.highest.ratio for e in self._case.exhibits if e.report and e.report.highest), default=0)
        if ratio <= 1 < ratio + highest and highest <= 1:
            self._settle([found], None, f"it depends on whether {title} transmits together with the others")
        else:
            self._settle([found], ratio > 1)

    def _add(self, file: str, name: str, changes: str, against: str, before: float | None, ratio: float) -> None:
        values = {"file": file, "name": name, "changes": changes or "no input changes", "against": against}
        self.reworked.append(Reworked.model_construct(None, **values, exhibit_ratio=before, ratio=ratio))


def _changes(differences: list[Judgement]) -> dict[Row, _Change]:
    changes: dict[Row, _Change] = {}
    for found in differences:
        for row in found.rows:
            change = changes.setdefault(row, _Change())
            change.judgements.append(found)
            if found.claim.fact.kind == "power":
                change.power_db = max(change.power_db, found.gap)
            elif found.claim.fact.kind == "gain":
                change.gain_db = max(change.gain_db, found.gap)
            else:
                change.distance_cm = min(change.distance_cm or found.claim.value, found.claim.value)
    return changes


def _frequency(row: Row) -> float | None:
    return row.emitter.spans[0][0] if row.emitter.spans else None


def _factor(exposure: Exposure, row: Row, change: _Change) -> float | None:
    """By how much the ratio rises."""
    rule = EXEMPTIONS.get(exposure.rule or "")
    power, gain = physics.from_db(change.power_db), physics.from_db(change.gain_db)
    if rule and rule.compares.startswith("greater") and row.gain:
        # The gain counts only where it lifts the radiated power above the conducted.
        before = physics.from_db(row.gain.value or 0) / (physics.DIPOLE_GAIN if rule.compares == "greater-erp" else 1)
        gain = max(1, before * gain) / max(1, before)
    elif rule and rule.compares == "conducted":
        gain = 1
    old, new = row.distance.value if row.distance else None, change.distance_cm
    if not (old and new):
        return power * gain
    if exposure.quantity == "sar_index":
        return power * gain * max(old, _CLOSEST_CM) / max(new, _CLOSEST_CM)
    if exposure.quantity != "power":
        return power * gain * (old / new) ** 2
    was, now = (rule.thresholds(_frequency(row), cm) if rule else () for cm in (old, new))
    return power * gain * was[0].value / now[0].value if was and now and now[0].value > 0 else None


def _other_method(exposure: Exposure, row: Row, change: _Change) -> str | None:
    """Figures that still pass settle nothing at a distance for which their method is not meant."""
    if change.distance_cm is None:
        return None
    if rule := EXEMPTIONS.get(exposure.rule or ""):
        return (rule.out_of_range(None, change.distance_cm) or "").rstrip(".") or None
    table = LIMITS.get(exposure.rule or "")
    is_portable = change.distance_cm < PORTABLE_CM and (_frequency(row) or 0) <= SAR_MAX_MHZ
    if is_portable and (table is None or table.regulator in ("fcc", "ised")):
        return "within 20 cm, SAR or an exemption from it decides, not power density"
    return None


def _ratio_alone(source: Source, like: Exposure, regulators: tuple[str, ...]) -> float | None:
    worked = calculate(source)
    if rule := EXEMPTIONS.get(like.rule or ""):
        thresholds = rule.thresholds(source.frequency_mhz, source.distance_cm)
        if not thresholds or rule.out_of_range(source.frequency_mhz, source.distance_cm):
            return None
        return rule.compared_power(worked.conducted_mw, worked.eirp_mw, worked.erp_mw) / thresholds[0].value
    wanted = [LIMITS[like.rule].regulator] if like.rule in LIMITS and like.rule else regulators
    return max((limit.ratio for limit in worked.limits if limit.regulator in wanted), default=None)
