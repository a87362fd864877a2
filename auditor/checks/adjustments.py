"""The tune-up tolerance, cable loss and duty cycle that lie between one power and the next."""

from collections.abc import Callable, Iterator
from itertools import product

from auditor.checks.terms import Leaf, Way, combine
from auditor.engine import relations as r
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.linking.scope import OTHER_TABLE, SAME_ROW, Scope, Source

TOLERANCE, LOSS, DUTY = "tolerance", "loss", "duty"
BY_TAG = {Tag.TUNE_UP: TOLERANCE, Tag.AT_ANTENNA: LOSS, Tag.AVERAGE: DUTY}
_LEFT_OUT = {
    LOSS: "Cable loss is left out, which is conservative.",
    DUTY: "The duty cycle is left out, which is conservative.",
}
NO_TUNE_UP = "The tune-up tolerance is left out."


class Adjustments:
    def __init__(
        self, scope: Scope, applied: Callable[[Figure], frozenset[str]], twin: Callable[[Figure], Figure | None]
    ) -> None:
        """`applied` tells which of them a power was seen to include, and `twin` gives it in its other unit."""
        self._scope = scope
        self._applied = applied
        self._twin = twin

    def applied_to(self, start: Way, source: Source, figure: Figure) -> Iterator[Way]:
        """With the tolerance, loss and duty cycle that the source lacks."""
        steps = (
            self._tolerances(start, source, figure),
            self._optional(start, source, figure, LOSS),
            self._optional(start, source, figure, DUTY),
        )
        for chosen in product(*steps):
            way = start
            for step in chosen:
                way = step(way)
            yield way

    def _tolerances(self, start: Way, source: Source, figure: Figure) -> list[Callable[[Way], Way]]:
        scope, power = self._scope, source.figure
        found = [Source(f, source.origin) for f in scope.own(power, Role.TOLERANCE) if self._scope.precedes(power, f)][
            :1
        ]
        elsewhere = scope.find(figure, Role.TOLERANCE) if not found else []
        found = (
            found
            or [s for s in elsewhere if s.origin != OTHER_TABLE or scope.record(s.figure) is scope.record(power)][:3]
        )
        if not found or TOLERANCE in self._applied(power):
            return [_unchanged]
        added = [_applying(_raising(s.figure), s, TOLERANCE) for s in found]
        tolerance = found[0].figure
        between = self._scope.precedes(power, tolerance) and self._scope.precedes(tolerance, figure)
        near = scope.position(tolerance) - scope.position(power) <= 3 or scope.record(tolerance) is scope.record(figure)
        if TOLERANCE in start.includes:
            return [_unchanged, *added[:1]] if between and near else [_unchanged]
        beside = (
            found[0].origin == SAME_ROW or scope.record(tolerance).context.block == scope.record(power).context.block
        )
        awaited = Tag.TUNE_UP in figure.tags or figure.role not in POWERS or Tag.TARGET in power.tags
        if not (
            (between and near)
            or (
                beside
                and awaited
                and (scope.in_table(figure) or abs(scope.position(tolerance) - scope.position(power)) < 8)
            )
        ):
            return [*added, _unchanged] if Tag.TUNE_UP in figure.tags else [_unchanged, *added]
        if figure.tags & {Tag.MEASURED, Tag.TARGET} or self._tuned_later(figure):
            return [*added, _unchanged] if Tag.TUNE_UP in figure.tags else [_unchanged, *added]
        return [*added, lambda way: way.mistaken("tune-up-omitted", NO_TUNE_UP)]

    def _tuned_later(self, figure: Figure) -> bool:
        """Whether the tolerance may yet be added after this figure."""
        if figure.role not in POWERS or Tag.TUNE_UP in figure.tags:
            return False
        if any(self._scope.precedes(figure, f) for f in self._scope.own(figure, Role.TOLERANCE)):
            return True
        scope = self._scope
        if not scope.in_table(figure):
            return Tag.MAXIMUM not in figure.tags
        later = (
            f for f in scope.own(figure, *POWERS) if self._scope.precedes(figure, f) and f is not self._twin(figure)
        )
        return any(f.tags & {Tag.TUNE_UP, Tag.MAXIMUM} for f in later) and Tag.MAXIMUM not in figure.tags

    def _optional(self, start: Way, source: Source, figure: Figure, name: str) -> list[Callable[[Way], Way]]:
        """Leaving out a loss or a duty cycle is conservative, unless the label promises it."""
        found = self._scope.find(figure, Role.LOSS if name == LOSS else Role.DUTY)[:3]
        found = [s for s in found if not is_unity(s.figure)]
        if not found:
            return [_unchanged]
        steps = [_applying(_lowering(s.figure, name), s, name) for s in found]
        if name in self._applied(source.figure):
            twice = lambda way: steps[0](way).mistaken("duty-twice", "The duty cycle is applied twice.")  # noqa: E731
            return [_unchanged, twice] if name == DUTY else [_unchanged]
        if name in start.includes:
            return [_unchanged, *steps]
        if name == DUTY:
            once = steps[0]
            steps.append(lambda way: once(once(way)).mistaken("duty-twice", "The duty cycle is applied twice."))
            if Tag.AVERAGE in figure.tags and found[0].origin == SAME_ROW and figure.role in POWERS:
                return [*steps, lambda way: way.mistaken("duty-omitted", "The duty cycle is not applied.")]
        else:
            added = _applying(r.TIMES if found[0].figure.number > 0 else r.OVER, found[0], name)
            steps.append(lambda way: added(way).mistaken("loss-added", "The cable loss is added, not subtracted."))
        left_out: Callable[[Way], Way] = lambda way: way.by_convention(_LEFT_OUT[name])  # noqa: E731
        promised = any(tag in figure.tags for tag, step in BY_TAG.items() if step == name)
        if figure.role is Role.POWER and not promised:
            return [_unchanged, *steps]
        averaged_later = (
            not promised
            and figure.role in POWERS
            and any(Tag.AVERAGE in f.tags for f in self._scope.own(figure, *POWERS))
        )
        return (
            [_unchanged, *steps] if (Tag.PEAK in figure.tags or averaged_later) and name == DUTY else [*steps, left_out]
        )


def _unchanged(way: Way) -> Way:
    return way


def _applying(relation: r.Relation, source: Source, name: str) -> Callable[[Way], Way]:
    unit = None
    if source.figure.unit is None:
        unit = "dB" if name != DUTY else "%" if source.figure.number > 1 else None
    factor = Way(Leaf(source, unit=unit), includes=frozenset({name}), applied=frozenset({name}))
    return lambda way: combine(relation, way, factor)


def is_unity(factor: Figure) -> bool:
    return factor.number == 0 or (
        not factor.in_decibels and factor.role is Role.DUTY and factor.number == (100 if factor.unit == "%" else 1)
    )


def _raising(tolerance: Figure) -> r.Relation:
    """ "+20%" and "120%" say the same."""
    return r.PLUS_FRACTION if tolerance.unit == "%" and tolerance.number <= 100 else r.TIMES


def _lowering(factor: Figure, name: str) -> r.Relation:
    """Labs print a loss, and a duty factor in dB, with either sign."""
    in_decibels = factor.in_decibels or name == LOSS
    return r.OVER if in_decibels and factor.number > 0 else r.TIMES
