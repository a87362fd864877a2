"""One report on the console: outcome, figures, findings, and what was not checked."""

from rich.console import Console

from auditor.engine.rules import EXEMPTIONS, LIMITS
from auditor.models import Check, Report
from auditor.output import wording
from auditor.output.entries import Entry, entries
from auditor.output.lines import Lines, Piece

_MOST_AGREEING = 16  # More figures that agree than this fold into counts.
_MOST_FOLDED_TRANSMITTERS = 8
_MOST_WORKINGS = 3  # A longer column of one slip shows the working of its first figure only.
_OUTCOME_STYLES = {"clean": "green", "partial": "yellow", "no-evaluation": "yellow"}
_SEVERITY_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}
_CHECK_STYLES = {"agrees": "green", "differs": "bold red", "inherited": "yellow", "unchecked": "cyan"}


def print_report(report: Report, console: Console, *, verbose: bool = False) -> None:
    """`verbose` shows every figure, with its working."""
    lines = Lines(console)
    style = f"bold {_OUTCOME_STYLES.get(report.status, 'red')}"
    if wording.is_audited(report):
        lines.unbroken((wording.headline(report).upper(), f"reverse {style}"), "  ", (report.file, "bold"))
        _add_audit(lines, report, verbose)
    else:
        cause = report.message or "nothing to recompute was found"
        lines.unbroken((report.file, "bold"), ": ", (wording.headline(report), style), f": {cause}")
    lines.print()


def add_heading(lines: Lines, entry: Entry, indent: int = 0) -> None:
    first = entry.first
    lead: list[Piece] = [(first.severity, _SEVERITY_STYLES[first.severity]), "  ", (first.code, "bold"), "  "]
    lines.add(entry.heading, indent=indent, lead=lead)


def add_record(lines: Lines, report: Report) -> None:
    for label, value in wording.record(report):
        if label == "SHA-256":
            lines.unbroken((f"{label:<15}{value}", "dim"))
        else:
            lines.add((value, "dim"), lead=[(f"{label:<15}", "dim")])


def _add_audit(lines: Lines, report: Report, verbose: bool) -> None:
    lines.add((wording.outcome(report), "bold"))
    for text in filter(None, (", ".join(wording.identity(report)), wording.tally(report))):
        lines.add(text)
    for assumption in wording.reviewer_assumptions(report):
        lines.add(assumption, lead=[("Assumed by the reviewer: ", "magenta")])
    for label, text in wording.review(report):
        lines.add(text, lead=[(f"{label}: ", "magenta")])

    found = entries(report)
    verdicts = [entry for entry in found if entry.first.cause == "verdict"]
    for entry in verdicts:
        _add_entry(lines, entry, verbose)
    if report.checks:
        _FigureTable(lines, report, verbose).add()
    for entry in found:
        if entry.first.cause != "verdict":
            _add_entry(lines, entry, verbose)

    if gaps := wording.not_checked(report):
        lines.section("Not checked", "bold cyan")
        for reason, places in gaps.items():
            lines.add(reason, indent=2)
            for place in places:
                lines.add(place, indent=4)
    if conventions := wording.conventions(report):
        lines.section("Conventions assumed")
        for convention in conventions:
            lines.add(wording.sentence(convention), indent=2)
    lines.blank()
    add_record(lines, report)


def _add_entry(lines: Lines, entry: Entry, verbose: bool) -> None:
    first = entry.first
    lines.blank()
    add_heading(lines, entry)
    corrections = entry.corrections
    cited = False
    each_working = verbose or len(corrections) <= _MOST_WORKINGS
    if len(corrections) == 1:
        cited = _add_correction(lines, entry)
    elif corrections:
        _add_column(lines, entry, each_working)
    lines.add(entry.explanation, indent=2)
    if first.working and not (corrections and each_working):
        lines.add(first.working, indent=2, lead=["Working, first figure: " if corrections else "Working: "])
    if not cited and first.clause and first.clause not in entry.explanation:
        lines.add(first.clause, indent=2, lead=["Clause: "])
    for given in entry.inputs:
        if verbose or given.assumed:
            lines.add(wording.described(given), indent=2, lead=["Input: "])
    if entry.consequence:
        lines.add(entry.consequence, indent=2)


def _add_correction(lines: Lines, entry: Entry) -> bool:
    """Returns whether the clause had room beside the working."""
    (fix,) = entry.corrections
    declared = wording.printed(fix.declared)
    width = lines.widest((declared, fix.expected))
    lines.add("declared", indent=2, lead=[(f"- {entry.label}  {lines.pad(declared, width)}   ", "red")])
    lead = f"+ {entry.label}  {lines.pad(fix.expected, width)}   "
    basis = wording.joined(fix.working, entry.first.clause)
    cited = lines.fits(f"  {lead}{basis}")
    lines.add((basis if cited else fix.working) or "recomputed", indent=2, lead=[(lead, "green")])
    return cited


