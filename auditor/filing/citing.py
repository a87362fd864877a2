"""The words for a fact, which findings and every output share."""

import re

from auditor.filing.outcome import DocumentKind, Fact
from auditor.output import wording

DOCUMENTS: dict[DocumentKind, str] = {
    "exposure": "exposure exhibit", "radio-report": "radio report", "antenna": "antenna sheet", "manual": "manual",
    "grant": "grant", "other": "other document",
}  # fmt: skip
SUBJECTS = {
    "power": "power", "gain": "gain", "distance": "distance", "fcc_id": "FCC ID", "ic": "IC number",
    "frequency": "band",
}  # fmt: skip
_MEASURES = {"conducted": "conducted", "eirp": "EIRP", "erp": "ERP"}


def short_name(file: str) -> str:
    return re.split(r"[/\\]", file)[-1]


def value(fact: Fact) -> str:
    """`18.42 dBm peak conducted`."""
    return wording.joined(
        wording.printed(fact.declared), fact.detector, _MEASURES.get(fact.measure or ""), separator=" "
    )


def working(fact: Fact) -> str:
    """What the value is made of, or what it comes to, if it is not plain dBm or dBi."""
    if fact.parts:
        return " + ".join(map(wording.printed, fact.parts))
    if fact.kind == "gain" and fact.declared.unit not in ("dBi", "dB"):
        return f"{fact.value:.2f} dBi"
    if fact.kind != "power" or fact.value is None:
        return ""
    level = f"{fact.value:.2f} dBm"
    return f"{level} EIRP" if fact.measure == "field" else "" if fact.declared.unit == "dBm" else level


def place(fact: Fact) -> str:
    """`radio.pdf, page 21`."""
    return wording.joined(short_name(fact.file), wording.where(fact.declared), "OCR" if fact.declared.ocr else None)


def cited(fact: Fact) -> str:
    """`21.03 dBm conducted (18.0 dBm + 18.04 dBm; radio.pdf, page 21)`."""
    return f"{value(fact)} ({wording.joined(working(fact), place(fact), separator='; ')})"
