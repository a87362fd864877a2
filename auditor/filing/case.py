"""The exhibits for one regulator, held against the documents that go with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from auditor.filing.basis import Row
from auditor.filing.claims import Claim
from auditor.filing.emitters import Emitter, named
from auditor.filing.gain_distance import in_band, judge_distance, judge_gain
from auditor.filing.judgements import SLACK_DB, Judgement, rows_for
from auditor.filing.outcome import DocumentKind
from auditor.filing.power import judge_power
from auditor.filing.study import Study
from auditor.output.amounts import amount
from extractors.frozen import replace

# The documents whose word makes a finding. What another says of the same thing is at most a note.
BINDING: dict[str, tuple[DocumentKind, ...]] = {
    "power": ("radio-report", "grant"),
    "gain": ("radio-report", "antenna"),
    "distance": ("manual",),
}
# A row under a wrong name is known by its power: the measured one, plus a tune-up tolerance of up to this.
_TUNE_UP_DB = 2


@dataclass(frozen=True)
class Case:
    regulators: tuple[str, ...]
    exhibits: tuple[Study, ...]
    documents: tuple[Study, ...]

    @cached_property
    def rows(self) -> list[Row]:
        return [row for exhibit in self.exhibits for row in exhibit.rows]

    @cached_property
    def claims(self) -> list[Claim]:
        found = [claim for study in self.documents if study.document.kind != "antenna" for claim in study.claims]
        radios = [claim.emitter for claim in found if claim.source != "manual" and claim.fact.kind != "gain"]
        # The exhibit may give one channel where a radio report gives the band.
        radios += [row.emitter for row in self.rows if not any(r.spans and r.is_near(row.emitter) for r in radios)]
        for sheet in (study for study in self.documents if study.document.kind == "antenna"):
            found += in_band([claim for claim in sheet.claims if claim.fact.kind == "gain"], radios)
        return found

    @cached_property
    def judgements(self) -> list[Judgement]:
        if not self.rows:
            return []
        of_radios = (replace(found, radio=self._title(found)) for found in (*self._levels(), *self._untested_bands()))
        return [_weighed(found) for found in (*of_radios, *self._distances())]

    def _title(self, found: Judgement) -> str | None:
        """What one document leaves unsaid of a radio is taken from the others, and then from the exhibit."""
        emitter = found.claim.emitter
        if found.claim.source == "antenna" and found.exhibit and (family := found.rows[0].emitter.family):
            own = (c.emitter for c in self.kin(replace(emitter, family=family)) if c.emitter.family == family)
            emitter = next(own, replace(emitter, family=family))
        if not emitter.title:
            # The later part of a split report names no radio.
            return None
        filed = [claim.emitter for claim in self.claims if claim.source == "radio-report"]
        emitter = emitter.completed_by([other for other in filed if other.may_be(emitter)])
        evaluated = emitter.completed_by([row.emitter for row in rows_for(emitter, self.rows)])
        emitter = replace(emitter, family=evaluated.family if emitter.spans else emitter.family)
        return replace(emitter, technology=emitter.technology if emitter.family == "cellular" else None).title or None

    def kin(self, emitter: Emitter) -> list[Claim]:
        """What the binding documents say of a radio."""
        binding = (claim for claim in self.claims if claim.source in BINDING.get(claim.fact.kind, ()))
        return [claim for claim in binding if claim.emitter.may_be(emitter)]

    def _levels(self) -> Iterator[Judgement]:
        for claim in self.claims:
            if claim.fact.kind not in ("power", "gain"):
                continue
            rows = self._rows_for(claim.emitter)
            if not rows:
                is_tested = claim.fact.kind == "power" and claim.source in BINDING["power"]
                yield self._missing(claim) if is_tested else Judgement(claim, "unchecked")
            elif claim.fact.kind == "gain":
                yield judge_gain(claim, rows)
            else:
                yield judge_power(claim, rows, self.kin(claim.emitter))

    def _rows_for(self, emitter: Emitter) -> list[Row]:
        return rows_for(emitter, self.rows) or self._misnamed(emitter)

    def _misnamed(self, emitter: Emitter) -> list[Row]:
        """Rows at a radio's frequency and power, under the name of a radio that no other document knows."""
        powers = [claim.value for claim in self.kin(emitter) if claim.fact.kind == "power"]
        tested = [c.emitter for c in self.claims if c.source in BINDING["power"] and c.fact.kind != "gain"]
        return [
            row
            for row in self.rows
            if row.emitter.is_near(emitter) and not any(rows_for(other, [row]) for other in tested)
            for fact in (row.power or row.radiated,)
            if fact and any(-SLACK_DB <= (fact.value or 0) - power <= _TUNE_UP_DB for power in powers)
        ]

    def _untested_bands(self) -> Iterator[Judgement]:
        """A transmitter whose power is not given. Unticked bands look supported, so one band evaluated is enough."""
        for study in (study for study in self.documents if study.transmits):
            if any(claim.fact.kind == "power" for claim in study.claims) and study.document.kind != "grant":
                continue
            bands = [claim for claim in study.claims if claim.fact.kind == "frequency"]
            for claim in bands:
                others = [claim] if claim.source == "grant" else bands
                has_power = any(other.fact.kind == "power" for other in self.kin(claim.emitter))
                if not has_power and not any(self._rows_for(other.emitter) for other in others):
                    yield self._missing(claim)

    def _missing(self, claim: Claim) -> Judgement:
        if any(self._may_hold_unread(exhibit, claim.emitter) for exhibit in self.exhibits):
            return Judgement(claim, "unchecked", is_missing=True)
        is_firm = claim.fact.kind == "power" and claim.fact.measure != "field" and not claim.is_nominal
        return Judgement(claim, "differs", is_missing=True, is_firm=is_firm)

    @staticmethod
    def _may_hold_unread(exhibit: Study, emitter: Emitter) -> bool:
        """Whether the radio's row may be in a part of the exhibit that could not be read."""
        for unread in exhibit.report.unread if exhibit.report else ():
            if unread.declared is None:
                return True
            number = amount(unread.declared) or 0
            if (emitter.family and named([unread.declared.quote or ""]).family == emitter.family) or emitter.covers(
                number
            ):
                return True
        return False

    def _distances(self) -> Iterator[Judgement]:
        """A manual may have a paragraph for each regulator."""
        for study in self.documents:
            stated = [claim for claim in study.claims if claim.fact.kind == "distance" and claim.value > 0]
            own = [claim for claim in stated if not self.regulators or claim.regulator in (None, *self.regulators)]
            if study.document.kind in ("manual", "grant") and stated:
                yield judge_distance(min(own or stated, key=lambda claim: claim.value), self.rows)


