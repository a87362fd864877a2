"""Cuts the words of a flattened header into column headings. Units mark most ends, and a few plain words the rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractors.document import Text
from extractors.readers import shapes
from extractors.readers.text.flat.cells import Token, joined

Label = list[Token]


def _words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


_NAMES_ROWS = _words("mode modes band antenna modulation technology radio transmitter type source function channel")
_ENDS_UNITLESS = _words(
    "limit limits result results ratio threshold thresholds value verdict conclusion remark exclusion exemption "
    "compliance pass/fail margin channel ch tolerance cycle factor exempt"
)
_CONNECTIVES = _words("of to /")
_IN_UNITLESS = (
    _ENDS_UNITLESS
    | _CONNECTIVES
    | _words("sar mpe test calculation calculated calc fraction exposure duty required numeric linear 1-g 10-g 1g 10g")
)
# These open a heading that has a unit more often than they are one alone.
_OPENS = _words("exclusion exemption threshold compliance")
_CONTINUES = _words("limit limits threshold thresholds ratio value result results")
_FREQUENCY_NOUNS = _words("frequency freq band channel range")
# By shapes.unit_family: power, gain, length, density, field strength.
_NOUNS = (
    _words("power eirp erp e.i.r.p tolerance limit threshold"),
    _words("gain"),
    _words("distance separation r d"),
    _words("density limit limits mpe s pd result"),
    _words("strength limit"),
)


def _plain(token: Token) -> str:
    return token.string.lower().strip(".*?")


def is_unit(token: Token) -> bool:
    word = token.string.replace(" ", "") if token.string[0] in "([" else token.string
    if word.lower() in ("ratio", "in", "in.", "linear", "numeric", "numerical"):
        return False
    parts = word.strip("()[]").split("/")
    return shapes.is_unit(word) or shapes.is_unit(word.lower()) or (len(parts) == 2 and all(map(shapes.is_unit, parts)))


def ends_in_unit(token: Token) -> bool:
    return is_unit(token) or (token.string[-1] in ")]" and shapes.names_unit(token.string))


def is_trailing_word(token: Token) -> bool:
    """Whether a word after the last unit still belongs to the header, and not to the first row's label."""
    return all(word in _IN_UNITLESS - {"channel", "ch"} for word in _plain(token).strip("()").split())


@dataclass(slots=True)
class Headings:
    """`scrambled` says that only each heading's last noun and unit could be placed."""

    rows: Label = field(default_factory=list)
    values: list[Label] = field(default_factory=list)
    verdict: Label = field(default_factory=list)
    scrambled: bool = False

    def texts(self, *, labelled: bool, judged: bool) -> tuple[Text, ...]:
        return tuple(map(joined, [self.rows] * labelled + self.values + [self.verdict] * judged))


def readings(tokens: Sequence[Token], *, labelled: bool, judged: bool) -> list[Headings]:
    """The ways to read a header: without and with the unitless headings that may hide in front of others."""
    segments, tail = _segments(tokens)
    if len(segments) < 2 or (len(segments[0]) < 2 and is_unit(segments[0][0])):
        return []
    rows: Label = []
    if labelled:
        rows, segments[0] = _part_row_names(segments[0])
    dealt = _deal_nouns(segments)
    if dealt is None:
        return []
    segments, scrambled = dealt
    trailing = _unitless(tail)
    verdict = trailing.pop() if judged and trailing else []
    options = {len(segments): segments}
    for by_line in (True, False):
        parted = [label for segment in segments for label in _part_unitless(segment, by_line)]
        options.setdefault(len(parted), parted)
    return [Headings(rows, labels + trailing, verdict, scrambled) for labels in options.values()]


def _segments(tokens: Sequence[Token]) -> tuple[list[Label], Label]:
    segments: list[Label] = [[]]
    for index, token in enumerate(tokens):
        segments[-1].append(token)
        of_a_number = index and shapes.is_number(tokens[index - 1].string) and token.string[0] not in "(["
        if _is_numeric_gain(tokens, index) or (ends_in_unit(token) and not of_a_number):
            segments.append([])
    return segments[:-1], segments[-1]


def _is_numeric_gain(tokens: Sequence[Token], index: int) -> bool:
    """ "Gain Numeric" at the end of a line, with the word for a unit."""
    named = index > 0 and (_plain(tokens[index - 1]), _plain(tokens[index])) in (
        ("gain", "numeric"),
        ("gain", "linear"),
    )
    following = tokens[index + 1 : index + 2]
    return named and all(token.line != tokens[index].line and not is_unit(token) for token in following)


