"""Gathers findings into what a reviewer counts as one: a slip repeated down a column is a single entry."""

from collections.abc import Hashable
from dataclasses import dataclass

from auditor.models import Carried, Declared, Finding, Input, Location, Report
from auditor.output import wording


@dataclass(frozen=True)
class Correction:
    """A printed figure and what it should be."""

    declared: Declared
    expected: str
    transmitter: str
    working: str


@dataclass(frozen=True)
class Entry:
    report: Report
    findings: tuple[Finding, ...]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def label(self) -> str:
        return self.first.label or "Figure"

    @property
    def title(self) -> str:
        from auditor.codes import CODES  # The console does without the catalogue, and starts sooner.

        code = CODES.get(self.first.code)
        return code.title if code else self.first.code

    @property
    def places(self) -> list[Location]:
        return [place for finding in self.findings if (place := finding.declared or finding.location)]

    @property
    def heading(self) -> str:
        """`page 17, LoRa 915 MHz`, or `12 times, pages 3, 4`."""
        places = wording.where_all(self.places)
        if len(self.findings) > 1:
            return wording.joined(f"{len(self.findings)} times", places)
        return wording.joined(places, wording.transmitter_name(self.report, self.first.transmitter))

    @property
    def corrections(self) -> list[Correction]:
        return [
            Correction(
                finding.declared,
                wording.recomputed(finding.expected, finding.declared),
                wording.transmitter_name(self.report, finding.transmitter),
                finding.working or "",
            )
            for finding in self.findings
            if finding.declared and finding.expected is not None
        ]

    @property
    def inputs(self) -> list[Input]:
        return list(dict.fromkeys(given for finding in self.findings for given in finding.inputs))

    @property
    def carried(self) -> list[Carried]:
        return list(dict.fromkeys(carried for finding in self.findings for carried in finding.carries_into))

    @property
    def explanation(self) -> str:
        """The likely slip and its effect. Beside a correction it does not repeat the two figures."""
        texts = (
            (finding.explanation if _is_correction(finding) else None) or finding.message for finding in self.findings
        )
        said = " ".join(dict.fromkeys(map(wording.sentence, texts)))
        effect = self.first.effect
        caution = "Read by OCR: look at the page." if any(place.ocr for place in self.places) else None
        return wording.joined(
            said, f"Exposure is {effect}." if effect and effect not in said else None, caution, separator=" "
        )

    @property
    def carries_into(self) -> str:
        """`ratio 0.019 → 0.031, sum 0.343 → 0.355`."""
        steps = (
            f"{wording.name_of(carried.kind)} {_before(carried.declared)} → "
            f"{wording.recomputed(carried.recomputed, carried.declared)}"
            for carried in self.carried
        )
        return ", ".join(dict.fromkeys(steps))

    @property
    def verdict(self) -> str:
        """Whether the verdict changes; nothing where the finding is the verdict, or is about no figure."""
        changes = {finding.verdict_changes for finding in self.findings}
        if self.first.cause == "verdict":
            return ""
        if True in changes:
            in_doubt = self.first.cause == "inconsistent" and not self.corrections
            return "The verdict depends on it." if in_doubt else "The verdict changes."
        if None in changes:
            return "Whether the verdict changes cannot be told." if self.corrections else ""
        if wording.complies(self.report):
            return "The device still complies."
        return "This alone does not change the verdict."

    @property
    def consequence(self) -> str:
        carries = self.carries_into
        return wording.joined(f"Carries into: {carries}." if carries else None, self.verdict, separator=" ")


def entries(report: Report) -> list[Entry]:
    """In the order of the findings: wrong verdicts first, then by severity."""
    groups: dict[Hashable, list[Finding]] = {}
    for finding in report.standing_findings:
        groups.setdefault(_slip(finding), []).append(finding)
    return [Entry(report, tuple(findings)) for findings in groups.values()]


def _before(declared: Declared) -> str:
    """The unit follows the new value only, but a percentage is unclear without its sign."""
    return wording.printed(declared) if declared.unit == "%" else declared.text


def _is_correction(finding: Finding) -> bool:
    return finding.declared is not None and finding.expected is not None


def _slip(finding: Finding) -> Hashable:
    what = finding.label if _is_correction(finding) else finding.message
    return finding.code, finding.severity, finding.effect, finding.clause, _is_correction(finding), what, finding.query
