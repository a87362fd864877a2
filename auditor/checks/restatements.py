"""Figures that repeat one printed elsewhere."""

from collections.abc import Iterator

from auditor.checks import printed
from auditor.checks.terms import Way
from extractors.figures import EXPOSURES, POWERS, Figure, Role, Tag
from extractors.frozen import replace
from extractors.linking.scope import Scope, Source

# Results that a summary or a conclusion repeats.
_SUMMARISED = EXPOSURES | {Role.EIRP, Role.ERP, Role.RATIO, Role.SUM, Role.SAFE_DISTANCE}


def restatements(scope: Scope, figure: Figure) -> Iterator[Way]:
    """The figures that this one may repeat: in a conclusion, a summary or a second table."""
    record = scope.record(figure)
    roles: tuple[Role, ...] = (Role.RATIO, Role.SUM) if figure.role in (Role.RATIO, Role.SUM) else (figure.role,)
    if Tag.OPERAND in figure.tags or (figure.role is Role.POWER and Tag.CONDUCTED not in figure.tags):
        roles = tuple(POWERS) if figure.role in POWERS else roles
    if (
        figure.role is Role.GAIN
        and Tag.DIRECTIONAL not in figure.tags
        and record.table is None
        and Tag.OPERAND not in figure.tags
    ):
        return
    before, after = scope.nearby(figure, *roles)

    def original(other: Figure) -> bool:
        alike = other.dimension is figure.dimension or figure.role in (Role.RATIO, Role.SUM)
        alike = alike and (figure.role is not Role.GAIN or other.unit == figure.unit)
        alike = alike and (figure.role is not Role.SUM or other.role is Role.SUM or other.number == figure.number)
        return alike and not other.tags & {Tag.QUOTED, Tag.OPERAND} and scope.compatible(other, figure)

    if record.table is None:
        earlier = [f for f in before if original(f)]
        in_section = [f for f in earlier if scope.record(f).context.section == record.context.section]
        later = [f for f in after if original(f) and scope.in_table(f) and not is_summary_row(scope, f)]
        same = [f for f in earlier if f.number == figure.number and f not in in_section]
        found = [Source(f, "stated above") for f in (in_section + same if in_section else earlier)]
        found += [Source(f, "stated below") for f in later if not in_section]
    else:

        def fuller(other: Figure) -> bool:
            row = scope.record(other)
            return row.table != record.table and (
                scope.position(other) < scope.position(figure)
                or (figure.role is Role.RATIO and len(row.figures) > len(record.figures) + 1)
            )

        found = [s for s in scope.joined(figure, figure.role) if original(s.figure) and fuller(s.figure)]
        found += _summarised(scope, figure, [f for f in before + after if original(f) and not scope.in_table(f)])
        if figure.role is Role.RATIO:
            others = [f for f in before + after if original(f) and fuller(f) and f.role is Role.RATIO]
            named = [f for f in others if scope.keys(f) & scope.keys(figure)]
            found += [Source(f, "another table", firm=f in named) for f in named + others]
    # The same number printed again is the likeliest original; then the largest, which a summary reports.
    found.sort(
        key=lambda s: (
            s.figure.number != figure.number,
            s.figure.role is not figure.role,
            -printed.value_of(s.figure) if Tag.MAXIMUM in figure.tags else 0,
        )
    )
    yield from (replace(Way.of(source), restates=True) for source in found)


def is_summary_row(scope: Scope, figure: Figure) -> bool:
    """Whether a result stands in a row that has no power to work it out from."""
    in_summary = scope.in_table(figure) and not scope.record(figure).having(*POWERS, Role.EMISSION, Role.UNKNOWN)
    return in_summary and not scope.joined(figure, *POWERS)


def _summarised(scope: Scope, figure: Figure, worked: list[Figure]) -> Iterator[Source]:
    """A summary table repeats results that are worked out line by line."""
    if figure.role not in (Role.DENSITY, Role.FIELD, Role.SAR_INDEX, Role.LIMIT) or not is_summary_row(scope, figure):
        return
    only = len({f.number for f in worked}) == len(scope.column(figure)) == 1 and figure.role is not Role.LIMIT
    for other in worked:
        if only or (other.number == figure.number and other.unit == figure.unit):
            yield Source(other, "stated above" if scope.precedes(other, figure) else "stated below")


def is_summary(scope: Scope, figure: Figure) -> bool:
    """Whether a figure in a sentence reports a result that is worked out elsewhere."""
    if figure.role not in _SUMMARISED or scope.in_table(figure) or Tag.EQUATED in figure.tags or figure.expression:
        return False
    before, after = scope.nearby(figure, figure.role)
    originals = [
        f for f in before + after if not f.tags & {Tag.QUOTED, Tag.OPERAND} and f.dimension is figure.dimension
    ]
    earlier = [f for f in originals if scope.position(f) < scope.position(figure)]
    powers = [f for f in scope.nearby(figure, *POWERS, Role.EMISSION, Role.GAIN)[0] if Tag.QUOTED not in f.tags]
    if figure.role in POWERS and (Tag.MAXIMUM not in figure.tags or figure.tags & {Tag.MEASURED, Tag.TARGET}):
        return False
    if not earlier:
        return any(map(scope.in_table, originals)) and not (powers and figure.role not in (Role.SUM,))
    if figure.role is Role.SUM:
        return any(scope.in_table(f) or f.expression for f in earlier if scope.compatible(f, figure))
    # New inputs since the last result start a new calculation.
    inputs = powers + scope.nearby(figure, Role.DISTANCE, Role.FREQUENCY)[0] * (
        not scope.in_table(earlier[0]) and not figure.tags & {Tag.MAXIMUM}
    )
    fresh = [f for f in inputs if scope.position(f) > scope.position(earlier[0]) and not scope.in_table(f)]
    return not fresh and (scope.in_table(earlier[0]) or (Tag.MAXIMUM in figure.tags and figure.role not in POWERS))
