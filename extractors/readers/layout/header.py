"""Gathers the ragged lines of a header into one row, with each column's whole text."""

from collections.abc import Sequence

from extractors.document import Text
from extractors.readers import shapes
from extractors.readers.layout.alignment import Columns
from extractors.readers.layout.crowding import are_separate, deal_out
from extractors.readers.layout.groups import spread_groups
from extractors.readers.layout.header_phrases import Label, Labels
from extractors.readers.layout.spacing import Phrase, Strip


def header_row(strips: Sequence[Strip], columns: Columns) -> tuple[Text, ...]:
    """It adds the columns that have a heading and no data, so call it before the body is built."""
    _add_empty_columns(strips, columns)
    labels = Labels(columns)
    # From the bottom up: what lies under a phrase tells a group heading from crowded ones.
    for strip in reversed(strips):
        for label in _read_line(strip, labels):
            labels.add(label)
    spread_groups(labels)
    return tuple(_text(labels.of(column)) for column in range(len(columns)))


def _text(labels: Sequence[Label]) -> Text:
    # Beside a power density's unit, a lone 2 is an exponent that lost its place.
    has_area = any("W/" in label.phrase.string.replace(" ", "") for label in labels)
    return Text.join((label.phrase.text for label in labels if not (has_area and label.phrase.string == "2")), "\n")


def _add_empty_columns(strips: Sequence[Strip], columns: Columns) -> None:
    everything = [phrase for strip in strips for phrase in strip.phrases]
    for strip in sorted(strips, key=lambda strip: -len(strip.phrases)):
        if columns.in_order(strip.phrases):
            continue
        whole = columns.extent()
        ends = ((strip.phrases[0], columns.spans[0]), (strip.phrases[-1], columns.spans[-1]))
        outside = [
            phrase
            for phrase, column in ends
            if phrase.gap(whole) > 0 and any(other.gap(column) < 0 < other.gap(phrase) for other in everything)
        ]
        for phrase in columns.match(strip.phrases, reach=8)[1] + outside:
            over_others = any(other.gap(phrase) < 0 and columns.overlapped(other) for other in everything)
            if not over_others and not columns.overlapped(phrase) and phrase.string != "2":
                columns.add(phrase)


def _read_line(strip: Strip, labels: Labels) -> list[Label]:
    columns = labels.columns
    if columns.in_order(strip.phrases):
        return [Label(phrase, strip.y, index, index) for index, phrase in enumerate(strip.phrases)]
    homes = [hits[0] if len(hits := columns.overlapped(phrase)) == 1 else -1 for phrase in strip.phrases]
    found: list[Label] = []
    for index, phrase in enumerate(strip.phrases):
        taken = {*homes[index + 1 :], *(label.last for label in found)}
        found += _read_phrase(phrase, strip.y, _reached(phrase, taken, labels), labels)
    return found


def _reached(phrase: Phrase, taken: set[int], labels: Labels) -> list[int]:
    """The free columns that a phrase touches, or the two that it may stand between."""
    count = len(labels.columns)
    touched = [column for column in range(count) if labels.zone(column).gap(phrase) < 0]
    touched = [column for column in touched if column not in taken] or touched
    if len(touched) > 1:
        return touched
    home = touched[0] if touched else labels.columns.nearest(phrase)
    other = home + (1 if phrase.centre > labels.zone(home).centre else -1)
    return [column for column in sorted((home, other)) if 0 <= column < count and column not in taken] or [home]


def _read_phrase(phrase: Phrase, y: float, reached: Sequence[int], labels: Labels) -> list[Label]:
    """One column's heading, a heading over a group of columns, or several crowded headings."""
    best = min(reached, key=lambda column: labels.offset(phrase, column))
    single = [Label(phrase, y, best, best)]
    if len(reached) == 1:
        return single
    covered = [column for column in reached if phrase.gap(labels.columns.spans[column]) < 0] or [best]
    spans = [(a, b) for a in reached for b in reached if a < b and a <= covered[0] and covered[-1] <= b]
    group = Label(phrase, y, *min(spans, key=lambda ends: labels.group_offset(phrase, *ends)))
    error, pieces = deal_out(phrase, y, reached, labels)
    divides = len(pieces) > 1
    if not all(labels.of(column) for column in group.covered) or are_separate(pieces):
        return pieces if divides else single
    better_centred = labels.group_offset(phrase, group.first, group.last) < labels.offset(phrase, best)
    touches_all = all(phrase.gap(labels.zone(column)) < 0 for column in group.covered)
    if _needs_a_group(group, labels) and (divides or better_centred or touches_all):
        return [group]
    if divides and (error <= 0.9 * labels.em or not better_centred):
        return pieces
    return [group] if better_centred else single


def _needs_a_group(group: Label, labels: Labels) -> bool:
    """Whether what stands under a phrase is incomplete without all of it."""
    under = [labels.of(column) for column in group.covered]
    if all(own[0] is under[0][0] for own in under):
        return True
    names = [labels.name(column, group.y) for column in group.covered]
    if len(set(names)) < len(names):
        return False
    families = {shapes.unit_family(own[-1].phrase.string) for own in under}
    if len(families) == 1 and None not in families and any(map(shapes.is_unit, names)):
        return True
    if shapes.names_unit(group.phrase.string):
        return not any(labels.has_unit(column, group.y) for column in group.covered)
    return all(labels.is_ambiguous(column, group.y) for column in group.covered)
