"""Widens a short group heading, such as `FCC` or `EIRP`, over all the columns that hang under it."""

from collections.abc import Sequence

from extractors.readers import shapes
from extractors.readers.layout.header_phrases import Label, Labels


def spread_groups(labels: Labels) -> None:
    for label in sorted(labels.all, key=lambda label: (-label.y, label.first)):
        if shapes.is_unit(label.phrase.string) and label is labels.of(label.first)[-1]:
            continue
        if all(labels.name(column, label.y) for column in label.covered):
            labels.widen(label, *_reach(labels, label))
    _tile_top_line(labels)
    _name_bare_units(labels)


def _reach(labels: Labels, label: Label) -> tuple[int, int]:
    first, last = label.first, label.last
    while first > 0 and _hangs_under(labels, first - 1, label):
        first -= 1
    while last + 1 < len(labels.columns) and _hangs_under(labels, last + 1, label):
        last += 1
    if _is_flush_left(labels) and abs(label.phrase.left - labels.zone(label.first).left) <= 0.3 * labels.em:
        return label.first, last
    now = labels.group_offset(label.phrase, label.first, label.last)
    fits = [
        (start, end)
        for start in range(first, label.first + 1)
        for end in range(label.last, last + 1)
        if labels.group_offset(label.phrase, start, end)
        <= min(_pitch(labels, start, end) * 0.4, now + _slack(labels, label, start, end))
    ]
    return max(fits, key=lambda ends: ends[1] - ends[0], default=(label.first, label.last))


def _slack(labels: Labels, label: Label, first: int, last: int) -> float:
    """Growing by as much on each side keeps a heading centred, give or take unequal widths."""
    return labels.em * (3 if label.first - first == last - label.last else 0.5)


def _pitch(labels: Labels, first: int, last: int) -> float:
    spans = labels.columns.spans
    return (spans[last].centre - spans[first].centre) / max(last - first, 1)


def _is_flush_left(labels: Labels) -> bool:
    flush = sum(
        abs(label.phrase.left - labels.columns.spans[label.first].left) <= 0.2 * labels.em for label in labels.all
    )
    return flush >= 0.75 * len(labels.all)


def _hangs_under(labels: Labels, column: int, group: Label) -> bool:
    own = labels.of(column)
    if not own or own[0].y <= group.y + 0.3 * labels.em:
        return False
    name = labels.name(column, group.y)
    if shapes.is_unit(name):
        unit, family = labels.of(group.first)[-1].phrase.string, shapes.unit_family(name)
        return name != unit and family is not None and family == shapes.unit_family(unit)
    if shapes.names_unit(group.phrase.string) and not labels.has_unit(group.first, group.y):
        return column > 0 and not labels.has_unit(column, group.y) and own[0].y == _first_under(labels, group).y
    if labels.of(group.first)[0] is not group or own[0].y < _first_under(labels, group).y - 1.1 * labels.em:
        return False
    if labels.is_ambiguous(column, group.y) and labels.is_ambiguous(group.first, group.y):
        return True
    stands_off = (
        _first_under(labels, group).y - group.y > 1.8 * labels.em
        or labels.offset(group.phrase, group.first) > labels.em
    )
    return (
        stands_off
        and not _is_flush_left(labels)
        and _is_sunk(labels, own[0])
        and _is_sunk(labels, _first_under(labels, group))
    )


def _first_under(labels: Labels, group: Label) -> Label:
    return next(label for label in labels.of(group.first) if label.y > group.y)


def _is_sunk(labels: Labels, label: Label) -> bool:
    """Whether a heading starts in the lower half, in a header whose plain headings are centred."""
    top, bottom = min(other.y for other in labels.all), max(other.y for other in labels.all)
    columns = map(labels.of, range(len(labels.columns)))
    has_centred = any(own and own[0].y > top and own[-1].y < bottom for own in columns)
    return has_centred and label.y >= (top + bottom) / 2 and labels.of(label.first)[-1].y > (top + bottom) / 2


def _tile_top_line(labels: Labels) -> None:
    """A few headings above all others share the columns out, if each is then centred on its share."""
    top = min(label.y for label in labels.all)
    banners = sorted((label for label in labels.all if label.y == top), key=lambda label: label.first)
    count = len(labels.columns)
    if not 2 <= len(banners) <= count / 2 or any(_is_plain(labels, banner) for banner in banners):
        return
    if not all(labels.name(column, top) for column in range(banners[0].first, count)):
        return
    shares = _shares(labels, banners)
    for banner, (first, last) in zip(banners, shares, strict=False):
        labels.widen(banner, first, last)


def _is_plain(labels: Labels, label: Label) -> bool:
    """The first line of one column's tall heading."""
    return label.first == label.last and labels.offset(label.phrase, label.first) <= 0.6 * labels.em


def _shares(labels: Labels, banners: Sequence[Label]) -> list[tuple[int, int]]:
    """From the right, since the row labels on the left have no banner. Empty if there is no fit."""
    shares: list[tuple[int, int]] = []
    last = len(labels.columns) - 1
    for index in reversed(range(len(banners))):
        banner = banners[index]
        starts = range(banners[index - 1].last + 1 if index else 0, banner.first + 1)
        first = min(starts, key=lambda start: labels.group_offset(banner.phrase, start, last), default=last)
        if first >= last or labels.group_offset(banner.phrase, first, last) > 0.25 * _pitch(labels, first, last):
            return []
        shares.insert(0, (first, last))
        last = first - 1
    return shares if last <= 1 else []


def _name_bare_units(labels: Labels) -> None:
    """A column headed `mW` alone, beside one headed `EIRP dBm`, holds the same quantity."""
    top = min(label.y for label in labels.all) - 1
    for column in range(len(labels.columns)):
        own = labels.of(column)
        if not own or not shapes.is_unit(own[-1].phrase.string) or any(label.first == label.last for label in own[:-1]):
            continue
        family = shapes.unit_family(own[-1].phrase.string)
        for other in (column - 1, column + 1):
            theirs = labels.of(other) if 0 <= other < len(labels.columns) else []
            names = [label for label in theirs[:-1] if label not in own]
            same_kind = bool(theirs) and family is not None and shapes.unit_family(theirs[-1].phrase.string) == family
            shared = all(label in theirs for label in own[:-1])
            if same_kind and names and shared and labels.name(column, top).split()[-1] != theirs[-1].phrase.string:
                for label in names:
                    labels.widen(label, column, column)
                break
