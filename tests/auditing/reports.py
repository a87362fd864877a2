"""Audits a few lines of text, and sums up the result for an assertion."""

import html
import math
import random
from textwrap import dedent

from auditor.models import Options
from auditor.pipeline import audit_bytes
from tests.generator.blocks import Paragraph, Table
from tests.generator.files import render

FCC = "RF exposure evaluation under 47 CFR 1.1310 and 2.1091"
D01 = "RF exposure: SAR test exclusion under KDB 447498 D01 v06"
D04 = "RF exposure exemption under 47 CFR 1.1307(b)(3) and KDB 447498 D04"
ISED = "RF exposure evaluation under RSS-102 Issue 5"
EU = "RF exposure assessment under EN 62311 and 1999/519/EC"
FORMS = ("spaces", "markdown", "html", "docx")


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


def in_form(form, *parts):
    """Audits paragraphs and tables, given as lists of rows, written as one kind of file."""
    blocks = [
        Table(part, int(len(part[0]) > 2)) if isinstance(part, list) else Paragraph(part) for part in parts if part
    ]
    if form == "html":
        data = f"<html><body>{''.join(map(_as_html, blocks))}</body></html>".encode()
    else:
        data = render(random.Random(1), blocks, form)[1]
    return audit_bytes(data, "report", Options())


def _as_html(block):
    if isinstance(block, Paragraph):
        return f"<p>{html.escape(block.text)}</p>"
    rows = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in block.rows)
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def results(*rows, distance=20, ratios=False):
    """A right table under the FCC's general limits. A row is a name, MHz, dBm and dBi."""
    table = [
        ["Mode", "Frequency (MHz)", "Power (dBm)", "Antenna gain (dBi)", "Distance (cm)", "Power density (mW/cm²)"]
    ]
    table[0] += ["Limit (mW/cm²)", "Ratio"][: 1 + ratios]
    for name, mhz, dbm, dbi in rows:
        density, limit = 10 ** ((dbm + dbi) / 10) / (4 * math.pi * distance**2), min(1, mhz / 1500)
        figures = [f"{mhz}", f"{dbm:.1f}", f"{dbi:.2f}", f"{distance}", f"{density:.4f}", f"{limit:.3f}"]
        table.append([name, *figures, *[f"{density / limit:.4f}"] * ratios])
    return table
