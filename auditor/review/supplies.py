"""Inputs that the reviewer supplies for one transmitter, with --set or in a worksheet."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from auditor import assumptions
from auditor.checks import describe
from auditor.checks.recompute import Recomputation
from auditor.checks.results import checked_figures
from auditor.checks.transmitters import Transmitters
from auditor.models import Options, Supply
from auditor.review.anchors import Spots
from extractors.figures import Figure
from extractors.frozen import frozen
from extractors.names import name_words

_MOST_NAMES = 12


def figure_spots(recomputation: Recomputation) -> Spots[Figure]:
    return Spots((figure, figure.text, describe.declared(figure)) for figure in recomputation.scope.figures)


@frozen(slots=False)
class _Given:
    figure: Figure
    to: tuple[int, ...]  # the transmitters that were meant


class Supplies:
    def __init__(self, recomputation: Recomputation, options: Options) -> None:
        """Transmitters are named as the audit names them without these inputs."""
        self._plain, self._options = recomputation, options
        self._transmitters = Transmitters(recomputation, checked_figures(recomputation))
        self._names = [group.name for group in self._transmitters.groups]
        self._set = {
            key: _Given(assumptions.assumed_figure(name, value), self._named(transmitter))
            for key, value in options.assume.items()
            for transmitter, name in [assumptions.split_key(key)]
            if transmitter
        }
        spots = figure_spots(recomputation)
        self._filled = {
            supply: _Given(assumptions.assumed_figure(supply.name, supply.value), self._at(supply, spots))
            for supply in (options.decisions.supplies if options.decisions else ())
        }

    @property
    def filled(self) -> frozenset[Figure]:
        return frozenset(given.figure for given in self._filled.values())

    def _named(self, name: str) -> tuple[int, ...]:
        """Those with just this name, or else all whose names hold its words: "LTE B12" is not "LTE B1"."""
        exact = tuple(i for i, own in enumerate(self._names) if own.casefold().split() == name.casefold().split())
        words = name_words(name)
        return exact or tuple(i for i, own in enumerate(self._names) if words and words <= name_words(own))

    def _at(self, supply: Supply, spots: Spots[Figure]) -> tuple[int, ...]:
        figure = spots.at(supply.spot)
        index = self._transmitters.index(figure) if figure else None
        if index is None and self._names.count(supply.transmitter) == 1:
            index = self._names.index(supply.transmitter)
        return () if index is None else (index,)

    def applied(self) -> Recomputation:
        """The same reading, worked out again with the inputs. A cell outranks --set, and a narrow name a wide one."""
        scope = self._plain.scope
        by_transmitter: dict[int | None, dict[object, Figure]] = defaultdict(dict)
        for given in (*sorted(self._set.values(), key=lambda given: -len(given.to)), *self._filled.values()):
            for index in given.to:
                by_transmitter[index][given.figure.role] = given.figure
        supplied: dict[Figure, list[Figure]] = {}
        for figure in scope.figures:
            if inputs := by_transmitter.get(self._transmitters.index(figure)):
                supplied[figure] = list(inputs.values())
                for other in scope.record(figure).figures:
                    if self._transmitters.index(other) is None:
                        supplied.setdefault(other, supplied[figure])
        recomputation = Recomputation(scope.assuming(supplied=supplied), self._plain.setting)
        recomputation.settle()
        return recomputation

    def outcomes(self, used: Collection[Figure]) -> dict[str, str]:
        """What became of each --set for one transmitter."""
        listed = ", ".join(self._names[:_MOST_NAMES]) + (", …" if len(self._names) > _MOST_NAMES else "")
        nobody = f"not used: no transmitter has that name{f'; they are {listed}' if listed else ''}"
        return {
            key: assumptions.outcome(given.figure in used) if given.to else nobody for key, given in self._set.items()
        }

    def lines(self, used: Collection[Figure]) -> Iterator[tuple[str, str]]:
        """What became of each filled cell, with the part of the review in which that is said."""
        for supply, given in self._filled.items():
            line = f"{supply.cell}: {supply.name} {supply.value} for {supply.transmitter}"
            if not given.to:
                yield "unmatched", f"{line} matches no transmitter"
            elif given.figure in used:
                yield "changes", f"{line} is supplied by the reviewer"
            else:
                yield "left_aside", f"{line} is {assumptions.outcome(False)}"
