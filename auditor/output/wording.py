"""The words that every output shares, so that a report reads the same on the console, on a page and in a letter."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import get_args

from auditor.models import Check, Declared, Finding, Input, Location, Report, Severity, Unread

_MOST_NAMED, _MOST_REASONS = 6, 3
_NAMES = {
    "eirp": "EIRP", "erp": "ERP", "density": "power density", "field": "field strength", "sar": "SAR",
    "sar_index": "SAR exclusion value", "max_gain": "maximum gain", "duty": "duty cycle",
    "e_field": "E-field", "h_field": "H-field",
}  # fmt: skip
_GROUPED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+")
_FRACTION = re.compile(r"[.,](\d+)(?![\d.,])")
_EXPONENT = re.compile(r"\d ?(?:[eE][-+−]?\d|[×xX*·] ?10)")
_MOST_DECIMALS = 12


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def name_of(kind: str) -> str:
    """A kind of figure, or an input's role, as a reader would call it."""
    return _NAMES.get(kind, kind.replace("_", " "))


def label_of(check: Check) -> str:
    return check.label or name_of(check.kind)


def transmitter_name(report: Report, index: int | None) -> str:
    return "" if index is None else report.transmitters[index].name


def checks_by_transmitter(report: Report) -> dict[int | None, list[Check]]:
    """Figures that belong to no one transmitter come last, under None."""
    groups: dict[int | None, list[Check]] = {}
    for check in sorted(report.checks, key=lambda check: (check.transmitter is None, check.transmitter)):
        groups.setdefault(check.transmitter, []).append(check)
    return groups


def marks(check: Check) -> list[str]:
    """What a check rests on that is less sure than printed text."""
    ocr = check.declared.ocr or any(given.declared.ocr for given in check.inputs)
    assumed = any(given.assumed for given in check.inputs)
    return [mark for mark, applies in (("OCR", ocr), ("assumed", assumed)) if applies]


def with_unit(number: str, unit: str | None) -> str:
    if not unit or number.endswith(unit):
        return number
    return f"{number}{unit}" if unit == "%" else f"{number} {unit}"


def printed(declared: Declared) -> str:
    return with_unit(declared.text, declared.unit)


def significant(value: float, digits: int = 3) -> str:
    """A value that has no printed figure to take its precision from."""
    return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value:.{digits}g}"


def percent(share: float) -> str:
    """Close to 100%, with the digits that show on which side it is."""
    return f"{significant(100 * share, 4 if 0.99 < share < 1.01 else 2)}%"


def number_like(value: float, declared: Declared) -> str:
    """A recomputed value at the precision of the printed one, but with two significant digits at least."""
    fraction = None if _GROUPED_THOUSANDS.fullmatch(declared.text) else _FRACTION.search(declared.text)
    decimals = min(len(fraction[1]), _MOST_DECIMALS) if fraction else 0
    # 0 dBm worked out through logarithms is 1e-16 or so.
    if not math.isfinite(value) or abs(value) < 1e-13:
        return f"{abs(value):.{decimals}f}"
    if _EXPONENT.search(declared.text) or not 1e-7 <= abs(value) < 1e12:
        return f"{value:.{max(decimals, 1)}e}"
    needed = 1 - math.floor(math.log10(abs(value)))
    if needed <= decimals or round(value, decimals) == value:
        return f"{value:.{decimals}f}"
    return f"{value:.{needed}f}"


def recomputed(value: float, declared: Declared) -> str:
    return with_unit(number_like(value, declared), declared.unit)


def where(place: Location | None) -> str:
    """`page 17`, `line 80`, `cell MPE!F10` or nothing."""
    if place is not None and place.page is not None:
        return f"page {place.page}"
    if place is not None and place.sheet is not None:
        sheet = place.sheet if place.sheet.isalnum() else "'" + place.sheet.replace("'", "''") + "'"
        return f"cell {sheet}!{place.cell}" if place.cell else f"sheet {sheet}"
    return "" if place is None or place.line is None else f"line {place.line}"


def where_all(places: Iterable[Location | None]) -> str:
    """`pages 3, 4` for several places."""
    found = list(dict.fromkeys(filter(None, map(where, places))))
    words = {text.split()[0] for text in found}
    if len(found) < 2 or len(words) > 1:
        return ", ".join(found)
    return f"{words.pop()}s {', '.join(text.partition(' ')[2] for text in found)}"


def joined(*parts: str | None, separator: str = ", ") -> str:
    return separator.join(part for part in parts if part)


def capitalised(text: str) -> str:
    """`mW`, `f` or `e.i.r.p.` at the start keeps its case."""
    first = text.split(" ", 1)[0].rstrip(",:")
    is_word = first.isascii() and first.isalpha() and first.islower() and first != "f"
    return text[0].upper() + text[1:] if is_word else text


def sentence(text: str) -> str:
    return capitalised(text if not text or text.endswith((".", "?", "!")) else f"{text}.")


