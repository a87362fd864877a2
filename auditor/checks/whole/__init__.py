"""Faults of an evaluation in which every figure adds up."""

from collections.abc import Iterator

from auditor.checks.whole.arrays import single_gains
from auditor.checks.whole.completeness import missing_distance, missing_radios
from auditor.checks.whole.equation_terms import differing_operands
from auditor.checks.whole.evaluation import Evaluation
from auditor.checks.whole.named_bands import frequencies_out_of_band
from auditor.checks.whole.two_gains import two_gains
from auditor.checks.whole.two_separations import two_separations
from auditor.models import Finding

_CHECKS = (
    missing_radios, missing_distance, two_gains, two_separations, differing_operands, frequencies_out_of_band,
    single_gains,
)  # fmt: skip


def whole_findings(evaluation: Evaluation) -> Iterator[Finding]:
    for check in _CHECKS:
        yield from check(evaluation)
