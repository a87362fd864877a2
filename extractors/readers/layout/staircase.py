"""Rebuilds rows that came out one column after another, each lower than the last, as under a diagonal watermark."""

from collections.abc import Sequence
from itertools import pairwise

from extractors.readers.layout.spacing import BLANK, Line, Phrase, Strip

_Step = list[tuple[Phrase, Strip]]

_MOST_LINES = 400


def level_staircases(strips: list[Strip]) -> list[Strip]:
    result: list[Strip] = []
    index = 0
    while index < len(strips):
        end = index
        while end < min(len(strips), index + _MOST_LINES) and _is_sparse(strips[end]):
            end += 1
        run = strips[index:end]
        result += _levelled(run) if sum(strip.values for strip in run) >= 6 else run
        if end == index:
            result.append(strips[index])
        index = max(end, index + 1)
    return result


def _is_sparse(strip: Strip) -> bool:
    return len(strip.phrases) <= 2 and all(len(phrase.string) <= 24 for phrase in strip.phrases)


def _is_stamp(phrase: Phrase) -> bool:
    return len(phrase.string) <= 2 and phrase.string.isupper()


def _steps(run: Sequence[Strip]) -> list[_Step]:
    """Stretches of phrases that stand under each other."""
    steps: list[_Step] = []
    for strip in run:
        for phrase in strip.phrases:
            if _is_stamp(phrase):
                continue
            if not steps or not phrase.near([other for other, _ in steps[-1][-2:]]):
                steps.append([])
            steps[-1].append((phrase, strip))
    return steps


def _cells(step: _Step, count: int) -> list[Phrase]:
    """A step's phrases, with wrapped labels joined if that gives one for each row."""
    if len(step) == count or all(phrase.is_value for phrase, _ in step):
        return [phrase for phrase, _ in step]
    groups = [[step[0][0]]]
    for (_, above), (phrase, strip) in pairwise(step):
        if above.space_to(strip) >= BLANK:
            groups.append([])
        groups[-1].append(phrase)
    cells = [Phrase([word for phrase in group for word in phrase.words]) for group in groups]
    for cell, group in zip(cells, groups, strict=True):
        cell.left, cell.right = min(phrase.left for phrase in group), max(phrase.right for phrase in group)
    return cells


def _levelled(run: list[Strip]) -> list[Strip]:
    steps = _steps(run)
    count = next((len(step) for step in steps if all(phrase.is_value for phrase, _ in step)), 0)
    taken: list[_Step] = []
    for step in steps:
        if len(_cells(step, count)) == count and (not taken or step[0][0].left > taken[-1][0][0].right):
            taken.append(step)
        elif taken:
            break
    if count < 2 or sum(step[0][0].is_value for step in taken) < 3:
        return run
    first, last = taken[0][0][1], taken[-1][-1][1]
    pitch = min(2 * first.em, (last.top - first.top) / (count - 1))
    columns = [_cells(step, count) for step in taken]
    rows = [
        Strip(list(row), Line((), first.top + index * pitch, first.bottom + index * pitch))
        for index, row in enumerate(zip(*columns, strict=True))
    ]
    return run[: run.index(first)] + rows + run[run.index(last) + 1 :]
