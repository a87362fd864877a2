"""Rows that give a transmitter's inputs, and no result where the other rows have one."""

from auditor.checks import printed
from extractors.figures import EXPOSURES, POWERS, Figure, Record, Role, Tag
from extractors.linking.scope import Scope
from extractors.names import radios_in

_OUTCOMES = EXPOSURES | {Role.RATIO, Role.SAFE_DISTANCE}
_MOST_ROWS = 200


def rows_without_result(scope: Scope) -> dict[Figure, str]:
    """The power of each such row, with the reason."""
    found: dict[Figure, str] = {}
    for table in dict.fromkeys(record.table for record in scope.records if record.table is not None):
        rows = scope.joins.rows_of(table)
        evaluated = [row for row in rows if row.having(*_OUTCOMES)]
        columns = {f.column: f.role for row in rows for f in row.figures if f.role in _OUTCOMES | POWERS | {Role.GAIN}}
        for row in rows if evaluated else ():
            figures = row.having(*POWERS) or row.having(*_OUTCOMES)
            worded = [words for column, words in row.blanks if column in columns]
            if not figures or any(Tag.TOTAL in figure.tags for figure in figures[:1] if not worded):
                continue
            if worded and not row.having(*EXPOSURES):
                found[figures[0]] = f'its row has "{worded[0][:40]}" in place of a number'
            elif not row.having(*_OUTCOMES, Role.THRESHOLD) and not _is_covered(row, evaluated[:_MOST_ROWS]):
                found[figures[0]] = "its row has no result"
    return found


def _is_covered(row: Record, evaluated: list[Record]) -> bool:
    """Labs work out only the worst mode or channel of a radio."""
    power = row.having(*POWERS)[0]
    for other in evaluated:
        radios, others = radios_in(f"{row.section} {row.name}"), radios_in(f"{other.section} {other.name}")
        highest = max((printed.value_of(f) for f in other.having(*POWERS)), default=0)
        if (not radios or not others or radios & others) and highest >= 0.99 * printed.value_of(power):
            return True
    return False
