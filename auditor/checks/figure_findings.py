"""A finding for each figure that differs, with its slip and what it carries into."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, Literal

from auditor.checks import describe, printed
from auditor.checks.comparisons import Comparison
from auditor.checks.paperwork import catalogued
from auditor.checks.recompute import Outcome, Recomputation
from auditor.checks.terms import leaves
from auditor.checks.transmitters import Transmitters
from auditor.checks.witnesses import Witnesses, held_back
from auditor.models import Carried, Finding, trusted
from extractors.figures import Figure, Role

# Under this, a difference is beyond rounding but of no consequence.
_SMALL = 0.02
_ALLOWANCES = frozenset({Role.LIMIT, Role.THRESHOLD, Role.MARGIN, Role.MAX_GAIN})
_UNCONFIRMED = "The rule's figure is unconfirmed here: check it against the standard."
_CHOSEN = "The report states several values for an input, and none of them gives this figure."


def finding(code: str, message: str, **details: Any) -> Finding:
    entry = catalogued(code)
    details.setdefault("severity", entry.severity)
    return trusted(Finding)(code=code, cause=entry.cause, message=message, **details)


def figure_findings(
    recomputation: Recomputation, transmitters: Transmitters, comparisons: list[Comparison], witnesses: Witnesses
) -> Iterator[Finding]:
    carried: dict[Figure, list[Carried]] = defaultdict(list)
    figures = [f for f in recomputation.scope.figures if recomputation.outcome(f).wrong and f.role in describe.KINDS]
    for figure in figures:
        outcome = recomputation.outcome(figure)
        value = describe.in_unit_of(figure, outcome.value)
        if outcome.state == "inherited" and value is not None:
            for culprit in outcome.culprits:
                carried[culprit].append(
                    trusted(Carried)(
                        kind=describe.KINDS[figure.role][0], declared=describe.declared(figure), recomputed=value
                    )
                )
    flipped = {f for c in comparisons if c.complies != c.complies_as_printed for f in c.culprits}
    for figure in figures:
        outcome = recomputation.outcome(figure)
        if outcome.state == "differs":
            changes = figure in flipped if comparisons else None
            made = held_back(_finding(recomputation, figure, outcome, changes), witnesses.against_difference(figure))
            update = {"transmitter": transmitters.index(figure), "carries_into": tuple(dict.fromkeys(carried[figure]))}
            yield made.model_copy(update=update)


def _finding(recomputation: Recomputation, figure: Figure, outcome: Outcome, verdict_changes: bool | None) -> Finding:
    way = outcome.way
    assert way is not None
    code, explanation = _diagnosis(figure, outcome, bool(verdict_changes))
    severity = catalogued(code).severity
    for doubtful, caution in ((not way.confirmed, _UNCONFIRMED), (outcome.ambiguous and not outcome.slip, _CHOSEN)):
        if doubtful and severity != "note":
            severity, explanation = "warning", f"{explanation} {caution}"
    label, working = describe.name(figure), describe.working(recomputation, way, figure)
    expected = describe.value_like(figure, outcome.value)
    return finding(
        code,
        f"{label} is printed as {describe.as_text(figure)} but should be {expected} ({working}). {explanation}",
        severity=severity,
        declared=describe.declared(figure),
        label=label,
        expected=describe.in_unit_of(figure, outcome.value),
        working=working,
        explanation=explanation,
        clause=way.clause,
        inputs=describe.inputs_of(way),
        effect=_effect(figure, outcome),
        verdict_changes=verdict_changes,
    )


def _diagnosis(figure: Figure, outcome: Outcome, verdict_changes: bool) -> tuple[str, str]:
    assert outcome.way is not None
    if outcome.slip:
        return outcome.slip.code, outcome.slip.explanation
    if abs(printed.value_of(figure) - outcome.value) < _SMALL * abs(outcome.value) and not verdict_changes:
        return "small-difference", "The difference is beyond rounding, but small."
    if outcome.way.restates:
        original = next(leaves(outcome.way.term)).figure
        where = f" on page {original.place.page}" if original.place.page else ""
        return "two-values", f"The report gives {describe.as_text(original)}{where} for the same quantity."
    if figure.role in (Role.LIMIT, Role.THRESHOLD) and not outcome.way.written:
        return "limit-value", "No other band, tier, regulator or edition gives the printed figure."
    return "arithmetic", "No known slip reproduces the printed figure."


def _effect(figure: Figure, outcome: Outcome) -> Literal["understated", "overstated"] | None:
    if figure.role is Role.NEAR_FIELD:
        return None
    too_high = printed.value_of(figure) > outcome.value
    return "understated" if too_high == (figure.role in _ALLOWANCES) else "overstated"
