"""Compares the product's audit of a generated report with the known answers."""

import re

from tests.generator.sheet import KINDS

# Either name of a pair is right: the ERP is a power, and a threshold is a limit.
FAMILY = {"eirp": "power", "erp": "power", "threshold": "limit", "sum": "ratio"}
DIGITS = re.compile(r"\d+(?:[.,]\d+)?")


def _digits(text):
    found = DIGITS.search(text)
    return found[0].replace(",", ".") if found else None


def _identify(kind, text):
    return FAMILY.get(kind, kind), _digits(text)


def shortfalls(case, report):
    """Each way in which the report falls short, in a few words."""
    problems = []
    recomputed = {_identify(check.kind, check.declared.text) for check in report.checks if check.status != "unchecked"}
    missed = [
        f"{figure.key} {figure.text}"
        for figure in case.figures
        if _identify(KINDS[figure.key], figure.text) not in recomputed
    ]
    if missed:
        more = f" and {len(missed) - 4} more" if len(missed) > 4 else ""
        problems.append(f"not recomputed: {', '.join(missed[:4])}{more}")

    alarms = [finding for finding in report.findings if finding.severity != "note"]
    raised = {(finding.code, finding.declared and _digits(finding.declared.text)) for finding in alarms}
    wanted = {(case.slip.code, _digits(figure.text)) for figure in case.spoiled}
    for verb, pairs in (("missed", wanted - raised), ("raised", raised - wanted)):
        if pairs:
            problems.append(f"{verb} " + ", ".join(sorted(f"{code} on {text or 'no figure'}" for code, text in pairs)))

    if report.status != ("findings" if case.slip else "clean"):
        reason = report.message or next((unread.reason for unread in report.unread), None)
        problems.append(f"status {report.status}" + (f" ({reason})" if reason else ""))
    return problems