def _part_row_names(segment: Label) -> tuple[Label, Label]:
    names = [index for index, token in enumerate(segment[:-2]) if _plain(token) in _NAMES_ROWS]
    # "Antenna" opens "Antenna Gain", and "Channel" opens "Channel Frequency".
    if (
        len(names) > 1
        and _plain(segment[names[-1] + 1]) in ("gain", "frequency")
        and _plain(segment[names[-1]]) in ("antenna", "channel")
    ):
        names.pop()
    cut = names[-1] + 1 if names else 0
    return segment[:cut], segment[cut:]


def _closes(tokens: Label, index: int) -> bool:
    """Whether a heading without a unit can end with the word at `index`."""
    following = tokens[index + 1]
    carries_on = _plain(following) in _CONNECTIVES or following.string[0] in "([" or following.string[0].islower()
    carries_on |= _plain(tokens[index]) == "channel" and _plain(following) in ("frequency", "freq")
    return _plain(tokens[index]) in _ENDS_UNITLESS and not carries_on


def _unitless(tokens: Label) -> list[Label]:
    """Headings without units, each up to its closing word."""
    labels: list[Label] = [[]]
    for index, token in enumerate(tokens):
        labels[-1].append(token)
        if index + 1 < len(tokens) and _closes(tokens, index):
            following = tokens[index + 1]
            if not (token.line == following.line and _plain(token) in _OPENS and _plain(following) in _CONTINUES):
                labels.append([])
    return labels if tokens else []


def _part_unitless(segment: Label, by_line: bool) -> list[Label]:
    labels: list[Label] = []
    start = 0
    for index, token in enumerate(segment[:-2]):
        if _plain(token) not in _IN_UNITLESS:
            break
        at_line_end = segment[index + 1].line != token.line
        if _closes(segment, index) and (at_line_end or not (by_line or _plain(token) in _OPENS)):
            labels.append(segment[start : index + 1])
            start = index + 1
    return [*labels, segment[start:]]


def _deal_nouns(segments: list[Label]) -> tuple[list[Label], bool] | None:
    """Where units come in a row after all the names, give each the next name that ends in a noun of its kind."""
    result: list[Label] = []
    scrambled = False
    index = 0
    while index < len(segments):
        end = index + 1
        while end < len(segments) and len(segments[end]) == 1 and is_unit(segments[end][0]):
            end += 1
        names, units = segments[index][:-1], [segment[-1] for segment in segments[index:end]]
        labels = [segments[index]] if len(units) == 1 else _names_for(names, units)
        if labels is None:
            return None
        if len(units) > 1 and len({token.line for token in names}) > 1 and not _line_each(labels):
            if len({_plain(label[-2]) for label in labels}) > 1:
                return None
            labels, scrambled = [label[-2:] for label in labels], True
        result += labels
        index = end
    return result, scrambled


def _line_each(labels: Sequence[Label]) -> bool:
    lines = [{token.line for token in label[:-1]} for label in labels]
    return all(len(own) == 1 for own in lines) and len(set().union(*lines)) == len(lines)


def _nouns(unit: Token) -> frozenset[str]:
    family = shapes.unit_family(unit.string)
    if family is None:
        family = shapes.unit_family(re.split("/", unit.string)[0])
    if family is None:
        return _FREQUENCY_NOUNS if "Hz" in unit.string else _words("loss tolerance gain cycle factor ratio margin")
    return _NOUNS[family]


def _names_for(names: Label, units: Sequence[Token]) -> list[Label] | None:
    """None unless exactly one way of cutting the names fits the units."""
    if len(names) > 60:
        return None
    ways: dict[int, list[list[Label]]] = {0: [[]]}
    for unit in units:
        nouns = _nouns(unit)
        following: dict[int, list[list[Label]]] = {}
        for start, found in ways.items():
            for end in range(start + 1, min(start + 7, len(names)) + 1):
                if _plain(names[end - 1]) in nouns and not (end < len(names) and _plain(names[end]) == "density"):
                    known = following.setdefault(end, [])
                    known += [[*labels, [*names[start:end], unit]] for labels in found][: 2 - len(known)]
        ways = following
    complete = ways.get(len(names), [])
    if len(complete) == 1:
        return complete[0]
    shared = {shapes.unit_family(unit.string) for unit in units}
    if not complete and len(shared) == 1 and len({unit.string for unit in units}) == len(units) and names:
        return [[*names, unit] for unit in units] if None not in shared else None
    return None