def origin_of(given: Input) -> str:
    if given.assumed:
        return "assumed by the reviewer"
    return joined(given.origin, where(given.declared), "OCR" if given.declared.ocr else None)


def described(given: Input) -> str:
    """`distance 20 cm (stated above, page 3)`."""
    return f"{name_of(given.role)} {printed(given.declared)} ({origin_of(given)})"


def has_wrong_verdict(report: Report) -> bool:
    return any(finding.cause == "verdict" and finding.severity == "error" for finding in report.standing_findings)


def is_audited(report: Report) -> bool:
    return report.status not in ("unreadable", "no-evaluation")


def headline(report: Report) -> str:
    """The outcome in a word or two."""
    return "wrong verdict" if has_wrong_verdict(report) else report.status.replace("-", " ")


def outcome(report: Report) -> str:
    """What the reviewer must decide, for every output: compliance, its margin, the findings and what is open."""
    if not is_audited(report):
        return sentence(report.message or "nothing to recompute was found")
    return " ".join(sentence(part) for part in (_compliance(report), _margin(report), _state(report)) if part)


def complies(report: Report) -> bool:
    """Whether compliance was shown: by every figure, and by a method that is not in question."""
    return report.verdict.recomputed == "pass" and not report.unread and not _question(report)


def ratio_text(ratio: float) -> str:
    """Close to 1, with the digits that show on which side it is."""
    if 1e-7 < ratio < 1e-4:
        return f"{ratio:.{2 - math.floor(math.log10(ratio))}f}"
    return significant(ratio, 5 if 0.995 < ratio < 1.005 else 3)


def _compliance(report: Report) -> str:
    declared, highest = report.verdict.declared, report.highest
    if report.verdict.recomputed == "fail":
        fails = "is not exempt" if highest and highest.against == "threshold" else "does not comply"
        return f"the report says PASS, but the device {fails}" if declared == "pass" else f"the device {fails}"
    if complies(report):
        return "the report says FAIL, but the device complies" if declared == "fail" else "the device complies"
    return joined("compliance is not shown", _question(report), separator=": ")


def _question(report: Report) -> str | None:
    """Why figures that pass would not settle it."""
    alarms = [finding for finding in report.standing_findings if finding.severity != "note"]
    if any(finding.cause == "inconsistent" and finding.verdict_changes and not finding.expected for finding in alarms):
        return "it depends on which of two stated values is right"
    causes = {finding.cause for finding in alarms if finding.verdict_changes is not False}
    if "incomplete" in causes:
        return "the evaluation is incomplete"
    return "the method is in question" if causes & {"applicability", "edition"} else None


def _margin(report: Report) -> str | None:
    highest = report.highest
    if highest is None:
        return None
    subject = (
        "the highest ratio" if complies(report) or report.verdict.recomputed == "fail" else "the highest ratio found"
    )
    stated = f"{subject} is {ratio_text(highest.ratio)} ({highest.name})"
    decibels = 10 * math.log10(highest.ratio) if highest.ratio > 0 else -math.inf
    if not 0.05 <= abs(decibels) < math.inf:
        return stated
    bound = "exemption threshold" if highest.against == "threshold" else "limit"
    return f"{stated}, {abs(decibels):.1f} dB {'over' if decibels > 0 else 'under'} the {bound}"


def _state(report: Report) -> str:
    severities = Counter(finding.severity for finding in report.standing_findings)
    found = ", ".join(counted(severities[name], name) for name in get_args(Severity) if severities[name])
    unchecked = sum(check.status == "unchecked" for check in report.checks)
    parts = sum(item.declared is None for item in report.unread)
    left = joined(
        f"{counted(unchecked, 'figure')} not checked" if unchecked else None,
        _open_numbers(report),
        f"{counted(parts, 'other point' if parts < len(report.unread) else 'point')} open" if parts else None,
    )
    settled = "nothing is open" if report.status != "partial" else "a figure may be misread"
    return f"{found or 'no findings'}; {left or settled}"


def _open_numbers(report: Report) -> str | None:
    regions = [(place, items) for place, items in _by_region(report) if items[0].declared]
    if not regions:
        return None
    count = counted(sum(len(items) for _, items in regions), "number")
    lone = len(regions) == 1 and regions[0][1][0].region
    return f"{count} open" + (f" in {lone}" if lone else f" in {len(regions)} places" * (len(regions) > 1))


def tally(report: Report) -> str:
    """`14 figures: 11 agree, 1 differs, 2 inherited`."""
    counts = Counter(check.status for check in report.checks)
    phrases = (
        (counts["agrees"], "agrees", "agree"),
        (counts["differs"], "differs", "differ"),
        (counts["inherited"], "inherited", "inherited"),
        (counts["unchecked"], "unchecked", "unchecked"),
    )
    parts = ", ".join(f"{count} {one if count == 1 else many}" for count, one, many in phrases if count)
    figures = f"{counted(len(report.checks), 'figure')}: {parts}" if parts else None
    by_ocr = sum(check.declared.ocr for check in report.checks)
    return joined(figures, f"{by_ocr} read by OCR" if by_ocr else None, separator="; ")


