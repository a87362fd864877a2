"""Cuts the run-on words of a header into as many headings as there are values."""

from collections.abc import Iterator, Sequence

from extractors.figures import Role
from extractors.frozen import frozen
from extractors.lexicon import read_label
from extractors.mentions import Marked
from extractors.mentions.unit_words import dimension_of, units_in
from extractors.propose.grid import QUANTITIES, Cell
from extractors.propose.weights import weigh

_MOST_WORDS, _LONGEST_HEADING = 70, 9
# What a cut earns for each heading that names a quantity, that has its unit, and that opens a line.
_NAMED, _WITH_UNIT, _OPENS_LINE = 2.0, 2.0, 0.5
# What it loses for each unit or named quantity that it leaves out, and for each word.
_LOST_UNIT, _LOST_NAME, _LOST_WORD = 4.0, 1.0, 0.05
_ENOUGH = 9.0


@frozen()
class _Word:
    cell: Cell
    opens_line: bool
    unit: str | None  # the unit that it is, or ends in

    @property
    def bare_unit(self) -> bool:
        return self.unit is not None and not self.cell.label.has(*QUANTITIES)


def cuts_of(lines: Sequence[Sequence[Cell]], counts: Sequence[int]) -> Iterator[tuple[int, list[Cell]]]:
    """The best cut into each count of headings. Words before the first and after the last head no values."""
    words = [_Word(cell, not at, _unit_of(cell)) for line in lines for at, cell in enumerate(line)][-_MOST_WORDS:]
    if not counts or sum(word.unit is not None for word in words) < 2:
        return
    words = _with_units_dealt(words)
    best: list[dict[int, tuple[float, tuple[tuple[int, int], ...]]]] = [{} for _ in range(len(words) + 1)]
    for end in range(len(words) + 1):
        best[end][0] = (-_lost(words[:end]), ())
        for start in range(max(0, end - _LONGEST_HEADING), end):
            worth = _worth(words[start:end])
            for count, (score, spans) in best[start].items() if worth is not None else ():
                offer = (score + (worth or 0), (*spans, (start, end)))
                if count < max(counts) and offer[0] > best[end].get(count + 1, (-1e9,))[0]:
                    best[end][count + 1] = offer
    for count in counts:
        ends = [
            (found[count][0] - _lost(words[end:]), found[count][1]) for end, found in enumerate(best) if count in found
        ]
        if ends and max(ends)[0] >= count * _NAMED + _WITH_UNIT * 2:
            yield count, [Cell(Marked.join(w.cell.marked for w in words[start:end])) for start, end in max(ends)[1]]


def _unit_of(cell: Cell) -> str | None:
    units = units_in(cell.words) if not cell.numeric and (len(cell.words) <= 9 or cell.words[-1] in ")]") else []
    return units[0] if units else None


def _lost(words: Sequence[_Word]) -> float:
    return sum(_LOST_UNIT if w.unit else _LOST_NAME if w.cell.label.has(*QUANTITIES) else _LOST_WORD for w in words)


def _worth(words: Sequence[_Word]) -> float | None:
    """None unless the words can be one heading: a unit ends it, and they speak of one thing."""
    if any(word.unit for word in words[:-1]):
        return None
    label, unit = read_label(" ".join(word.cell.words for word in words)), words[-1].unit
    best = weigh(label, unit, ("heading",), ())[0]
    if best.role is Role.UNKNOWN and not label.has("result", *QUANTITIES):
        return None
    if unit is None and label.has("power", "frequency", "distance") and not label.has("ratio", "limit"):
        return 0
    named = _NAMED * min(max(best.weight, 0), _ENOUGH) / _ENOUGH + _NAMED / 2
    return named + _WITH_UNIT * bool(unit) + _OPENS_LINE * words[0].opens_line


def _with_units_dealt(words: list[_Word]) -> list[_Word]:
    """Where units come in a row below the names, each goes to the next name that can take it."""
    start = next((i for i in range(len(words) - 1) if words[i].bare_unit and words[i + 1].bare_unit), None)
    if start is None:
        return words
    end = next((i for i in range(start, len(words)) if not words[i].bare_unit), len(words))
    first = max((i + 1 for i in range(start) if words[i].unit), default=0)
    names, dealt = words[first:start], words[:first]
    for unit in words[start:end]:
        takes = next((i for i, word in enumerate(names) if _takes(word, names[i + 1 : i + 2], unit.unit)), None)
        again = dealt and dimension_of(dealt[-1].unit) is dimension_of(unit.unit) and dealt[-1].unit != unit.unit
        if takes is not None and not (again and len(names) < 2):
            dealt, names = [*dealt, *names[: takes + 1]], names[takes + 1 :]
        dealt.append(unit)
    return [*dealt, *names, *_with_units_dealt(words[end:])]


def _takes(word: _Word, following: Sequence[_Word], unit: str | None) -> bool:
    """Whether a name ends with this word, and that word speaks for a role in the unit."""
    bare, named = (weigh(read_label(words), unit, (), ())[0] for words in ("", word.cell.words))
    compound = any(other.cell.label.has("density") for other in following) and word.cell.label.has("power")
    return named.weight >= bare.weight + 3 and not compound
