"""Audits a few lines of text, and sums up the result for an assertion."""

from textwrap import dedent

from auditor.models import Options
from auditor.pipeline import audit_bytes

FCC = "RF exposure evaluation under 47 CFR 1.1310 and 2.1091"
D01 = "RF exposure: SAR test exclusion under KDB 447498 D01 v06"
D04 = "RF exposure exemption under 47 CFR 1.1307(b)(3) and KDB 447498 D04"
ISED = "RF exposure evaluation under RSS-102 Issue 5"
EU = "RF exposure assessment under EN 62311 and 1999/519/EC"


def audited(title, body, **options):
    return audit_bytes(f"{title}\n\n{dedent(body)}".encode(), "report.txt", Options(**options))


def alarms(report):
    """The code of each error and warning, with the number that it points at."""
    return [(f.code, f.declared and f.declared.text) for f in report.findings if f.severity != "note"]


def with_status(report, status):
    return {f"{check.kind} {check.declared.text}" for check in report.checks if check.status == status}


def assert_clean(report, *agreeing):
    """`agreeing` names figures by kind and printed number, as in "density 0.0199"."""
    assert alarms(report) == []
    assert set(agreeing) <= with_status(report, "agrees")
    assert report.status == "clean"
