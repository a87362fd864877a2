"""The worst combination of the radios that transmit together, beside the one that the report adds up."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations

from auditor.checks import describe, printed
from auditor.checks.comparisons import Comparison
from auditor.checks.figure_findings import finding
from auditor.checks.paperwork import text_finding
from auditor.checks.radios.naming import title_of
from auditor.checks.sum_ways import SUM_CLAUSE
from auditor.checks.terms import leaves
from auditor.checks.whole.combinations import Member, forbids, members_in, rows_added
from auditor.checks.whole.evaluation import Evaluation, Row, ratio_shown
from auditor.engine.rules import EXEMPTIONS
from auditor.models import Finding, Ratio, trusted
from extractors.figures import POWERS, Role, Tag
from extractors.frozen import cached_property
from extractors.metadata.simultaneity import Simultaneity, read_simultaneity

_MATERIAL = 1.02
_MOST_RADIOS = 8


class WorstCase:
    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        self._rows = [row for row in evaluation.rows if _is_a_term(row)]
        self._added = {total: rows_added(evaluation, total) for total in evaluation.totals}
        self._sums = [self._stated(total, rows) for total, rows in self._added.items()]
        self.fails = False
        self.findings = [*self._one_milliwatt(), *(self._not_the_worst() if self._is_summed() else self._no_sum())]
        self.sums = tuple(self._sums)

    def _stated(self, total: Comparison, rows: list[Row] | None) -> Ratio:
        if rows:
            return _ratio(total.exposure, rows)
        way, index = self._evaluation.recomputation.outcome(total.figure).way, self._evaluation.transmitters.index
        owners = {index(leaf.figure) for leaf in leaves(way.term)} - {index(total.figure)} if way else set()
        transmitters = tuple(sorted(owner for owner in owners if owner is not None))
        name = "the sum for simultaneous transmission"
        return trusted(Ratio)(ratio=total.exposure, name=name, transmitters=transmitters, against="sum")

    def _is_summed(self) -> bool:
        return self._evaluation.setting.says.adds_up or any(
            f.role is Role.SUM
            or (Tag.TOTAL in f.tags and f.role not in (*POWERS, Role.GAIN))
            or (f.expression and f.role is Role.UNKNOWN)
            for f in self._evaluation.scope.figures
            if Tag.QUOTED not in f.tags
        )

    def _one_milliwatt(self) -> Iterator[Finding]:
        for total, rows in self._added.items():
            exempt = [row for row in rows or () if row.comparison.rule == "fcc-1mw"]
            if rows and 0 < len(exempt) < len(rows) and all(row.regime[0] == "fcc" for row in rows):
                message = (
                    f"The sum {describe.as_text(total.figure)} has a term for {exempt[0].name}, its power over 1 mW. "
                    "The 1 mW exemption cannot be combined with another: in a sum, that source needs its own "
                    "threshold or an evaluation."
                )
                yield self._evaluation.at(
                    total.figure, "one-milliwatt-in-sum", message, clause="47 CFR 1.1307(b)(3)(i)(A)"
                )
                return

    @cached_property
    def _said(self) -> list[Simultaneity]:
        return read_simultaneity(self._evaluation.passages)

    def _not_the_worst(self) -> Iterator[Finding]:
        known = {total: rows for total, rows in self._added.items() if rows and all(map(_is_a_term, rows))}
        untraced = [total.exposure for total in self._added if total not in known]
        worse = {}
        for total, rows in known.items():
            worst = self._worst_like(rows)
            stated = [_sum(others) for others in known.values() if others[0].regime == rows[0].regime]
            if _sum(worst) > _MATERIAL * max(*stated, *untraced, 0) and _sum(worst) > _sum(rows) + total.figure.step:
                worse[total] = worst
        if worse:
            total = max(worse, key=lambda total: _sum(worse[total]))
            yield self._worse_than_stated(total, worse[total])

    def _worst_like(self, rows: list[Row]) -> list[Row]:
        """Each radio of a sum in its worst mode, and with the radios that are said to transmit beside them."""
        counts = Counter(row.radio for row in rows)
        worst = list(rows)
        for index, row in enumerate(rows):
            member = self._member(row, shares_radio=counts[row.radio] > 1)
            if member and sum(map(member.has, rows)) == 1:
                others = worst[:index] + worst[index + 1 :]
                modes = (
                    mode
                    for mode in self._modes(member, row)
                    if not any(forbids(said, [mode, *others]) and not forbids(said, rows) for said in self._said)
                )
                worst[index] = max([row, *modes], key=lambda mode: mode.ratio)
        for said in self._said if all(counts) else ():
            members = members_in(said.words) if said.together and " or " not in said.words else []
            if set(counts) < {member.radio for member in members} and len(self._added) == 1:
                for member in (member for member in members if member.radio not in {row.radio for row in worst}):
                    more = max(self._modes(member, rows[0]), key=lambda mode: mode.ratio, default=None)
                    if more and not any(forbids(other, [*worst, more]) for other in self._said):
                        worst.append(more)
        return worst

    def _member(self, row: Row, shares_radio: bool) -> Member | None:
        """How far the row's radio is free to use another band, by what is said of it."""
        if row.radio is None:
            return None
        named = [m for said in self._said if said.together for m in members_in(said.words) if m.radio == row.radio]
        if shares_radio or (row.radio == "wifi" and not named and not self._claims_the_worst()):
            return Member(row.radio, row.bands) if row.bands else None
        # A sum names the cellular band that it takes for the worst, and does not mean that no other may be used.
        only = row.radio != "cellular" or any(said.together and "only" in said.words for said in self._said)
        if named and only and all(member.bands for member in named):
            return next((member for member in named if member.has(row)), None)
        return Member(row.radio)

    def _claims_the_worst(self) -> bool:
        """Without that, a sum with one Wi-Fi band may be of the only one that transmits beside the rest."""
        general = any(said.together and not members_in(said.words) for said in self._said)
        return general or any("worst" in self._evaluation.scope.record(t.figure).text.lower() for t in self._added)

    def _modes(self, member: Member, like: Row) -> list[Row]:
        rows = [row for row in self._rows if member.has(row) and _alike(row, like)]
        # A module is often evaluated twice: alone with its highest gain, and beside other radios with a lower one.
        here = [row for row in rows if row.record.table == like.record.table]
        spans = {row.span for row in here if row.span}
        twice = any(row.record.table != like.record.table and row.lies_in(spans) for row in rows)
        return here if twice else rows

    def _worse_than_stated(self, total: Comparison, worst: list[Row]) -> Finding:
        evaluation, value = self._evaluation, _sum(worst)
        stated = f"{describe.as_text(total.figure)} is not the worst case: {_working(worst)}"
        self._sums.append(_ratio(value, worst))
        if value > 1 and total.complies and all(row.comparison.certain for row in worst):
            self.fails = True
            if evaluation.setting.says.passes is not False:
                message = f"The report passes, but its sum {stated}, over the limit of 1."
                return evaluation.at(
                    total.figure, "verdict-wrong", message, label="Verdict", clause=_clause(worst), verdict_changes=True
                )
        return evaluation.at(
            total.figure, "sum-not-worst", f"The sum {stated}.", clause=_clause(worst), effect="understated",
            verdict_changes=None if value > 1 else False,
        )  # fmt: skip

    def _no_sum(self) -> Iterator[Finding]:
        evaluation = self._evaluation
        together = [said for said in self._said if said.together and self._is_about_several(said)]
        if together and not evaluation.is_read_in_part:
            worst, said = max(((self._worst_of(members_in(s.words)), s) for s in together), key=lambda p: _sum(p[0]))
            yield from self._said_together(said, worst)
        elif not together and (worst := self._worst_of([])):
            # Words that settle nothing may still mean that they take turns.
            silent = not evaluation.is_read_in_part and all(said.together is False for said in self._said)
            over = _sum(worst) > 1 and all(row.comparison.complies and row.comparison.certain for row in worst)
            radios = _listed(title_of(row.radio or "") for row in worst)
            message = (
                f"The report does not say whether {radios} transmit at the same time. "
                f"If they do, {_working(worst)}, {'over' if _sum(worst) > 1 else 'within'} the limit of 1."
            )
            code = "sum-missing" if over and silent else "sum-not-stated"
            yield finding(code, message, clause=_clause(worst), verdict_changes=None if _sum(worst) > 1 else False)

    def _is_about_several(self, said: Simultaneity) -> bool:
        """Antennas or chains that transmit together are one radio."""
        rows, members = self._evaluation.rows, members_in(said.words)
        if re.search(r"\b(?:antenna|chain|port|coil|channel)s?\b", said.words) and len(members) < 2:
            return False
        if len(members) > 1 and all(row.radio for row in rows):
            return sum(any(map(member.has, rows)) for member in members) > 1
        return len({row.radio or row.transmitter for row in rows}) > 1

    def _said_together(self, said: Simultaneity, worst: list[Row]) -> Iterator[Finding]:
        passage, value = said.passage, _sum(worst)
        message = f'The radios transmit together, but no sum of their ratios is given: "{passage.quote}"'
        if worst:
            self._sums.append(_ratio(value, worst))
            message += f" In the worst case, {_working(worst)}."
        found = text_finding("sum-missing", message, passage.place, passage.quote, clause=_clause(worst))
        yield found.model_copy(update={"verdict_changes": value > 1 if worst else None})
        if value > 1 and all(row.comparison.complies and row.comparison.certain for row in worst):
            self.fails = True
            if self._evaluation.setting.says.passes is not False:
                message = f"The report passes, but its radios together are over the limit of 1: {_working(worst)}."
                wrong = text_finding("verdict-wrong", message, passage.place, passage.quote, clause=_clause(worst))
                yield wrong.model_copy(update={"label": "Verdict", "verdict_changes": True})

    def _worst_of(self, members: list[Member]) -> list[Row]:
        """The worst rows of the members, or of all radios, that no words keep apart. Empty unless there are two."""
        if len(members) < 2:
            members = [Member(radio) for radio in dict.fromkeys(row.radio for row in self._rows) if radio]
        found: list[list[Row]] = []
        for like in {(row.regime, _distances(row)): row for row in self._rows}.values():
            modes = ([row for row in self._rows if member.has(row) and _alike(row, like)] for member in members)
            rows = list(dict.fromkeys(max(rows, key=lambda row: row.ratio) for rows in modes if rows))[:_MOST_RADIOS]
            groups = (list(group) for size in range(2, len(rows) + 1) for group in combinations(rows, size))
            found += (group for group in groups if not any(forbids(said, group) for said in self._said))
        return max(found, key=_sum, default=[])


