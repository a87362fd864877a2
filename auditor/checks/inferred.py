"""Settles a column whose heading was not understood, where the arithmetic of its rows allows just one reading."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from auditor.checks.recompute import Recomputation
from extractors.figures import Evaluation, Figure, Role, Tag
from extractors.labels import read_label

Reading = tuple[Role, str | None]

# What a column may be, by the unit that it has.
_READINGS: dict[str | None, tuple[Reading, ...]] = {
    None: (
        (Role.RATIO, None), (Role.DENSITY, "mW/cm²"), (Role.DENSITY, "W/m²"), (Role.SAR_INDEX, None),
        (Role.GAIN, "numeric"), (Role.EIRP, "mW"), (Role.POWER, "mW"), (Role.SAFE_DISTANCE, "cm"),
    ),
    "%": ((Role.RATIO, "%"),),
    "dB": ((Role.MARGIN, "dB"),),
    **{unit: ((Role.LIMIT, unit),) for unit in ("mW/cm²", "W/m²", "V/m", "A/m")},
    **{unit: ((Role.THRESHOLD, unit),) for unit in ("mW", "W")},
}  # fmt: skip
_MOST_FIGURES = 2000
# Fewer significant digits than this, over the rows that fit, could be chance.
_TELLING_DIGITS = 4
_SHARE = 0.7


def with_columns_inferred(
    evaluation: Evaluation, recomputation: Recomputation, recompute: Callable[[Evaluation], Recomputation]
) -> Evaluation | None:
    scope = recomputation.scope
    if len(scope.figures) > _MOST_FIGURES:
        return None
    loose = [f for f in scope.all(Role.UNKNOWN) if scope.in_table(f) and not f.problem and f.step < 1]
    loose += (f for f in scope.all(Role.DENSITY, Role.FIELD, Role.POWER) if _may_be_a_limit(recomputation, f))
    columns = [
        c for c in {id(scope.column(f)): scope.column(f) for f in loose}.values() if _digits(c) >= _TELLING_DIGITS
    ]
    fitting: dict[int, list[dict[Figure, Figure]]] = {}
    for unit, readings in _READINGS.items():
        for role, read_as in readings:
            # A row has one density and one ratio; a second column like it is something else.
            trials = {
                id(column): {f: replace(f, role=role, unit=read_as, tags=f.tags | {Tag.INFERRED}) for f in column}
                for column in columns
                if column[0].unit == unit and not any(f.unit == read_as for f in scope.own(column[0], role))
            }
            if not trials:
                continue
            tried = recompute(_with(evaluation, trials.values()))
            for key, trial in trials.items():
                if _fits(tried, list(trial.values())):
                    fitting.setdefault(key, []).append(trial)
    narrowed = ([trial for trial in trials if _suits_its_label(trial)] or trials for trials in fitting.values())
    settled = [trials[0] for trials in narrowed if len(trials) == 1]
    return _with(evaluation, settled) if settled else None


def _may_be_a_limit(recomputation: Recomputation, figure: Figure) -> bool:
    """The top of a column that is wrong throughout, beside another of its kind that is not."""
    scope = recomputation.scope
    if not scope.in_table(figure) or figure is not scope.column(figure)[0]:
        return False
    if any(recomputation.outcome(f).state != "differs" for f in scope.column(figure)):
        return False
    return any(f.unit == figure.unit for f in scope.own(figure, figure.role, Role.EIRP, Role.ERP))


def _suits_its_label(trial: dict[Figure, Figure]) -> bool:
    figure = next(iter(trial.values()))
    return read_label(figure.label).has(figure.role.value)


def _digits(figures: Iterable[Figure]) -> int:
    return sum({figure.number: figure.digits for figure in figures}.values())


def _fits(recomputation: Recomputation, column: list[Figure]) -> bool:
    outcomes = {figure: recomputation.outcome(figure) for figure in column}
    agreeing = [
        f
        for f, found in outcomes.items()
        if found.state in ("agrees", "inherited") and found.way and not found.way.restates
    ]
    return len(agreeing) >= _SHARE * len(column) and _digits(agreeing) >= _TELLING_DIGITS


def _with(evaluation: Evaluation, trials: Iterable[dict[Figure, Figure]]) -> Evaluation:
    return evaluation.with_figures({old: new for trial in trials for old, new in trial.items()})
