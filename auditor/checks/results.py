"""Assembles the checks, findings and status of one report."""

from collections.abc import Iterator

from auditor.checks import describe, printed
from auditor.checks.applicability import Applicability
from auditor.checks.comparisons import Comparison, Comparisons
from auditor.checks.figure_findings import figure_findings
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import leaves
from auditor.checks.transmitters import Transmitters
from auditor.checks.verdict import Judgement, unit_of
from auditor.checks.whole import whole_findings
from auditor.checks.whole.evaluation import Evaluation
from auditor.checks.whole.worst_case import WorstCase
from auditor.checks.witnesses import OCR_DOUBT, Witnesses
from auditor.engine.rules import EXEMPTIONS, LIMITS
from auditor.models import Check, Exposure, Finding, Ratio, Transmitter, Verdict, trusted
from extractors.figures import Figure, Role, Tag
from extractors.frozen import frozen

_FROM_A_LIMIT = (Role.SAFE_DISTANCE, Role.MAX_GAIN, Role.RATIO, Role.MARGIN)
_STATED_LIMITS, _STRAY = "Limits stated in the text", "Other figures"
_NEEDS: dict[Role, tuple[Role, ...]] = {
    Role.DENSITY: (Role.POWER, Role.GAIN, Role.DISTANCE),
    Role.FIELD: (Role.POWER, Role.GAIN, Role.DISTANCE),
    Role.LIMIT: (Role.FREQUENCY,),
    Role.THRESHOLD: (Role.FREQUENCY, Role.DISTANCE),
    Role.SAR_INDEX: (Role.POWER, Role.DISTANCE, Role.FREQUENCY),
    Role.SAR: (Role.POWER, Role.DISTANCE, Role.FREQUENCY),
    Role.RATIO: (Role.DENSITY, Role.LIMIT),
    Role.SUM: (Role.RATIO,),
    Role.MARGIN: (Role.DENSITY, Role.LIMIT),
    Role.SAFE_DISTANCE: (Role.POWER, Role.GAIN, Role.LIMIT),
    Role.NEAR_FIELD: (Role.FREQUENCY,),
    Role.MAX_GAIN: (Role.POWER, Role.DISTANCE, Role.LIMIT),
}


@frozen()
class Results:
    checks: tuple[Check, ...]
    findings: tuple[Finding, ...]
    transmitters: tuple[Transmitter, ...]
    sums: tuple[Ratio, ...]
    verdict: Verdict
    rules: tuple[str, ...]
    figures: tuple[Figure, ...]  # one for each check
    compares: bool  # an exposure is held against a limit or a threshold
    used: frozenset[Figure]


def results_of(recomputation: Recomputation, has_gaps: bool = False) -> Results:
    """`has_gaps` says that a part of the file could not be read, so that nothing is known to be missing."""
    figures = checked_figures(recomputation)
    transmitters = Transmitters(recomputation, figures)
    comparisons = Comparisons(recomputation).all({f for f in figures if f.role is Role.THRESHOLD})
    witnesses = Witnesses(recomputation)
    judgement = Judgement(recomputation, comparisons, witnesses)
    evaluation = Evaluation(recomputation, transmitters, comparisons, judgement.is_decisive, has_gaps)
    worst = WorstCase(evaluation)
    of_the_whole = [witnesses.weighed(found) for found in (*worst.findings, *whole_findings(evaluation))]
    verdict = judgement.verdict()
    if worst.fails and not any(found.code == OCR_DOUBT for found in of_the_whole):
        verdict = verdict.model_copy(update={"recomputed": "fail"})
    findings = (
        *judgement.findings(transmitters),
        *figure_findings(recomputation, transmitters, comparisons, witnesses),
        *map(witnesses.weighed, Applicability(recomputation, transmitters, comparisons).findings()),
        *of_the_whole,
    )
    ways = [way for figure in figures if (way := recomputation.outcome(figure).way)]
    rules = dict.fromkeys((LIMITS.get(way.rule) or EXEMPTIONS[way.rule]).name for way in ways if way.rule)
    return Results(
        checks=tuple(_check(recomputation, figure, transmitters) for figure in figures),
        findings=findings,
        transmitters=tuple(_transmitters(transmitters, comparisons, judgement)),
        sums=worst.sums,
        verdict=verdict,
        rules=tuple(rules),
        figures=tuple(figures),
        compares=bool(comparisons) or any(f.role in _FROM_A_LIMIT and recomputation.outcome(f).way for f in figures),
        used=frozenset(leaf.figure for way in ways for leaf in leaves(way.term)),
    )


def checked_figures(recomputation: Recomputation) -> list[Figure]:
    return list(_checked(recomputation))


