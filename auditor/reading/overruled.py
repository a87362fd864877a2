"""The finding for plain headings that the arithmetic overruled."""

from collections.abc import Iterator

from auditor.checks import describe
from auditor.checks.figure_findings import finding
from auditor.models import Finding, Location, trusted
from auditor.reading.choice import Choice
from auditor.reading.spoken import described


def overruled_headings(choices: list[Choice]) -> Iterator[Finding]:
    """One for each table, however many rows it has."""
    for choice in choices:
        if choice.overruled:
            columns = [
                f'the column "{slot.heading}" holds {described(choice.pick(slot).option)}' for slot in choice.overruled
            ]
            first = describe.declared(choice.overruled[0].drafts[0])
            yield finding(
                "heading-mismatch",
                f"The headings do not match the figures: {' and '.join(columns)}.",
                location=trusted(Location)(**{name: getattr(first, name) for name in Location.model_fields}),
            )
