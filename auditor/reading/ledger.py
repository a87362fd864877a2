"""What became of every number: exactly one disposition for each mention."""

from collections.abc import Collection, Iterator

from auditor.checks.recompute import Recomputation
from auditor.checks.terms import leaves
from auditor.models import Disposition
from auditor.reading.choice import Choice
from auditor.reading.operands import Operands
from auditor.reading.resultless import rows_without_result
from extractors.figures import POWERS, RESULTS, Figure, Role, Tag
from extractors.frozen import frozen
from extractors.lexicon import LONGEST_LABEL, read_label
from extractors.mentions import Mention
from extractors.mentions.unit_words import Dimension
from extractors.propose.grid import QUANTITIES
from extractors.propose.regions import Region, Shape

NO_ROLE = "what it stands for could not be told"
NOT_RECOMPUTED = "it could not be recomputed"
_REACH = 200


@frozen()
class Entry:
    mention: Mention
    region: Region
    disposition: Disposition
    reason: str
    figure: Figure | None = None


def ledger_of(choices: list[Choice], recomputation: Recomputation, checked: Collection[Figure]) -> list[Entry]:
    """`checked` holds the figures that get a check in the result."""
    return list(_Accountant(recomputation, checked).entries(choices))


def _is_headed(region: Region) -> bool:
    return region.kind == "table" and read_label(region.words[:LONGEST_LABEL]).has(*QUANTITIES)


class _Accountant:
    def __init__(self, recomputation: Recomputation, checked: Collection[Figure]) -> None:
        self._recomputation = recomputation
        self._scope = scope = recomputation.scope
        self._checked = set(checked)
        self._figures = {figure.mention: figure for figure in scope.figures}
        self._resultless = rows_without_result(scope)
        ways = (way for figure in checked if (way := recomputation.outcome(figure).way))
        self._used = {leaf.figure for way in ways for leaf in leaves(way.term)}
        self._terms = Operands(recomputation)

    def entries(self, choices: list[Choice]) -> Iterator[Entry]:
        for choice in choices:
            layout, region = choice.layout, choice.region
            others = {d.mention: choice.pick(slot).option for slot in layout.slots for d in slot.drafts}
            for mention in region.mentions:
                figure = self._figures.get(mention)
                if figure:
                    yield Entry(mention, region, *self._of_figure(figure, region), figure)
                elif layout.shape is Shape.RULE:
                    yield Entry(mention, region, "quoted-rule", layout.reason)
                elif (option := others.get(mention)) and option.reason:
                    yield Entry(
                        mention, region, "quoted-rule" if Tag.QUOTED in option.tags else "unrelated", option.reason
                    )
                elif reason := mention.aside or layout.asides.get(mention):
                    yield Entry(mention, region, "unrelated", reason)
                elif layout.shape is Shape.UNRELATED:
                    yield Entry(mention, region, "unrelated", layout.reason)
                elif mention.quantity and (mention.quantity.unit or mention.quantity.step < 1):
                    yield Entry(mention, region, "open", "it lies outside the rows and columns that were made out")
                else:
                    yield Entry(mention, region, "unrelated", "a whole number among the headings")

    def _of_figure(self, figure: Figure, region: Region) -> tuple[Disposition, str]:
        outcome = self._recomputation.outcome(figure)
        if figure in self._resultless:
            return "open", self._resultless[figure]
        if figure in self._checked:
            if outcome.way is None:
                return "open", NOT_RECOMPUTED
            return (
                ("restated", "it repeats another figure")
                if outcome.way.restates
                else ("checked", f"it {outcome.state}".replace("inherited", "inherits an error"))
            )
        if Tag.QUOTED in figure.tags:
            return "quoted-rule", "part of a rule's wording"
        if Tag.OPERAND in figure.tags:
            return self._terms.disposition(figure)
        if figure.role is Role.UNKNOWN:
            return self._without_role(figure, region)
        earlier = (f for f in self._scope.own(figure, *POWERS) if self._scope.precedes(f, figure))
        unused = figure.role in (Role.DISTANCE, Role.GAIN) and figure.step < 1 and figure not in self._used
        if figure.rival and (unused or (figure.role in POWERS and self._scope.in_table(figure) and any(earlier))):
            return "open", figure.rival
        return "input", "a declared value"

    def _without_role(self, figure: Figure, region: Region) -> tuple[Disposition, str]:
        if figure.problem:
            return "open", figure.problem
        if not self._is_suspect(figure) and not (figure.step < 1 and not figure.label and _is_headed(region)):
            return "unrelated", "nothing around it speaks of the evaluation"
        distances = (f.number for f in self._scope.all(Role.DISTANCE)[:_REACH] if Tag.QUOTED not in f.tags)
        unheaded = not figure.label and self._scope.in_table(figure)
        if unheaded and {f.number for f in self._scope.column(figure)[:_REACH]} == {figure.number} <= set(distances):
            return "restated", "it repeats the separation distance"
        same = (f for f in self._scope.around(figure, _REACH) if f.role is not Role.UNKNOWN and f.text == figure.text)
        if figure.digits > 1 and figure.step < 1 and not self._scope.in_table(figure) and any(same):
            return "restated", "it repeats another figure"
        return "open", NO_ROLE

    def _is_suspect(self, figure: Figure) -> bool:
        """It has a unit of the evaluation, or stands beside a word of it, in an equation or in a row of numbers."""
        record = self._scope.record(figure)
        of_results = any(f.role in RESULTS | POWERS and not f.tags & {Tag.QUOTED, Tag.OPERAND} for f in record.figures)
        named = read_label(figure.label[-40 if record.table is not None else -24 :]).has(*QUANTITIES, "result")
        if record.table is not None:
            return of_results or named or (figure.step < 1 and len(record.figures) > 2)
        if figure.upper is not None and figure.unit is None:
            return False
        if figure.unit:
            return figure.dimension is Dimension.DECIBEL or named or of_results
        bare = [f for f in record.figures if f.unit is None and f.step < 1]
        letters = sum(map(str.isalpha, record.text))
        in_row = len(record.figures) > 2 and bool(bare) and letters <= 6 * len(record.figures)
        if figure.step >= 1:
            return in_row or (named and record.text[: record.text.find(figure.text)].rstrip().endswith((":", "=")))
        return (
            in_row
            or named
            or (of_results and (letters < 80 or figure.step < 0.1))
            or Tag.EQUATED in figure.tags
            or (not letters and figure.step < 0.1)
        )