def _checked(recomputation: Recomputation) -> Iterator[Figure]:
    """The figures that get a check. Of a rule's quoted wording, only what the evaluation relies on does."""
    scope = recomputation.scope
    candidates = [
        f for f in scope.figures
        if f.role in describe.KINDS and Tag.OPERAND not in f.tags and recomputation.outcome(f).state != "input"
    ]  # fmt: skip
    seen = {(f.role, f.text) for f in candidates if Tag.QUOTED not in f.tags}
    for figure in candidates:
        if Tag.QUOTED not in figure.tags:
            yield figure
        elif (figure.role, figure.text) not in seen and _is_relied_on(recomputation, figure):
            seen.add((figure.role, figure.text))
            yield figure


def _is_relied_on(recomputation: Recomputation, figure: Figure) -> bool:
    scope = recomputation.scope
    plain = [f for f in scope.all(Role.LIMIT, Role.THRESHOLD) if Tag.QUOTED not in f.tags]
    superseded = figure.role is Role.THRESHOLD and any(f.dimension is figure.dimension for f in plain)
    if figure.role not in (Role.LIMIT, Role.THRESHOLD) or superseded:
        return False
    if not scope.in_table(figure):
        way = recomputation.outcome(figure).way
        exact = way and (span := recomputation.span(way)) and printed.as_rounded(figure).meets(span.widened(0.03))
        return bool(exact) and abs(printed.value_of(figure) / recomputation.outcome(figure).value - 1) < 0.05
    if scope.all(Role.SAR_INDEX):
        return False
    entry = {f.role: printed.value_of(f) for f in scope.record(figure).figures}
    stated = {role: [printed.as_input(f) for f in scope.all(role) if Tag.QUOTED not in f.tags] for role in entry}
    return any(span.low <= entry[Role.DISTANCE] <= span.high for span in stated[Role.DISTANCE]) and any(
        span.widened(0.03).low <= entry[Role.FREQUENCY] <= span.widened(0.03).high for span in stated[Role.FREQUENCY]
    )


def _check(recomputation: Recomputation, figure: Figure, transmitters: Transmitters) -> Check:
    outcome = recomputation.outcome(figure)
    kind, label = describe.KINDS[figure.role][0], describe.name(figure)
    check = trusted(Check)(
        kind=kind,
        label=label,
        transmitter=transmitters.index(figure),
        declared=describe.declared(figure),
        status="unchecked",
    )
    way = outcome.way
    if way is None:
        return check.model_copy(update={"reason": _why_unchecked(recomputation, figure)})
    unconfirmed = () if way.confirmed else ("The rule's figure is unconfirmed.",)
    inferred = (f"A column is read as {label.lower()} because its rows fit; its heading was not understood.",) * (
        Tag.INFERRED in figure.tags
    )
    details = {
        "status": outcome.state,
        "recomputed": describe.in_unit_of(figure, outcome.value),
        "working": describe.working(recomputation, way, figure),
        "clause": way.clause,
        "inputs": describe.inputs_of(way),
        "assumptions": (*way.conventions, *unconfirmed, *inferred),
    }
    return check.model_copy(update=details)


def _why_unchecked(recomputation: Recomputation, figure: Figure) -> str:
    scope = recomputation.scope
    if rival := recomputation.outcome(figure).rival:
        return f"it does not come out, but {rival}"
    powers = recomputation.chain.sources(figure)
    radiated = any(source.figure.role is not Role.POWER for source in powers)

    def is_given(role: Role) -> bool:
        if role is Role.POWER or (role is Role.GAIN and radiated):
            return bool(powers)
        return any(source.firm for source in scope.find(figure, role))

    missing = [role.value for role in _NEEDS.get(figure.role, ()) if not is_given(role)]
    if missing:
        return f"no {' or '.join(missing)} is given for it"
    if figure.role in (Role.LIMIT, Role.THRESHOLD):
        return "the rule that it comes from could not be told"
    return "what it is worked out from could not be told"


def _transmitters(
    transmitters: Transmitters, comparisons: list[Comparison], judgement: Judgement
) -> Iterator[Transmitter]:
    exposures: dict[int | None, list[Exposure]] = {}
    for c in comparisons:
        if c.quantity != "sum":
            exposure = trusted(Exposure)(
                quantity=c.quantity, unit=unit_of(c), declared=c.declared or None, recomputed=c.exposure,
                declared_limit=c.declared_limit, limit=c.limit, rule=c.rule, tier=c.tier, complies=c.complies,
                decisive=judgement.is_decisive(c),
            )  # fmt: skip
            exposures.setdefault(transmitters.index(c.figure), []).append(exposure)
    for index, group in enumerate(transmitters.groups):
        is_a_rule = index not in exposures and not group.is_named and transmitters.is_only_limits(index)
        is_stray = bool(exposures) and index not in exposures and group.name.startswith("Transmitter ")
        yield trusted(Transmitter)(
            name=_STATED_LIMITS if is_a_rule else _STRAY if is_stray and not group.is_named else group.name,
            frequency_mhz=printed.value_of(group.frequency) if group.frequency else None,
            inputs=tuple(map(describe.as_input, group.inputs.values())),
            exposures=tuple(exposures.get(index, ())),
        )
