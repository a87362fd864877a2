"""Marks the findings that the reviewer dismissed or reworded."""

from collections.abc import Sequence

from auditor.models import Finding, Location, Ruling, trusted
from auditor.output import wording
from auditor.review.anchors import Spots


def spots_of(findings: Sequence[Finding], code: str) -> Spots[int]:
    """Of the findings with one code, by their index."""
    return Spots(
        (index, found.declared.text if found.declared else "", found.declared or found.location or trusted(Location)())
        for index, found in enumerate(findings)
        if found.code == code
    )


def ruled(findings: Sequence[Finding], rulings: Sequence[Ruling]) -> tuple[list[Finding], list[str]]:
    """The findings, and a line for each ruling that matches none."""
    marked, unmatched = list(findings), []
    by_code = {code: spots_of(findings, code) for code in {ruling.code for ruling in rulings}}
    for ruling in rulings:
        index = by_code[ruling.code].at(ruling.spot)
        if index is None:
            unmatched.append(_lost(ruling))
        else:
            decided = {"dismissed": ruling.dismissed, "reason": ruling.reason, "query": ruling.text}
            marked[index] = findings[index].model_copy(update=decided)
    return marked, unmatched


def _lost(ruling: Ruling) -> str:
    spot = ruling.spot
    what = wording.joined(ruling.code, spot.text and f"on {spot.text}", separator=" ")
    decision = "dismissed" if ruling.dismissed else "to be sent"
    said = wording.joined(*(f'"{text}"' for text in (ruling.text, ruling.reason) if text))
    about = wording.joined(what, wording.where(trusted(Location)(page=spot.page, line=spot.line)))
    return f"{ruling.cell}: no finding matches {about}, which was {wording.joined(decision, said, separator=': ')}"