def _weighed(judgement: Judgement) -> Judgement:
    claim = judgement.claim
    if judgement.status != "differs":
        return judgement
    if not judgement.is_missing and claim.source not in BINDING[claim.fact.kind]:
        return replace(judgement, status="excused", excuse=f"a {claim.source} is not the authority on that")
    facts = (claim.fact, judgement.exhibit)
    return replace(judgement, is_firm=judgement.is_firm and not any(fact and fact.declared.ocr for fact in facts))


def cases(studies: Sequence[Study]) -> list[Case]:
    """Documents for several regulators are each compared with their own exhibit."""
    exhibits = [study for study in studies if study.is_exhibit]
    served = dict.fromkeys(name for exhibit in exhibits for name in exhibit.document.regulators)
    groups: dict[tuple[int, ...], list[str]] = {}
    for name in served:
        members = tuple(i for i, exhibit in enumerate(exhibits) if _serves(exhibit, [name]))
        groups.setdefault(members, []).append(name)
    found = []
    for members, names in (groups or {tuple(range(len(exhibits))): []}).items():
        documents = [
            study for study in studies if study.document.kind not in ("exposure", "other") and not study.is_copy
        ]
        own = [study for study in documents if _serves(study, names)]
        # ISED takes an FCC report, and Australia a European one.
        if not any(study.document.kind == "radio-report" for study in own):
            spare = (study for study in documents if study.document.kind == "radio-report")
            own += [study for study in spare if not _serves(study, list(served))]
        found.append(Case(tuple(names), tuple(exhibits[index] for index in members), tuple(own)))
    return found


def _serves(study: Study, regulators: Sequence[str]) -> bool:
    own = study.document.regulators
    return not own or not regulators or not set(own).isdisjoint(regulators)
