"""An audit under the reviewer's decisions, and the account of what came of each."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from auditor.checks.recompute import Recomputation
from auditor.checks.setting import Setting
from auditor.models import Finding, Options, Review
from auditor.reading.choice import choose
from auditor.review.rulings import ruled
from extractors.figures import Figure
from extractors.propose.regions import Proposal

# Most audits have no decisions, and start sooner without these.
if TYPE_CHECKING:
    from auditor.review.corrections import Corrections
    from auditor.review.supplies import Supplies

_PARTS = ("changes", "left_aside", "unmatched")


class Reviewing:
    """Without decisions, and without --set for one transmitter, it changes nothing."""

    def __init__(self, options: Options) -> None:
        self._options, self._decisions = options, options.decisions
        self.corrections: Corrections | None = None
        self._supplies: Supplies | None = None
        self._lines: dict[str, list[str]] = defaultdict(list)

    def corrected(self, proposal: Proposal, setting: Setting, assumed: Sequence[Figure]) -> Proposal:
        if not (self._decisions and self._decisions.corrections):
            return proposal
        from auditor.review.corrections import Corrections

        self.corrections = Corrections(choose(proposal, setting, assumed)[0], self._decisions.corrections)
        return self.corrections.applied_to(proposal)

    def supplied(self, recomputation: Recomputation) -> Recomputation:
        if not any(":" in key for key in self._options.assume) and not (self._decisions and self._decisions.supplies):
            return recomputation
        from auditor.review.supplies import Supplies

        self._supplies = Supplies(recomputation, self._options)
        return self._supplies.applied()

    @property
    def filled(self) -> frozenset[Figure]:
        """The inputs that were typed into a worksheet's cells."""
        return self._supplies.filled if self._supplies else frozenset()

    def ruled(self, findings: Sequence[Finding]) -> list[Finding]:
        marked, unmatched = ruled(findings, self._decisions.rulings if self._decisions else ())
        self._lines["unmatched"] += unmatched
        return marked

    def outcomes(self, used: Collection[Figure]) -> dict[str, str]:
        return self._supplies.outcomes(used) if self._supplies else {}

    def review(self, used: Collection[Figure]) -> Review | None:
        if self._decisions is None:
            return None
        lines = {part: [*getattr(self._decisions.review, part), *self._lines[part]] for part in _PARTS}
        corrected = self.corrections.lines() if self.corrections else ()
        for part, line in (*corrected, *(self._supplies.lines(used) if self._supplies else ())):
            lines[part].append(line)
        return self._decisions.review.model_copy(update={part: tuple(found) for part, found in lines.items()})
