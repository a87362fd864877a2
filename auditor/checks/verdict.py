"""The verdict, worked out again from the right figures and the right limit."""

from collections.abc import Iterator
from typing import Literal

from auditor.checks import describe, printed
from auditor.checks.comparisons import Comparison
from auditor.checks.figure_findings import finding
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import leaves
from auditor.checks.transmitters import Transmitters
from auditor.checks.witnesses import Witnesses, held_back
from auditor.engine.rules import EXEMPTIONS, LIMITS
from auditor.models import Finding, Verdict, trusted
from extractors.figures import EXPOSURES, Figure, Role, Tag

_WORDS: dict[bool | None, Literal["pass", "fail"] | None] = {True: "pass", False: "fail", None: None}
_SUBJECTS = {
    "density": ("the power density", "mW/cm²"), "e_field": ("the field strength", "V/m"),
    "h_field": ("the field strength", "A/m"), "power": ("the power", "mW"),
    "sar_index": ("the SAR exclusion value", None), "sum": ("the sum of ratios", None),
}  # fmt: skip


def unit_of(comparison: Comparison) -> str | None:
    return _SUBJECTS[comparison.quantity][1]


class Judgement:
    def __init__(self, recomputation: Recomputation, comparisons: list[Comparison], witnesses: Witnesses) -> None:
        self._recomputation = recomputation
        self._scope = recomputation.scope
        self._comparisons = comparisons
        self._witnesses = witnesses
        over = [c for c in comparisons if not c.complies and c.certain and not self._has_another_route(c)]
        self._failing = [c for c in over if not self._unsure(c)]
        self._failing_as_read = over

    def _unsure(self, comparison: Comparison) -> list[Figure]:
        culprits = sorted(comparison.culprits, key=self._scope.position)
        return self._witnesses.against_row(comparison.figure, comparison.compared or comparison.figure, *culprits)

    def _has_another_route(self, failed: Comparison) -> bool:
        """Missing an exemption means "evaluate", and a report may go on to do so."""
        if (
            self._scope.record(failed.figure).verdict
            and len(self._scope.record(failed.figure).having(Role.THRESHOLD)) < 2
        ):
            return False
        if failed.quantity in ("power", "sar_index"):
            regulator = regulator_of(failed)
            others = (c for c in self._comparisons if c.rule != failed.rule and c.quantity != "sum")
            return not failed.complies_as_printed and any(
                c.complies and regulator_of(c) in (regulator, None) for c in others
            )
        # Over the limit at 20 cm, a report asks for a greater distance.
        return not failed.complies_as_printed and failed.quantity != "sum" and bool(self._scope.all(Role.SAFE_DISTANCE))

    def is_decisive(self, comparison: Comparison) -> bool:
        return comparison.complies or not self._has_another_route(comparison)

    def _is_all_checked(self) -> bool:
        """A pass needs every exposure, and every limit behind one, to have been worked out again."""
        outcome = self._recomputation.outcome
        behind = {leaf.figure for c in self._comparisons for way in c.ways for leaf in leaves(way.term)}
        if any(outcome(f).state == "unchecked" for f in (*behind, *self._scope.all(*EXPOSURES, Role.SUM))):
            return False
        # A row is held against its limit by any of its figures, and by those that repeat them.
        held = {self._scope.record(c.figure) for c in self._comparisons}
        columns = {
            (record.table, c.figure.column) for c in self._comparisons if (record := self._scope.record(c.figure))
        }
        return all(
            (record := self._scope.record(f)) in held
            or record.table is None
            or (record.table, f.column) not in columns
            or Tag.TOTAL in f.tags
            or ((way := outcome(f).way) is not None and way.restates)
            for f in self._scope.all(Role.DENSITY, Role.FIELD)
        )

    def _claims_pass(self, comparison: Comparison) -> bool:
        in_row, overall = self._scope.record(comparison.figure).verdict, self._recomputation.setting.says.passes
        if in_row is not None:
            return in_row
        return overall if overall is not None else comparison.complies_as_printed

    def verdict(self) -> Verdict:
        in_rows = [row.verdict for row in self._scope.records if row.verdict is not None]
        says = self._recomputation.setting.says
        declared = says.concludes if says.concludes is not None else all(in_rows) if in_rows else says.passes
        undecided = not self._comparisons or any(not c.complies and not c.certain for c in self._comparisons)
        undecided = undecided or bool(self._failing_as_read) or not self._is_all_checked()
        return trusted(Verdict)(
            declared=_WORDS[declared], recomputed="fail" if self._failing else None if undecided else "pass"
        )

    def findings(self, transmitters: Transmitters) -> Iterator[Finding]:
        wrongly_passed = [c for c in self._failing or self._failing_as_read if self._claims_pass(c)]
        if wrongly_passed:
            worst = max(wrongly_passed, key=lambda c: c.exposure / c.limit)
            more = len({self._scope.record(c.figure) for c in wrongly_passed}) - 1
            others = f" {more} more {'result is' if more == 1 else 'results are'} over the limit." if more else ""
            yield self._finding(worst, f"The report passes, but {_stated(worst, 'over')}.{others}", transmitters)
        for comparison in self._comparisons:
            row = self._scope.record(comparison.figure)
            alone = (
                sum(self._scope.record(c.figure) is row for c in self._comparisons) == 1
                if row.verdict is False
                else False
            )
            if alone and comparison.complies and comparison.certain and not comparison.complies_as_printed:
                yield self._finding(comparison, f"The report fails, but {_stated(comparison, 'within')}.", transmitters)

    def _finding(self, comparison: Comparison, message: str, transmitters: Transmitters) -> Finding:
        figure = comparison.compared or comparison.figure
        way = self._recomputation.outcome(comparison.figure).way
        rule = LIMITS.get(comparison.rule or "")
        exemption = EXEMPTIONS.get(comparison.rule or "")
        clause = (
            rule.clause(comparison.tier or "general") if rule else exemption.clause if exemption else way and way.clause
        )
        found = finding(
            "verdict-wrong",
            message,
            declared=describe.declared(figure),
            label="Verdict",
            transmitter=transmitters.index(comparison.figure),
            clause=clause,
            inputs=describe.inputs_of(way) if way else (),
            verdict_changes=True,
        )
        return held_back(found, self._unsure(comparison))


def regulator_of(comparison: Comparison) -> str | None:
    rule = LIMITS.get(comparison.rule or "") or EXEMPTIONS.get(comparison.rule or "")
    return rule.regulator if rule else None


def _stated(comparison: Comparison, relation: str) -> str:
    subject, unit = _SUBJECTS[comparison.quantity]
    scale, unit = (10, "W/m²") if comparison.figure.unit == "W/m²" else (1, unit)
    exposure, limit = (
        printed.with_unit(printed.shown(v * scale), unit) for v in (comparison.exposure, comparison.limit)
    )
    noun = "threshold" if comparison.quantity in ("power", "sar_index") else "limit"
    return f"{subject} is {exposure}, {relation} the {noun} of {limit}"
