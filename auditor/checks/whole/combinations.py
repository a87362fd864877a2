"""Which rows a printed sum adds, and which radios the words say transmit together."""

import math
from collections.abc import Iterator

from auditor.checks.comparisons import Comparison
from auditor.checks.radios.naming import bands_named, split_by_radio
from auditor.checks.terms import Applied, Term, Way, leaves
from auditor.checks.whole.evaluation import Evaluation, Row
from auditor.engine import relations as r
from auditor.engine.bands import RadioBand
from extractors.figures import Figure, Record, Role
from extractors.frozen import frozen
from extractors.metadata.simultaneity import Simultaneity


@frozen()
class Member:
    """A radio that takes part; with `bands`, only in those."""

    radio: str
    bands: tuple[RadioBand, ...] = ()

    def has(self, row: Row) -> bool:
        spans = (span for band in self.bands for span in band.spans)
        named = row.radio == "cellular" and bool(row.bands)
        in_band = set(row.bands) & set(self.bands) if named or not row.span else row.lies_in(spans)
        return row.radio == self.radio and (not self.bands or bool(in_band))


def members_in(words: str) -> list[Member]:
    """Two Wi-Fi bands that are named apart are two members. A cellular modem uses one band at a time."""
    found: list[Member] = []
    for radio, part in split_by_radio(words):
        bands = bands_named(part, radio) if radio != "bluetooth" else ()
        found += [Member(radio, (band,)) for band in bands] if radio == "wifi" and bands else [Member(radio, bands)]
    cellular = [member for member in found if member.radio == "cellular"]
    bands = tuple(band for member in cellular for band in member.bands) * all(member.bands for member in cellular)
    others = (member for member in found if member.radio != "cellular")
    return list(dict.fromkeys([*[Member("cellular", bands)] * bool(cellular), *others]))


def forbids(statement: Simultaneity, rows: list[Row]) -> bool:
    """Whether words that deny simultaneous transmission may be about two of these rows."""
    members = members_in(statement.words)
    if statement.together is not False:
        return False
    if len(members) == 1 and (len(split_by_radio(statement.words)) > 1 or "band" in statement.words):
        # "GSM and LTE cannot transmit together" is about one radio.
        return sum(map(members[0].has, rows)) > 1
    concerned = [row for row in rows if any(member.has(row) for member in members)]
    return not members or len(concerned) >= min(2, len(members))


def rows_added(evaluation: Evaluation, total: Comparison) -> list[Row] | None:
    """The row behind each term of a sum: by where its figures come from, or else by its value."""
    way = evaluation.recomputation.outcome(total.figure).way
    if way is None or way.restates:
        return None
    found = [_row_of(evaluation, total, term) for term in _terms(way.term)]
    rows = [row for row in found if row]
    return rows if len(set(rows)) == len(found) > 1 else None


def _terms(term: Term) -> Iterator[Term]:
    if isinstance(term, Applied) and (term.relation is r.SUM or term.relation.formula == "{0}"):
        for argument in term.arguments:
            yield from _terms(argument)
    else:
        yield term


def _row_of(evaluation: Evaluation, total: Comparison, term: Term) -> Row | None:
    value = evaluation.recomputation.value(Way(term))
    if not value:
        return None
    figures = [leaf.figure for leaf in leaves(term) if leaf.figure.role not in (Role.LIMIT, Role.THRESHOLD)]
    records = [record for figure in figures for record in _origins(evaluation, figure)]
    step = max((figure.step for figure in figures if figure.step < 1), default=0)
    values = (value, value / 100) if total.figure.unit == "%" else (value,)
    fitting = [
        row
        for row in evaluation.rows
        if evaluation.scope.compatible(row.comparison.figure, total.figure)
        and any(math.isclose(row.ratio, v, rel_tol=0.03, abs_tol=step) for v in values)
    ]
    fitting.sort(key=lambda row: (row.record not in records, min(abs(row.ratio - v) for v in values)))
    return next(iter(fitting), None)


def _origins(evaluation: Evaluation, figure: Figure) -> Iterator[Record]:
    """Its own row, and those that it repeats."""
    for _ in range(4):
        yield evaluation.scope.record(figure)
        way = evaluation.recomputation.outcome(figure).way
        if way is None:
            return
        figure = next((leaf.figure for leaf in leaves(way.term)), figure)
        if evaluation.scope.position(figure) < 0:
            return