def identity(report: Report) -> list[str]:
    known = report.identity
    labelled = (("", known.product), ("FCC ID ", known.fcc_id), ("IC ", known.ic), ("issued ", known.date))
    return [f"{label}{value}" for label, value in labelled if value]


def reviewer_assumptions(report: Report) -> list[str]:
    return list(report.assumptions) or [f"{name} = {value}" for name, value in report.options.assume.items()]


def review(report: Report) -> list[tuple[str, str]]:
    """What a worksheet changed, dismissed or added, and what it asked for in vain. Each line has a label."""
    done = report.review
    if done is None:
        return []
    decided = [(finding, _decision(finding)) for finding in report.findings]
    lines = (
        ("Reviewed by", [done.reviewer] if done.reviewer else []),
        ("Changed by the reviewer", done.changes),
        ("Dismissed by the reviewer", [text for finding, text in decided if finding.dismissed]),
        ("Sent by the reviewer", [text for f, text in decided if not f.dismissed and (f.query or f.reason)]),
        ("Reviewer's own query", done.queries),
        ("Left aside", done.left_aside),
        ("No longer matches", done.unmatched),
    )
    return [(label, " ".join(text.split())) for label, texts in lines for text in texts]


def _decision(finding: Finding) -> str:
    """`limit-band, 1.000 mW/cm², page 17. Reason: …`."""
    what = joined(
        finding.code,
        printed(finding.declared) if finding.declared else None,
        where(finding.declared or finding.location),
    )
    parts = (what, finding.query and f"Worded as: {finding.query}", finding.reason and f"Reason: {finding.reason}")
    return " ".join(sentence(part) if part is not what else f"{part}." for part in parts if part)


def conventions(report: Report) -> list[str]:
    return list(dict.fromkeys(text for check in report.checks for text in check.assumptions))


def not_checked(report: Report) -> dict[str, list[str]]:
    """Each reason, with the places that it kept from being checked. A region is listed once, with all its numbers."""
    found: dict[str, list[str]] = {}
    by_reason: dict[str, list[Check]] = {}
    for check in report.checks:
        if check.status == "unchecked":
            by_reason.setdefault(sentence(check.reason or "an input is missing"), []).append(check)
    for reason, checks in by_reason.items():
        found[reason] = _unchecked(report, checks)
    for region, items in _by_region(report):
        reasons = Counter(sentence(item.reason) for item in items)
        numbers = [printed(item.declared) for item in items if item.declared]
        place = f"{region}, {len(numbers)} numbers" if len(numbers) > 1 else where(items[0].declared) or region
        why = " ".join(reason for reason, _ in reasons.most_common(_MOST_REASONS))
        if len(numbers) > 1:
            why = why.replace("What it stands for", "What they stand for")
        lines = found.setdefault(why, [])
        lines += filter(None, [joined(place, _first_of(numbers), separator=": ")])
    return found


def _unchecked(report: Report, checks: list[Check]) -> list[str]:
    """A line for each transmitter, or where there are many, for each page."""
    places: dict[str, list[str]] = {}
    many = len({(check.transmitter, where(check.declared)) for check in checks}) > _MOST_NAMED
    for check in checks:
        place = joined(where(check.declared), transmitter_name(report, check.transmitter))
        on_page = where(Location(page=check.declared.page))
        places.setdefault(on_page if many else place, []).append(f"{label_of(check)} {printed(check.declared)}")
    return [
        joined(joined(place, counted(len(what), "figure") if many else None), _first_of(what), separator=": ")
        for place, what in places.items()
    ]


def _by_region(report: Report) -> list[tuple[str, list[Unread]]]:
    regions: dict[tuple[str, str | None], list[Unread]] = {}
    for item in report.unread:
        place = item.region or where(item.declared) or where(Location(page=item.page))
        regions.setdefault((place, None if item.declared else item.reason), []).append(item)
    return [(place, items) for (place, _), items in regions.items()]


def _first_of(texts: list[str]) -> str:
    return joined(*texts[:_MOST_NAMED], "…" if len(texts) > _MOST_NAMED else None)


def _without_repeats(rules: tuple[str, ...]) -> list[str]:
    """ "RSS-102" says nothing beside "RSS-102 Issue 6"."""
    return [rule for rule in rules if not any(other.startswith((f"{rule} Issue", f"{rule} D0")) for other in rules)]


def record(report: Report) -> list[tuple[str, str]]:
    """What a review record needs to tell which file was audited, by what and against which rules."""
    rows = (
        ("Rules cited", "; ".join(_without_repeats(report.rules_cited))),
        ("Rules applied", "; ".join(report.rules_applied) or "none"),
        ("Judged as of", str(report.options.as_of or "")),
        ("Codes ignored", ", ".join(report.options.ignore)),
        ("Audited by", f"mpe-audit {report.version}"),
        ("SHA-256", report.sha256),
    )
    return [(label, value) for label, value in rows if value]
