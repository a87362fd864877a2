"""What the page view says about each number of the ledger."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from auditor.extraction import Number
from auditor.models import Check, Declared, Report
from auditor.output import wording
from extractors.mentions import Mention

# A checked figure is shown by its result. In the order of the legend.
MEANINGS = {
    "open": "open", "differs": "checked, and differs", "inherited": "checked, and inherits an error",
    "checked": "checked, and agrees", "input": "input", "restated": "restated",
    "quoted-rule": "quoted rule", "unrelated": "unrelated",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Mark:
    index: int
    declared: Declared
    kind: str  # a key of MEANINGS
    disposition: str
    region: str | None
    heading: str
    lines: tuple[str, ...]
    working: str | None


def marks_of(numbers: Iterable[tuple[Mention, Number, Check | None]], report: Report) -> Iterator[Mark]:
    for index, (mention, number, check) in enumerate(numbers):
        kind = check.status if check and check.status in ("differs", "inherited") else number.disposition
        role = wording.label_of(check) if check else wording.name_of(number.role) if number.role else None
        heading = wording.joined(role, wording.printed(number.declared), separator=" ")
        said = [*_lines(number, check, kind, report)]
        if mention.quantity and number.role and _is_retyped(mention.quantity.text, number.declared, report):
            said.append(f"retyped by the reviewer; it was read as {mention.text}")
        lines = dict.fromkeys(wording.capitalised(line) for line in said if line)
        yield Mark(
            index, number.declared, kind, number.disposition, number.region,
            wording.capitalised(heading), tuple(lines), number.working,
        )  # fmt: skip


def _is_retyped(read: str, declared: Declared, report: Report) -> bool:
    corrections = report.options.decisions.corrections if report.options.decisions else ()
    return read != declared.text and any(correction.value == declared.text for correction in corrections)


def _lines(number: Number, check: Check | None, kind: str, report: Report) -> Iterator[str | None]:
    yield wording.joined(MEANINGS[kind], check.reason if check else number.reason, separator=": ")
    if check:
        yield wording.transmitter_name(report, check.transmitter)
        if check.recomputed is not None:
            yield f"recomputed: {wording.recomputed(check.recomputed, check.declared)}"
        yield check.clause
    if number.declared.ocr:
        yield "read by OCR"
