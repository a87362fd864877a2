"""Whether the method that a report uses is the right one, and is used within its range."""

from collections.abc import Iterator
from typing import Any

from auditor.checks import describe, printed
from auditor.checks.comparisons import Comparison, Comparisons
from auditor.checks.figure_findings import finding
from auditor.checks.recompute import Recomputation
from auditor.checks.sum_ways import SUM_CLAUSE
from auditor.checks.terms import Leaf, Way, leaves
from auditor.checks.transmitters import Transmitters
from auditor.engine.interval import Interval
from auditor.engine.rules import EXEMPTIONS, LIMITS, fcc, judged_by_sar, kdb
from auditor.engine.rules.exemptions import COMPARED_NAMES, PORTABLE_CM
from auditor.models import Finding
from extractors.figures import POWERS, Figure, Role, Tag

# Sums of SAR, and of exclusion values, have limits of their own.
_OTHER_SUM_LIMITS = (1, 1.6, 2, 3, 4, 7.5)
# The former exclusion of mobile devices, as ERP and as EIRP.
_FORMER_WATTS = (1.5, 3, 2.46, 4.92)
_MOST_ROWS = 50
_MATERIAL = 1.05


class Applicability:
    def __init__(self, recomputation: Recomputation, transmitters: Transmitters, comparisons: list[Comparison]) -> None:
        self._recomputation = recomputation
        self._scope = recomputation.scope
        self._setting = recomputation.setting
        self._transmitters = transmitters
        self._comparisons = comparisons

    def findings(self) -> Iterator[Finding]:
        checks = (
            self._portable_density, self._out_of_range, self._occupational, self._lower_power, self._lenient_edge,
            self._tune_up_too_low, self._sum_limit, self._mixed_methods, self._former_exclusion,
        )  # fmt: skip
        for check in checks:
            yield from check()

    def _at(self, figure: Figure, code: str, message: str, **details: Any) -> Finding:
        return finding(
            code, message, declared=describe.declared(figure), transmitter=self._transmitters.index(figure), **details
        )

    def _worked(self, *roles: Role) -> Iterator[tuple[Figure, Way]]:
        for figure in self._scope.all(*roles):
            way = self._recomputation.outcome(figure).way
            if way and not way.restates and Tag.QUOTED not in figure.tags:
                yield figure, way

    def _input(self, figure: Figure, way: Way, role: Role) -> float | None:
        """The input that the way used, or else the only one that is firmly stated."""
        used = next((leaf for leaf in leaves(way.term) if leaf.figure.role is role), None)
        if used is None:
            stated = self._scope.find(figure, role)
            plain = len(stated) == 1 and not stated[0].figure.tags & {Tag.BOUND, Tag.NOMINAL}
            used = Leaf(stated[0]) if plain else None
        return self._recomputation.centre(used) if used and used.source.firm else None

    def _portable_density(self) -> Iterator[Finding]:
        if self._scope.all(Role.SAR_INDEX) or not {"fcc", "ised"} & set(self._setting.regulators or ["fcc"]):
            return
        exempted = any(Tag.QUOTED not in f.tags for f in self._scope.all(Role.THRESHOLD))
        worn = None if exempted else self._setting.says.worn
        for figure, way in self._worked(Role.DENSITY):
            distance = self._input(figure, way, Role.DISTANCE)
            frequencies = [printed.value_of(s.figure) for s in self._scope.find(figure, Role.FREQUENCY)]
            close = distance is not None and distance < PORTABLE_CM * 0.99
            if close and self._is_one_of_several_distances(figure):
                continue
            if distance and (close or worn) and all(judged_by_sar("fcc", f, 0) for f in frequencies):
                said = "" if close else f', but the report says: "{(worn or "")[:200].rstrip(".")}"'
                message = (
                    f"Power density is worked out at {distance:g} cm{said}. Within 20 cm a device is portable, "
                    "and up to 6 GHz it is judged on SAR or an exemption."
                )
                yield self._at(
                    figure, "portable-density", message, clause="47 CFR 2.1093", inputs=describe.inputs_of(way)
                )
                return

    def _is_one_of_several_distances(self, figure: Figure) -> bool:
        """A table may show how one transmitter's density falls off, from close by to beyond 20 cm."""
        rows = [self._scope.record(other) for other in self._scope.column(figure)[:_MOST_ROWS]]
        distances = [printed.value_of(f) for row in rows for f in row.having(Role.DISTANCE)]
        return len({row.name for row in rows}) == 1 and max(distances, default=0) >= PORTABLE_CM

    def _out_of_range(self) -> Iterator[Finding]:
        for figure, way in self._worked(Role.SAR_INDEX, Role.THRESHOLD):
            rule = EXEMPTIONS.get("kdb-d01" if figure.role is Role.SAR_INDEX else way.rule or "")
            if rule is None or (figure.role is Role.THRESHOLD and figure.unit is None):
                continue
            if self._scope.record(figure).verdict is False or (rule.id.endswith("1mw") and not way.firm):
                continue
            frequency, distance = (self._input(figure, way, role) for role in (Role.FREQUENCY, Role.DISTANCE))
            # Under 5 mm the guidance works with 5 mm.
            reason = rule.out_of_range(frequency, distance and max(distance, kdb.FLOOR_MM / 10))
            if not reason and figure.role is Role.SAR_INDEX:
                if distance and distance * 10 > kdb.INDEX_MAX_MM:
                    reason = f"The exclusion value applies up to 50 mm, not at {distance * 10:g} mm."
                elif frequency and frequency < kdb.INDEX_MIN_MHZ:
                    reason = f"The exclusion value applies from 100 MHz, not at {frequency:g} MHz."
            if reason:
                severity = {} if rule.range_confirmed else {"severity": "warning"}
                yield self._at(
                    figure, "exemption-range", reason, clause=rule.clause, inputs=describe.inputs_of(way), **severity
                )

    def _occupational(self) -> Iterator[Finding]:
        tiers = {way.tier: figure for figure, way in reversed(list(self._worked(Role.LIMIT)))}
        if self._setting.says.consumer and set(tiers) == {"occupational"}:
            message = (
                f'Only occupational limits are applied, but the report says: "{self._setting.says.consumer[:200]}"'
            )
            yield self._at(tiers["occupational"], "occupational-consumer", message, clause="47 CFR 1.1310(e)")

    def _lower_power(self) -> Iterator[Finding]:
        for comparison in self._comparisons:
            used, rule = comparison.compared, EXEMPTIONS.get(comparison.rule or "")
            if used is None or rule is None or not comparison.certain:
                continue
            outcome = self._recomputation.outcome(used)
            if (
                comparison.culprits - {comparison.figure}
                or outcome.wrong
                or comparison.exposure <= _MATERIAL * max(outcome.value, outcome.span.high)
            ):
                continue
            if self._greater_is_shown(comparison):
                continue
            message = (
                f"{describe.as_text(used)} is held against the threshold, but the rule takes "
                f"{COMPARED_NAMES[rule.compares]}: {describe.value_like(used, comparison.exposure)}."
            )
            harmless = comparison.complies and not rule.compares.startswith("greater") and rule.compares != "eirp"
            yield self._at(
                used, "lower-power", message, clause=rule.clause, effect="understated",
                severity="note" if harmless else "warning", verdict_changes=not comparison.complies,
            )  # fmt: skip

    def _greater_is_shown(self, comparison: Comparison) -> bool:
        """Where both powers are printed and neither is singled out, the reader can compare the right one."""
        threshold, used = comparison.figure, comparison.compared
        assert used is not None
        if Tag.GREATER in used.tags or Tag.COMPARED in threshold.tags:
            return False
        ratios = [
            f for f in self._scope.around(threshold, 16) if f.role is Role.RATIO and self._divides_by(f, threshold)
        ]
        if ratios:
            return printed.agrees(
                ratios[0], Interval.of(comparison.exposure / printed.value_of(threshold)).widened(0.05)
            )
        others = [source.figure for source in self._recomputation.chain.sources(threshold)]
        others += self._scope.nearby(threshold, *POWERS)[1][:4] if not self._scope.in_table(threshold) else []
        return any(
            other.role in POWERS and printed.as_result(other).widened(0.05).high >= comparison.exposure
            for other in others
        )

    def _divides_by(self, ratio: Figure, threshold: Figure) -> bool:
        way = self._recomputation.outcome(ratio).way
        return way is not None and any(leaf.figure is threshold for leaf in leaves(way.term))

    def _lenient_edge(self) -> Iterator[Finding]:
        for figure, way in self._worked(Role.LIMIT):
            strictest = self._recomputation.strictest(figure) if way.lenient else None
            if strictest is None:
                continue
            exposures = [c.exposure for c in self._comparisons if c.declared_limit == printed.value_of(figure)]
            changes = any(strictest < exposure <= printed.value_of(figure) for exposure in exposures)
            message = (
                f"The limit {describe.as_text(figure)} is not that of the band's strictest frequency, "
                f"{describe.value_like(figure, strictest)}."
            )
            yield self._at(
                figure, "limit-edge", message, severity="error" if changes else "note", verdict_changes=changes,
                clause=LIMITS[way.rule].clause(way.tier) if way.rule and way.tier else None,
            )  # fmt: skip

    def _tune_up_too_low(self) -> Iterator[Finding]:
        chain = self._recomputation.chain
        for record in self._scope.records:
            powers = record.having(Role.POWER) if record.table is not None else []
            tuned = [
                f
                for f in powers
                if "tolerance" in chain.includes(f)
                and "duty" not in chain.includes(f)
                and "loss" not in chain.includes(f)
            ]
            if not tuned or any(self._recomputation.outcome(f).wrong for f in powers):
                continue
            top = max(tuned, key=printed.value_of)
            measured = [f for f in powers[: powers.index(tuned[0])] if not f.tags & {Tag.TARGET, Tag.TUNE_UP}]
            if Tag.AVERAGE in top.tags or any(Tag.AVERAGE in f.tags for f in measured):
                measured = [f for f in measured if Tag.AVERAGE in f.tags]
            for power in measured:
                if printed.as_result(power).low > printed.as_input(top).high * (1 + printed.SLACK):
                    message = (
                        f"The measured power, {describe.as_text(power)}, "
                        f"is above the tune-up maximum of {describe.as_text(top)}."
                    )
                    yield self._at(top, "tune-up-below-measured", message, effect="understated")
                    break

    def _sum_limit(self) -> Iterator[Finding]:
        comparisons = Comparisons(self._recomputation)
        for figure in self._scope.all(Role.SUM_LIMIT):
            total = next(iter(self._scope.own(figure, Role.SUM)), None)
            value = printed.value_of(figure)
            if not (total and figure.unit in (None, "%") and comparisons.adds_ratios(total)):
                continue
            if value in _OTHER_SUM_LIMITS or figure.number == 100 or self._scope.own(figure, Role.DENSITY):
                continue
            message = f"The sum of ratios is held against {describe.as_text(figure)}; its limit is 1."
            yield self._at(
                figure, "sum-limit", message,
                label="Limit of the sum", expected=describe.in_unit_of(figure, 1), clause=SUM_CLAUSE,
                explanation="Each ratio already has its own limit in it, so their sum is held against 1.",
                verdict_changes=(printed.value_of(total) <= value) != (printed.value_of(total) <= 1),
            )  # fmt: skip

    def _mixed_methods(self) -> Iterator[Finding]:
        indexes = [f for f in self._scope.all(Role.SAR_INDEX) if Tag.QUOTED not in f.tags]
        by_rule = {way.rule: figure for figure, way in self._worked(Role.THRESHOLD) if figure.unit}
        old = indexes[0] if indexes else by_rule.get("kdb-d01")
        cited = self._setting.cited
        if old and ("fcc-pth" in by_rule or "fcc-erp" in by_rule):
            message = (
                "The SAR test exclusion of KDB 447498 D01 is used beside the exemptions of D04. A filing keeps to one."
            )
        elif old and "kdb-d04" in cited and "kdb-d01" not in cited:
            message = (
                "The report cites KDB 447498 D04 but uses the SAR test exclusion of D01, which D04 replaces with Pth."
            )
        else:
            return
        yield self._at(old, "methods-mixed", message, clause="KDB 447498 D01 v06; D04 v01")

    def _comparisons_by_rule(self) -> list[Comparison]:
        return [c for c in self._comparisons if c.rule or c.quantity != "power"]

    def _former_figures(self) -> list[Figure]:
        if "fcc-2.1091" not in self._setting.cited or "exclu" not in self._setting.passages.text:
            return []
        return [
            f
            for f in self._scope.all(Role.THRESHOLD, Role.ERP)
            if f.unit == "W" and f.number in _FORMER_WATTS and (f.role is Role.THRESHOLD or "limit" in f.label)
        ]

    def _former_exclusion(self) -> Iterator[Finding]:
        relying = [c for c in self._comparisons if c.rule == "fcc-2.1091c"]
        day = self._setting.date
        if day is None or day < fcc.EXEMPTIONS_IN_FORCE:
            return
        # Where its figure could not be held against a power, the words still tell what the report rests on.
        figures = [c.figure for c in relying] or ([] if self._comparisons_by_rule() else self._former_figures())
        if not figures:
            return
        present, new = EXEMPTIONS["fcc-mobile"], self._setting.says.new_application
        thresholds = {
            comparison: present.thresholds(frequency, None)[0].value
            for comparison in relying
            for source in self._scope.find(comparison.figure, Role.FREQUENCY)[:1]
            if not present.out_of_range(frequency := printed.value_of(source.figure), None)
        }
        worst = max(thresholds, key=lambda c: c.exposure / thresholds[c], default=None)
        message = (
            f"The report relies on the exclusion of mobile devices under 1.5 W or 3 W ERP, which was replaced on "
            f"{fcc.EXEMPTIONS_IN_FORCE}; it is judged as of {day}."
        )
        over = worst.exposure > thresholds[worst] if worst else None
        if worst:
            message += (
                f" The ERP of {printed.shown(worst.exposure)} mW is {'over' if over else 'within'} "
                f"the present threshold of {printed.shown(thresholds[worst])} mW."
            )
        evaluated = any(c.quantity == "density" and c.rule == "fcc-1.1310" for c in self._comparisons)
        in_transition = day < fcc.TRANSITION_ENDS and not new
        if in_transition:
            message += f" Equipment that was already authorized had until {fcc.TRANSITION_ENDS}."
        yield self._at(
            worst.figure if worst else figures[0], "edition-superseded", message,
            clause=present.clause, verdict_changes=over,
            severity="note" if evaluated or (in_transition and new is False) else "warning",
        )  # fmt: skip
