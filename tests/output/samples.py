"""A small report built by hand, with the PDF that it describes, so that outputs are tested without the audit.

20 dBm into 2 dBi is 158.49 mW, which at 20 cm is 0.03153 mW/cm². At 915 MHz the limit is 0.61, not 1.000.
"""

import datetime
import io

from pypdf import PdfWriter
from pypdf.generic import RectangleObject
from reportlab.pdfgen.canvas import Canvas

from auditor.models import Carried, Check, Declared, Exposure, Finding, Identity, Input, Report, Transmitter, Verdict
from auditor.output.console import print_report
from auditor.output.terminal import make_console

SHA256 = "9f" * 32
HOSTILE = (
    "<script>alert(1)</script> [/bold] \x1b[2J\x1b]0;x\x07 \u202e [a](https://example.org/) `b` *c* \"'><img src=x>"
)
CLAUSE = "47 CFR 1.1310 Table 1, general population"
CELLS = {
    "frequency": ("915", "MHz"),
    "power": ("20.0", "dBm"),
    "gain": ("2.0", "dBi"),
    "distance": ("20", "cm"),
    "density": ("0.0315", "mW/cm²"),
    "limit": ("1.000", "mW/cm²"),
    "ratio": ("0.032", None),
}
ROW = "\t".join(text for text, _ in CELLS.values())
PAGE = 700  # Square, so that the table stays on it when drawn sideways.
BASELINE, SIZE = 400, 10


def left_of(role):
    return 110 + 70 * list(CELLS).index(role)


def box_of(role, sideways=False):
    # Courier is 0.6 em wide.
    left, right = left_of(role), left_of(role) + 0.6 * SIZE * len(CELLS[role][0])
    bottom, top = BASELINE - 2, BASELINE + 8
    return (PAGE - top, left, PAGE - bottom, right) if sideways else (left, bottom, right, top)


def pdf(rotate=0, cropped=False, sideways=False, encrypt=None):
    """The wrong limit is the only blue thing in it, so that a test can find it in a picture."""
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=(PAGE, PAGE))
    canvas.drawString(110, 600, "Cover")
    canvas.showPage()
    if sideways:
        canvas.transform(0, 1, -1, 0, PAGE, 0)
    canvas.setFont("Courier-Bold", SIZE)
    for role, (text, _) in CELLS.items():
        canvas.drawString(left_of(role), BASELINE + 20, role)
        canvas.setFillColorRGB(0, 0, role == "limit")
        canvas.drawString(left_of(role), BASELINE, text)
        canvas.setFillColorRGB(0, 0, 0)
    canvas.save()
    writer = PdfWriter(clone_from=out)
    writer.pages[1].rotate(rotate)
    if cropped:
        writer.pages[1].cropbox = RectangleObject((90, 60, 640, 590))
    if encrypt:
        writer.encrypt("", "owner", permissions_flag=0, algorithm=encrypt)
    out = io.BytesIO()
    writer.write(out)
    return out.getvalue()


def gateway(*, paged=True, sideways=False, name="LoRa 915 MHz", **changes):
    def cell(role):
        text, unit = CELLS[role]
        place = {"page": 2, "box": box_of(role, sideways)} if paged else {"line": 41}
        return Declared(text=text, unit=unit, quote=ROW, **place)

    roots = tuple(Input(role=role, declared=cell(role), origin="same row") for role in list(CELLS)[:4])

    def check(kind, label, recomputed, status, working, inputs=()):
        figures = {"declared": cell(kind), "recomputed": recomputed, "working": working, "inputs": inputs}
        return Check(kind=kind, label=label, transmitter=0, status=status, **figures)

    exposure = Exposure(
        quantity="density", unit="mW/cm²", declared=0.0315, recomputed=0.03153, declared_limit=1, limit=0.61,
        rule="fcc-1.1310", tier="general", complies=True,
    )  # fmt: skip
    finding = Finding(
        code="limit-band", cause="limit", severity="error", declared=cell("limit"), label="MPE limit", transmitter=0,
        message="The limit at 915 MHz is 0.61 mW/cm², not 1.000.", expected=0.61, working="915 / 1500",
        explanation="1.0 is the limit from 1500 MHz up.", clause=CLAUSE, inputs=roots[:1], effect="understated",
        carries_into=(Carried(kind="ratio", declared=cell("ratio"), recomputed=0.05169),), verdict_changes=False,
    )  # fmt: skip
    return Report(
        file="gateway.pdf",
        status="findings",
        sha256=SHA256,
        identity=Identity(fcc_id="2ZZZZ-GW1", product="Field gateway", date=datetime.date(2024, 1, 25)),
        rules_applied=("FCC 47 CFR 1.1310",),
        verdict=Verdict(declared="pass", recomputed="pass"),
        transmitters=(Transmitter(name=name, frequency_mhz=915, inputs=roots, exposures=(exposure,)),),
        checks=(
            check("density", "Power density", 0.03153, "agrees", "158.49 / (4π × 20²)", roots[1:]),
            check("limit", "MPE limit", 0.61, "differs", "915 / 1500", roots[:1]),
            check("ratio", "Ratio", 0.05169, "inherited", "0.03153 / 0.61"),
        ),
        findings=(finding,),
    ).model_copy(update=changes)


def changed(model, **changes):
    return model.model_copy(update=changes)


def hostile():
    """Markup and escapes in everything that a file can bring with it."""
    report = gateway(paged=False, name=HOSTILE, file=HOSTILE, identity=Identity(product=HOSTILE, fcc_id=HOSTILE))
    finding = report.findings[0]
    quoted = changed(finding.declared, quote=f"{HOSTILE}\t{ROW}")
    placeholder = Finding(code="placeholder", cause="placeholder", severity="warning", message=HOSTILE)
    return changed(report, findings=(changed(finding, declared=quoted), placeholder), assumptions=(HOSTILE,))


def shown(report, encoding="utf-8", printer=print_report, **options):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n")
    console = make_console(stream)
    console.size = (80, 25)
    printer(report, console, **options)
    return stream.buffer.getvalue().decode(encoding)
