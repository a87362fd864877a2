"""Finds columns that were taken for something they are not."""

from collections import defaultdict
from dataclasses import replace

from auditor.checks import printed
from auditor.checks.recompute import Recomputation
from extractors.figures import Evaluation, Figure, Role

_FEWEST_ROWS = 3
MISROLED = "no row of its column follows from the others as its heading suggests"


def without_misroled_columns(evaluation: Evaluation, recomputation: Recomputation) -> Evaluation | None:
    """A lab's slip spoils some rows, or all by one factor. A column that is far off at random was misunderstood."""
    scope = recomputation.scope
    columns = {
        id(column): column
        for f in scope.figures
        if scope.in_table(f) and len(column := scope.column(f)) >= _FEWEST_ROWS
    }
    misroled = {figure for column in columns.values() if _is_unrelated(recomputation, column) for figure in column}
    misroled |= _in_shifted_tables(recomputation)
    if not misroled:
        return None
    unknown = {figure: replace(figure, role=Role.UNKNOWN, problem=MISROLED) for figure in misroled}
    return evaluation.with_figures(unknown)


def _in_shifted_tables(recomputation: Recomputation) -> set[Figure]:
    """One slip spoils one column, and the rest inherit. Where many fail on their own, the header is out of line."""
    scope = recomputation.scope
    failing: dict[int | None, set[Role]] = defaultdict(set)
    unheaded = set()
    for figure in scope.figures:
        table, column = scope.record(figure).table, scope.column(figure)
        if table is None or figure is not column[0]:
            continue
        if all(recomputation.outcome(f).state == "differs" for f in column):
            failing[table].add(figure.role)
        if not figure.label and figure.role is Role.UNKNOWN:
            unheaded.add(table)
    shifted = {
        table
        for table, roles in failing.items()
        if len(roles) >= (2 if table in unheaded else 3 if len(scope.joins.rows_of(table)) > 1 else 4)
    }
    return {figure for figure in scope.figures if scope.record(figure).table in shifted}


def _is_unrelated(recomputation: Recomputation, column: list[Figure]) -> bool:
    factors = []
    for figure in column:
        outcome = recomputation.outcome(figure)
        if (
            outcome.state != "differs"
            or outcome.slip
            or not outcome.value
            or figure.role in (Role.LIMIT, Role.THRESHOLD)
        ):
            return False
        factors.append(abs(printed.value_of(figure) / outcome.value))
    return max(factors) > 1.25 * min(factors) and not any(0.67 < factor < 1.5 for factor in factors)