def _is_a_term(row: Row) -> bool:
    """An exclusion from SAR testing enters a sum as an estimated SAR, not as its ratio."""
    rule = EXEMPTIONS.get(row.comparison.rule or "")
    if row.comparison.quantity not in ("power", "sar_index"):
        return True
    return rule is not None and rule.share_of_sum == 1 and not rule.id.startswith("kdb") and not rule.id.endswith("sar")


def _clause(rows: list[Row]) -> str | None:
    regulator = rows[0].regime[0] if rows else None
    return SUM_CLAUSE if regulator in ("fcc", None) else "RSS-102" if regulator == "ised" else None


def _distances(row: Row) -> frozenset[float]:
    return frozenset(round(printed.value_of(leaf.figure), 1) for leaf in row.inputs(Role.DISTANCE))


def _alike(row: Row, other: Row) -> bool:
    distances = _distances(row), _distances(other)
    return row.regime == other.regime and (not all(distances) or distances[0] == distances[1])


def _sum(rows: Iterable[Row]) -> float:
    return sum(row.ratio for row in rows)


def _working(rows: list[Row]) -> str:
    names, terms = " + ".join(row.name for row in rows), " + ".join(ratio_shown(row.ratio) for row in rows)
    total = _sum(rows)
    return f"{names} gives {terms} = {ratio_shown(total) if total < 1.005 else format(total, '.3f')}"


def _listed(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}"


def _ratio(value: float, rows: list[Row]) -> Ratio:
    radios = [title_of(row.radio) if row.radio else row.name for row in rows]
    names = radios if 2 < len(rows) == len(set(radios)) else [row.name for row in rows]
    transmitters = tuple(row.transmitter for row in rows if row.transmitter is not None)
    return trusted(Ratio)(ratio=value, name=" + ".join(names), transmitters=transmitters, against="sum")