def _add_column(lines: Lines, entry: Entry, each_working: bool) -> None:
    """A line for each figure of a repeated slip."""
    corrections = entry.corrections
    left = lines.widest(wording.printed(fix.declared) for fix in corrections)
    right = lines.widest(fix.expected for fix in corrections)
    spread = len({wording.where(fix.declared) for fix in corrections}) > 1
    lines.add(f"{entry.label}, declared (-) and recomputed (+):", indent=2)
    for fix in corrections:
        lead = [
            (f"- {lines.pad(wording.printed(fix.declared), left)}  ", "red"),
            (f"+ {lines.pad(fix.expected, right)}  ", "green"),
        ]
        lines.add(wording.joined(fix.transmitter, wording.where(fix.declared) if spread else None), indent=2, lead=lead)
        if each_working and fix.working:
            lines.add((fix.working, "dim"), indent=6)


def _of_limit(share: float) -> str:
    return f"{wording.percent(share)} of the limit"


class _FigureTable:
    """Declared beside recomputed, under each transmitter's name."""

    def __init__(self, lines: Lines, report: Report, verbose: bool) -> None:
        self._lines, self._report, self._verbose = lines, report, verbose
        self._folds = not verbose and sum(check.status == "agrees" for check in report.checks) > _MOST_AGREEING
        self._shown = [check for check in report.checks if self._shows(check)]
        kinds = {wording.where(check.declared).partition(" ")[0] for check in report.checks}
        self._kind_of_place = next((kind for kind in ("page", "cell", "line") if kind in kinds), "")
        self._header = ("", "declared", "recomputed", self._kind_of_place)
        rows = [self._header, *map(self._cells, self._shown)]
        self._widths = [lines.widest(column) for column in zip(*rows, strict=True)]
        room = lines.width - sum(self._widths[1:]) - len("  " * 5 + "unchecked")
        self._widths[0] = max(0, min(max(self._widths[0], 18), room))

    def add(self) -> None:
        lines = self._lines
        groups = wording.checks_by_transmitter(self._report)
        quiet = [index for index, checks in groups.items() if not any(map(self._shows, checks))]
        hidden = set(quiet) if len(quiet) > _MOST_FOLDED_TRANSMITTERS else set()
        lines.blank()
        if self._shown:
            lines.add((self._aligned(self._header), "dim"), indent=2)
        for index, checks in groups.items():
            if index not in hidden:
                self._add_group(index, checks)
        if hidden:
            figures = sum(len(groups[index]) for index in hidden)
            others = "other " if self._shown else ""
            lines.add((f"All {figures} {others}figures agree", "green"), self._highest(quiet))
        if self._folds:
            lines.add(("--verbose lists the figures that agree.", "dim"))

    def _add_group(self, index: int | None, checks: list[Check]) -> None:
        shown = list(filter(self._shows, checks))
        folded = len(checks) - len(shown)
        count = f"  {folded}{' more' if shown else ''} {'agrees' if folded == 1 else 'agree'}" if folded else ""
        # Where no figure is shown, the line itself says how close the transmitter comes, and where to look.
        share = self._share(index)
        about = [] if shown else [share and _of_limit(share) + self._whose(index), wording.where(checks[0].declared)]
        name = wording.transmitter_name(self._report, index) or "Overall"
        self._lines.add((name, "bold"), (count, "green"), *(f", {part}" for part in about if part))
        for check in shown:
            self._add_row(check)

    def _add_row(self, check: Check) -> None:
        lines = self._lines
        label, *figures = self._cells(check)
        if lines.measure(label) > self._widths[0]:
            lines.add(label, indent=2)
            label = ""
        status = wording.joined(check.status, *wording.marks(check))
        lines.add((status, _CHECK_STYLES[check.status]), indent=2, lead=[self._aligned((label, *figures))])
        if self._verbose and (basis := wording.joined(check.working, check.clause)):
            lines.add((basis, "dim"), indent=6)

    def _share(self, index: int | None) -> float:
        exposures = () if index is None else self._report.transmitters[index].exposures
        return max((exposure.ratio for exposure in exposures if exposure.decisive), default=0)

    def _whose(self, index: int | None) -> str:
        """Which limit a share is of, where the report applies several."""
        report = self._report
        if index is None or len({(e.rule, e.tier) for t in report.transmitters for e in t.exposures if e.rule}) < 2:
            return ""
        worst = max(report.transmitters[index].exposures, key=lambda e: (e.decisive, e.ratio))
        rule = LIMITS.get(worst.rule or "") or EXEMPTIONS.get(worst.rule or "")
        tier = "occupational" if worst.tier == "occupational" else None
        return f" ({wording.joined(rule.name, tier)})" if rule else ""

    def _highest(self, indexes: list[int | None]) -> str:
        index = max(indexes, key=self._share)
        name, share = wording.transmitter_name(self._report, index), self._share(index)
        return f". The highest of them is {name}, at {_of_limit(share)}." if share else "."

    def _shows(self, check: Check) -> bool:
        return not (self._folds and check.status == "agrees")

    def _cells(self, check: Check) -> tuple[str, ...]:
        declared = check.declared
        value = "-" if check.recomputed is None else wording.recomputed(check.recomputed, declared)
        kind, _, place = wording.where(declared).partition(" ")
        return wording.label_of(check), wording.printed(declared), value, place if kind == self._kind_of_place else ""

    def _aligned(self, cells: tuple[str, ...]) -> str:
        return "".join(f"{self._lines.pad(cell, width)}  " for cell, width in zip(cells, self._widths, strict=True))
